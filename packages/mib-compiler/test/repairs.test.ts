// MIBs as vendors write them.
import { listDefinitions } from "@varbind/mib-compiler";
import { describe, expect, it } from "vitest";
import { compile, moduleOf, node, scalar } from "./support.js";

describe("imports", () => {
  it.each([
    ["missing-import", ""],
    ["misdirected-import", "IMPORTS enterprises FROM SNMPv2-TC;"],
    ["module-alias", "IMPORTS enterprises FROM RFC-1155 OBJECT-TYPE FROM RFC1212;"],
    ["punctuation", "IMPORTS mgmt enterprises, FROM SNMPv2-SMI"],
    ["letter-case", "IMPORTS Enterprises FROM SNMPv2-SMI;"],
    ["unused-import-not-found", "IMPORTS enterprises FROM SNMPv2-SMI unused FROM GONE-MIB;"],
  ])("%s: %s", (code, imports) => {
    const parent = /Enterprises/.test(imports) ? "Enterprises" : "enterprises";
    const { oids, codes } = compile(moduleOf(node("a", `${parent} 9`), imports));
    expect(oids.a).toBe("1.3.6.1.4.1.9");
    expect(codes).toEqual([code]);
  });
});

describe("syntax", () => {
  it.each([
    ["INTEGER { a(1) b(2), }", { labels: { a: 1, b: 2 } }, "punctuation"],
    ["INTEGER { a(1), b(2)", { labels: { a: 1, b: 2 } }, "punctuation"],
    ["INTEGER { not used(1), 10/100(2) }", { labels: { "not-used": 1, "10/100": 2 } }, "invalid-name"],
    ["INTEGER { a(1), a(2) }", { labels: { a: 1, "a-2": 2 } }, "duplicate-definition"],
    ["INTEGER { a(1) /* b(2) */ }", { labels: { a: 1 } }, "punctuation"],
    ["Octet String (Size (4))", { type: "OctetString", size: [[4, 4]] }, "letter-case"],
    ["counter32", { type: "Counter32" }, "letter-case"],
    ["OCTET STRING SIZE (0..8)", { size: [[0, 8]] }, "punctuation"],
    ["OCTET STRING (0..8)", { size: [[0, 8]] }, "invalid-clause"],
    ["INTEGER (9..1)", { range: [[1, 9]] }, "invalid-clause"],
    ["Vendors (SIZE (2))", { type: "OctetString" }, "guessed-type"],
    ["INTEGER { 3com_a(-1), B(0x10) }", { labels: { "3com_a": -1, B: 16 } }],
    ["INTEGER (0..MAX)", { range: [[0, 2147483647]] }],
    ["INTEGER (0..4294967295)", { range: [[0, 4294967295]] }],
    ["[APPLICATION 6] IMPLICIT INTEGER (0..18446744073709551615)", { type: "Counter64" }],
  ])("reads %s", (written, syntax, code = undefined) => {
    const { module, codes } = compile(moduleOf(scalar("a", written)));
    expect(module.objects.a.syntax).toMatchObject(syntax);
    expect(codes).toEqual(code ? [code] : []);
  });

  it("leaves out a default that does not fit", () => {
    const { module, codes } = compile(moduleOf(scalar("a", "INTEGER (1..5)", 1, "DEFVAL { 0 }")));
    expect(module.objects.a).not.toHaveProperty("default");
    expect(codes).toEqual(["invalid-default"]);
  });
});

describe("comments", () => {
  it.each(["-", "--", "---", "----", "-----", " a -- b", " a -- b -- c", ` -- ${node("b", "root 2")}`])(
    "--%s ends with its line",
    (rest) => {
      expect(compile(moduleOf(`--${rest}\n${node("a", "root 1")}`))).toMatchObject({ codes: [], oids: { a: "1.3.1" } });
      expect(compile(moduleOf(`--${rest}\n`)).oids).toEqual({ root: "1.3" });
    },
  );

  it("ends one at the next dashes when code follows", () => {
    expect(compile(moduleOf("a OBJECT IDENTIFIER -- an aside -- ::= { root 1 }")).oids.a).toBe("1.3.1");
  });
});

describe("quotes", () => {
  it.each(['"It says "hello" twice."', '"It never ends.', 'It never began."'])(
    "%s does not take the next OID",
    (text) => {
      const body = scalar("a", "INTEGER", 1, `DESCRIPTION ${text}`) + scalar("b", "INTEGER", 2, 'DESCRIPTION "Fine."');
      const { oids, codes } = compile(moduleOf(body));
      expect(oids).toEqual({ root: "1.3", a: "1.3.1", b: "1.3.2" });
      expect(codes).toEqual(["unbalanced-quote"]);
    },
  );
});

describe("names", () => {
  it("keeps each OID of a name that is defined twice, and hangs children under the latest", () => {
    const body = node("a", "root 1") + node("a", "root 1") + node("x", "a 1") + node("a", "root 2") + node("y", "a 1");
    const { module, codes } = compile(moduleOf(body));
    expect(listDefinitions(module).map(({ name, oid }) => `${name} ${oid}`)).toEqual([
      "root 1.3",
      "a 1.3.1",
      "x 1.3.1.1",
      "a 1.3.2",
      "y 1.3.2.1",
    ]);
    expect(module.objects.a$2.oid).toBe("1.3.2");
    expect(codes).toEqual(["duplicate-definition"]);
  });

  it("takes a label inside an OID as a parent, but not as a definition", () => {
    const { oids } = compile(moduleOf(node("a", "root mid(5) 1") + node("b", "mid 2")));
    expect(oids).toEqual({ root: "1.3", a: "1.3.5.1", b: "1.3.5.2" });
  });

  it("mends a parent in the wrong letter case", () => {
    expect(compile(moduleOf(node("a_b", "Root 1")))).toMatchObject({ oids: { a_b: "1.3.1" }, codes: ["letter-case"] });
  });

  it("sorts by arcs, however large", () => {
    const arcs = [4294967295, 65536, 65535, 10, 9];
    const { oids } = compile(moduleOf(arcs.map((arc) => node(`n${arc}`, `root ${arc}`)).join("")));
    expect(Object.values(oids)).toEqual(["1.3", ...arcs.toReversed().map((arc) => `1.3.${arc}`)]);
  });
});

describe("tables", () => {
  const row = (index) => `${scalar("row", "Row", 1, `INDEX { ${index} }`)}Row ::= SEQUENCE { key IpAddress }\n`;
  const cell = scalar("cell", "INTEGER").replace("root", "row");

  it("reads a row with no table as a table, and types an undefined index from the SEQUENCE", () => {
    const { module, codes } = compile(moduleOf(row("key") + cell));
    expect(module.objects.row).toMatchObject({
      kind: "table",
      index: [{ syntax: { type: "IpAddress" } }],
      columns: { cell: {} },
    });
    expect(codes).toEqual(["guessed-type", "invalid-table"]);
  });

  it("gives no index, not part of one, when a part is unknown", () => {
    const { module, codes } = compile(moduleOf(row("cell, unknown") + cell));
    expect(module.objects.row.index).toEqual([]);
    expect(codes).toContain("incomplete-definition");
  });
});
