import { MAX_ARCS, MAX_UINT32, malformed } from "./wire.js";

/** Reads the content of an OID (X.690 8.19) into `arcs`, and returns their count. No content reads as 0.0. */
export function readArcs(bytes: Uint8Array, start: number, end: number, arcs: Uint32Array): number {
  let count = 1;
  let root = 0;
  for (let at = start; at < end; ) {
    let arc = bytes[at++];
    if (arc > 0x7f) {
      const arcStart = at - 1;
      const isPadded = arc === 0x80;
      let octet = arc;
      for (arc &= 0x7f; octet > 0x7f && at < end; arc = arc * 128 + (octet & 0x7f)) octet = bytes[at++];
      if (isPadded || octet > 0x7f || arc > (count === 1 ? MAX_UINT32 + 80 : MAX_UINT32)) {
        throw malformed("invalid-oid", "An OID arc is padded, unfinished or above 2^32-1", arcStart);
      }
    }
    if (count === MAX_ARCS) throw malformed("invalid-oid", `An OID passes the limit of ${MAX_ARCS} arcs`, start);
    if (count === 1) root = arc;
    arcs[count++] = arc;
  }
  // X.690 8.19.4: the first number holds two arcs.
  const first = root < 40 ? 0 : root < 80 ? 1 : 2;
  arcs[0] = first;
  arcs[1] = root - 40 * first;
  return count === 1 ? 2 : count;
}
