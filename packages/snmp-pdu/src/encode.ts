import { VarbindError } from "@varbind/ber";
import { borrowCount, borrowEncoder, type Encoder } from "./encoder.js";
import type { Message, Pdu } from "./types.js";

/**
 * Encodes an SNMPv1 or SNMPv2c message in its shortest form. Throws a `VarbindError` that names whatever cannot be
 * sent faithfully. As with a small Buffer, the result's `buffer` holds other results too: `slice()` before a transfer.
 */
export function encodeMessage({ version, community, pdu }: Message<Uint8Array | string>): Uint8Array {
  const encoder = borrowEncoder();
  const borrowing = borrowCount();
  const end = encoder.writeList(pdu?.varbinds);
  return encoder.takeMessage(prependPdu(encoder, borrowing, end, pdu), end, version, community);
}

/** Like `encodeMessage`, for a bare PDU as an SNMPv3 scoped PDU holds it. The result has a `buffer` of its own. */
export function encodePdu(pdu: Pdu<Uint8Array | string>): Uint8Array {
  const encoder = borrowEncoder();
  const borrowing = borrowCount();
  const end = encoder.writeList(pdu?.varbinds);
  return encoder.takePdu(prependPdu(encoder, borrowing, end, pdu), end);
}

function prependPdu(encoder: Encoder, borrowing: number, end: number, pdu: Pdu<unknown>): number {
  let start: number;
  if (pdu.type === "trapV1") start = encoder.prependTrapV1(end, pdu);
  else if (pdu.type === "getBulk") {
    start = encoder.prependPdu(end, pdu.type, pdu.requestId, pdu.nonRepeaters, pdu.maxRepetitions);
  } else start = encoder.prependPdu(end, pdu.type, pdu.requestId, pdu.errorStatus, pdu.errorIndex);
  if (borrowing !== borrowCount()) throw new VarbindError("invalid-message", "A getter of the PDU used the encoder");
  return start;
}
