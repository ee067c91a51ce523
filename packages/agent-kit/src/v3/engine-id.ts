// SnmpEngineID (RFC 3411 5).
import { fromHex, VarbindError } from "@varbind/snmp-pdu";

export function isLegalEngineId(id: Uint8Array): boolean {
  return id.length >= 5 && id.length <= 32;
}

export function parseEngineId(given: Uint8Array | string): Uint8Array {
  const digits = typeof given === "string" ? given.replace(/^0x|[: ]/gi, "") : "";
  const id = typeof given !== "string" ? Uint8Array.from(given) : /^([\da-f]{2})*$/i.test(digits) && fromHex(digits);
  if (id && isLegalEngineId(id)) return id;
  throw new VarbindError("invalid-option", "An engine ID is 5 to 32 bytes, given as bytes or in hex");
}

/** No enterprise, the format "octets", and 12 random bytes. */
export function randomEngineId(): Uint8Array {
  return Uint8Array.of(0x80, 0, 0, 0, 5, ...globalThis.crypto.getRandomValues(new Uint8Array(12)));
}

export function sameEngineId(one: Uint8Array, other: Uint8Array): boolean {
  if (one.length !== other.length) return false;
  for (let at = 0; at < one.length; at++) if (one[at] !== other[at]) return false;
  return true;
}
