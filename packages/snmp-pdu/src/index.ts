export { fromHex, toHex, VarbindError } from "@varbind/ber";
export {
  decodeBits,
  decodeDateAndTime,
  decodeOpaqueFloat,
  encodeBits,
  encodeDateAndTime,
  encodeOpaqueFloat,
  formatMacAddress,
  parseMacAddress,
} from "./conventions.js";
export { type DecodePduOptions, decodeMessage, decodePdu } from "./decode.js";
export { encodeMessage, encodePdu } from "./encode.js";
export { MessageReader } from "./message-reader.js";
export { MessageWriter } from "./message-writer.js";
export { compareOids, encodeOid, formatOid, isInSubtree, parseOid } from "./oid.js";
export type { DecodeOptions, Quirk, QuirkKind } from "./quirks.js";
export * from "./types.js";
