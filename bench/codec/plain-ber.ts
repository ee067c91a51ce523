// The workloads as plain BER: each library reads a message into a tree of values, and writes that tree back.
import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { BerReader, BerWriter, Tag } from "@varbind/ber";
import { fromBER } from "asn1js";
import { type Contender, type Trial, trialOver } from "./measure.js";
import { assertSameBytes } from "./varbind.js";
import type { Workload } from "./workloads.js";

const CONSTRUCTED = 0x20;

interface Element {
  readonly tag: number;
  readonly value: Element[] | number | string | Uint8Array;
}

/** Flattens a rope, as the first use of the string would. */
function used(oid: string): string {
  return oid.charCodeAt(oid.length - 1) > 0 ? oid : "";
}

function read(reader: BerReader): Element {
  const tag = reader.peek() as number;
  if (tag === Tag.Integer) return { tag, value: reader.readInteger() };
  if (tag === Tag.ObjectIdentifier) return { tag, value: used(reader.readOid()) };
  if (!(tag & CONSTRUCTED)) return { tag, value: reader.readOctets(tag) };
  const value: Element[] = [];
  reader.enter(tag);
  while (!reader.done) value.push(read(reader));
  reader.leave();
  return { tag, value };
}

function write(writer: BerWriter, { tag, value }: Element): BerWriter {
  if (typeof value === "number") return writer.writeInteger(value);
  if (typeof value === "string") return writer.writeOid(value);
  if (!Array.isArray(value)) return writer.writeOctets(value, tag);
  return writer.writeSequence(() => {
    for (const child of value) write(writer, child);
  }, tag);
}

interface PeerReader {
  offset: number;
  length: number;
  peek(): number;
  readSequence(): number;
  readInt(): number;
  readOID(): string;
  readString(tag: number, asBuffer: true): Buffer;
}

interface PeerWriter {
  buffer: Buffer;
  startSequence(tag: number): void;
  endSequence(): void;
  writeInt(value: number): void;
  writeOID(oid: string): void;
  writeBuffer(value: Uint8Array, tag: number): void;
}

const peer: { BerReader: new (bytes: Buffer) => PeerReader; BerWriter: new () => PeerWriter } = createRequire(
  import.meta.url,
)("asn1-ber");

function peerRead(reader: PeerReader): Element {
  const tag = reader.peek();
  if (tag === Tag.Integer) return { tag, value: reader.readInt() };
  if (tag === Tag.ObjectIdentifier) return { tag, value: used(reader.readOID()) };
  if (!(tag & CONSTRUCTED)) return { tag, value: reader.readString(tag, true) };
  const value: Element[] = [];
  reader.readSequence();
  for (const end = reader.offset + reader.length; reader.offset < end; ) value.push(peerRead(reader));
  return { tag, value };
}

function peerWrite(writer: PeerWriter, { tag, value }: Element): PeerWriter {
  if (typeof value === "number") writer.writeInt(value);
  else if (typeof value === "string") writer.writeOID(value);
  else if (!Array.isArray(value)) writer.writeBuffer(value, tag);
  else {
    writer.startSequence(tag);
    for (const child of value) peerWrite(writer, child);
    writer.endSequence();
  }
  return writer;
}

/** A library's two contenders, each checked by a round trip. */
function contenders<Tree>(
  library: string,
  toTree: (datagram: Buffer) => Tree,
  toBytes: (tree: Tree) => Uint8Array,
): Contender[] {
  return ["read BER", "write BER"].map((operation) => ({
    operation,
    library,
    prepare({ datagrams }: Workload): Trial {
      const trees = datagrams.map(toTree);
      for (const [i, tree] of trees.entries()) assertSameBytes(toBytes(tree), datagrams[i]);
      return operation === "read BER" ? trialOver(datagrams, toTree) : trialOver(trees, toBytes);
    },
  }));
}

export function berContenders(): Contender[] {
  const writer = new BerWriter();
  return [
    ...contenders(
      "Varbind",
      (datagram) => read(new BerReader(datagram)),
      (tree) => write(writer, tree).finish(),
    ),
    ...contenders(
      "asn1-ber",
      (datagram) => peerRead(new peer.BerReader(datagram)),
      (tree) => peerWrite(new peer.BerWriter(), tree).buffer,
    ),
    ...contenders(
      "asn1js",
      (datagram) => {
        const { offset, result } = fromBER(new Uint8Array(datagram));
        assert.equal(offset, datagram.length);
        return result;
      },
      (tree) => new Uint8Array(tree.toBER()),
    ),
  ];
}
