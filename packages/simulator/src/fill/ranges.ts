import type { Ranges, Syntax } from "@varbind/mib-defs";

/** The parts of the ranges that lie from `low` to `high`. */
export function clip(ranges: Ranges, low: number, high: number): Ranges {
  return ranges.map(([from, to]) => [Math.max(from, low), Math.min(to, high)] as const).filter(([a, b]) => a <= b);
}

export function countOf(ranges: Ranges): number {
  return ranges.reduce((count, [low, high]) => count + high - low + 1, 0);
}

/** The number at a position, counting through the ranges from 0. The position must be below `countOf`. */
export function numberAt(ranges: Ranges, position: number): number {
  const [low, high] = ranges[0];
  return position <= high - low ? low + position : numberAt(ranges.slice(1), position - (high - low + 1));
}

/** The number in the ranges that is closest to the wanted one; of two as close, the larger. */
export function nearest(ranges: Ranges | undefined, wanted: number): number {
  const candidates = (ranges ?? []).map(([low, high]) => Math.min(Math.max(wanted, low), high));
  return candidates.sort((a, b) => Math.abs(a - wanted) - Math.abs(b - wanted) || b - a)[0] ?? wanted;
}

/** The admitted length closest to the wanted one, and not 0 if another will do. */
export function nearestLength({ size }: Syntax, wanted: number): number {
  const notEmpty = size && clip(size, 1, 65_535);
  return notEmpty?.length === 0 ? 0 : nearest(notEmpty, wanted);
}

/** The numbers that a syntax admits. */
export function rangesOf({ type, range }: Syntax): Ranges {
  const isSigned = type === "Integer";
  // Some MIBs declare an INTEGER up to 2^32 - 1, and their agents send it.
  const declared = clip(range ?? [], isSigned ? -(2 ** 31) : 0, 2 ** 32 - 1);
  if (declared.length > 0) return declared;
  return isSigned ? [[-(2 ** 31), 2 ** 31 - 1]] : [[0, 2 ** 32 - 1]];
}
