// The ports of a P330 stack.
import { configMib } from "@varbind/mib-defs/lannet";
import { type CardPort, type DeviceContext, flag, rowsOf } from "../../model/index.js";
import { activityOf, lannet } from "./common.js";
import type { ThresholdStatus } from "./p330-alarms.js";
import { traps } from "./p330-managers.js";
import { bitmap, ifIndexOf, type Stack } from "./p330-stack.js";

/** The bits of genPortFaultMask for each functional status. */
const faultBits = { ok: [], partition: [1], rld: [7] };

function statusOf({ linked, partitioned }: CardPort): keyof typeof faultBits {
  if (!linked) return "rld";
  return partitioned ? "partition" : "ok";
}

export function servePorts(device: DeviceContext, stack: Stack, thresholdStatus: ThresholdStatus): void {
  const mib = device.mib(configMib);
  device.watchEach(
    stack.ports,
    (port) => port.enabled,
    ({ slot, number }) =>
      device.trap(lannet, traps.configurationChange, [mib.varbind("genPortAdminStatus", slot, number)]),
  );
  device.watchEach(stack.ports, statusOf, ({ slot, number }) =>
    device.trap(lannet, traps.fault, [mib.varbind("genPortFaultMask", slot, number)]),
  );
  mib.implement({
    genPortTable: rowsOf(stack.ports, (port) => ({
      genPortGroupId: port.slot,
      genPortId: port.number,
      genPortIfMap: ifIndexOf(port),
      genPortFunctionality: "a100BaseTX",
      genPortType: "cajunP330-10or100TPort",
      genPortDescr: "10/100BaseTx port",
      genPortName: "",
      genPortAdminStatus: flag(port, "enabled", "enabled", "disabled"),
      genPortActivation: flag(port, "enabled", "enabled", "disabled"),
      genPortActivityStatus: activityOf(port),
      genPortFunctionalStatus: statusOf(port),
      genPortFaultMask: () => bitmap(5, faultBits[statusOf(port)]),
      genPortSWRdFault: statusOf(port) === "ok" ? "ok" : "fault",
      genPortThresholdStatus: () => thresholdStatus([port]),
      genPortIntPortConnection: 1,
      genPortClassification: "regular",
      genPortVLANBindingMode: "static",
      genPortSpecificOID: "0.0",
      genPortSecurityPolicy: "",
      genPortSecureAddresses: "",
      genPortEavesdropping: "",
    })),
  });
}
