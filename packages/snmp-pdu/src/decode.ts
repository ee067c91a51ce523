import { decodeCommunity } from "./community.js";
import { MessageReader } from "./message-reader.js";
import type { DecodeOptions } from "./quirks.js";
import type { Message, Pdu, Varbind } from "./types.js";
import { malformed } from "./wire.js";

/** Decodes an SNMPv1 or SNMPv2c message. */
export function decodeMessage(bytes: Uint8Array, options?: DecodeOptions): Message {
  const reader = new MessageReader();
  const version = reader.open(bytes, options);
  if (version === "v3") throw malformed("unsupported-version", "SNMPv3 needs snmp-pdu/usm; its version is", 0);
  const community = decodeCommunity(bytes.subarray(reader.communityStart, reader.communityEnd));
  return { version, community, pdu: readPdu(reader) };
}

/** Where a bare PDU lies. */
export interface DecodePduOptions extends DecodeOptions {
  readonly start?: number;
  readonly end?: number;
}

/** Decodes a bare PDU. */
export function decodePdu(bytes: Uint8Array, options?: DecodePduOptions): Pdu {
  const reader = new MessageReader();
  reader.openPdu(bytes, options?.start, options?.end, options);
  return readPdu(reader);
}

function readPdu(reader: MessageReader): Pdu {
  const varbinds: Varbind[] = [];
  while (reader.next()) varbinds.push(reader.varbind());
  const { pduType: type, requestId } = reader;
  if (type === "trapV1") {
    const { enterprise, agentAddress, genericTrap, specificTrap, timestamp } = reader;
    return { type, enterprise, agentAddress, genericTrap, specificTrap, timestamp, varbinds };
  }
  if (type === "getBulk") {
    return { type, requestId, nonRepeaters: reader.nonRepeaters, maxRepetitions: reader.maxRepetitions, varbinds };
  }
  return { type, requestId, errorStatus: reader.errorStatus, errorIndex: reader.errorIndex, varbinds };
}
