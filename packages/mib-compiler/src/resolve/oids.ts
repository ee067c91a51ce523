import { isLoss, type Loss, ValueSymbol } from "./symbols.js";

export const mostArcs = 512;
const largestArc = 0xffff_ffff;
/** Marks the symbols on the chain being followed, so that meeting one again shows a cycle. */
const underWay: Loss = { code: "circular-definition", message: "" };

/** Gives a symbol its OID or its loss. Chains of forward references may be of any length, so this does not recurse. */
export function resolveOid(symbol: ValueSymbol): void {
  const chain: ValueSymbol[] = [];
  let above: ValueSymbol | Loss | undefined = symbol;
  while (above instanceof ValueSymbol && above.origin && above.oid === undefined && above.loss === undefined) {
    const { scope, assignment }: NonNullable<ValueSymbol["origin"]> = above.origin;
    above.loss = underWay;
    chain.push(above);
    above = assignment.value.parent && scope.findValue(assignment.value.parent);
  }
  if (above instanceof ValueSymbol && above.loss === underWay) {
    above = { code: "circular-definition", message: `The OID of ${above.name} depends on itself` };
  }
  for (let link = chain.pop(); link; above = link, link = chain.pop()) {
    if (above !== undefined && isLoss(above)) link.loss = above;
    else link.loss = above?.loss ?? extend(link, above);
  }
}

function extend(symbol: ValueSymbol, base: ValueSymbol | undefined): Loss | undefined {
  const own = symbol.origin?.assignment.value.arcs ?? [];
  const arcs = base?.arcs ? base.arcs.concat(own) : own;
  let problem: string | undefined;
  if (arcs.length > mostArcs) problem = `has more than ${mostArcs} arcs`;
  else if (own.some((arc) => arc < 0 || arc > largestArc)) problem = `has an arc outside 0..${largestArc}`;
  else if (arcs[0] > 2) problem = "does not start with 0, 1 or 2";
  if (problem) return { code: "bad-oid", message: `The OID of ${symbol.name} ${problem}` };
  symbol.base = base;
  symbol.arcs = arcs;
  symbol.oid = base && own.length === 1 ? `${base.oid}.${own[0]}` : arcs.join(".");
  return undefined;
}

export function compareArcs(a: readonly number[], b: readonly number[]): number {
  const shared = Math.min(a.length, b.length);
  for (let at = 0; at < shared; at++) if (a[at] !== b[at]) return a[at] - b[at];
  return a.length - b.length;
}
