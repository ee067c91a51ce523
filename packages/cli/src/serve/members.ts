// Makes what is served: one agent or a fleet, of a device model or of data alone.
import { getHeapStatistics } from "node:v8";
import { type Agent, createNotifier, type Responder, type Transport } from "@varbind/agent-kit";
import { createUdpTransport, openStateFile } from "@varbind/agent-kit/node";
import { VarbindError } from "@varbind/ber";
import { createBlueprint, createDevice, createFleet, type MemberOptions } from "@varbind/simulator";
import type { Closer } from "./closer.js";
import { withWarnings } from "./diagnostics.js";
import type { EventTarget } from "./events.js";
import type { ServeSettings } from "./settings.js";
import type { Sources } from "./sources.js";

/** One simulated device. */
export interface Member extends Responder {
  readonly agent: Agent;
  /** Only a model takes events. */
  readonly device?: EventTarget;
}

export interface Served {
  readonly members: readonly Member[];
  /** What needs a port of its own. */
  readonly responders: readonly Responder[];
}

/** Stops a fleet that will not fit with a message, before the runtime stops it with a crash. */
function checkRoom(made: number): void {
  const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
  if (used < 0.75 * limit) return;
  const advice = "lower --count, or raise --max-old-space-size in NODE_OPTIONS";
  throw new VarbindError("fleet-too-large", `Node's heap has room for about ${made} of these devices; ${advice}`);
}

function memberMaker(
  { model, data }: Sources,
  { rows, seed, trapTargets, device: { load, trapPort } }: ServeSettings,
  closer: Closer,
  onWarning: (warning: VarbindError) => void,
): (options: MemberOptions) => Member {
  const blueprint = createBlueprint(data, { rows, seed, onWarning });
  const transport: Transport = closer.add(createUdpTransport());
  return (options) => {
    if (options.member) checkRoom(options.member - 1);
    if (model) {
      const device = closer.add(
        createDevice(model, { ...options, seed, load, trapPort, traps: trapTargets, transport }),
      );
      blueprint.addTo(device.agent);
      return { agent: device.agent, handle: device.handle, device };
    }
    const agent = blueprint.createAgent(options);
    if (trapTargets.length > 0) closer.add(createNotifier(agent, { transport, targets: trapTargets }));
    return { agent, handle: agent.handle };
  };
}

export function createMembers(
  sources: Sources,
  settings: ServeSettings,
  closer: Closer,
  onError: (error: VarbindError) => void,
): Served {
  const { access, stateFile, count, by } = settings;
  const state = stateFile === undefined ? undefined : closer.add(openStateFile(stateFile));
  const options = { ...access, state, onError };
  return withWarnings((onWarning) => {
    const createMember = memberMaker(sources, settings, closer, onWarning);
    const fleet = count > 1 || by === "community" ? createFleet(createMember, { ...options, count }) : undefined;
    const members = fleet?.members ?? [createMember(options)];
    return { members, responders: fleet && by === "community" ? [fleet] : members };
  });
}
