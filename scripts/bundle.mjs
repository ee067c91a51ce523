import { createHash } from "node:crypto";
import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { buildSync } from "esbuild";

/**
 * Bundles a TypeScript file with the workspace's sources and returns a path that plain `node` runs,
 * since Node 20 cannot run TypeScript. Paths are relative to the repository's root, the working directory.
 * @param {string} entry
 * @returns {string}
 */
export function bundle(entry) {
  // Beside the node_modules that holds the entry's npm packages, which stay external.
  const home = resolve(entry).startsWith(resolve("bench")) ? "bench" : ".";
  const [{ contents }] = buildSync({
    entryPoints: [entry],
    bundle: true,
    format: "esm",
    platform: "node",
    target: "node20",
    packages: "external",
    tsconfig: "tsconfig.base.json",
    write: false,
  }).outputFiles;
  const digest = createHash("sha256").update(contents).digest("hex").slice(0, 12);
  const file = join(resolve(home), "node_modules/.cache/varbind", `${basename(entry, ".ts")}-${digest}.mjs`);
  mkdirSync(dirname(file), { recursive: true });
  // Parallel test files bundle the same entry; a rename never shows half a file.
  writeFileSync(`${file}.${process.pid}`, contents);
  renameSync(`${file}.${process.pid}`, file);
  return file;
}
