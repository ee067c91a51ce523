import { readFileSync } from "node:fs";
import { listen, type Server } from "@varbind/agent-kit/node";
import { checkValue, createTranslator } from "@varbind/mib-defs";
import * as threeCom from "@varbind/mib-defs/3com";
import * as cabletron from "@varbind/mib-defs/cabletron";
import * as chipcom from "@varbind/mib-defs/chipcom";
import * as gandalf from "@varbind/mib-defs/gandalf";
import * as interlan from "@varbind/mib-defs/interlan";
import * as lannet from "@varbind/mib-defs/lannet";
import * as synernetics from "@varbind/mib-defs/synernetics";
import { createBlueprint } from "@varbind/simulator";
import { compareOids, isInSubtree } from "@varbind/snmp-pdu";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { corpusPath, hasCorpus, hasNetSnmp } from "../../../test/support/environment.js";
import { netSnmp } from "../../../test/support/processes.js";
import { clientOf, communities, octets, walk } from "./in-memory.js";

const onlyImported = ["GEN-MIB", "CTRON-MIB-NAMES", "CTRON-OIDS", "DRAFT-FDDI-MIB-VER-3-2"];
const modules = [threeCom, cabletron, chipcom, gandalf, interlan, lannet, synernetics]
  .flatMap((entry) => Object.values(entry))
  .filter(({ name }) => !onlyImported.includes(name));

const printedTypes = {
  INTEGER: "Integer",
  STRING: "OctetString",
  "Hex-STRING": "OctetString",
  '""': "OctetString",
  OID: "ObjectIdentifier",
  Timeticks: "TimeTicks",
  OPAQUE: "Opaque",
};

/** The scalars and columns of a module, as other compilers read them. */
function expectedObjects(module) {
  const stem = ["LANNET-MIB", "CHIPCOMMIB"].includes(module) ? `as-found/${module}.page` : module;
  const rows = readFileSync(corpusPath("mibs/expected", `${stem}.tsv`), "utf8")
    .split("\n")
    .slice(1);
  return rows.flatMap((row) => {
    const [name, oid, , type, access] = row.split("\t");
    return type ? [{ name, oid, type: type === "Bits" ? "OctetString" : type, access }] : [];
  });
}

function printedVarbinds(stdout) {
  return [...stdout.matchAll(/^\.([\d.]+) = (?!No more)([^:\n]+)/gm)].map(([, oid, type]) => {
    return { oid, type: printedTypes[type] ?? type };
  });
}

/** The arguments of snmpset for a legal value other than the one held. */
function anotherValue(syntax, { type, value }) {
  const numbers = [...Object.values(syntax.labels ?? {}), value + 1, value - 1];
  const number =
    type === "Integer" ? numbers.find((n) => n !== value && !checkValue(syntax, { type, value: n })) : undefined;
  if (number !== undefined) return { args: ["i", String(number)], printed: `INTEGER: ${number}` };
  if (type === "IpAddress") return { args: ["a", "198.51.100.7"], printed: "IpAddress: 198.51.100.7" };
  const text = type === "OctetString" && "z".repeat(value.length);
  const fits = text && !checkValue(syntax, { type, value: octets(text) });
  return fits ? { args: ["s", text], printed: `STRING: "${text}"` } : undefined;
}

test("there are 18 vendor modules", () => expect(modules).toHaveLength(18));

describe.each(modules)("$name, filled,", (module) => {
  const translator = createTranslator([module]);
  const agent = createBlueprint([module], { onWarning: (warning) => expect.fail(warning.message) }).createAgent({
    communities,
  });

  test("has only values that its definitions admit", async () => {
    const own = (await walk(clientOf(agent))).flatMap((varbind) => {
      const object = translator.lookup(varbind.oid)?.object;
      return object ? [{ oid: varbind.oid, problem: checkValue(object.syntax, varbind) }] : [];
    });
    expect(own.length).toBeGreaterThan(0);
    expect(own.filter(({ problem }) => problem)).toEqual([]);
  });

  describe.skipIf(!hasCorpus() || !hasNetSnmp())("to Net-SNMP", () => {
    let server: Server;
    const tool = (name, version, community, ...args) =>
      netSnmp(name, [version, "-c", community, "-On", "-t", "10", `127.0.0.1:${server.port}`, ...args]);
    beforeAll(async () => {
      server = await listen(agent, { port: 0 });
    });
    afterAll(() => server.close());

    test.each([
      ["snmpwalk", "-v1"],
      ["snmpbulkwalk", "-v2c"],
    ])("shows %s %s every readable object, in order and with its type", async (name, version) => {
      const { code, stdout } = await tool(name, version, "public", ".1");
      expect(code).toBe(0);
      const seen = printedVarbinds(stdout);
      expect(seen.filter(({ oid }, i) => i > 0 && compareOids(seen[i - 1].oid, oid) >= 0)).toEqual([]);
      const typesUnder = new Map();
      for (const { oid, type } of seen) {
        const { oid: object } = translator.lookup(oid) ?? {};
        typesUnder.set(object, new Set(typesUnder.get(object)).add(type));
      }
      const objects = expectedObjects(module.name);
      expect(objects.length).toBeGreaterThan(0);
      const found = objects.map(({ name, oid }) => [name, [...(typesUnder.get(oid) ?? [])]]);
      expect(found).toEqual(objects.map(({ name, type, access }) => [name, access.startsWith("read-") ? [type] : []]));
    });

    test("lets snmpset change a writable object", async () => {
      const writable = expectedObjects(module.name).filter(({ access }) => /^read-(write|create)$/.test(access));
      const held = await walk(clientOf(agent), "1.3.6.1.4");
      const changes = writable.flatMap(({ name, oid }) => {
        const { object, table } = translator.lookup(oid);
        const varbind = held.find((each) => isInSubtree(each.oid, oid));
        const isIndex = table?.index.some((part) => part.name === name);
        const change = varbind && !isIndex && anotherValue(object.syntax, varbind);
        return change ? [{ oid: varbind.oid, ...change }] : [];
      });
      expect(changes.length > 0).toBe(writable.length > 0);
      for (const { oid, args, printed } of changes.slice(0, 1)) {
        expect(await tool("snmpset", "-v2c", "private", oid, ...args)).toMatchObject({ code: 0 });
        expect((await tool("snmpget", "-v1", "public", oid)).stdout).toBe(`.${oid} = ${printed}\n`);
      }
    });
  });
});
