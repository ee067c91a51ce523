import { VarbindError } from "./error.js";

/** Lower-case hex, two digits an octet, with `separator` between octets. */
export function toHex(bytes: Uint8Array, separator: string = ""): string {
  return Array.from(bytes, (octet) => (octet + 0x100).toString(16).slice(1)).join(separator);
}

/** Reads pairs of hex digits in either case, ignoring white space. Throws "invalid-hex". */
export function fromHex(text: string): Uint8Array {
  const digits = text.replace(/\s+/g, "");
  if (digits.length % 2 !== 0 || /[^\da-f]/i.test(digits)) {
    throw new VarbindError("invalid-hex", "Expected pairs of hex digits");
  }
  const bytes = new Uint8Array(digits.length / 2);
  for (let i = 0; i < bytes.length; i++) bytes[i] = Number.parseInt(digits.slice(2 * i, 2 * i + 2), 16);
  return bytes;
}
