// The shape of a P330 stack, and the encodings that its tables share.
import type { Card, CardPort, Chassis } from "../../model/index.js";

export const slots = 10;
export const masterSlot = 1;
export const softwareVersion = "3.12.1";
export const managementAddress = "198.51.100.1";

export const unitTypes = {
  p333t: { ports: 24, name: "P333T", groupType: 2501, agentType: "cajunP330" },
  p333r: { ports: 24, name: "P333R", groupType: 2502, agentType: "cajunP333R", fixed: true },
} as const;

export type Unit = Card<keyof typeof unitTypes>;
export type Stack = Chassis<keyof typeof unitTypes>;

/** The interfaces below the first unit's are VLANs. */
export const interfacesPerUnit = 1024;

export function ifIndexOf({ slot, number }: CardPort): number {
  return slot * interfacesPerUnit + number;
}

/** The module's bitmaps count from 0, at the highest bit of the first octet. */
export function bitmap(length: number, bits: readonly number[]): Uint8Array {
  const octets = new Uint8Array(length);
  for (const bit of bits) octets[bit >> 3] |= 0x80 >> (bit & 7);
  return octets;
}

/** The low two octets of each number. */
export function shorts(numbers: readonly number[]): Uint8Array {
  return Uint8Array.from(numbers.flatMap((number) => [number >> 8, number]));
}
