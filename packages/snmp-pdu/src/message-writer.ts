import { MessageBuffer } from "./message-buffer.js";
import { formatOid } from "./oid.js";
import { readArcs } from "./read-oid.js";
import type { PduType, ValueType, VarbindInput } from "./types.js";
import { MAX_ARCS, MAX_MESSAGE_SIZE } from "./wire.js";
import { REFUSED, writeArcs, writeSuffix } from "./write-oid.js";
import { writeBytes } from "./write-value.js";

/**
 * Builds a message one varbind at a time under a size budget, with no allocation per varbind. Reuse an instance.
 *
 * Each `append` method returns false when the varbind would pass the budget, and throws when it cannot be sent
 * faithfully. Either way the list stays as it was.
 */
export class MessageWriter {
  /** How many bytes the varbinds may take together. The header comes on top. */
  budget: number = MAX_MESSAGE_SIZE;
  readonly #buffer = new MessageBuffer();

  /** How many bytes the varbinds take so far. */
  get size(): number {
    return this.#buffer.end - this.#buffer.listStart;
  }

  /** How many varbinds there are so far. */
  get count(): number {
    return this.#buffer.count;
  }

  /** Starts an empty varbind list that may take `budget` bytes. */
  begin(budget: number = MAX_MESSAGE_SIZE): void {
    this.budget = budget;
    this.#buffer.clear();
  }

  /** Appends a varbind named by the first `arcCount` of `arcs`. */
  append(arcs: ArrayLike<number>, arcCount: number, type: ValueType, value: VarbindInput["value"]): boolean {
    const buffer = this.#buffer;
    const at = buffer.openVarbind(5 * Math.min(arcCount, MAX_ARCS), value);
    const nameEnd = writeArcs(buffer.bytes, at, arcs, arcCount);
    const end = buffer.closeVarbind(nameEnd, type, value);
    if (end < 0) throw buffer.refusal(formatOid(arcs, Math.min(arcCount, arcs.length)), nameEnd, type, value);
    return buffer.keep(end, this.budget);
  }

  /** Appends a varbind named by an object's OID, encoded once by `encodeOid`, and the arcs of an instance. */
  appendInstance(
    prefix: Uint8Array,
    instance: ArrayLike<number>,
    type: ValueType,
    value: VarbindInput["value"],
  ): boolean {
    const buffer = this.#buffer;
    const at = buffer.openVarbind(prefix.length + 5 * instance.length, value);
    // An arc takes at least a byte, so only a very long name needs counting.
    const tooLong = prefix.length + instance.length >= MAX_ARCS && arcsOf(prefix, instance).length > MAX_ARCS;
    const { bytes } = buffer;
    const nameEnd = tooLong ? REFUSED : writeSuffix(bytes, writeBytes(bytes, at, prefix), instance, 0, instance.length);
    const end = buffer.closeVarbind(nameEnd, type, value);
    if (end < 0) throw buffer.refusal(formatOid(arcsOf(prefix, instance)), nameEnd, type, value);
    return buffer.keep(end, this.budget);
  }

  /** Appends a plain-data varbind. */
  appendVarbind({ oid, type, value }: VarbindInput): boolean {
    return this.#buffer.append(oid, type, value, this.budget);
  }

  /**
   * Returns the list as a whole message, in memory of its own. For "getBulk" the last two arguments are
   * non-repeaters and max-repetitions. The list stays, so it can be finished again under another header.
   */
  finish(
    version: "v1" | "v2c",
    community: Uint8Array | string,
    pduType: Exclude<PduType, "trapV1">,
    requestId: number,
    errorStatus: number = 0,
    errorIndex: number = 0,
  ): Uint8Array {
    this.#buffer.prependPdu(pduType, requestId, errorStatus, errorIndex);
    this.#buffer.prependMessage(version, community);
    return this.#buffer.take();
  }

  /** Like `finish`, but returns a bare PDU, as an SNMPv3 scoped PDU holds it. */
  finishPdu(
    pduType: Exclude<PduType, "trapV1">,
    requestId: number,
    errorStatus: number = 0,
    errorIndex: number = 0,
  ): Uint8Array {
    this.#buffer.prependPdu(pduType, requestId, errorStatus, errorIndex);
    return this.#buffer.take();
  }
}

function arcsOf(prefix: Uint8Array, instance: ArrayLike<number>): number[] {
  const arcs = new Uint32Array(MAX_ARCS);
  return [...arcs.subarray(0, readArcs(prefix, 0, prefix.length, arcs)), ...Array.from(instance)];
}
