// The fields that both formats have. What passes here can be sent.
import { encodeOid, fromHex, parseOid, type TypedValue, VarbindError } from "@varbind/snmp-pdu";

/** A type whose value is a whole number. */
export type NumberType = "Integer" | "Counter32" | "Gauge32" | "TimeTicks" | "Counter64";

/** Nearly every OID has this form, which needs no closer look. */
const plainOid = /^[01]\.[1-3]?\d(?:\.(?:0|[1-9]\d{0,8})){0,126}$/;

/** The problem never quotes a value, which may be a secret. */
export function badLine(problem: string): VarbindError {
  return new VarbindError("invalid-line", problem);
}

/** A dotted OID without its leading dot. */
export function readOid(text: string, what: "name" | "value"): string {
  const oid = text.startsWith(".") ? text.slice(1) : text;
  try {
    if (!plainOid.test(oid)) encodeOid(parseOid(text));
    return oid;
  } catch {
    throw badLine(`The ${what} is not an OID`);
  }
}

/** The numbers that a type can carry. Some agents send an INTEGER up to 2^32 - 1. */
export function boundsOf(type: NumberType): readonly [low: number, high: number | bigint] {
  return [type === "Integer" ? -(2 ** 31) : 0, type === "Counter64" ? 0xffff_ffff_ffff_ffffn : 0xffff_ffff];
}

export function readNumber(type: NumberType, text: string): TypedValue {
  if (!/^[-+]?\d{1,24}$/.test(text)) throw badLine(`The value is not a whole number, as ${type} needs`);
  // Adding 0 makes -0 plain.
  const value = type === "Counter64" ? BigInt(text) : Number(text) + 0;
  const [low, high] = boundsOf(type);
  if (value < low || value > high) throw badLine(`The value is out of the range of ${type}`);
  return { type, value } as TypedValue;
}

export function readHex(text: string): Uint8Array {
  try {
    return fromHex(text);
  } catch {
    throw badLine("The value is not pairs of hex digits");
  }
}

export function addressOf(octets: ArrayLike<number>): TypedValue {
  const numbers = Array.from(octets);
  if (numbers.length !== 4 || numbers.some((octet) => octet > 255)) throw badLine("The value is not an IPv4 address");
  return { type: "IpAddress", value: numbers.join(".") };
}

export function readAddress(text: string): TypedValue {
  return addressOf(/^\d{1,3}(\.\d{1,3}){3}$/.test(text) ? text.split(".").map(Number) : []);
}
