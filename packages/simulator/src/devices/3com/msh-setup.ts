// The MSH's restarts, faults, software loads, trap destinations and serial port.
import { createOnWrite, createTable } from "@varbind/agent-kit";
import { lbmshMib } from "@varbind/mib-defs/3com";
import { action, createTask, type DeviceContext, field, rowsOf, stateFor, within } from "../../model/index.js";
import { noAddress } from "./common.js";
import type { Columns } from "./msh-rack.js";

type RestartType = "command" | "power-reset" | "system-error";

interface History {
  restarts: number;
  /** Why the device is about to restart, unless it is losing its power. */
  cause?: RestartType;
  faults: Columns<"mshFaultTable">[];
}

const loadTime = 10_000;
const maxDestinations = 10;
const maxFaults = 20;
const noSlipPort = 0xffff;

/** Returns how to crash the management card with an error number. */
function serveRestarts(device: DeviceContext): (error: number) => void {
  const history = device.physical<History>("history", { restarts: 0, faults: [] });
  const { cause = "power-reset", faults } = history;
  const log: { flag: "clean-read" | "modified" } = { flag: cause === "system-error" ? "modified" : "clean-read" };
  history.cause = undefined;
  if (device.restarted) history.restarts++;

  function restart(why: RestartType, kind?: "factory"): void {
    history.cause = why;
    device.restart(kind);
  }

  device.mib(lbmshMib).implement({
    startPROMSwVerNo: "1.00",
    startRestartCount: history.restarts,
    startLastRestartType: cause,
    startLastSystemError: cause === "system-error" ? faults.at(-1)?.mshFaultErrorNumber : 0,
    startRestartAction: action("nochange", "restart", () => restart("command")),
    startResetAction: action("nochange", "manDefaultReset", () => restart("command", "factory")),
    mshFaultModifiedFlag: field(log, "flag"),
    mshFaultTable: { rows: () => faults },
  });
  return (error) => {
    faults.push({
      mshFaultIndex: (faults.at(-1)?.mshFaultIndex ?? 0) + 1,
      mshFaultErrorNumber: error % 2 ** 31,
      mshFaultTimeStamp: device.agent.uptime(),
      mshFaultRestartCount: history.restarts,
    });
    if (faults.length > maxFaults) faults.shift();
    restart("system-error");
  };
}

function serveLoader(device: DeviceContext): void {
  const mib = device.mib(lbmshMib);
  const index = { slDeviceType: "system", slDeviceInstance: 1 } as const;
  const load = createTask(device);
  let slLoadStatus: "success" | "noResponse" = "success";

  function finish(): void {
    slLoadStatus = mib.get("slServerIpAddress", "system", 1) === noAddress ? "noResponse" : "success";
    if (slLoadStatus !== "success") mib.notify("slFailed", { ...index, slLoadStatus });
  }

  mib.implement({
    loadableDeviceTable: rowsOf([load], ({ isRunning }) => ({
      ...index,
      slLoadStatus: isRunning ? "loadActive" : slLoadStatus,
      slSoftwareVersion: "4.00",
      slHardwareVersion: 1,
      slFilename: "msh.slx",
      slServerIpAddress: noAddress,
      slLoad: action("noAction", "startDownload", () => load.start(loadTime, finish)),
    })),
  });
}

function serveTraps(device: DeviceContext): void {
  const mib = device.mib(lbmshMib);
  const destinations = createTable(lbmshMib.objects.trapTable);
  const throttleOf = stateFor((_destination: object) => ({ sentAt: -Infinity }));
  mib.implement({
    heartbeatInterval: 0,
    trapTable: {
      rows: destinations,
      maxRows: maxDestinations,
      policy: createOnWrite({ column: "trapStatus", deleteOn: "invalid" }),
      defaults: { trapStatus: "valid", trapCommunity: "public", trapSubject: "0.0", trapCategory: -1, trapThrottle: 0 },
      validate: ({ values }) => within(0)(values.trapThrottle ?? 0),
    },
  });
  device.sendTrapsTo(() => {
    const due = [...destinations].filter((row) => device.now() - throttleOf(row).sentAt >= (row.trapThrottle ?? 0));
    for (const row of due) throttleOf(row).sentAt = device.now();
    return due.map((row) => ({ address: row.trapDestination, community: row.trapCommunity ?? "" }));
  });
  device.every(
    () => mib.get("heartbeatInterval") * 1000,
    () => mib.notify("heartbeatEvent", {}),
  );
}

function serveSerialPort(device: DeviceContext): void {
  device.mib(lbmshMib).implement({
    siSlipPort: noSlipPort,
    configV24Table: rowsOf([1], (port) => ({
      configV24PortID: port,
      configV24ConnType: "local",
      configV24AutoConfig: "enabled",
      configV24Speed: "speed9600",
      configV24CharSize: "size8",
      configV24StopBits: "stopOne",
      configV24Parity: "noParity",
      configV24DSRControl: "disabled",
      configV24DCDControl: "disabled",
      configV24FlowControl: "noFlowControl",
      configV24Update: action("nochange", "update", () => {}),
    })),
  });
}

/** Returns how to crash the management card with an error number. */
export function serveSetup(device: DeviceContext): (error: number) => void {
  serveLoader(device);
  serveTraps(device);
  serveSerialPort(device);
  return serveRestarts(device);
}
