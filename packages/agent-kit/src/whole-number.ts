import { VarbindError } from "@varbind/snmp-pdu";

/** Returns a numeric option, or throws `invalid-option`. Timers and SNMP's fields take no more than 31 bits. */
export function wholeNumber(name: string, value: number, low: number, high: number = 2 ** 31 - 1): number {
  if (Number.isInteger(value) && value >= low && value <= high) return value;
  throw new VarbindError("invalid-option", `${name} must be a whole number from ${low} to ${high}`);
}
