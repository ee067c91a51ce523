import { constantName, generateTypeScript, listDefinitions, parseOverlay } from "@varbind/mib-compiler";
import { checkModule, createTranslator } from "@varbind/mib-defs";
import { transformSync } from "esbuild";
import { describe, expect, it } from "vitest";
import { orchardMib } from "./fixtures/format-1/orchard-mib.js";
import { compile, fixture, moduleOf, node, scalar } from "./support.js";

function evaluate(code) {
  const module = { exports: {} };
  new Function("module", transformSync(code, { loader: "ts", format: "cjs" }).code)(module);
  return module.exports;
}

describe("format 1", () => {
  it("is what the compiler writes today", () => {
    const { module } = compile(fixture("ORCHARD-MIB.mib"));
    expect(generateTypeScript(module)).toBe(fixture("format-1/orchard-mib.ts"));
    expect(module).toEqual(JSON.parse(fixture("format-1/orchard-mib.json")));
  });

  it("still opens, as TypeScript and as JSON", () => {
    for (const module of [orchardMib, JSON.parse(fixture("format-1/orchard-mib.json"))]) {
      expect(createTranslator([checkModule(module)]).resolve("hazards.0")).toBe("1.3.6.1.4.1.32473.7.1.2.1.2.0");
    }
  });
});

describe("generated code", () => {
  it.each([
    ["IF-MIB", "ifMib"],
    ["SNMPv2-MIB", "snmpv2Mib"],
    ["CHIPCOMMIB", "chipcomMib"],
    ["EtherLike-MIB", "etherLikeMib"],
    ["3COM", "mib3com"],
    ["CLASS", "classMib"],
  ])("calls %s %s", (module, constant) => expect(constantName(module)).toBe(constant));

  it("holds any name as a name", () => {
    const labels = "INTEGER { __proto__(1), constructor(2) }";
    const { module } = compile(
      moduleOf(scalar("__proto__", labels) + node("constructor", "root 2") + node("class", "root 3")),
    );
    const { objects } = evaluate(generateTypeScript(module)).testMib;
    expect(Object.keys(objects)).toEqual(["root", "__proto__", "constructor", "class"]);
    expect(Object.keys(Object.values(objects)[1].syntax.labels)).toEqual(["__proto__", "constructor"]);
  });

  it("holds any description as a comment, and any units as a string", () => {
    const attack = "*/ throw 1; /* **// \u2028throw 2; \x1b[2J \u202e @ts-ignore \\";
    const { module, sourceOf } = compile(
      moduleOf(scalar("a", "INTEGER", 1, `UNITS "${attack}" DESCRIPTION "${attack}"`)),
    );
    const code = generateTypeScript(module, { describe: (name) => sourceOf(module, name)?.description });
    expect(evaluate(code).testMib).toEqual(module);
    expect(code).toMatch(/^[\n -~]*$/);
    expect(code).toContain(" * *\\/ throw 1;");
  });

  it("imports its type from where it is told, or not at all", () => {
    const { module } = compile(moduleOf(""));
    expect(generateTypeScript(module, { typesFrom: "@varbind/mib-defs" })).toContain('from "@varbind/mib-defs";');
    expect(generateTypeScript(module, { typesFrom: false })).not.toMatch(/import|MibModule/);
  });
});

describe("overlays", () => {
  const text = fixture("PRESS-MIB.mib");
  const overlay = parseOverlay({
    file: "overlay.json",
    content: Buffer.from(`\ufeff${fixture("PRESS-MIB.overlay.json")}`),
  });
  const { module, diagnostics } = compile(text, { overlays: [overlay] });

  it("gather scalars into a table, give an index and patch a syntax", () => {
    const { vatTable, tapTable, pressName, vatFull } = module.objects;
    expect(diagnostics).toEqual([]);
    expect(vatTable).toMatchObject({ overlay: "table", oid: "1.3.6.1.4.1.32473.8.2", index: [{ name: "vatNumber" }] });
    expect(vatTable.columns.vatState.syntax.labels).toEqual({ empty: 0, filling: 1, full: 2 });
    expect(tapTable).toMatchObject({ overlay: "index", index: [{ name: "tapNumber" }] });
    expect(pressName.syntax.size).toEqual([[0, 8]]);
    expect(vatFull.objects).toMatchObject([{ index: vatTable.index, syntax: { labels: { empty: 0 } } }]);
  });

  it("leave the listing as the MIB declares it", () => {
    expect(listDefinitions(module)).toEqual(listDefinitions(compile(text).module));
  });

  it.each([
    { syntax: { nothing: { text: true } } },
    { tables: { tapTable: { index: ["nothing"] } } },
    { tables: { noTable: { index: ["vatNumber"] } } },
    { tables: { vats: { index: ["vatNumber"], columns: ["vats"] } } },
    { tables: { newTable: { index: ["vatNumber"], columns: ["tapLitres"] } } },
  ])("report %j, which does not fit the module", (fields) => {
    expect(compile(text, { overlays: [{ format: 1, module: "PRESS-MIB", ...fields }] }).codes).toEqual([
      "invalid-overlay",
    ]);
  });

  it.each([
    ["{", "is not JSON"],
    ['{ "format": 2, "module": "A" }', "overlay.format must be 1"],
    ['{ "format": 1, "module": "A", "table": {} }', "overlay.table is not part of the format"],
    [
      '{ "format": 1, "module": "A", "syntax": { "a": { "size": [6] } } }',
      "overlay.syntax.a.size[0] must be [low, high]",
    ],
  ])("refuse %s", (content, message) => {
    expect(() => parseOverlay({ file: "o.json", content })).toThrow(message);
  });
});
