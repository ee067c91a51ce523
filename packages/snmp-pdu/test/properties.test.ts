import {
  compareOids,
  decodeMessage,
  encodeMessage,
  formatOid,
  isInSubtree,
  MessageReader,
  MessageWriter,
  parseOid,
  VarbindError,
} from "@varbind/snmp-pdu";
import { createArbitraries } from "@varbind/snmp-pdu/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { loadNpmParser } from "../../../bench/codec/npm-net-snmp.js";

const { message, oid, varbind } = createArbitraries(fc);
const settings = { seed: 161, numRuns: 300 };

test("a message decodes strictly to itself", () => {
  fc.assert(
    fc.property(message, (sent) => {
      expect(decodeMessage(encodeMessage(sent), { strict: true })).toStrictEqual(sent);
    }),
    settings,
  );
});

test("the cursor agrees with plain data", () => {
  const reader = new MessageReader();
  const writer = new MessageWriter();
  fc.assert(
    fc.property(fc.array(varbind), (varbinds) => {
      writer.begin();
      for (const { oid, type, value } of varbinds) writer.append(parseOid(oid), parseOid(oid).length, type, value);
      const bytes = writer.finish("v2c", "c", "getBulk", -1, 2, 3);
      const pdu = { type: "getBulk", requestId: -1, nonRepeaters: 2, maxRepetitions: 3, varbinds } as const;
      expect(bytes).toEqual(encodeMessage({ version: "v2c", community: "c", pdu }));
      reader.open(bytes);
      expect(varbinds.map(() => reader.next() && reader.varbind())).toEqual(varbinds);
      expect(reader.next()).toBe(false);
    }),
    settings,
  );
});

test("npm net-snmp reads what we write", () => {
  const parse = loadNpmParser();
  // It misreads arcs from 2^31 and a first arc of 2.
  const isReadable = (text) => /^[01]\./.test(text) && parseOid(text).every((arc) => arc < 2 ** 31);
  const comparable = ({ oid, value }, type) => {
    if (!Buffer.isBuffer(value)) return [oid, value];
    return [oid, type === "Counter64" ? BigInt(`0x${value.toString("hex")}`) : new Uint8Array(value)];
  };
  fc.assert(
    fc.property(message, (sent) => {
      const varbinds = sent.pdu.varbinds.filter(
        ({ oid, type, value }) => isReadable(oid) && (type !== "ObjectIdentifier" || isReadable(value)),
      );
      const theirs = parse(Buffer.from(encodeMessage({ ...sent, pdu: { ...sent.pdu, varbinds } })));
      expect([theirs.version, theirs.community]).toEqual([sent.version === "v1" ? 0 : 1, sent.community]);
      if (sent.pdu.type !== "trapV1") expect(theirs.pdu.id).toBe(sent.pdu.requestId);
      expect(theirs.pdu.varbinds.map((each, i) => comparable(each, varbinds[i].type))).toEqual(
        varbinds.map(({ oid, value }) => [oid, value]),
      );
    }),
    settings,
  );
});

test("a truncated message is always refused, and any bytes give a message or our own error", () => {
  fc.assert(
    fc.property(message, fc.nat(), fc.uint8Array(), (sent, place, noise) => {
      const bytes = encodeMessage(sent);
      const head = bytes.subarray(0, place % bytes.length);
      expect(() => decodeMessage(head)).toThrow(VarbindError);
      try {
        decodeMessage(Buffer.concat([head, noise, bytes.subarray(head.length + noise.length)]));
      } catch (error) {
        expect(error).toBeInstanceOf(VarbindError);
      }
    }),
    settings,
  );
});

test("dotted OIDs order and nest as their arcs do", () => {
  const near = fc.array(fc.constantFrom(0, 1, 2, 9, 10, 11, 19, 100), { minLength: 1, maxLength: 3 });
  const arcs = fc.oneof(near, near, oid.map(parseOid));
  fc.assert(
    fc.property(arcs, arcs, fc.constantFrom("", "."), (a, b, dot) => {
      const parting = a.findIndex((arc, i) => arc !== b[i]);
      const order = parting < 0 || parting >= b.length ? a.length - b.length : a[parting] - b[parting];
      expect(Math.sign(compareOids(dot + formatOid(a), formatOid(b)))).toBe(Math.sign(order));
      expect(isInSubtree(formatOid(a), dot + formatOid(b))).toBe(b.every((arc, i) => arc === a[i]));
    }),
    { ...settings, numRuns: 2000 },
  );
});
