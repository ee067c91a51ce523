import { decodeMessage, encodeMessage, encodeOid, encodePdu, MessageWriter, toHex } from "@varbind/snmp-pdu";
import { describe, expect, test } from "vitest";
import { codeOf, responseWith } from "./vectors.js";

const oid = "1.3.6.1";
const header = { type: "response", requestId: 7, errorStatus: 0, errorIndex: 0 } as const;
const message = (varbinds, pdu = {}, rest = {}) =>
  ({ version: "v2c", community: "public", pdu: { ...header, varbinds, ...pdu }, ...rest }) as never;

test.each([
  ["Integer", 127, "02017f"],
  ["Integer", 128, "02020080"],
  ["Integer", -128, "020180"],
  ["Integer", -129, "0202ff7f"],
  ["Integer", -(2 ** 31), "020480000000"],
  ["Integer", 2 ** 32 - 1, "020500ffffffff"],
  ["Counter64", 2n ** 32n, "46050100000000"],
  ["Counter64", 2n ** 64n - 1n, "460900ffffffffffffffff"],
  ["OctetString", "é€", "0405c3a9e282ac"],
  ["OctetString", "a".repeat(256), `04820100${"61".repeat(256)}`],
  ["ObjectIdentifier", ".2.999.3", "0603883703"],
  ["ObjectIdentifier", "1.3", "06012b"],
  ["IpAddress", "192.0.2.255", "4004c00002ff"],
])("%s %s is %s", (type, value, hex) => {
  expect(toHex(encodeMessage(message([{ oid, type, value }])))).toBe(toHex(responseWith(`06032b0601${hex}`)));
});

test.each([
  ...[Number.NaN, 1.5, 2 ** 32, -(2 ** 31) - 1, "1", null, 1n].map((value) => ["Integer", value]),
  ...[-1, 2 ** 32].map((value) => ["Gauge32", value]),
  ...[-1n, 2n ** 64n, 1].map((value) => ["Counter64", value]),
  ...["1.2.3", "1.2.3.4.5", "1.2.3.256", "1.2.3.04", "1..3.4", "1.2.3.", "::1", 4].map((value) => ["IpAddress", value]),
  ...["\ud800", [1], new Uint16Array(1), undefined].map((value) => ["OctetString", value]),
  ["ObjectIdentifier", "sysName"],
  ["ObjectIdentifier", null],
  ["Null", 0],
  ["Float", null],
])("refuses %s %s, naming the varbind", (type, value) => {
  const varbinds = [
    { oid: "1.3", type: "Null", value: null },
    { oid, type, value },
  ];
  const error = { code: "invalid-value", oid, message: expect.stringContaining("Varbind 2") };
  expect(() => encodeMessage(message(varbinds))).toThrow(expect.objectContaining(error));
});

test.each([
  ...["", ".", "1", "3.1", "1.40", "1.3.", "1..3", "1.3.06", "1.3.6.1.2.:.1.1", "1.3.6.1.-1", "1.3.é", " 1.3"],
  ...["1.3.4294967296", "2.4294967216", `1.3${".1".repeat(511)}`, undefined],
])("refuses the name %s", (name) => {
  const varbind = { oid: name, type: "Null", value: null } as const;
  expect(codeOf(() => encodeMessage(message([varbind])))).toBe("invalid-oid");
  expect(codeOf(() => new MessageWriter().appendVarbind(varbind))).toBe("invalid-oid");
});

test("refuses a bad header", () => {
  const trap = { type: "trapV1", enterprise: oid, agentAddress: "x", genericTrap: 0, specificTrap: 0, timestamp: 0 };
  for (const pdu of [{ requestId: 0.5 }, { errorIndex: undefined }, { type: "put" }, { varbinds: null }, trap]) {
    expect(codeOf(() => encodeMessage(message([], pdu)))).toBe("invalid-message");
  }
  for (const rest of [{ version: "v3" }, { community: 5 }, { community: "\ud800" }]) {
    expect(codeOf(() => encodeMessage(message([], {}, rest)))).toBe("invalid-message");
  }
});

test("a string never shows in an error", () => {
  expect(() => encodeMessage(message([{ oid, type: "Integer", value: "secret" }]))).toThrow(/send this string/);
});

test("a message may take 65,507 bytes and no more", () => {
  const sized = (length) => message([{ oid, type: "OctetString", value: new Uint8Array(length) }]);
  const largest = encodeMessage(sized(65_462));
  expect(largest).toHaveLength(65_507);
  expect(decodeMessage(largest).pdu.varbinds[0].value).toHaveLength(65_462);
  for (const length of [65_463, 1e6]) expect(codeOf(() => encodeMessage(sized(length)))).toBe("message-too-large");
  expect(codeOf(() => encodeMessage(message([], {}, { community: "é".repeat(40_000) })))).toBe("message-too-large");
});

test("a community that is not UTF-8 survives", () => {
  const bytes = responseWith("06032b06010500");
  bytes.set([0xff, 0xc3, 0xa9], 7);
  expect(encodeMessage(decodeMessage(bytes))).toEqual(bytes);
});

test("results stay as they are, and encoding survives the transfer of one", () => {
  const results = Array.from({ length: 3000 }, (_, requestId) => encodeMessage(message([], { requestId })));
  expect(results.map((bytes) => decodeMessage(bytes).pdu)).toMatchObject(
    results.map((_, requestId) => ({ requestId })),
  );
  const last = encodeMessage(message([]));
  structuredClone(last, { transfer: [last.buffer as ArrayBuffer] });
  expect(decodeMessage(encodeMessage(message([])))).toEqual(message([]));
  const pdu = encodePdu({ ...header, varbinds: [] });
  expect(pdu.buffer.byteLength).toBe(pdu.length);
});

test("a getter that encodes cannot damage a message unnoticed", () => {
  const varbind = Object.defineProperty({ oid, type: "Opaque" }, "value", { get: () => encodeMessage(message([])) });
  expect(() => encodeMessage(message([varbind]))).toThrow();
});

describe("MessageWriter", () => {
  test("keeps to its budget, and a refused varbind leaves no trace", () => {
    const writer = new MessageWriter();
    writer.begin(20);
    expect(writer.append([1, 3, 6, 1, 99], 4, "Integer", 1)).toBe(true);
    expect(writer.appendVarbind({ oid, type: "Integer", value: 256 })).toBe(false);
    expect(codeOf(() => writer.append([1, 3, -1], 3, "Null", null))).toBe("invalid-oid");
    expect(() => writer.appendInstance(encodeOid([1, 3]), [7], "Gauge32", -1)).toThrow(/"1\.3\.7"/);
    expect(codeOf(() => writer.appendInstance(encodeOid([1, 3]), Array(511).fill(1), "Null", null))).toBe(
      "invalid-oid",
    );
    expect(writer.appendInstance(encodeOid([1, 3, 6]), [1], "Integer", 2)).toBe(true);
    expect([writer.size, writer.count]).toEqual([20, 2]);
    const varbinds = [1, 2].map((value) => ({ oid, type: "Integer", value }) as const);
    expect(writer.finish("v2c", Buffer.from("public"), "response", 7)).toEqual(encodeMessage(message(varbinds)));
    expect(writer.finishPdu("response", 7)).toEqual(encodePdu({ ...header, varbinds }));
  });

  test("writers that take turns keep their own lists", () => {
    const writers = [new MessageWriter(), new MessageWriter()];
    const varbind = (value) => ({ oid, type: "OctetString", value: new Uint8Array(100).fill(value) }) as const;
    for (let turn = 0; turn < 200; turn++) writers[turn % 2].appendVarbind(varbind(turn % 2));
    for (const [i, writer] of writers.entries()) {
      expect(decodeMessage(writer.finish("v2c", "public", "response", 7))).toEqual(
        message(Array(100).fill(varbind(i))),
      );
      writer.begin();
      expect(writer.size).toBe(0);
    }
  });
});
