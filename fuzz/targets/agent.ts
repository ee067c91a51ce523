import assert from "node:assert";
import { type Agent, createAgent, createManualClock } from "@varbind/agent-kit";
import { ifMib, snmpTargetMib } from "@varbind/mib-defs/standard";
import { decodeMessage, encodeMessage, type VarbindInput } from "@varbind/snmp-pdu";
import type { FuzzTarget } from "../target.js";

const targetRow = (column: number): string => `1.3.6.1.6.3.12.1.2.1.${column}.97.98`;
const names: VarbindInput[] = [
  "1.3.6.1.2.1.1.5.0",
  "1.3.6.1.2.1.2.2.1.2.1",
  "1.3.6.1.2.1.31.1.1.1.6",
  targetRow(9),
].map((oid) => ({ oid, type: "Null", value: null }));
const writes: VarbindInput[] = [
  { oid: targetRow(9), type: "Integer", value: 5 },
  { oid: targetRow(2), type: "ObjectIdentifier", value: "1.3.6.1.6.1.1" },
  { oid: "1.3.6.1.2.1.1.5.0", type: "OctetString", value: "name" },
];

/** Its handlers are all correct, so any error event is the kit's own fault. */
function createSubject(faults: Error[]): Agent {
  const view = { exclude: ["1.3.6.1.2.1.2.2.1.*.2"] };
  const agent = createAgent({ communities: { a: "write", b: { access: "write", view } }, clock: createManualClock() });
  agent.on("error", (error) => faults.push(error));
  agent.implement(snmpTargetMib, { snmpTargetAddrTable: [] });
  agent.implement(ifMib, {
    ifTable: [1, 2].map((ifIndex) => ({ ifIndex, ifDescr: "eth", ifAdminStatus: "up" })),
    ifXTable: { rows: async () => [{ ifIndex: 1, ifHCInOctets: 1n }] },
  });
  return agent;
}

export const target: FuzzTarget = {
  seeds: () =>
    (["v1", "v2c"] as const).flatMap((version) =>
      ["a", "b"].flatMap((community) => [
        ...(["get", "getNext", "set"] as const).map((type) => {
          const varbinds = type === "set" ? writes : names;
          return encodeMessage({
            version,
            community,
            pdu: { type, requestId: 1, errorStatus: 0, errorIndex: 0, varbinds },
          });
        }),
        encodeMessage({
          version: "v2c",
          community,
          pdu: { type: "getBulk", requestId: 1, nonRepeaters: 1, maxRepetitions: 9, varbinds: names },
        }),
      ]),
    ),
  async run(input: Uint8Array): Promise<void> {
    const faults: Error[] = [];
    const agent = createSubject(faults);
    try {
      // Twice, so that a SET also meets the row that it created.
      for (const reply of [await agent.handle(input), await agent.handle(input)]) {
        if (reply) assert.equal(decodeMessage(reply).pdu.type, "response");
      }
    } catch (error) {
      assert.fail(`The agent threw, or its reply is malformed: ${error}`);
    }
    assert.deepEqual(faults, []);
  },
};
