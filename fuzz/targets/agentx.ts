// A stream from an AgentX master: the framer, then the decoder. Whatever decodes must survive a round trip.
import assert from "node:assert/strict";
import type { Varbind } from "@varbind/snmp-pdu";
import { decodePdu } from "../../packages/agent-kit/src/agentx/decode.js";
import { encodePdu } from "../../packages/agent-kit/src/agentx/encode.js";
import { Framer } from "../../packages/agent-kit/src/agentx/framer.js";
import type { Body } from "../../packages/agent-kit/src/agentx/pdu.js";
import type { FuzzTarget } from "../target.js";

const oid = "1.3.6.1.4.1.32473.1.0";
const varbinds: Varbind[] = [
  { oid, type: "Integer", value: -5 },
  { oid, type: "OctetString", value: Uint8Array.of(1, 2, 3, 4, 5) },
  { oid, type: "ObjectIdentifier", value: "1.2.3.4" },
  { oid, type: "IpAddress", value: "192.0.2.1" },
  { oid, type: "Counter64", value: 2n ** 63n },
  { oid, type: "EndOfMibView", value: null },
];
const subtree = [1, 3, 6, 1, 2, 1, 25];
const ranges = [
  { start: subtree, include: true, end: [1, 4] },
  { start: [0, 0], include: false, end: [] },
];
const bodies: Body[] = [
  { type: "open", timeoutSeconds: 6, id: subtree, description: "agent" },
  { type: "close", reason: 5 },
  { type: "register", context: "blue", priority: 127, subtree },
  { type: "getNext", context: "", ranges },
  { type: "getBulk", context: "blue", nonRepeaters: 1, maxRepetitions: 10, ranges },
  { type: "testSet", context: "", varbinds },
  { type: "commitSet" },
  { type: "ping", context: "blue" },
  { type: "response", uptime: 1, error: 263, index: 0, varbinds },
];

function frames(chunks: readonly Uint8Array[]): Uint8Array[] {
  const framer = new Framer(2 ** 20);
  return chunks.flatMap((chunk) => [...framer.push(chunk)].map((frame) => new Uint8Array(frame)));
}

export const target: FuzzTarget = {
  seeds(): Uint8Array[] {
    const pdus = [false, true].flatMap((littleEndian) =>
      bodies.map((body) => encodePdu({ littleEndian, sessionId: 1, transactionId: 2, packetId: 3, ...body })),
    );
    return [...pdus, new Uint8Array(Buffer.concat(pdus))];
  },

  run(input: Uint8Array): void {
    const whole = frames([input]);
    const cut = input.length >> 1;
    assert.deepEqual(frames([input.subarray(0, cut), input.subarray(cut)]), whole);
    // Most mutations break the length, so the input is also tried with that mended.
    const mended = new Uint8Array(input);
    if (input.length >= 20) new DataView(mended.buffer).setUint32(16, input.length - 20, (input[2] & 0x10) === 0);
    for (const frame of whole.length > 1 ? whole : [mended]) {
      const pdu = decodePdu(frame);
      assert.deepEqual(decodePdu(encodePdu(pdu)), pdu);
    }
  },
};
