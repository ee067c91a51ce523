import { compareOids, isInSubtree, type Varbind, VarbindError } from "@varbind/snmp-pdu";

/** Fetches at least one varbind that follows an OID, or none at the end of the agent's view. */
export type FetchAfter = (oid: string, signal: AbortSignal) => Promise<Varbind[]>;

/** What a walk makes of one reply. */
interface Step {
  readonly varbinds: Varbind[];
  /** The OID to go on from. Absent at the end. */
  readonly next?: string;
  readonly error?: VarbindError;
}

type Course = (from: string, reply: Varbind[]) => Step;

const isPast = ({ oid, type }: Varbind, root: string): boolean => type === "EndOfMibView" || !isInSubtree(oid, root);

function strictCourse(root: string): Course {
  return (from: string, reply: Varbind[]): Step => {
    let last = from;
    let count = 0;
    for (const { oid, type } of reply) {
      if (type === "EndOfMibView" || compareOids(oid, last) <= 0) break;
      last = oid;
      count++;
    }
    // The OIDs so far increase, so if the last is in the subtree they all are.
    if (count > 0 && !isInSubtree(last, root))
      return {
        varbinds: reply.slice(
          0,
          reply.findIndex((each) => isPast(each, root)),
        ),
      };
    if (count === reply.length) return { varbinds: reply, next: last };
    const varbinds = reply.slice(0, count);
    const { oid, type } = reply[count];
    if (type === "EndOfMibView") return { varbinds };
    return {
      varbinds,
      error: new VarbindError("oid-not-increasing", `The agent gave ${oid} as what follows ${last}`, { oid }),
    };
  };
}

/** Gives each OID once and asks from each OID once, so a device that goes round in a circle cannot hold it. */
function tolerantCourse(root: string): Course {
  const given = new Set<string>();
  const asked = new Set<string>();
  let highest = "";
  return (from: string, reply: Varbind[]): Step => {
    const varbinds: Varbind[] = [];
    asked.add(from);
    for (const varbind of reply) {
      if (isPast(varbind, root)) return { varbinds };
      if (given.has(varbind.oid)) continue;
      given.add(varbind.oid);
      varbinds.push(varbind);
      if (compareOids(varbind.oid, highest) > 0) highest = varbind.oid;
    }
    return { varbinds, next: [reply[reply.length - 1].oid, highest].find((oid) => !asked.has(oid)) };
  };
}

/**
 * The varbinds under `root`, a reply's worth at a time. An empty root is the whole tree. The next request is on its
 * way while the caller works through a reply, and is called off if the caller leaves.
 */
export async function* walkBatches(
  root: string,
  fetch: FetchAfter,
  { allowDisorder, signal }: { readonly allowDisorder?: boolean; readonly signal?: AbortSignal },
): AsyncGenerator<Varbind[], void> {
  signal?.throwIfAborted();
  const follow = allowDisorder ? tolerantCourse(root) : strictCourse(root);
  const controller = new AbortController();
  const onAbort = (): void => controller.abort(signal?.reason);
  signal?.addEventListener("abort", onAbort);
  // An OID on the wire has at least two arcs.
  let from = root.includes(".") ? root : `${root || 0}.0`;
  let coming: Promise<Varbind[]> | undefined = fetch(from, controller.signal);
  try {
    while (coming) {
      const reply: Varbind[] = await coming;
      signal?.throwIfAborted();
      const { varbinds, next, error }: Step = reply.length > 0 ? follow(from, reply) : { varbinds: [] };
      from = next ?? from;
      coming = next === undefined ? undefined : fetch(next, controller.signal);
      // Its failure is thrown when its turn comes, and must not count as unhandled until then.
      coming?.catch(() => {});
      if (varbinds.length > 0) yield varbinds;
      if (error) throw error;
    }
  } finally {
    signal?.removeEventListener("abort", onAbort);
    if (coming) controller.abort();
  }
}

/** The items of batches that are not empty. An async generator would spend three promises on each, and this spends one. */
export function flatten<Item>(batches: AsyncGenerator<Item[], void>): AsyncIterableIterator<Item> {
  let batch: Item[] = [];
  let at = 0;
  let refilling: Promise<IteratorResult<Item>> | undefined;

  async function refill(): Promise<IteratorResult<Item>> {
    try {
      const step = await batches.next();
      if (step.done) return step;
      batch = step.value;
      at = 1;
      return { done: false, value: batch[0] };
    } finally {
      refilling = undefined;
    }
  }

  function next(): Promise<IteratorResult<Item>> {
    if (at < batch.length) return Promise.resolve({ done: false, value: batch[at++] });
    if (refilling) return refilling.then(next, next);
    refilling = refill();
    return refilling;
  }

  const iterator: AsyncIterableIterator<Item> = {
    next,
    async return(): Promise<IteratorResult<Item>> {
      await batches.return();
      batch = [];
      return { done: true, value: undefined };
    },
    [Symbol.asyncIterator]: (): AsyncIterableIterator<Item> => iterator,
  };
  return iterator;
}
