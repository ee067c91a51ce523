// What Gandalf's hub and router share.
import { gandalfEnterpriseMib } from "@varbind/mib-defs/gandalf";
import type { Varbind } from "@varbind/snmp-pdu";
import type { DeviceContext } from "../../model/index.js";

export const gandalf = "1.3.6.1.4.1.64";
export const macPrefix = "00:00:a3";

/** The variable that every Gandalf trap carries, though no VARIABLES clause lists it. */
export function trapDescription(device: DeviceContext, text: string): Varbind {
  return device.mib(gandalfEnterpriseMib).varbindWith("snmpTrapDescription", text);
}
