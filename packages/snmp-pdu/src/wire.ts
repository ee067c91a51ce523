import { VarbindError } from "@varbind/ber";
import type { PduType } from "./types.js";

/** The largest UDP payload over IPv4. */
export const MAX_MESSAGE_SIZE = 65_507;
export const MAX_ARCS = 512;
export const MIN_INT32 = -0x80000000;
export const MAX_UINT32 = 0xffffffff;

/** The tags of RFC 3416 3, and three that only RFC 1442 has. An enum, so that each use compiles to a literal. */
export enum WireTag {
  Integer = 0x02,
  BitString = 0x03,
  OctetString = 0x04,
  Null = 0x05,
  ObjectIdentifier = 0x06,
  Sequence = 0x30,
  IpAddress = 0x40,
  Counter32 = 0x41,
  Gauge32 = 0x42,
  TimeTicks = 0x43,
  Opaque = 0x44,
  NsapAddress = 0x45,
  Counter64 = 0x46,
  UInteger32 = 0x47,
  NoSuchObject = 0x80,
  NoSuchInstance = 0x81,
  EndOfMibView = 0x82,
  FirstPdu = 0xa0,
  TrapV1 = 0xa4,
}

/** In the order of their tags, from `WireTag.FirstPdu`. */
export const pduTypes: readonly PduType[] = [
  "get",
  "getNext",
  "response",
  "set",
  "trapV1",
  "getBulk",
  "inform",
  "trap",
  "report",
];

export function malformed(code: string, problem: string, offset: number): VarbindError {
  return new VarbindError(code, `${problem} at byte ${offset}`, { offset });
}

export function tooLarge(offset?: number): VarbindError {
  return new VarbindError("message-too-large", `The message passes the limit of ${MAX_MESSAGE_SIZE} bytes`, { offset });
}

/** A refused value as an error message shows it: briefly, and with control characters escaped. */
export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 80));
  return Object(value) === value ? typeof value : String(value);
}
