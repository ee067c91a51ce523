// Property tests with the published arbitraries. Put your own SNMP code in the place of `forward`.
import assert from "node:assert/strict";
import fc from "fast-check";
import { decodeMessage, encodeMessage, VarbindError } from "varbind/snmp-pdu";
import { createArbitraries } from "varbind/snmp-pdu/testing";

/** A proxy that swaps the community. */
function forward(datagram: Uint8Array): Uint8Array {
  return encodeMessage({ ...decodeMessage(datagram), community: "inside" });
}

const { message } = createArbitraries(fc);
const settings = { seed: 1, numRuns: 300 };

fc.assert(
  fc.property(message, (sent) => {
    assert.deepEqual(decodeMessage(forward(encodeMessage(sent))).pdu, sent.pdu);
  }),
  settings,
);
console.log("Every PDU came through unchanged");

fc.assert(
  fc.property(message, fc.nat(), fc.nat(255), (sent, place, octet) => {
    const damaged = encodeMessage(sent);
    damaged[place % damaged.length] = octet;
    try {
      forward(damaged);
    } catch (error) {
      assert(error instanceof VarbindError);
    }
  }),
  settings,
);
console.log("Every damaged datagram was forwarded or refused");
