import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { hasNetSnmp } from "../../../test/support/environment.js";
import { netSnmp, runCli, scratchFolder } from "../../../test/support/processes.js";

const fixtures = "packages/mib-compiler/test/fixtures";
const mib = (args, input = "") => runCli(["mib", ...args], { input });
const repaired = "A DEFINITIONS ::= BEGIN\na OBJECT IDENTIFIER ::= { enterprises 9 } -- \x1b[2J\nEND\n";

describe("varbind mib", { timeout: 60_000 }, () => {
  it("lists rows, and a bad input costs only its own", async () => {
    const { code, stdout, stderr } = await mib(["list", "--format", "tsv", "NO-MIB", "TRAP-MIB", "-"], repaired);
    const lines = stdout.split("\n");
    expect(lines[0]).toBe("module\tname\toid\tkind\ttype\taccess\tindex");
    expect(lines).toContain("TRAP-MIB\ttrapEntry\t1.3.6.1.4.1.52.4.1.5.7.1.1.1\trow\t\tnot-accessible\ttrapIndex");
    expect(lines).toContain("A\ta\t1.3.6.1.4.1.9\tnode\t\t\t");
    expect(stderr).toContain("NO-MIB: error:");
    expect(code).toBe(1);
  });

  it.skipIf(!hasNetSnmp())("gives the OIDs that snmptranslate gives", async () => {
    const { stdout } = await mib(["list", "--json", `${fixtures}/PRESS-MIB.mib`]);
    const rows = stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
    const theirs = await netSnmp("snmptranslate", [
      "-M",
      `${fixtures}:${fixtures}/net-snmp`,
      "-m",
      "PRESS-MIB",
      "-On",
      "-IR",
      ...rows.map(({ name }) => name),
    ]);
    expect(theirs.stdout.split(/\s+/).filter(Boolean)).toEqual(rows.map(({ oid }) => `.${oid}`));
  });

  it("lints, and fails on a repair only with --strict", async () => {
    const [lenient, strict] = await Promise.all([
      mib(["lint", "-"], repaired),
      mib(["lint", "--strict", "--json", "-"], repaired),
    ]);
    expect(lenient).toMatchObject({ code: 0, stderr: "1 module, 0 errors, 1 warning\n" });
    expect(lenient.stdout).toMatch(/^stdin:2:27: warning: .* \[missing-import\]\n.*\n {28}\^\n$/);
    expect(lenient.stdout).not.toContain("\x1b");
    expect(strict.code).toBe(1);
    expect(JSON.parse(strict.stdout)).toMatchObject({ code: "missing-import", line: 2, module: "A" });
  });

  it("generates to stdout, and to a folder with descriptions and an overlay", async () => {
    const { stdout } = await mib(["generate", "-M", fixtures, "ORCHARD-MIB"]);
    expect(stdout).toBe(readFileSync(`${fixtures}/format-1/orchard-mib.ts`, "utf8"));
    const out = join(scratchFolder(), "made");
    await mib([
      "generate",
      "-M",
      fixtures,
      "ORCHARD-MIB",
      "PRESS-MIB",
      "--descriptions",
      "--overlay",
      `${fixtures}/PRESS-MIB.overlay.json`,
      "--out",
      out,
    ]);
    expect(readdirSync(out)).toEqual(["orchard-mib.ts", "press-mib.ts"]);
    expect(readFileSync(join(out, "press-mib.ts"), "utf8")).toMatch(/\/\*\* A vat is full\. \*\/[\s\S]*vatTable/);
  });

  it("draws a tree", async () => {
    const { stdout } = await mib(["tree", `${fixtures}/PRESS-MIB.mib`, "--root", "peerTable"]);
    expect(stdout).toBe(`peerTable(1.3.6.1.4.1.32473.8.4)  table
└─ peerEntry(1)  row [index1, peerAddress]
   └─ peerAddress(1)  IpAddress write-only
`);
  });

  it("translates names, OIDs and values", async () => {
    const stage = "1.3.6.1.4.1.32473.7.1.2.2.1.2.7.102.105.103";
    const { code, stdout } = await mib([
      "translate",
      "-M",
      fixtures,
      "-m",
      "ORCHARD-MIB",
      "sysName.0",
      ".1.3.6.1.2.1.1.5.0",
      "unknown",
      `${stage}=2`,
      "airTemperature.0=215",
    ]);
    expect(stdout.split("\n")).toEqual([
      "1.3.6.1.2.1.1.5.0",
      "SNMPv2-MIB::sysName.0",
      "ORCHARD-MIB::treeStage.7.'fig' = INTEGER: inBloom(2)",
      "ORCHARD-MIB::airTemperature.0 = INTEGER: 21.5 tenths of a degree",
      "",
    ]);
    expect(code).toBe(1);
  });

  it.each([[[]], [["list"]], [["list", "--format", "xml", "IF-MIB"]], [["generate", "IF-MIB", "IP-MIB"]]])(
    "refuses %j as wrong usage",
    async (args) => {
      expect(await mib(args)).toMatchObject({ code: 2, stdout: "" });
    },
  );
});
