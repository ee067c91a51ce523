import { VarbindError } from "@varbind/ber";
import { encodeCommunity } from "./community.js";
import { invalidOid } from "./oid.js";
import type { PduType, TrapV1Pdu, ValueType } from "./types.js";
import { MAX_ARCS, MAX_MESSAGE_SIZE, MIN_INT32, pduTypes, show, tooLarge, WireTag } from "./wire.js";
import { writeOidText } from "./write-oid.js";
import { closeElement, integerSize, isBytes, isInRange, writeBytes, writeInteger, writeValue } from "./write-value.js";

const INITIAL_SIZE = 512;
/** Room for every header field but the community and a v1 trap's own. */
const HEADER_ROOM = 48;
/** Where the varbind list starts, which leaves room for any usual community too. */
const LIST_START = 128;
/** Room for a varbind's three tags and lengths, and for any value of fixed size. */
const VARBIND_ROOM = 32;

/**
 * A message being built, for both the plain-data encoder and `MessageWriter`. Varbinds are appended after a gap,
 * and the header is then prepended into the gap, when every length is known. So nothing is measured or moved first.
 */
export class MessageBuffer {
  bytes = new Uint8Array(INITIAL_SIZE);
  listStart = LIST_START;
  end = LIST_START;
  count = 0;
  /** The first byte of the header so far. */
  #start = LIST_START;

  clear(): void {
    // Memory that one large message needed is given back once a small one has followed it.
    if (this.bytes.length > 16 * Math.max(this.end, INITIAL_SIZE)) this.bytes = new Uint8Array(INITIAL_SIZE);
    this.listStart = this.end = LIST_START;
    this.count = 0;
  }

  /** Makes room for a varbind, and returns where the content of its name goes. */
  openVarbind(nameRoom: number, value: unknown): number {
    this.#reserve(this.end + VARBIND_ROOM + nameRoom + roomFor(value));
    return this.end + 4;
  }

  /** Completes the varbind whose name ends at `nameEnd`. Returns its end, or a negative number if it is refused. */
  closeVarbind(nameEnd: number, type: ValueType, value: unknown): number {
    const { bytes, end: start } = this;
    const valueStart = closeElement(bytes, start + 2, WireTag.ObjectIdentifier, nameEnd);
    if (valueStart < 0) return valueStart;
    return closeElement(bytes, start, WireTag.Sequence, writeValue(bytes, valueStart, type, value));
  }

  /** Adds the varbind that ends at `end` to the list, unless the list would pass `budget`. */
  keep(end: number, budget: number): boolean {
    if (end - this.listStart > budget) return false;
    this.end = end;
    this.count++;
    return true;
  }

  append(oid: string, type: ValueType, value: unknown, budget: number): boolean {
    if (typeof oid !== "string" || oid.length > 11 * MAX_ARCS) throw this.refusal(oid, -1, type, value);
    const at = this.openVarbind(oid.length, value);
    const nameEnd = writeOidText(this.bytes, at, oid);
    const end = this.closeVarbind(nameEnd, type, value);
    if (end < 0) throw this.refusal(oid, nameEnd, type, value);
    return this.keep(end, budget);
  }

  /** The error for the varbind that could not be written. */
  refusal(oid: string, nameEnd: number, type: ValueType, value: unknown): VarbindError {
    const varbind = `Varbind ${this.count + 1}`;
    if (nameEnd < 0) return new VarbindError("invalid-oid", `${varbind}: ${invalidOid(oid).message}`, { oid });
    // A string may be a secret, so it is shown only where it has to be dotted numbers.
    const isDotted = type === "ObjectIdentifier" || type === "IpAddress";
    const shown = typeof value === "string" && !isDotted ? "this string" : show(value);
    const hint = type === "Counter64" && typeof value !== "bigint" ? ", which takes a bigint" : "";
    return new VarbindError("invalid-value", `${varbind} (${oid}): cannot send ${shown} as ${type}${hint}`, { oid });
  }

  /** Puts a PDU around the list. For GETBULK the last two fields are non-repeaters and max-repetitions. */
  prependPdu(type: PduType, requestId: number, errorStatus: number, errorIndex: number): void {
    const tag = WireTag.FirstPdu + pduTypes.indexOf(type);
    if (tag < WireTag.FirstPdu || tag === WireTag.TrapV1) throw invalidField("the PDU type", type);
    this.#prependList();
    this.#prependInteger(errorIndex, type === "getBulk" ? "maxRepetitions" : "errorIndex");
    this.#prependInteger(errorStatus, type === "getBulk" ? "nonRepeaters" : "errorStatus");
    this.#prependInteger(requestId, "requestId");
    this.#prependHeader(tag, this.end - this.#start);
  }

  prependTrapV1(pdu: TrapV1Pdu<unknown>): void {
    this.#prependList();
    this.#prependField(pdu, "timestamp", "TimeTicks");
    this.#prependField(pdu, "specificTrap", "Integer");
    this.#prependField(pdu, "genericTrap", "Integer");
    this.#prependField(pdu, "agentAddress", "IpAddress");
    this.#prependField(pdu, "enterprise", "ObjectIdentifier");
    this.#prependHeader(WireTag.TrapV1, this.end - this.#start);
  }

  /** Puts a message around the PDU. */
  prependMessage(version: "v1" | "v2c", community: Uint8Array | string): void {
    if (version !== "v2c" && version !== "v1") {
      throw new VarbindError("unsupported-version", `Expected version "v1" or "v2c", got ${show(version)}`);
    }
    const pduLength = this.end - this.#start;
    if (typeof community !== "string" || !this.#prependAscii(community)) {
      const octets = isBytes(community) ? community : encodeCommunity(community);
      this.#reserveFront(octets.length);
      this.#start -= octets.length;
      writeBytes(this.bytes, this.#start, octets);
    }
    this.#prependHeader(WireTag.OctetString, this.end - this.#start - pduLength);
    this.#start -= 3;
    writeInteger(this.bytes, this.#start, WireTag.Integer, version === "v1" ? 0 : 1);
    this.#prependHeader(WireTag.Sequence, this.end - this.#start);
  }

  /**
   * Copies out the result. A view of a shared pool would be quicker, but its `buffer` would show other messages with
   * their communities, and transferring it to a worker would empty them.
   */
  take(): Uint8Array {
    if (this.end - this.#start > MAX_MESSAGE_SIZE) throw tooLarge();
    return this.bytes.slice(this.#start, this.end);
  }

  #prependList(): void {
    this.#start = this.listStart;
    this.#prependHeader(WireTag.Sequence, this.end - this.listStart);
  }

  #prependHeader(tag: number, length: number): void {
    const { bytes } = this;
    let at = this.#start;
    bytes[--at] = length;
    if (length > 0xff) bytes[--at] = length >> 8;
    if (length > 0x7f) bytes[--at] = length > 0xff ? 0x82 : 0x81;
    bytes[--at] = tag;
    this.#start = at;
  }

  #prependInteger(value: number, field: string): void {
    if (!isInRange(value, MIN_INT32)) throw invalidField(field, value);
    this.#start -= 2 + integerSize(value);
    writeInteger(this.bytes, this.#start, WireTag.Integer, value);
  }

  /** Writes a field after the list, since its size is not known before, and moves it to the front. */
  #prependField(pdu: TrapV1Pdu<unknown>, field: keyof TrapV1Pdu, type: ValueType): void {
    const value = pdu[field];
    const room = VARBIND_ROOM + roomFor(value);
    this.#reserveFront(room);
    this.#reserve(this.end + room);
    const fieldEnd = writeValue(this.bytes, this.end, type, value);
    if (fieldEnd < 0) throw invalidField(field, value);
    this.#start -= fieldEnd - this.end;
    this.bytes.copyWithin(this.#start, this.end, fieldEnd);
  }

  #prependAscii(text: string): boolean {
    this.#reserveFront(text.length);
    const { bytes } = this;
    const start = this.#start - text.length;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code > 0x7f) return false;
      bytes[start + i] = code;
    }
    this.#start = start;
    return true;
  }

  #reserveFront(size: number): void {
    const shift = size + HEADER_ROOM - this.#start;
    if (shift <= 0) return;
    if (size > 4 * MAX_MESSAGE_SIZE) throw tooLarge();
    this.#reserve(this.end + shift);
    this.bytes.copyWithin(this.#start + shift, this.#start, this.end);
    this.#start += shift;
    this.listStart += shift;
    this.end += shift;
  }

  #reserve(size: number): void {
    if (size <= this.bytes.length) return;
    const larger = new Uint8Array(2 * size);
    larger.set(this.bytes);
    this.bytes = larger;
  }
}

/** The most bytes that a value of variable size can take. */
function roomFor(value: unknown): number {
  if (typeof value === "string") return 3 * value.length;
  return typeof value === "object" && value !== null && isBytes(value) ? value.length : 0;
}

function invalidField(field: string, value: unknown): VarbindError {
  return new VarbindError("invalid-message", `Cannot send ${show(value)} as ${field}`);
}
