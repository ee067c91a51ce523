import { compileMibs, formatDiagnostic } from "@varbind/mib-compiler";
import { ifMib } from "@varbind/mib-defs/standard";
import { describe, expect, it } from "vitest";
import { compile, fixture, moduleOf, node, scalar } from "./support.js";

describe("SMIv2", () => {
  const { module, diagnostics, imported, sourceOf } = compile(fixture("ORCHARD-MIB.mib"));
  const { objects } = module;

  it("compiles with no diagnostic, against an import and the standard modules", () => {
    expect(diagnostics).toEqual([]);
    expect(imported.map(({ name }) => name)).toEqual(["ORCHARD-SMI"]);
  });

  it("resolves textual conventions", () => {
    expect(objects.airTemperature).toEqual({
      kind: "scalar",
      oid: "1.3.6.1.4.1.32473.7.1.2.1.1",
      syntax: { type: "Integer", name: "Celsius", range: [[-500, 600]], hint: "d-1" },
      access: "read-only",
      units: "tenths of a degree",
    });
    const { treeVariety, treeStatus } = objects.treeTable.columns;
    expect(treeVariety.syntax).toEqual({
      type: "OctetString",
      name: "Variety",
      size: [[1, 16]],
      hint: "255a",
      text: true,
    });
    expect(treeStatus.syntax).toMatchObject({ name: "RowStatus", labels: { destroy: 6 } });
  });

  it("resolves INDEX, IMPLIED and AUGMENTS", () => {
    expect(objects.treeTable.index).toMatchObject([{ name: "ifIndex" }, { name: "treeVariety", implied: true }]);
    expect(objects.harvestTable).toMatchObject({ augments: "treeEntry", index: objects.treeTable.index });
  });

  it("reads each form of DEFVAL", () => {
    const all = { ...objects, ...objects.treeTable.columns, ...objects.harvestTable.columns };
    const defaults = Object.entries(all).flatMap(([name, each]) => ("default" in each ? [[name, each.default]] : []));
    expect(Object.fromEntries(defaults)).toEqual({
      hazards: ["frost", "wasps"],
      stationAddress: "192.0.2.1",
      stationKind: "0.0",
      treeStage: "bare",
      treeSensor: [0, 0, 0x5e, 0, 0x53, 1],
      harvestCrates: 12,
    });
  });

  it("gives a notification its objects, with the index of a column", () => {
    expect(objects.frostWarning.objects.map(({ name, index }) => [name, index?.length])).toEqual([
      ["airTemperature", undefined],
      ["treeStage", 2],
    ]);
  });

  it("keeps descriptions and places beside the schema", () => {
    expect(sourceOf(module, "airTemperature")).toEqual({
      file: "test.mib",
      line: 27,
      column: 1,
      description: "How warm it is -- in the shade.\n\nIt is taken:\n  at dawn and at noon.",
    });
    expect(sourceOf(imported[0], "orchard").description).toBe("The root of an imaginary orchard.");
    expect(sourceOf(module, "nothing")).toBeUndefined();
  });
});

describe("SMIv1", () => {
  const { module, diagnostics } = compile(fixture("PRESS-MIB.mib"));

  it("knows local text and address types by name", () => {
    expect(diagnostics).toEqual([]);
    expect(module.objects.pressName.syntax).toMatchObject({ text: true, size: [[8, 8]] });
    expect(module.objects.tapTable.columns.tapAddress.syntax.hint).toBe("1x:");
  });

  it("puts a trap under its enterprise and 0", () => {
    expect(module.objects.vatFull).toMatchObject({ kind: "notification", oid: "1.3.6.1.4.1.32473.8.0.3" });
  });

  it("takes a type as an index", () => {
    expect(module.objects.peerTable.index).toEqual([
      { name: "index1", syntax: { type: "Integer" } },
      { name: "peerAddress", syntax: { type: "IpAddress", name: "NetworkAddress" } },
    ]);
  });
});

describe("modules", () => {
  const source = (name, body, imports = "") => ({
    file: `${name}.txt`,
    content: `${name} DEFINITIONS ::= BEGIN\n${imports}\n${body}END`,
  });

  it("resolves cycles and forward references in any order", () => {
    const a = source("A", node("leaf", "b 3") + node("a", "iso 3"), "IMPORTS b FROM B;");
    const b = source("B", node("b", "a 2"), "IMPORTS a FROM A;");
    for (const inputs of [
      [a, b],
      [b, a],
    ]) {
      const { modules, diagnostics } = compileMibs(inputs);
      expect(diagnostics).toEqual([]);
      expect(modules.find(({ name }) => name === "A").objects.leaf.oid).toBe("1.3.2.3");
    }
  });

  it("reads several modules from one file, and follows a name through one that only imports it", () => {
    const parts = [
      source("C", node("c", "a 5"), "IMPORTS a FROM B;"),
      source("B", "", "IMPORTS a FROM A;"),
      source("A", node("a", "iso 3")),
    ];
    const { modules, oids } = compile(parts.map(({ content }) => content).join("\nPage text.\n"));
    expect(modules.map(({ name }) => name)).toEqual(["C", "B", "A"]);
    expect(oids).toEqual({ c: "1.3.5" });
  });

  it("gives a standard module by name, unless an input has that name", () => {
    expect(compileMibs(["IF-MIB"]).modules[0]).toBe(ifMib);
    expect(compileMibs(["IF-MIB", source("IF-MIB", node("mine", "iso 3"))]).modules).toMatchObject([
      { objects: { mine: {} } },
    ]);
    expect(compileMibs(["NO-MIB"]).diagnostics).toMatchObject([{ code: "module-not-found", file: "NO-MIB" }]);
  });

  it("imports the copy of a module whose file is named for it", () => {
    const bundle = { ...source("A", node("a", "iso 4")), file: "all.txt" };
    const user = source("B", node("b", "a 1"), "IMPORTS a FROM A;");
    const { modules, diagnostics } = compileMibs([user, bundle, source("A", node("a", "iso 3"))]);
    expect(modules[0].objects.b.oid).toBe("1.3.1");
    expect(diagnostics).toMatchObject([{ code: "duplicate-module", file: "all.txt" }]);
  });

  it("follows chains of any length without running out of stack", { timeout: 60_000 }, () => {
    const links = Array.from({ length: 20_000 }, (_, at) => node(`n${at}`, `n${at + 1}`));
    expect(compile(moduleOf(links.join("") + node("n20000", "root 1"))).oids.n0).toBe("1.3.1");
  });
});

describe("diagnostics", () => {
  it("give the place, the line with a caret, and what a missing module costs", () => {
    const text = moduleOf(node("a", "far 1") + node("b", "a 1") + node("c", "root 1"), "IMPORTS far FROM FAR-MIB;");
    const { diagnostics, oids } = compile(text);
    expect(oids).toEqual({ root: "1.3", c: "1.3.1" });
    expect(diagnostics.map(formatDiagnostic)).toEqual([
      [
        "test.mib:4:27: error: Module FAR-MIB was not found; TEST-MIB imports from it [module-not-found]",
        "  a OBJECT IDENTIFIER ::= { far 1 }",
        "                            ^",
        "  hint: Needed by a, b. Put the module on the search path.",
      ].join("\n"),
    ]);
  });

  it.each([
    ["syntax-error", scalar("bad", "INTEGER { one(1 two }")],
    ["syntax-error", node("bad", "root TBA")],
    ["syntax-error", 'bad OBJECT-TYPE SYNTAX INTEGER ACCESS read-only STATUS current DESCRIPTION "No value."\n'],
    ["unknown-name", node("bad", "nowhere 1")],
    ["circular-definition", node("bad", "under 1")],
    ["invalid-oid", node("bad", "root 4294967296")],
    ["invalid-oid", node("bad", `root ${"1 ".repeat(511)}`)],
  ])("%s costs one definition and what hangs under it", (code, definition) => {
    const { oids, codes } = compile(
      moduleOf(definition + scalar("good", "INTEGER", 2, 'DESCRIPTION "x"') + node("under", "bad 1")),
    );
    expect(oids).toEqual({ root: "1.3", good: "1.3.2" });
    expect(codes).toContain(code);
  });

  it("keep the OID of an object whose type is unknown", () => {
    const { module, codes } = compile(moduleOf(`${scalar("a", "Mystery") + scalar("b", "Loop", 2)}Loop ::= Loop`));
    expect(module.objects.a).toEqual({ kind: "node", oid: "1.3.1" });
    expect(codes).toEqual(["circular-definition", "unknown-type"]);
  });

  it("never let a standard name stand in for a vendor's own", () => {
    const imported = compile(moduleOf(node("a", "system 1"), "IMPORTS system FROM VENDOR-SMI;"));
    const unreadable = compile(moduleOf(node("system", "root x") + node("a", "system 1")));
    for (const { oids } of [imported, unreadable]) expect(oids).toEqual({ root: "1.3" });
  });

  it.each([
    ["no-module", ""],
    ["no-module", "Dear reader,"],
    ["no-module", scalar("headless", "INTEGER")],
    ["oid-listing", "TEST-MIB\nfirst 1.3.6.1.4.1.9.1\nsecond 1.3.6.1.4.1.9.2\nthird .1.3.6.1.4.1.9.3\n"],
    ["truncated-module", moduleOf("").replace("END", "")],
    ["file-too-large", new Uint8Array(32 * 1024 * 1024 + 1)],
  ])("report %s as an error", (code, content) => {
    expect(compile(content).diagnostics).toMatchObject([{ code, severity: "error" }]);
  });

  it("stop at a thousand of a kind", () => {
    const { diagnostics } = compile(moduleOf(node("a", "root x").repeat(1500)));
    expect(diagnostics).toHaveLength(1001);
    expect(diagnostics.at(-1).code).toBe("too-many-problems");
  });
});
