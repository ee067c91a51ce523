import type { Agent, CommunityOptions, Endpoint, MaybePromise, Responder, StateStore } from "@varbind/agent-kit";
import { MessageReader } from "@varbind/snmp-pdu";
import { checkWholeOption, type MemberOptions } from "./blueprint.js";

/** The options of `createFleet`. All but `count` are those of each member. */
export interface FleetOptions extends Omit<MemberOptions, "member"> {
  /** At most 100,000. */
  readonly count: number;
  /** Member 7 takes each of these as it is, and with "@7" after it. */
  readonly communities?: Readonly<Record<string, "read" | "write" | CommunityOptions>>;
  /** One store for all. Each member has its own keys in it. */
  readonly state?: StateStore;
}

/**
 * Many agents. Give each member to `listen` for a port of its own, or give it the fleet for one port, on which
 * the community "public@7" reaches member 7 and all else reaches member 1.
 */
export interface Fleet<Member extends Responder = Agent> extends Responder {
  /** Member 1 comes first. */
  readonly members: readonly Member[];
}

/** Splits a store into one for each member. The prefix "member/N/" is part of the state format. */
function shareStore(store: StateStore, count: number): StateStore[] {
  const shares = Array.from({ length: count }, () => new Map<string, string>());
  for (const [key, value] of store.entries) {
    const [, member, ownKey] = /^member\/(\d+)\/(.*)$/s.exec(key) ?? [];
    shares[Number(member) - 1]?.set(ownKey, value);
  }
  return shares.map((entries, position) => ({
    entries,
    write(changes: ReadonlyMap<string, string | undefined>): MaybePromise<void> {
      function show(): void {
        for (const [key, value] of changes) {
          entries.delete(key);
          if (value !== undefined) entries.set(key, value);
        }
      }
      const writing = store.write(
        new Map([...changes].map(([key, value]) => [`member/${position + 1}/${key}`, value])),
      );
      return writing ? writing.then(show) : show();
    },
  }));
}

/** The number after the last "@" of a datagram's community, or 0. The member itself checks the whole community. */
function addressedMember(reader: MessageReader, datagram: Uint8Array): number {
  try {
    if (reader.open(datagram) === "v3") return 0;
  } catch {
    // The member that gets it counts it as malformed.
    return 0;
  }
  const { communityStart, communityEnd } = reader;
  const ending = String.fromCharCode(...datagram.subarray(Math.max(communityStart, communityEnd - 7), communityEnd));
  return Number(/@(\d+)$/.exec(ending)?.[1] ?? 0);
}

/**
 * Makes many agents, each with its own name, engine ID and written values.
 * `createMember` is a blueprint's `createAgent`, or a function that calls `createDevice`.
 */
export function createFleet<Member extends Responder>(
  createMember: (options: MemberOptions) => Member,
  options: FleetOptions,
): Fleet<Member> {
  const { count, communities = {}, state, ...shared } = options;
  checkWholeOption("count", count, 1, 100_000);
  const stores = state && shareStore(state, count);
  const members = Array.from({ length: count }, (_, position) => {
    const member = position + 1;
    const numbered = Object.entries(communities).map(([name, rights]) => [`${name}@${member}`, rights]);
    const own = { ...Object.fromEntries(numbered), ...communities };
    return createMember({ ...shared, member, communities: own, state: stores?.[position] });
  });
  const reader = new MessageReader();
  return {
    members,
    handle: (datagram: Uint8Array, source?: Endpoint): ReturnType<Responder["handle"]> =>
      (members[addressedMember(reader, datagram) - 1] ?? members[0]).handle(datagram, source),
  };
}
