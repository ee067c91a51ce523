// The MSH's resilient pairs. Unlike those of `keepRedundant`, they work their ports' own switches.
import { createOnWrite, createTable, type Verdict, type Write } from "@varbind/agent-kit";
import type { IndexOf } from "@varbind/mib-defs";
import { lbmshMib } from "@varbind/mib-defs/3com";
import { type CardPort, command, type DeviceContext, rowsOf, stateFor } from "../../model/index.js";
import { refuseIf } from "./common.js";
import { type Columns, type Rack, strappedPort } from "./msh-rack.js";

const { resTable } = lbmshMib.objects;

type Index = IndexOf<typeof resTable>;
type Res = Columns<"resTable">;
type Pair = Index & Pick<Res, "resStandbySlot" | "resStandbyPort" | "resPairModificationStatus" | "resPairEnable">;
type States = Pick<Res, "resMainState" | "resStandbyState">;

interface Operation {
  /** Where the standby port was when the row was last stable. */
  place?: readonly [slot: number, port: number];
  /** Absent while the pair is invalid. */
  ports?: readonly [main: CardPort, standby: CardPort];
  isOnStandby: boolean;
}

const works = (port: CardPort): boolean => port.linked && !port.partitioned;

function stateOf(port: CardPort | undefined): Res["resMainState"] {
  if (!port || !works(port)) return "failed";
  return port.enabled ? "ok-and-active" : "ok";
}

/** Returns how to switch the pair that a port is in to its other port. */
export function serveResilience(device: DeviceContext, rack: Rack): (port: CardPort) => void {
  const mib = device.mib(lbmshMib);
  const pairs = createTable<typeof resTable, Pair>(resTable);
  const operationOf = stateFor<Pair, Operation>(() => ({ isOnStandby: false }));
  const portsOf = (pair: Pair | undefined): readonly CardPort[] => (pair && operationOf(pair).ports) ?? [];
  const pairOf = (port: CardPort | undefined): Pair | undefined =>
    port && [...pairs].find((pair) => portsOf(pair).includes(port));

  function portOn(service: number, slot: number, number: number): CardPort | undefined {
    const port = rack.chassis.find(slot, number);
    return port && rack.serviceOf(port.card) === service ? port : undefined;
  }

  const mainOf = (index: Index): CardPort | undefined =>
    portOn(index.resRepeater, index.resMainSlot, index.resMainPort);
  const statesOf = (index: Index): States => ({
    resMainState: stateOf(mainOf(index)),
    resStandbyState: stateOf(portsOf(pairs.get(index))[1]),
  });

  /** A port belongs to the first pair that can use it. */
  function findPorts(pair: Pair, operation: Operation): Operation["ports"] {
    if (pair.resPairModificationStatus === "stable") operation.place = [pair.resStandbySlot, pair.resStandbyPort];
    const main = mainOf(pair);
    const standby = operation.place && portOn(pair.resRepeater, ...operation.place);
    if (!main || standby?.number !== strappedPort || main === standby) return undefined;
    return [main, standby].every((port) => (pairOf(port) ?? pair) === pair) ? [main, standby] : undefined;
  }

  /** Returns whether it switched a port. */
  function operate(pair: Pair): boolean {
    const operation = operationOf(pair);
    operation.ports = findPorts(pair, operation);
    if (!operation.ports) return false;
    const [main, standby] = operation.ports;
    operation.isOnStandby = !works(main) || (operation.isOnStandby && works(standby));
    const active = pair.resPairEnable === "enable" && (operation.isOnStandby ? standby : main);
    const switched = operation.ports.filter((port) => port.enabled !== (port === active));
    for (const port of switched) port.enabled = port === active;
    return switched.length > 0;
  }

  function toggle(pair: Pair | undefined): void {
    if (pair && portsOf(pair).every(works)) operationOf(pair).isOnStandby = !operationOf(pair).isOnStandby;
  }

  function checkEdit(pair: Pair | undefined, values: Partial<Res>): Verdict {
    const moves = values.resStandbySlot !== undefined || values.resStandbyPort !== undefined;
    const isOpen = [pair, values].some((row) => row?.resPairModificationStatus === "under-modification");
    return refuseIf(moves && !isOpen && portsOf(pair).length > 0, "inconsistentValue");
  }

  function switchesPairedPort({ name, index = {} }: Write): boolean {
    if (name !== "mrmPortAdminStatus" && name !== "rptrPortAdminStatus") return false;
    const [slot, number] = Object.values(index).slice(-2).map(Number);
    return pairOf(rack.chassis.find(slot, number)) !== undefined;
  }

  mib.implement({
    resTable: {
      rows: pairs,
      policy: createOnWrite({ column: "resPairAction", deleteOn: "delete" }),
      defaults: (index) => ({
        resMainState: () => statesOf(index).resMainState,
        resStandbySlot: 0,
        resStandbyPort: 0,
        resStandbyState: () => statesOf(index).resStandbyState,
        resPairState: () => (portsOf(pairs.get(index)).length > 0 ? "operational" : "invalid"),
        resPairModificationStatus: "stable",
        resPairAction: command("create", (action: string) => action === "togglePort" && toggle(pairs.get(index))),
        resPairEnable: "enable",
      }),
      validate: ({ action, index, values }) =>
        action === "create" ? refuseIf(!mainOf(index), "inconsistentName") : checkEdit(pairs.get(index), values),
    },
    resStandbyMapTable: rowsOf(pairs, (pair) =>
      portsOf(pair).map((port, i) => ({
        resSbRepeater: pair.resRepeater,
        resSbSlot: port.slot,
        resSbPort: port.number,
        resSbType: i === 0 ? ("main" as const) : ("standby" as const),
        resSbMainSlot: pair.resMainSlot,
        resSbMainPort: pair.resMainPort,
      })),
    ),
    resFlushTable: command(0, () => pairs.clear()),
  });
  device.validate(({ writes }) => {
    const write = writes.find(switchesPairedPort);
    return write && { status: "inconsistentValue", object: write.oid };
  });
  device.onChange(() => [...pairs].map(operate).includes(true));
  device.watchEach(
    () => pairs,
    (pair) => (portsOf(pair).length > 0 && pair.resPairEnable === "enable" ? portsOf(pair).map(stateOf).join() : ""),
    (pair, now, before) => {
      if (!now || !before) return;
      const hasSwitched = now.includes("active") && now.startsWith("ok-and") !== before.startsWith("ok-and");
      mib.notify(hasSwitched ? "resResilienceSwitch" : "resStateChange", { ...pair, ...statesOf(pair) });
    },
  );
  return (port) => toggle(pairOf(port));
}
