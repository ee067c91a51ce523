import { generateKeyPairSync, X509Certificate } from "node:crypto";
import { rootCertificates } from "node:tls";
import { BerFramer, BerReader, BerWriter, dumpBer, fromHex, makeTag, splitTag, Tag, toHex } from "@varbind/ber";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

const reading = (hex, options = {}) => new BerReader(fromHex(hex), options);
const withCode = (code, more = {}) => expect.objectContaining({ code, ...more });
const uuidOid = "2.25.329800735698586629295641978511506172918";

test.each([
  ["Boolean", "Boolean", true, "0101ff"],
  ["Integer", "Integer", -129, "0202ff7f"],
  ["Integer", "Integer", 2 ** 40, "0206010000000000"],
  ["Integer", "BigInt", -(2n ** 71n), "0209800000000000000000"],
  ["Octets", "String", "é", "0402c3a9"],
  ["Octets", "Octets", new Uint8Array(300), `0482012c${"00".repeat(300)}`],
  // These two are the examples of X.690 8.6.4.2 and 8.19.5.
  ["BitString", "BitString", { bytes: fromHex("0a3b5f291cd0"), unusedBits: 4 }, "0307040a3b5f291cd0"],
  ["Oid", "Oid", "2.999.3", "0603883703"],
  ["Oid", "Oid", uuidOid, "06146983f09da7ebcfdee0c7a1a7b2c0948cc8f9d776"],
])("write%s and read%s", (write, read, value, hex) => {
  expect(toHex(new BerWriter()[`write${write}`](value).finish())).toBe(hex);
  expect(new BerReader(Buffer.from(`ff${hex}`, "hex").subarray(1))[`read${read}`]()).toStrictEqual(value);
});

test("any integer under any tag comes back", () => {
  const parts = fc.record({
    class: fc.constantFrom("universal", "application", "context", "private"),
    number: fc.oneof(fc.nat(200), fc.nat()),
    constructed: fc.boolean(),
  });
  fc.assert(
    fc.property(parts, fc.oneof(fc.bigInt(), fc.maxSafeInteger(), fc.integer()), (each, value) => {
      const tag = makeTag(each);
      expect(splitTag(tag)).toEqual(each);
      expect(new BerReader(new BerWriter().writeInteger(value, tag).finish()).readBigInt(tag)).toBe(BigInt(value));
    }),
    { seed: 690, numRuns: 500 },
  );
});

test("reads the serial number of each of Node's root certificates as OpenSSL does", () => {
  for (const pem of rootCertificates) {
    const { raw, serialNumber } = new X509Certificate(pem);
    const reader = new BerReader(raw);
    reader.enter();
    reader.enter();
    if (reader.peek() === makeTag({ class: "context", number: 0, constructed: true })) reader.read();
    expect(reader.readBigInt()).toBe(BigInt(`0x${serialNumber}`));
    expect(dumpBer(raw)).toContain("ObjectIdentifier 2.5.4.");
  }
});

test("writes a public key as OpenSSL does", () => {
  const { publicKey } = generateKeyPairSync("ed25519");
  const bytes = Buffer.from(publicKey.export({ format: "jwk" }).x, "base64url");
  const written = new BerWriter()
    .writeSequence((key) =>
      key.writeSequence((id) => id.writeOid("1.3.101.112")).writeBitString({ bytes, unusedBits: 0 }),
    )
    .finish();
  expect(toHex(written)).toBe(publicKey.export({ format: "der", type: "spki" }).toString("hex"));
});

describe("BerReader", () => {
  test("follows indefinite lengths and joins constructed strings, unless told not to", () => {
    const reader = reading("3080 2480 040161 2403 040162 0000 2380 0302000a 030204f0 0000 0000 0500");
    reader.enter();
    expect(reader.readString()).toBe("ab");
    expect(reader.readBitString()).toEqual({ bytes: fromHex("0af0"), unusedBits: 4 });
    reader.expectDone();
    reader.leave();
    expect([reader.readNull(), reader.peek()]).toEqual([null, undefined]);
    expect(() => reading("30800000", { definiteOnly: true }).enter()).toThrow(withCode("invalid-length"));
    expect(() => reading("2400", { definiteOnly: true }).readOctets()).toThrow(withCode("unexpected-tag"));
  });

  test("a child cannot read past its parent", () => {
    const reader = reading("3003 040261 62");
    reader.enter();
    expect(() => reader.readOctets()).toThrow(withCode("truncated", { offset: 2 }));
  });

  test.each([
    ["read", "", "truncated"],
    ["peek", "1f81", "truncated"],
    ["read", "3080 0500", "truncated"],
    ["read", "0488ffffffffffffffff", "invalid-length"],
    ["read", "0480 0000", "invalid-length"],
    ["read", "1f800100", "invalid-tag"],
    ["read", "3080 000100", "invalid-tag"],
    ["read", "3080".repeat(65), "too-deep"],
    ["leave", "", "invalid-range"],
    ["expectDone", "00", "trailing-data"],
    ["readBoolean", "0100", "invalid-value"],
    ["readInteger", "020720000000000000", "integer-too-large"],
    ["readString", "0401ff", "invalid-value"],
    ["readBitString", "030101", "invalid-value"],
    ["readOid", "06022b81", "invalid-oid"],
    ["readOid", "06028001", "invalid-oid"],
  ])("%s refuses %s", (method, hex, code) => {
    expect(() => reading(hex)[method]()).toThrow(withCode(code, { offset: expect.any(Number) }));
  });

  test("refuses a range outside its input", () => {
    expect(() => reading("00", { end: 2 })).toThrow(withCode("invalid-range"));
  });
});

test("a refused write leaves nothing behind", () => {
  const writer = new BerWriter().writeNull();
  expect(() => writer.writeSequence(() => writer.writeNull().writeInteger(0.5))).toThrow(withCode("invalid-value"));
  expect(() => writer.writeOctets("\ud800")).toThrow(withCode("invalid-value"));
  expect(() => writer.writeBitString({ bytes: fromHex(""), unusedBits: 1 })).toThrow(withCode("invalid-value"));
  expect(() => writer.writeOid("1.40")).toThrow(withCode("invalid-oid"));
  expect(() => writer.writeNull(0x1f)).toThrow(withCode("invalid-tag"));
  expect(() => makeTag({ class: "context", number: -1 })).toThrow(withCode("invalid-tag"));
  expect(() => fromHex("0g")).toThrow(withCode("invalid-hex"));
  expect([writer.length, toHex(writer.writeInteger(2, Tag.Enumerated).finish())]).toEqual([2, "05000a0102"]);
});

test("the framer cuts a stream wherever its chunks end", () => {
  const elements = ["0500", "3080308005000000020101 0000", `048180${"00".repeat(128)}`, "bf810000"].map(fromHex);
  const stream = Buffer.concat(elements);
  for (const size of [1, 3, 1000]) {
    const framer = new BerFramer();
    const frames = [];
    for (let at = 0; at < stream.length; at += size) {
      framer.push(stream.subarray(at, at + size));
      for (let frame = framer.next(); frame; frame = framer.next()) frames.push(frame);
    }
    expect([frames, framer.pending]).toEqual([elements, 0]);
  }
  const small = new BerFramer({ maxSize: 100 });
  small.push(fromHex("3063"));
  expect(() => small.next()).toThrow(withCode("message-too-large"));
});

test("dumps an LDAP bind as a tree", () => {
  expect(dumpBer(fromHex("3013 020101 600e 020103 0404636e3d61 8003001b07")).split("\n")).toEqual([
    "    0  Sequence",
    "    2    Integer 1",
    "    5    [application 0]",
    "    7      Integer 3",
    '   10      OctetString "cn=a"',
    "   16      [context 0] 00 1b 07",
  ]);
});
