// Plain BER. What reads must write back to the same values, and the framer must cut where the reader does.
import assert from "node:assert/strict";
import { BerFramer, BerReader, BerWriter, dumpBer, fromHex, splitTag, Tag } from "@varbind/ber";
import type { FuzzTarget } from "../target.js";
import { wireSeeds } from "../wire-seeds.js";

/** What SNMP never uses: indefinite lengths, strings in pieces, high tags, bit strings and large numbers. */
const otherForms = [
  "3080 0101ff 0a0102 3180 0500 0000 0000",
  "2480 04026162 2404 04026364 0000",
  "2309 0303000a3b 03020450",
  "bf8100 08 5f2102abcd 0c0141",
  "3021 0209 00ffffffffffffffff 0614 6983f09da7ebcfdee0c7a1a7b2c0948cc8f9d776",
];

function copy(reader: BerReader, writer: BerWriter): BerWriter {
  for (let tag = reader.peek(); tag !== undefined; tag = reader.peek()) {
    if (tag === Tag.Boolean) writer.writeBoolean(reader.readBoolean());
    else if (tag === Tag.Null && reader.readNull() === null) writer.writeNull();
    else if (tag === Tag.Integer || tag === Tag.Enumerated) writer.writeInteger(reader.readBigInt(tag), tag);
    else if (tag === Tag.ObjectIdentifier) writer.writeOid(reader.readOid());
    else if (tag === Tag.BitString || tag === 0x23) writer.writeBitString(reader.readBitString());
    else if (tag === Tag.OctetString || tag === 0x24) writer.writeOctets(reader.readOctets());
    else if (!splitTag(tag).constructed) writer.writeOctets(reader.readOctets(tag), tag);
    else {
      reader.enter(tag);
      writer.writeSequence(() => copy(reader, writer), tag);
      reader.leave();
    }
  }
  return writer;
}

function firstFrame(input: Uint8Array): Uint8Array | undefined {
  const framer = new BerFramer();
  for (let at = 0, size = 1; at < input.length; at += size++) {
    framer.push(input.subarray(at, at + size));
    const frame = framer.next();
    if (frame) return frame;
  }
  return undefined;
}

export const target: FuzzTarget = {
  seeds: (): Uint8Array[] => wireSeeds().flatMap((seed, i) => [seed, fromHex(otherForms[i % otherForms.length])]),
  run(input: Uint8Array): void {
    const frame = firstFrame(input);
    const reader = new BerReader(input);
    reader.read();
    assert.deepEqual(frame, input.subarray(0, reader.offset));
    dumpBer(input);
    const written = copy(new BerReader(input), new BerWriter()).finish();
    try {
      assert.deepEqual(copy(new BerReader(written), new BerWriter()).finish(), written);
    } catch (error) {
      assert.fail(`What was written does not read back: ${error}`);
    }
  },
};
