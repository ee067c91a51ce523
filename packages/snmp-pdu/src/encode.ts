import { VarbindError } from "@varbind/ber";
import { MessageBuffer } from "./message-buffer.js";
import type { Message, Pdu } from "./types.js";
import { MAX_MESSAGE_SIZE, tooLarge } from "./wire.js";

/** Working memory kept between calls. A call takes it while it runs, so a getter that encodes gets its own. */
let spare: MessageBuffer | undefined;

/**
 * Encodes an SNMPv1 or SNMPv2c message in its shortest form, into memory of its own.
 * Throws a `VarbindError` that names whatever cannot be sent faithfully.
 */
export function encodeMessage(message: Message<Uint8Array | string>): Uint8Array {
  const buffer = writePdu(message?.pdu);
  buffer.prependMessage(message.version, message.community);
  spare = buffer;
  return buffer.take();
}

/** Like `encodeMessage`, for a bare PDU as an SNMPv3 scoped PDU holds it. */
export function encodePdu(pdu: Pdu<Uint8Array | string>): Uint8Array {
  spare = writePdu(pdu);
  return spare.take();
}

function writePdu(pdu: Pdu<Uint8Array | string>): MessageBuffer {
  const varbinds = pdu?.varbinds;
  if (!Array.isArray(varbinds)) throw new VarbindError("invalid-message", "Expected a PDU with an array of varbinds");
  const buffer = spare ?? new MessageBuffer();
  spare = undefined;
  buffer.clear();
  for (let i = 0; i < varbinds.length; i++) {
    const varbind = varbinds[i];
    if (!buffer.append(varbind?.oid, varbind?.type, varbind?.value, MAX_MESSAGE_SIZE)) throw tooLarge();
  }
  if (pdu.type === "trapV1") buffer.prependTrapV1(pdu);
  else if (pdu.type === "getBulk") buffer.prependPdu(pdu.type, pdu.requestId, pdu.nonRepeaters, pdu.maxRepetitions);
  else buffer.prependPdu(pdu.type, pdu.requestId, pdu.errorStatus, pdu.errorIndex);
  return buffer;
}
