// Dial-up rows, and the calls that they place on the WAN ports.
import { type Cells, type ColumnValues, createTable } from "@varbind/agent-kit";
import type { IndexOf } from "@varbind/mib-defs";
import { gandalfRouterMib } from "@varbind/mib-defs/gandalf";
import { VarbindError } from "@varbind/snmp-pdu";
import { createTask, type DeviceContext, type Port, type Task } from "../../model/index.js";
import { policy, report } from "./router-common.js";

type Table = typeof gandalfRouterMib.objects.grLogWanPortTable;
type DialUp = IndexOf<Table> & Omit<ColumnValues<Table>, "grLogWanPortOperStatus" | "grLogWanPortPhysIfIndex">;

interface Call {
  readonly ifIndex: number;
  /** Runs between a failure and the next attempt. */
  readonly retry: Task;
  /** The WAN port that it holds. */
  line?: Port;
  /** Since it was last connected. */
  failures: number;
  isExhausted: boolean;
}

export interface Calls {
  /** The WAN ports over which a destination is connected. */
  linesOf(ifIndex: number): Port[];
  /** The destinations that hold a WAN port. */
  usersOf(line: Port): number[];
  /** An attempt to call fails. */
  fail(ifIndex: number, row: number): void;
}

export const defaultPool = "WAN";

/** `destinationAt` gives the logical port of an active remote destination. */
export function serveCalls(
  device: DeviceContext,
  wans: readonly Port[],
  destinationAt: (ifIndex: number) => Port | undefined,
): Calls {
  const mib = device.mib(gandalfRouterMib);
  const dialUps = createTable<Table, DialUp>(gandalfRouterMib.objects.grLogWanPortTable);
  const calls = new Map<DialUp, Call>();
  const isConnected = ({ line, retry }: Call): boolean => line !== undefined && !retry.isRunning;
  const usersOf = (line: Port): number[] =>
    [...calls.values()].flatMap((call) => (call.line === line ? call.ifIndex : []));

  function callOf(dialUp: DialUp): Call {
    const call = calls.get(dialUp) ?? {
      ifIndex: dialUp.ifIndex,
      retry: createTask(device),
      failures: 0,
      isExhausted: false,
    };
    calls.set(dialUp, call);
    return call;
  }

  function hangUp(dialUp: DialUp): void {
    calls.get(dialUp)?.retry.cancel();
    calls.delete(dialUp);
  }

  function statusOf(call: Call | undefined): ColumnValues<Table>["grLogWanPortOperStatus"] {
    if (call?.isExhausted) return "retryExhausted";
    if (!call?.line) return "disconnected";
    return isConnected(call) ? "connected" : "connecting";
  }

  function freeLine({ grLogWanPortPool }: DialUp): Port | undefined {
    return wans.find(
      (line) =>
        line.isUp &&
        usersOf(line).length === 0 &&
        mib.get("grPhysPortPool", line.number) === grLogWanPortPool &&
        mib.get("grPhysPortCallType", line.number) !== "answer",
    );
  }

  function countAttempt({ ifIndex, line }: Call, outcome: "calls" | "failedCalls"): void {
    for (const port of [line, destinationAt(ifIndex)]) port?.meter.add(outcome, 1);
  }

  function connect(call: Call): void {
    if (!call.line) return;
    call.failures = 0;
    countAttempt(call, "calls");
  }

  /** Returns whether the call took a line or lost one. */
  function dial(dialUp: DialUp): boolean {
    const call = callOf(dialUp);
    const before = call.line;
    const isAsked = dialUp.grLogWanPortStatus === "active" && dialUp.grLogWanPortAdminStatus === "up";
    if (!isAsked || call.isExhausted || !destinationAt(call.ifIndex)?.enabled) call.line = undefined;
    else if (!before?.isUp) call.line = freeLine(dialUp);
    if (call.line !== before && isConnected(call)) connect(call);
    return call.line !== before;
  }

  function fail(ifIndex: number, grLogWanPortIndex: number): void {
    const dialUp = dialUps.get({ ifIndex, grLogWanPortIndex });
    if (!dialUp) throw new VarbindError("invalid-event", `There is no dial-up row ${ifIndex}.${grLogWanPortIndex}`);
    const { grLogWanPortRetry = 0, grLogWanPortRetryPeriod = 0 } = dialUp;
    const call = callOf(dialUp);
    if (call.isExhausted) return;
    countAttempt(call, "failedCalls");
    call.isExhausted = ++call.failures > grLogWanPortRetry;
    if (call.isExhausted) report(device, "grWanRetryThreshold", `No retries left for interface ${ifIndex}`, ifIndex);
    else call.retry.start(grLogWanPortRetryPeriod * 1000, () => connect(call));
  }

  function defaults(index: IndexOf<Table>): Cells<Table> {
    const call = (): Call | undefined => calls.get(dialUps.get(index) as DialUp);
    return {
      grLogWanPortWanType: "primary",
      grLogWanPortPhysIfIndex: () => call()?.line?.number ?? 0,
      grLogWanPortPool: defaultPool,
      grLogWanPortRetry: 3,
      grLogWanPortRetryPeriod: 10,
      grLogWanPortPrepend: "   ",
      grLogWanPortDestAddr: undefined,
      grLogWanPortAdminStatus: "down",
      grLogWanPortOperStatus: () => statusOf(call()),
    };
  }

  const first = { ifIndex: 4, grLogWanPortIndex: 1 };
  dialUps.insert({
    ...first,
    ...defaults(first),
    grLogWanPortDestAddr: "5550100",
    grLogWanPortStatus: "active",
  } as DialUp);
  mib.implement({
    grLogWanPortTable: {
      rows: dialUps,
      policy,
      defaults,
      set({ action, row, values }, request): void {
        const isAskedAgain = values.grLogWanPortAdminStatus && !calls.get(row as DialUp)?.line;
        const isOver = action === "destroy" || values.grLogWanPortAdminStatus === "down";
        if (isOver || isAskedAgain) request.onCommit(() => hangUp(row as DialUp));
      },
    },
  });
  device.onChange(() => Array.from(dialUps, dial).includes(true));
  return {
    linesOf: (ifIndex) =>
      [...calls.values()].flatMap((call) => (call.ifIndex === ifIndex && isConnected(call) ? (call.line ?? []) : [])),
    usersOf,
    fail,
  };
}
