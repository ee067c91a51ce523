// As in write-oid.ts: each function returns the offset after what it wrote, or REFUSED.
import type { ValueType } from "./types.js";
import { MAX_UINT32, MIN_INT32, WireTag } from "./wire.js";
import { REFUSED, writeAddressText, writeOidText } from "./write-oid.js";

const utf8 = /* @__PURE__ */ new TextEncoder();
/** Splits a Counter64 into halves, which is far quicker than bigint arithmetic. */
const halves = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** Whether a value is a Uint8Array, even one from another realm, as under some test runners. */
export function isBytes(value: unknown): value is Uint8Array {
  return value instanceof Uint8Array || Object.prototype.toString.call(value) === "[object Uint8Array]";
}

/** Whether a value is a whole number from `least` to 2^32-1. */
export function isInRange(value: unknown, least: number): value is number {
  return typeof value === "number" && value >= least && value <= MAX_UINT32 && Math.floor(value) === value;
}

/** The content octets that a number in range needs: its significant bits and a sign bit. */
export function integerSize(value: number): number {
  return value > 0x7fffffff ? 5 : ((32 - Math.clz32(value ^ (value >> 31))) >> 3) + 1;
}

/** Writes the low `size` octets of a 32-bit number, after a zero if `size` is five. */
function writeOctetsOf(bytes: Uint8Array, at: number, value: number, size: number): number {
  if (size > 4) bytes[at++] = 0;
  if (size > 3) bytes[at++] = value >> 24;
  if (size > 2) bytes[at++] = value >> 16;
  if (size > 1) bytes[at++] = value >> 8;
  bytes[at] = value;
  return at + 1;
}

/** Writes a whole element for a number in range. */
export function writeInteger(bytes: Uint8Array, at: number, tag: number, value: number): number {
  const size = integerSize(value);
  bytes[at] = tag;
  bytes[at + 1] = size;
  return writeOctetsOf(bytes, at + 2, value, size);
}

/**
 * Fills in the tag and length of the element at `start`, whose content was written after two spare bytes.
 * They are nearly always enough; longer content moves up by one or two.
 */
export function closeElement(bytes: Uint8Array, start: number, tag: number, end: number): number {
  const length = end - start - 2;
  if (length < 0) return REFUSED;
  bytes[start] = tag;
  bytes[start + 1] = length;
  return length < 0x80 ? end : widenLength(bytes, start + 2, length);
}

function widenLength(bytes: Uint8Array, contentStart: number, length: number): number {
  const size = length > 0xff ? 2 : 1;
  bytes.copyWithin(contentStart + size, contentStart, contentStart + length);
  bytes[contentStart - 1] = 0x80 | size;
  return writeOctetsOf(bytes, contentStart, length, size) + length;
}

/** Copies all of `source`. Calling `set` costs as much as copying a few dozen bytes in a loop. */
export function writeBytes(bytes: Uint8Array, at: number, source: Uint8Array): number {
  const length = source.length;
  if (length > 24) bytes.set(source, at);
  else for (let i = 0; i < length; i++) bytes[at + i] = source[i];
  return at + length;
}

/** Writes text as UTF-8, in at most three bytes a character. A lone surrogate has no UTF-8, and is refused. */
export function writeText(bytes: Uint8Array, at: number, text: string): number {
  const length = text.length;
  // TextEncoder takes longer to start than a short ASCII text takes to copy.
  if (length <= 64) {
    let allBits = 0;
    for (let i = 0; i < length; i++) {
      const code = text.charCodeAt(i);
      bytes[at + i] = code;
      allBits |= code;
    }
    if (allBits < 0x80) return at + length;
  }
  return /\p{Cs}/u.test(text) ? REFUSED : at + utf8.encodeInto(text, bytes.subarray(at)).written;
}

function writeOctets(bytes: Uint8Array, at: number, value: unknown): number {
  if (typeof value === "string") return writeText(bytes, at, value);
  return isBytes(value) ? writeBytes(bytes, at, value) : REFUSED;
}

function writeCounter64(bytes: Uint8Array, at: number, value: unknown): number {
  if (typeof value !== "bigint" || BigInt.asUintN(64, value) !== value) return REFUSED;
  halves.setBigUint64(0, value);
  const high = halves.getUint32(0);
  const low = halves.getUint32(4);
  if (high === 0) return writeOctetsOf(bytes, at, low, integerSize(low));
  return writeOctetsOf(bytes, writeOctetsOf(bytes, at, high, integerSize(high)), low, 4);
}

/** Writes a whole element for a value, in at most 16 bytes more than its octets or three times its characters. */
export function writeValue(bytes: Uint8Array, at: number, type: ValueType, value: unknown): number {
  const content = at + 2;
  let tag: WireTag;
  let end = REFUSED;
  switch (type) {
    case "Integer":
    case "Counter32":
    case "Gauge32":
    case "TimeTicks":
      if (!isInRange(value, type === "Integer" ? MIN_INT32 : 0)) return REFUSED;
      return writeInteger(bytes, at, numberTag(type), value);
    case "OctetString":
    case "Opaque":
      tag = type === "Opaque" ? WireTag.Opaque : WireTag.OctetString;
      end = writeOctets(bytes, content, value);
      break;
    case "Counter64":
      tag = WireTag.Counter64;
      end = writeCounter64(bytes, content, value);
      break;
    case "ObjectIdentifier":
      tag = WireTag.ObjectIdentifier;
      if (typeof value === "string") end = writeOidText(bytes, content, value);
      break;
    case "IpAddress":
      tag = WireTag.IpAddress;
      if (typeof value === "string") end = writeAddressText(bytes, content, value);
      break;
    default:
      tag = emptyTag(type);
      if (tag > 0 && (value === null || value === undefined)) end = content;
  }
  return closeElement(bytes, at, tag, end);
}

function numberTag(type: ValueType): WireTag {
  if (type === "Integer") return WireTag.Integer;
  if (type === "Counter32") return WireTag.Counter32;
  return type === "Gauge32" ? WireTag.Gauge32 : WireTag.TimeTicks;
}

function emptyTag(type: ValueType): number {
  if (type === "Null") return WireTag.Null;
  if (type === "NoSuchObject") return WireTag.NoSuchObject;
  if (type === "NoSuchInstance") return WireTag.NoSuchInstance;
  return type === "EndOfMibView" ? WireTag.EndOfMibView : REFUSED;
}
