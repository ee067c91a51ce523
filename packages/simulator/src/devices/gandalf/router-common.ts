// The router's way with rows and traps.
import { type NotificationName, type RowPolicy, rowStatus } from "@varbind/agent-kit";
import { gandalfRouterMib } from "@varbind/mib-defs/gandalf";
import { rfc1213Mib } from "@varbind/mib-defs/standard";
import type { DeviceContext } from "../../model/index.js";
import { trapDescription } from "./common.js";

/** RowStatus as the module's preamble varies it: any write creates a row, and a new row waits as notReady. */
export const policy: RowPolicy = /* @__PURE__ */ rowStatus({ createOnWrite: true, startNotReady: true });

/** Sends a trap, about an interface if one is given. */
export function report(
  device: DeviceContext,
  trap: NotificationName<typeof gandalfRouterMib>,
  description: string,
  ifIndex?: number,
): void {
  const about = ifIndex === undefined ? [] : [device.mib(rfc1213Mib).varbindWith("ifIndex", ifIndex, ifIndex)];
  device.mib(gandalfRouterMib).notify(trap, {}, [...about, trapDescription(device, description)]);
}
