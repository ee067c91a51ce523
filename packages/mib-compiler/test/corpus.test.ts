// The corpus's expected rows were made by libsmi and Net-SNMP.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Compilation, compileMibs, generateTypeScript, listDefinitions } from "@varbind/mib-compiler";
import { compileMibFiles } from "@varbind/mib-compiler/node";
import type { MibModule } from "@varbind/mib-defs";
import fc from "fast-check";
import { beforeAll, describe, expect, it } from "vitest";
import { corpusPath, hasCorpus } from "../../../test/support/environment.js";
import { run, runScript, scratchFolder } from "../../../test/support/processes.js";
import { bundledModules } from "../../cli/src/mibs.js";
import { flatten } from "./support.js";

/** With VARBIND_EXHAUSTIVE=1, the two tests that take a sample of the corpus take all of it. */
const isExhaustive = process.env.VARBIND_EXHAUSTIVE === "1";
const slow = { timeout: isExhaustive ? 900_000 : 120_000 };

const mibs = (...parts) => corpusPath("mibs", ...parts);
const table = (path) =>
  readFileSync(mibs("expected", path), "utf8")
    .split("\n")
    .slice(1, -1)
    .map((line) => line.split("\t"));
const cells = ({ name, oid, kind, type = "", access = "", index = [] }) => [
  name,
  oid,
  kind,
  type,
  access,
  index.join(","),
];
const sample = (items, count) =>
  isExhaustive
    ? items
    : fc.sample(fc.shuffledSubarray(items, { minLength: count, maxLength: count }), { seed: 5, numRuns: 1 })[0];

function expectRows(module, path) {
  const expected = new Map(table(path).map((row) => [row[0], row]));
  const rows = listDefinitions(module).map(cells);
  const settled = rows.map((row) => [row[0], row.map((cell, at) => (expected.get(row[0])?.[at] === "?" ? "?" : cell))]);
  expect(rows, path).toHaveLength(expected.size);
  expect(new Map(settled), path).toEqual(expected);
}

describe.skipIf(!hasCorpus())("the corpus", slow, () => {
  let bundled: MibModule[];
  let wild: Compilation;
  beforeAll(async () => {
    bundled = [...(await bundledModules()).values()].flat();
    wild = compileMibFiles([mibs("wild")]);
  }, slow.timeout);
  const findBundled = (name) => bundled.find((module) => module.name === name);

  it("regenerates the bundled definitions byte for byte", async () => {
    expect(await runScript("scripts/generate-mib-defs.ts", ["--check"])).toMatchObject({ code: 0, stderr: "" });
  });

  it("agrees with every row of the bundled definitions", () => {
    expect(bundled).toHaveLength(69);
    for (const module of bundled) {
      expectRows(
        module,
        /^(LANNET-MIB|CHIPCOMMIB)$/.test(module.name) ? `as-found/${module.name}.page.tsv` : `${module.name}.tsv`,
      );
    }
  });

  it("agrees with every row of the two revisions that are not bundled", () => {
    for (const module of compileMibFiles([mibs("vendor/chipcom"), mibs("vendor/lannet")]).modules)
      expectRows(module, `${module.name}.tsv`);
  });

  it("gives every row and no other for saved pages, flat text and a PDF, and refuses listings", () => {
    const files = readdirSync(mibs("as-found"));
    expect(files).toHaveLength(24);
    for (const file of files) {
      const { modules, diagnostics } = compileMibFiles([mibs("as-found", file)], { findModule: findBundled });
      const errors = diagnostics.filter(({ severity }) => severity === "error").map(({ code }) => code);
      expect(errors, file).toEqual(file.includes("listing") ? ["oid-listing"] : []);
      if (!file.includes("listing")) expectRows(modules[0], `as-found/${file.replace(/txt$/, "tsv")}`);
    }
  });

  it("gives every expected row of the wild modules", () => {
    const rows = new Set(
      wild.modules.flatMap((module) => listDefinitions(module).map(({ name, oid }) => `${module.name} ${name} ${oid}`)),
    );
    expect(table("wild.tsv").filter((row) => !rows.has(row.join(" ")))).toEqual([]);
  });

  it("resolves at least 575 of the 600 wild samples with no error", () => {
    const samples = table("wild-modules.tsv")
      .filter(([, role]) => role === "sample")
      .map(([name]) => name);
    const failed = new Set(wild.diagnostics.filter(({ severity }) => severity === "error").map(({ module }) => module));
    const compiled = new Set(wild.modules.map(({ name }) => name));
    expect(samples.filter((name) => !compiled.has(name))).toEqual([]);
    expect(samples.filter((name) => !failed.has(name)).length).toBeGreaterThanOrEqual(575);
  });

  it("gets 99% of rows back from flattened modules, and no wrong one without a warning", () => {
    const byName = new Map(wild.modules.map((module) => [module.name, module]));
    const filesOf = (folder) => readdirSync(mibs(folder)).map((name) => mibs(folder, name));
    const read = (content) => {
      const { modules, diagnostics } = compileMibs([{ file: "", content }], { findModule: (name) => byName.get(name) });
      const rows = modules.flatMap((module) =>
        listDefinitions(module).map((each) => [[module.name, ...cells(each)].join(), each.name]),
      );
      return {
        rows: new Map(rows),
        named: new Set(diagnostics.flatMap(({ message, hint }) => `${message} ${hint}`.split(/[^\w-]+/))),
      };
    };
    let total = 0;
    let recovered = 0;
    for (const file of [...filesOf("standard"), ...sample(filesOf("wild"), 100)]) {
      const text = readFileSync(file, "utf8");
      const [original, flat] = [read(text), read(flatten(text))];
      total += original.rows.size;
      recovered += [...original.rows.keys()].filter((row) => flat.rows.has(row)).length;
      expect(
        [...flat.rows].filter(([row, name]) => !original.rows.has(row) && !flat.named.has(name)),
        file,
      ).toEqual([]);
    }
    expect(recovered / total).toBeGreaterThan(0.99);
  });

  it("generates code that passes strict tsc", async () => {
    const folder = scratchFolder();
    for (const [at, module] of sample([...wild.modules], 60).entries()) {
      const describe = (name) => wild.sourceOf(module, name)?.description;
      writeFileSync(join(folder, `${at}.ts`), generateTypeScript(module, { describe }));
    }
    const paths = { "varbind/mib-defs": [join(process.cwd(), "packages/mib-defs/src/schema.ts")] };
    const compilerOptions = {
      strict: true,
      noUnusedLocals: true,
      noEmit: true,
      skipLibCheck: true,
      lib: ["ES2022"],
      types: [],
      paths,
    };
    writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions }));
    expect(await run("node", ["node_modules/typescript/bin/tsc", "-p", folder])).toMatchObject({ code: 0, stdout: "" });
  });
});
