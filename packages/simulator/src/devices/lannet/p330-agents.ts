// The agent in each unit of a P330 stack, its resets and the log of them.
import { configMib } from "@varbind/mib-defs/lannet";
import { action, command, createTask, type DeviceContext, rowsOf } from "../../model/index.js";
import { macPrefix, resetCard, taskCell } from "./common.js";
import { managementAddress, masterSlot, type Stack, softwareVersion, type Unit, unitTypes } from "./p330-stack.js";

export interface Resets {
  /** The master takes the whole stack with it. */
  reset(unit: Unit, kind: "warm" | "cold"): void;
  /** As sysUpTime. */
  lastReset(unit: Unit): number;
  clearLog(unit: Unit): void;
}

interface Log {
  /** The newest comes first. A time is in seconds, or 0 if the unit did not know it. */
  entries: { time: number; message: string }[];
}

const logSize = 32;
const downloadTime = 30_000;
const factoryLog: Log = { entries: [{ time: 0, message: "Power-on reset" }] };

function serveResets(device: DeviceContext, stack: Stack): Resets {
  const logOf = ({ slot }: Unit): Log => device.saved(`log ${slot}`, factoryLog);
  const lastResets = new WeakMap<Unit, number>();

  function record(unit: Unit, kind: "warm" | "cold"): void {
    const log = logOf(unit);
    const message = `${kind === "warm" ? "Warm" : "Cold"} reset of module ${unit.slot}`;
    log.entries = [{ time: Math.floor(device.now() / 1000), message }, ...log.entries].slice(0, logSize);
  }

  const { restarted } = device;
  if (restarted === "warm" || restarted === "cold") for (const unit of stack.cards()) record(unit, restarted);
  device.mib(configMib).implement({
    chReset: action("off", "on", () => device.restart()),
    chLntAgReset: action("off", "on", () => device.restart("warm")),
    chLogFileTable: rowsOf(stack.cards, (unit) =>
      logOf(unit).entries.map(({ time, message }, i) => ({
        chLogFileGroupId: unit.slot,
        chLogFileIndex: i + 1,
        chLogFileName: "reset",
        chLogFileAbsoluteTime: time,
        chLogFileMessage: message,
        chLogFileEncryptedMessage: "",
      })),
    ),
  });
  return {
    reset(unit: Unit, kind: "warm" | "cold"): void {
      if (unit.slot === masterSlot) {
        device.restart(kind);
        return;
      }
      resetCard(unit);
      record(unit, kind);
      lastResets.set(unit, device.agent.uptime());
    },
    lastReset: (unit) => lastResets.get(unit) ?? 0,
    clearLog: (unit) => Object.assign(logOf(unit), { entries: [] }),
  };
}

/** YYMMDDhhmmssw, where Monday is day 1. */
function dateTime(time: number): string {
  const date = new Date(time);
  return date.toISOString().replace(/\D/g, "").slice(2, 14) + (date.getUTCDay() || 7);
}

export function serveAgents(device: DeviceContext, stack: Stack, air: { readonly celsius: number }): Resets {
  const resets = serveResets(device, stack);
  device.mib(configMib).implement({
    chGenAgTable: rowsOf(stack.cards, (unit) => ({
      chGenAgId: unit.slot,
      chGenAgType: unitTypes[unit.type].agentType,
      chGenAgTypeName: unitTypes[unit.type].name,
      chGenAgMgmtIfType: "ethernet-csmacd",
      chGenAgAddr: device.macAddress(macPrefix, unit.slot),
      chGenAgIpAddr: managementAddress,
      chGenAgSLIPAddress: "0.0.0.0",
      chGenAgSpecificOID: "0.0",
      chGenAgEntMngVersion: "1.0.0",
      chGenAgReset: command("noReset", (asked) => {
        if (asked !== "noReset") resets.reset(unit, asked === "warmReset" ? "warm" : "cold");
      }),
    })),
    chLntAgTable: [
      {
        chLntAgId: masterSlot,
        chLntAgSoftwareStatus: {
          ...taskCell(createTask(device), downloadTime, "loaded", "downLoading"),
          validate: (asked) => (asked === "unLoadable" || asked === "notSupported" ? "wrongValue" : undefined),
        },
        chLntAgIntTemp: () => air.celsius,
        chLntAgSWVersion: softwareVersion,
        chLntAgKernelVersion: softwareVersion,
        chLntAgAppVersion: softwareVersion,
        chLntAgBootVersion: "2.4.0",
        chLntAgCoprocSWVersion: "",
        chLntAgHardwareVersion: "A",
        chLntAgConfigurationSymbol: "A",
        chLntAgSoftwareDscr: "P330 stack agent",
        chLntAgSLIPAddress: "0.0.0.0",
        chLntAgMgmtBusSelection: 1,
        chLntAgCoprocCommStatus: "notSupported",
        chLntAgSpecificOID: "0.0",
        chLntAgLastAddrConfig: "",
        chLntAgSecAddrConfig: "",
        chLntAgSWFault: "",
        chLntAgSensorFault: 0,
        chLntAgInterProcFault: 0,
      },
    ],
    chLntAgMaxNmbOfNets: 1,
    chLntAgRmtNetTable: [{ chLntAgRmtNetId: 1, chLntAgRmtNetAddr: "0.0.0.0", chLntAgRmtNetMask: "0.0.0.0" }],
    chLntAgDateTime: () => dateTime(device.now()),
    chLntAgTicksPerSecond: 100,
    chAgHubMgmtIfType: "ethernet-csmacd",
    chAgHubAddr: device.macAddress(macPrefix, 0),
  });
  return resets;
}
