// The terminal server's serial ports and their Telnet sessions.
import type { ColumnValues, Row, SetRequest, Verdict } from "@varbind/agent-kit";
import { inxntsMib } from "@varbind/mib-defs/interlan";
import {
  control,
  count,
  createPorts,
  createTask,
  type DeviceContext,
  field,
  flag,
  type Port,
  portAt,
  rowsOf,
  type Task,
} from "../../model/index.js";

type PortTable = typeof inxntsMib.objects.riTsPortTable;
type Columns = Required<ColumnValues<PortTable>>;
type Direction = "in" | "out";

interface Settings {
  baud: Columns["riTsPortBaudIn"];
  modemControl: Columns["riTsPortModemControl"];
  ring: Columns["riTsPortRing"];
  role: Columns["riTsPortFunction"];
  /** In minutes, or 0 for never. */
  timeout: number;
  tcpPort: number;
}

interface Session {
  readonly direction: Direction;
  readonly address: string;
  /** The TCP port at the end that called. */
  readonly callerPort: number;
  /** The TCP port that was called. */
  readonly calledPort: number;
  readonly opened: number;
}

export interface SerialLines {
  at(number: number): SerialLine;
}

const portCount = 16;
const maxSessions = 4;
const minute = 60_000;
const ownAddress = "192.0.2.1";
const telnetPort = 23;
const notListening = 65535;
const firstCallerPort = 1024;
/** Echo and suppress go-ahead: RFC 857 and RFC 858. */
const telnetOptions = /* @__PURE__ */ Uint8Array.of(1, 3);
/** Echo, discard and character generator, whose sessions never time out. */
const testServices = [7, 9, 19];
const factory: Settings = {
  baud: "br-9600",
  modemControl: "none",
  ring: "no",
  role: "both",
  timeout: 0,
  tcpPort: telnetPort,
};

export class SerialLine {
  readonly port: Port;
  readonly settings: Settings;
  sessions: Session[] = [];
  /** How many sessions it has opened outward. */
  calls: number = 0;
  readonly #device: DeviceContext;
  readonly #inactivity: Task;
  #deadline: number = 0;

  constructor(device: DeviceContext, port: Port) {
    this.port = port;
    this.settings = device.saved(`line ${port.number}`, factory);
    this.#device = device;
    this.#inactivity = createTask(device);
  }

  /** The minutes until its sessions are closed as inactive, or 0 if they will not be. */
  get minutesLeft(): number {
    return this.#inactivity.isRunning ? Math.ceil((this.#deadline - this.#device.now()) / minute) : 0;
  }

  set minutesLeft(minutes: number) {
    const { role, tcpPort } = this.settings;
    const isExempt = role === "permckt" || (role === "slave" && testServices.includes(tcpPort));
    this.#deadline = this.#device.now() + minutes * minute;
    if (minutes === 0 || isExempt || this.sessions.length === 0) this.#inactivity.cancel();
    else this.#inactivity.start(minutes * minute, () => this.hangUp());
  }

  open(address: string, direction: Direction): void {
    if (!this.#accepts(direction)) return;
    this.sessions.push({
      direction,
      address,
      callerPort: firstCallerPort + this.port.number * maxSessions + this.sessions.length,
      calledPort: direction === "in" ? this.settings.tcpPort : telnetPort,
      opened: this.#device.agent.uptime(),
    });
    if (direction === "out") this.calls++;
    this.restartTimer();
  }

  carry(received: number, sent: number): void {
    if (this.sessions.length === 0) return;
    this.port.meter.add("fromNetwork", received);
    this.port.meter.add("toNetwork", sent);
    this.restartTimer();
  }

  hangUp(): void {
    this.sessions = [];
    this.#inactivity.cancel();
  }

  restartTimer(): void {
    this.minutesLeft = this.settings.timeout;
  }

  #accepts(direction: Direction): boolean {
    const { role, tcpPort } = this.settings;
    const onlyAnswers = role === "slave" || role === "queue";
    if (!this.port.enabled) return false;
    if (direction === "out") return !onlyAnswers && this.sessions.length < maxSessions;
    return (onlyAnswers || role === "both") && tcpPort !== notListening && this.sessions.length === 0;
  }
}

function portRow(line: SerialLine): Row<PortTable> {
  const { port, settings, sessions } = line;
  const sessionType = sessions.length > 0 ? "telnet" : "none";

  /** A DCE has no use for the ring signal. One PDU may change both objects. */
  function checkRing(_value: unknown, { writes }: SetRequest): Verdict {
    const written = (column: string): unknown =>
      writes.findLast(({ name, index }) => name === column && index?.riTsPortIndex === port.number)?.value;
    const isDce = (written("riTsPortModemControl") ?? settings.modemControl) === "dce";
    return isDce && (written("riTsPortRing") ?? settings.ring) === "yes" ? "inconsistentValue" : undefined;
  }

  return {
    riTsPortIndex: port.number,
    riTsPortState: flag(port, "enabled", "active", "disabled"),
    riTsPortFirstType: sessionType,
    riTsPortActiveType: sessionType,
    riTsPortNumSessions: sessions.length,
    riTsPortMaxSess: maxSessions,
    riTsPortOctetsIn: count(port, "fromNetwork"),
    riTsPortOctetsOut: count(port, "toNetwork"),
    riTsPortBaudIn: field(settings, "baud"),
    riTsPortBaudOut: field(settings, "baud"),
    riTsPortModemControl: field(settings, "modemControl", checkRing),
    riTsPortRing: field(settings, "ring", checkRing),
    riTsPortFunction: field(settings, "role"),
    riTsPortServerPort: field(settings, "tcpPort"),
    riTsPortInactiveTimeOut: field(settings, "timeout"),
    riTsPortInactiveTimer: control(
      () => line.minutesLeft,
      (minutesLeft) => Object.assign(line, { minutesLeft }),
    ),
    riTsPortPassword: { value: "", validate: ({ length }) => (length > 7 ? "wrongLength" : undefined) },
    riTsPortParity: "none",
    riTsPortDataBits: 8,
    riTsPortFlowControlIn: "xonxoff",
    riTsPortFlowControlOut: "xonxoff",
    riTsPortXONChar: 17,
    riTsPortXOFFChar: 19,
    riTsPortAbortOut: 15,
    riTsPortIntProc: 3,
    riTsPortMachineInterface: "no",
    riTsPortTCPMode: "nvt7bit",
    riTsPortDefXparent: "off",
    riTsPortDefEcho: "remote",
  };
}

export function serveSerialLines(device: DeviceContext): SerialLines {
  const ports = createPorts(device, "serial", portCount);
  const lines = ports.map((port) => new SerialLine(device, port));

  device.onChange(() => {
    for (const line of lines) if (!line.port.enabled) line.hangUp();
  });
  device.watchEach(
    () => lines,
    ({ settings }) => `${settings.timeout} ${settings.role}`,
    (line) => line.restartTimer(),
  );
  device.mib(inxntsMib).implement({
    riTsPortCount: portCount,
    riTsPortTable: rowsOf(lines, portRow),
    tnCount: () => lines.reduce((total, { calls }) => total + calls, 0),
    tnTable: rowsOf(lines, ({ port, sessions }) =>
      sessions.map(({ direction, address, callerPort, calledPort, opened }) => ({
        tnLocalIpAddress: ownAddress,
        tnLocalPort: direction === "out" ? callerPort : calledPort,
        tnRemoteIpAddress: address,
        tnRemotePort: direction === "out" ? calledPort : callerPort,
        tnPort: port.number,
        tnState: direction === "out" ? "client" : "serverActive",
        tnUpTime: device.agent.uptime() - opened,
        tnOptionsOn: telnetOptions,
        tnUserId: "",
        tnOctetsReceived: 0,
        tnOctetsSent: 0,
        tnNextType: 0,
        tnNextName: "0.0",
      })),
    ),
  });
  return { at: (number) => lines[portAt(ports, number).number - 1] };
}
