import { compareOids, isInSubtree, type Varbind, VarbindError } from "@varbind/snmp-pdu";

/** Fetches at least one varbind that follows an OID, or none at the end of the agent's view. */
export type FetchAfter = (oid: string) => Promise<Varbind[]>;

/** Decides, reply by reply, what a walk yields and where it goes on. */
interface Course {
  /** Cuts the reply down to what belongs to the walk. Returns the OID to go on from, or nothing at the end. */
  follow(from: string, reply: Varbind[]): string | VarbindError | undefined;
}

const isPast = ({ oid, type }: Varbind, root: string): boolean => type === "EndOfMibView" || !isInSubtree(oid, root);

function strictCourse(root: string): Course {
  return {
    follow(from: string, reply: Varbind[]): string | VarbindError | undefined {
      let last = from;
      for (let at = 0; at < reply.length; at++) {
        const { oid, type } = reply[at];
        const isBackwards = type !== "EndOfMibView" && compareOids(oid, last) <= 0;
        if (isBackwards || isPast(reply[at], root)) {
          reply.length = at;
          if (!isBackwards) return undefined;
          return new VarbindError("oid-not-increasing", `The agent gave ${oid} as what follows ${last}`, { oid });
        }
        last = oid;
      }
      return last;
    },
  };
}

/** Yields each OID once and asks from each OID once, so a device that goes round in a circle cannot hold it. */
function tolerantCourse(root: string): Course {
  const yielded = new Set<string>();
  const asked = new Set<string>();
  let highest = "";
  return {
    follow(from: string, reply: Varbind[]): string | undefined {
      asked.add(from);
      const last = reply[reply.length - 1].oid;
      for (const varbind of reply.splice(0)) {
        if (isPast(varbind, root)) return undefined;
        if (yielded.has(varbind.oid)) continue;
        yielded.add(varbind.oid);
        reply.push(varbind);
        if (compareOids(varbind.oid, highest) > 0) highest = varbind.oid;
      }
      return [last, highest].find((oid) => !asked.has(oid));
    },
  };
}

/** The varbinds under `root`, a reply's worth at a time. An empty root is the whole tree. */
export async function* walkBatches(root: string, fetch: FetchAfter, allowDisorder: boolean): AsyncGenerator<Varbind[]> {
  const course = allowDisorder ? tolerantCourse(root) : strictCourse(root);
  // An OID on the wire has at least two arcs.
  let from = root.includes(".") ? root : `${root || 0}.0`;
  for (;;) {
    const reply = await fetch(from);
    if (reply.length === 0) return;
    const next = course.follow(from, reply);
    if (reply.length > 0) yield reply;
    if (next === undefined) return;
    if (typeof next !== "string") throw next;
    from = next;
  }
}
