import { Limit, malformed } from "./wire.js";

/** Reads the content of an OID (X.690 8.19) into `arcs`, and returns their count. No content reads as 0.0. */
export function readArcs(bytes: Uint8Array, start: number, end: number, arcs: Uint32Array): number {
  let count = 1;
  for (let at = start | 0; at < end; ) {
    let arc = bytes[at++];
    if (arc > 0x7f) {
      let octet = arc;
      if (octet === 0x80) throw badArc(at - 1);
      for (arc &= 0x7f; octet > 0x7f; arc = (arc << 7) | (octet & 0x7f)) {
        if (at === end || arc >>> 25 !== 0) throw badArc(at - 1);
        octet = bytes[at++];
      }
    }
    if (count === Limit.Arcs) throw malformed("invalid-oid", `An OID passes the limit of ${Limit.Arcs} arcs`, start);
    arcs[count++] = arc;
  }
  // X.690 8.19.4: the first number holds two arcs.
  const root = start < end ? arcs[1] : 0;
  const first = root < 40 ? 0 : root < 80 ? 1 : 2;
  arcs[0] = first;
  arcs[1] = root - 40 * first;
  return start < end ? count : 2;
}

function badArc(offset: number): Error {
  return malformed("invalid-oid", "An OID arc is padded, unfinished or above 2^32-1", offset);
}
