import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { expect, inject, it } from "vitest";
import { succeed } from "./support.js";

const { project } = inject("release");

function bundled(contents) {
  const options = { bundle: true, minify: true, format: "esm", platform: "node", write: false } as const;
  return buildSync({ ...options, stdin: { contents, resolveDir: project } }).outputFiles[0].text;
}

it("importing one vendor module bundles no other", () => {
  const code = bundled('export { trapMib } from "varbind/mib-defs/cabletron";');
  expect([...code.matchAll(/format:1,name:"([^"]+)"/g)].map(([, name]) => name)).toEqual(["TRAP-MIB"]);
});

// The goal is 25 KB, which docs/performance.md lists as not met. This bound keeps the gap from growing.
it("the smallest agent stays under 31 KB, with no SNMPv3 or client in it", () => {
  const code = bundled(`
    import { createAgent } from "varbind/agent-kit";
    import { listen } from "varbind/agent-kit/node";
    await listen(createAgent({ communities: { public: "read" } }));`);
  console.log(`The smallest agent: ${gzipSync(code).length} bytes, minified and gzipped`);
  expect(gzipSync(code).length).toBeLessThanOrEqual(31_000);
  expect(code).not.toMatch(/usmStats|createHmac|retries/);
});

it("varbind --help loads no MIB data", async () => {
  async function loadsMibData(...args) {
    const output = await succeed(
      "node",
      ["--no-warnings", "--loader", "./list-loads.mjs", "node_modules/varbind/dist/bin.js", ...args],
      project,
    );
    const files = [...output.matchAll(/^loaded (file:.*)$/gm)].map(([, url]) => fileURLToPath(url));
    expect(files).toContain(join(project, "node_modules/varbind/dist/bin.js"));
    return files.some((file) => /kind: "table",\s+oid: "1\.3/.test(readFileSync(file, "utf8")));
  }
  expect([await loadsMibData("--help"), await loadsMibData("devices")]).toEqual([false, true]);
});
