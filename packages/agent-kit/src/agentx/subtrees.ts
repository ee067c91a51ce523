// Chooses what to register: few subtrees, none of which takes in objects that belong to someone else.
import type { MibModule, ObjectDefinition, TableDefinition } from "@varbind/mib-defs";
import { parseOid, VarbindError } from "@varbind/snmp-pdu";
import type { Engine } from "../engine.js";
import { Exchange } from "../request.js";
import { type Arcs, compareArcs, justBefore, noArcs, pastSubtree } from "../tree/arcs.js";
import { Leaf } from "../tree/leaf.js";
import { type Mount, MountedRegion } from "../tree/mount.js";
import { maxArcs } from "./pdu.js";

const enterprises: Arcs = [1, 3, 6, 1, 4, 1];
const transmission: Arcs = [1, 3, 6, 1, 2, 1, 10];
const maxBranches = 1000;

function isWithin(arcs: Arcs, root: Arcs): boolean {
  return arcs.length >= root.length && compareArcs(arcs, root, root.length) === 0;
}

function overlapsAny(root: Arcs, others: readonly Arcs[]): boolean {
  return others.some((other) => isWithin(root, other) || isWithin(other, root));
}

function parentOf(oid: string): string {
  return oid.slice(0, oid.lastIndexOf("."));
}

function isMissing(object: ObjectDefinition, served: ReadonlySet<string>): boolean {
  return object.access !== "not-accessible" && object.access !== "accessible-for-notify" && !served.has(object.oid);
}

/** The nodes that a module defines, and under which every one of its objects is served. */
function wholeNodes(module: MibModule, served: ReadonlySet<string>): Set<string> {
  const definitions = Object.values(module.objects);
  const nodes = new Set(definitions.filter(({ kind }) => kind === "node").map(({ oid }) => oid));
  const objects = definitions.flatMap((definition): ObjectDefinition[] => {
    if (definition.kind === "table") return Object.values(definition.columns);
    return definition.kind === "scalar" ? [definition] : [];
  });
  for (const object of objects.filter((object) => isMissing(object, served))) {
    for (let oid = object.oid; oid.includes("."); oid = parentOf(oid)) nodes.delete(oid);
  }
  return nodes;
}

/** Whether a table's OID stands for its served columns and nothing else. */
function isWholeTable(table: TableDefinition, served: ReadonlySet<string>): boolean {
  return Object.values(table.columns).every((column) => !isMissing(column, served));
}

/**
 * Each object is registered by its group, or else its table, or else alone. Only a vendor's groups qualify:
 * standard ones grow from RFC to RFC, and the master may serve the additions.
 */
function rootsOfLeaves(leaves: readonly Leaf[], excluded: readonly Arcs[]): Arcs[] {
  const served = new Set(leaves.map(({ definition }) => definition.oid));
  const modules = new Set(leaves.map(({ binding }) => binding.module));
  const groups = new Map([...modules].map((module) => [module, wholeNodes(module, served)]));
  return leaves.flatMap(({ binding: { module, table }, definition, start }) => {
    const realTable = table?.overlay === "table" ? undefined : table;
    const group = parentOf((realTable ?? definition).oid);
    const candidates = [start];
    if (realTable && isWholeTable(realTable, served)) candidates.unshift(parseOid(realTable.oid));
    if (groups.get(module)?.has(group) && isVendorsGroup(parseOid(group))) candidates.unshift(parseOid(group));
    const root = candidates.find((candidate) => isWithin(start, candidate) && !overlapsAny(candidate, excluded));
    return root ? [root] : [];
  });
}

/** An enterprise's own node is shared by all its modules. */
function isVendorsGroup(node: Arcs): boolean {
  return isWithin(node, enterprises) && node.length > enterprises.length + 1;
}

/** Whether a node has many owners below it, so that nobody may register all of it. */
function isShared(node: Arcs, excluded: readonly Arcs[]): boolean {
  if (node.length < 2 || isWithin(enterprises, node) || isWithin(transmission, node)) return true;
  return excluded.some((root) => root.length > node.length && isWithin(root, node));
}

/** A mount at a shared node, such as a recording, is registered by the branches in which it has something. */
async function* rootsOfMount(mount: Mount, excluded: readonly Arcs[], request: Exchange): AsyncGenerator<Arcs> {
  if (!isShared(mount.start, excluded)) return yield mount.start;
  const region = new MountedRegion(mount, mount.start, mount.end);
  let from = noArcs;
  for (let count = 0; !request.abandoned; count++) {
    const entry = await region.after(from, request);
    if (!entry) return;
    if (count === maxBranches) {
      throw new VarbindError(
        "too-many-subtrees",
        `It has more than ${maxBranches} branches to register; mount them apart`,
      );
    }
    const { instance } = entry;
    let branch = mount.start;
    while (branch.length < instance.length && isShared(branch, excluded)) branch = instance.slice(0, branch.length + 1);
    yield branch;
    const last = isShared(branch, excluded) ? branch : justBefore(pastSubtree(branch));
    from = compareArcs(last, instance) > 0 ? last : instance;
  }
}

/** The subtrees to register for one context, in order. A mount whose handler fails is reported, and cut short. */
export async function planSubtrees(engine: Engine, context: string, excluded: readonly Arcs[]): Promise<Arcs[]> {
  const objects = engine.contexts.get(context)?.registered ?? [];
  const roots = rootsOfLeaves(
    objects.filter((object) => object instanceof Leaf),
    excluded,
  );
  for (const mount of objects.filter((object): object is Mount => !(object instanceof Leaf))) {
    const request = Object.assign(new Exchange(engine), { context });
    const explore = async (): Promise<void> => {
      for await (const root of rootsOfMount(mount, excluded, request)) roots.push(root);
    };
    await engine.guarded(mount, () => engine.withinTimeout(request.time, explore()));
    request.abandoned = true;
  }
  const outermost: Arcs[] = [];
  for (const root of roots.sort((a, b) => compareArcs(a, b))) {
    const isCovered = outermost.length > 0 && isWithin(root, outermost[outermost.length - 1]);
    if (!isCovered && root.length <= maxArcs && !overlapsAny(root, excluded)) outermost.push(root);
  }
  return outermost;
}
