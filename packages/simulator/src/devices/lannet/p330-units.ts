// The units of a P330 stack, which the module calls groups.
import type { Row } from "@varbind/agent-kit";
import { configMib } from "@varbind/mib-defs/lannet";
import { action, command, type DeviceContext, rowsOf, within } from "../../model/index.js";
import { lannet } from "./common.js";
import type { Resets } from "./p330-agents.js";
import type { ThresholdStatus } from "./p330-alarms.js";
import { traps } from "./p330-managers.js";
import { bitmap, masterSlot, type Stack, shorts, softwareVersion, type Unit, unitTypes } from "./p330-stack.js";

interface UnitParts {
  readonly air: { readonly celsius: number };
  readonly resets: Resets;
  readonly thresholdStatus: ThresholdStatus;
}

const alike = {
  genGroupSWVersion: softwareVersion,
  genGroupKernelVersion: softwareVersion,
  genGroupMainSWVersion: softwareVersion,
  genGroupBootVersion: "2.4.0",
  genGroupHWVersion: "A",
  genGroupConfigurationSymbol: "A",
  genGroupNumberOfIntPorts: 1,
  genGroupNumberOfLogicalPorts: 0,
  genGroupAutoMan: "auto",
  genGroupHeight: 2,
  genGroupWidth: 965,
  genGroupCommStatus: "ok",
  genGroupHWStatus: "ok",
  genGroupCascadUpStatus: "ok",
  genGroupCascadDownStatus: "ok",
  genGroupSupplyVoltageFault: "off",
  genGroupMPSActivityStatus: "active",
  genGroupBUPSActivityStatus: "notPresent",
  genGroupPSUType: "ac",
  genGroupInterProcCommStatus: "notSupported",
  genGroupRedun12: "notSupported",
  genGroupRedun34: "notSupported",
  "genGroupRedun13-14": "notSupported",
  genGroupRedunRecovery: "notSupported",
  genGroupStandAloneMode: "notSupported",
  genGroupSTARootPortID: 0,
  genGroupSpecificOID: "0.0",
  genGroupFullConfig: "",
  genGroupIntrusionControl: "",
  genGroupEavesdropping: "",
  genGroupCopyPortInstruction: "",
} as const;

/** Returns when each unit, or one of its ports, last changed. */
function followChanges(device: DeviceContext, stack: Stack): (unit: Unit) => number {
  const changes = new Map<number, number>();
  const touch = (slot: number): unknown => changes.set(slot, device.agent.uptime());
  const { genGroupTable, genPortTable, genIntPortTable } = configMib.objects;

  stack.onInsert(({ slot }) => touch(slot));
  device.watchEach(
    stack.ports,
    (port) => `${port.enabled} ${port.linked} ${port.partitioned} ${port.standby}`,
    ({ slot }) => touch(slot),
  );
  device.onSet(({ status, varbinds }) => {
    if (status !== "noError") return;
    for (const { oid } of varbinds) {
      const table = [genGroupTable, genPortTable, genIntPortTable].find((each) => oid.startsWith(`${each.oid}.`));
      if (table) touch(Number(oid.split(".").at(-table.index.length)));
    }
  });
  return ({ slot }) => changes.get(slot) ?? 0;
}

export function serveUnits(device: DeviceContext, stack: Stack, { air, resets, thresholdStatus }: UnitParts): void {
  const mib = device.mib(configMib);
  const lastChange = followChanges(device, stack);
  let lastEnrollment = 0;

  const announce =
    (trap: number) =>
    (unit: Unit): void => {
      lastEnrollment = device.agent.uptime();
      device.trap(lannet, trap, [mib.varbindWith("genGroupType", unitTypes[unit.type].groupType, unit.slot)]);
    };

  function rowOf(unit: Unit): Row<typeof configMib.objects.genGroupTable> {
    const { slot, ports } = unit;
    const { name, groupType } = unitTypes[unit.type];
    return {
      ...alike,
      genGroupId: slot,
      genGroupType: groupType,
      genGroupTypeName: name,
      genGroupDescr: `Cajun ${name}`,
      genGroupShowModuleInformation: `${slot}\t${name}\t${softwareVersion}`,
      genGroupSerialNumber: String(1_000_000 + device.random(`serial ${slot}`, 9_000_000)),
      genGroupNumberOfPorts: ports.length,
      genGroupNumberOfInterfaces: ports.length,
      genGroupAgentSlot: slot,
      genGroupMngType: slot === masterSlot ? "agent" : "subAgent",
      genGroupIntTemp: air.celsius,
      genGroupFaultMask: new Uint8Array(3),
      genGroupLicenseKey: new Uint8Array(12),
      genGroupThresholdStatus: () => thresholdStatus(ports),
      genGroupLastChange: lastChange(unit),
      genGroupPortLastChange: () => shorts(ports.map((port) => port.lastChange)),
      genGroupIntPortLastChange: shorts([0]),
      genGroupPortClassificationMask: () => {
        const valuable = ports.filter(({ number }) => mib.get("genPortClassification", slot, number) === "valuable");
        return bitmap(
          (ports.length >> 3) + 1,
          valuable.map(({ number }) => number),
        );
      },
      genGroupReset: command(
        "off",
        (asked) => asked !== "off" && resets.reset(unit, "cold"),
        (asked) => (asked === "notSupported" ? "wrongValue" : undefined),
      ),
      genGroupResetLastStamp: resets.lastReset(unit),
      genGroupLogFileClear: action("off", "on", () => resets.clearLog(unit)),
      genGroupPrepareCounters: command("none", () => {}),
    };
  }

  stack.onInsert(announce(traps.enrollment));
  stack.onRemove(announce(traps.deenrollment));
  mib.implement({
    chSlotLastChange: () => Math.max(lastEnrollment, ...stack.cards().map(resets.lastReset)),
    genGroupTable: rowsOf(stack.cards, rowOf),
    genIntPortTable: rowsOf(stack.cards, ({ slot }) => ({
      genIntPortGroupId: slot,
      genIntPortId: 1,
      genIntPortAdminStatus: "enabled",
      genIntPortActivityStatus: () =>
        mib.get("genIntPortAdminStatus", slot, 1) === "enabled" ? "active" : "notActive",
      genIntPortBusConnNumber: { value: 1, validate: within(1, 254) },
      genIntPortBusConnType: "xSwitch",
      genIntPortSpecificOID: "0.0",
      genIntPortMonitorMode: "notSupported",
    })),
  });
}
