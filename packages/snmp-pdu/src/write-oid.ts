// Each function writes at `at`, where the caller has made room, and returns the offset after what it wrote.
// Bad input gives REFUSED, not an error: only the caller knows which varbind to name.
import { MAX_ARCS, MAX_UINT32 } from "./wire.js";

export const REFUSED = -1;

enum Char {
  Dot = 0x2e,
  Zero = 0x30,
}

/** Writes one arc in base 128 (X.690 8.19.2). */
function writeArc(bytes: Uint8Array, at: number, arc: number): number {
  if (arc >= 0x4000) {
    // Division, since the number that holds the first two arcs can pass 32 bits.
    if (arc >= 0x10000000) bytes[at++] = (arc / 0x10000000) | 0x80;
    if (arc >= 0x200000) bytes[at++] = (arc >>> 21) | 0x80;
    bytes[at++] = (arc >>> 14) | 0x80;
  }
  if (arc >= 0x80) bytes[at++] = (arc >>> 7) | 0x80;
  bytes[at] = arc & 0x7f;
  return at + 1;
}

/** X.690 8.19.4: the first two arcs share one number. */
function writeRoot(bytes: Uint8Array, at: number, first: number, second: number): number {
  return first === 2 || (first < 2 && second < 40) ? writeArc(bytes, at, first * 40 + second) : REFUSED;
}

function isArc(arc: number): boolean {
  return typeof arc === "number" && arc >>> 0 === arc;
}

/** Writes the arcs from index `from` up to `to`. Takes at most five bytes an arc. */
export function writeSuffix(bytes: Uint8Array, at: number, arcs: ArrayLike<number>, from: number, to: number): number {
  for (let i = from; i < to; i++) {
    const arc = arcs[i];
    if (!isArc(arc)) return REFUSED;
    if (arc < 0x80) bytes[at++] = arc;
    else at = writeArc(bytes, at, arc);
  }
  return at;
}

/** Writes a whole OID from its arcs. Takes at most five bytes an arc. */
export function writeArcs(bytes: Uint8Array, at: number, arcs: ArrayLike<number>, count: number): number {
  if (!(count >= 2 && count <= MAX_ARCS && isArc(arcs[0]) && isArc(arcs[1]))) return REFUSED;
  at = writeRoot(bytes, at, arcs[0], arcs[1]);
  return at < 0 ? REFUSED : writeSuffix(bytes, at, arcs, 2, count);
}

/** Writes a whole OID straight from dotted text, with no array between. Takes at most a byte a character. */
export function writeOidText(bytes: Uint8Array, at: number, text: string): number {
  const length = text.length;
  let i = length > 0 && text.charCodeAt(0) === Char.Dot ? 1 : 0;
  let count = 0;
  let first = 0;
  while (i < length) {
    let arc = text.charCodeAt(i++) - Char.Zero;
    if (arc < 0 || arc > 9) return REFUSED;
    let last = true;
    while (i < length) {
      const digit = text.charCodeAt(i++) - Char.Zero;
      if (digit === Char.Dot - Char.Zero) {
        last = false;
        break;
      }
      if (digit < 0 || digit > 9 || arc === 0) return REFUSED;
      arc = arc * 10 + digit;
    }
    if (arc > MAX_UINT32) return REFUSED;
    if (++count > 2) at = writeArc(bytes, at, arc);
    else if (count === 1) first = arc;
    else at = writeRoot(bytes, at, first, arc);
    if (at < 0) return REFUSED;
    if (last) return count >= 2 && count <= MAX_ARCS ? at : REFUSED;
  }
  return REFUSED;
}

/** Writes the four octets of a dotted IPv4 address. A leading zero is refused: some programs read it as octal. */
export function writeAddressText(bytes: Uint8Array, at: number, text: string): number {
  const last = at + 3;
  let octet = -1;
  for (let i = 0; i < text.length; i++) {
    const digit = text.charCodeAt(i) - Char.Zero;
    if (digit === Char.Dot - Char.Zero && octet >= 0 && at < last) {
      bytes[at++] = octet;
      octet = -1;
    } else {
      if (digit < 0 || digit > 9 || octet === 0) return REFUSED;
      octet = octet < 0 ? digit : octet * 10 + digit;
      if (octet > 0xff) return REFUSED;
    }
  }
  bytes[at] = octet;
  return at === last && octet >= 0 ? at + 1 : REFUSED;
}
