// A Racal InterLan terminal server: 16 serial ports that reach the network over Telnet.
import { inxntsMib } from "@varbind/mib-defs/interlan";
import { action, type DeviceContext, defineDevice, defineEvent, within } from "../../model/index.js";
import { type Ethernet, errorKinds, serveEthernet } from "./ethernet.js";
import { type SerialLines, serveSerialLines } from "./serial-lines.js";
import { serveThresholds } from "./thresholds.js";

export interface TerminalServer {
  readonly ethernet: Ethernet;
  readonly lines: SerialLines;
}

const interlan = "1.3.6.1.4.1.28";
const ackTimerStep = 50;

function shortText(
  value: string,
  longest: number,
): { value: string; validate(text: string): "wrongLength" | undefined } {
  return { value, validate: (text) => (text.length > longest ? "wrongLength" : undefined) };
}

function serveSystem(device: DeviceContext): void {
  const nvram = device.physical("nvram", { writes: 0 });
  const serialNumber = (part: string): string => String(1_000_000 + device.random(`${part} serial`, 9_000_000));

  device.onSet(({ status }) => {
    if (status === "noError") nvram.writes++;
  });
  device.mib(inxntsMib).implement({
    riSystemHardwareRev: "B",
    riSystemFirmwareRev: "1.2",
    riSystemSoftwareRev: "2.0",
    riSystemSerialNumber: serialNumber("server"),
    riSystemReset: action("notreset", "resetupdate", () => device.restart()),
    riSystemTicksPerSecond: 100,
    riSystemNVRamWriteCount: () => nvram.writes,
    riNumBoots: { value: 2, validate: within(2, 2) },
    riBootServiceOffered: "false",
    riBootTable: ["inxcmp.img", "inxnts.img"].map((riBootFileName, i) => ({
      riBootIndex: i + 1,
      riBootFileName,
      riBootIPAddress: "0.0.0.0",
      riBootVersion: 2,
      riBootGateway: "0.0.0.0",
    })),
    riInxSlot: 2,
    riInxBus: "bus-a",
    riInxSlotConnectivityType: `${interlan}.1.3.4.1.1.1`,
    riInxSlotConnectivityRev: "A",
    riInxSlotConnectivitySerialNumber: serialNumber("connectors"),
    riInxChassisType: "0.0",
  });
}

function serveSettings(device: DeviceContext): void {
  const tcp = device.saved("tcp", { ackTimer: 200 });
  device.mib(inxntsMib).implement({
    riTsSignOn: shortText("Racal InterLan INX-NTS", 120),
    riTsPrompt: shortText("inx-nts>", 80),
    riTsAdminPW: "PASSWORD-RESTRICTED",
    riTsDomainName: "",
    riTsDomainServerAddress: "0.0.0.0",
    riTsUpTimeNodeName: shortText("inx-nts", 7),
    riTsNumBuffers: 2,
    riTsReadBufferSize: 512,
    riTsWriteBufferSize: 128,
    riTsTcpWindowSize: 1024,
    riTsTcpMaxSeg: 512,
    riTsBreakChar: 256,
    riTsFarMemoryFree: 196_608,
    riTsFarMemoryLowest: 180_224,
    riTsTcpAckTimer: {
      get: () => tcp.ackTimer,
      set(milliseconds: number): void {
        tcp.ackTimer = milliseconds - (milliseconds % ackTimerStep);
      },
    },
  });
}

function boot(device: DeviceContext): TerminalServer {
  serveSystem(device);
  serveSettings(device);
  serveThresholds(device, interlan);
  return { ethernet: serveEthernet(device), lines: serveSerialLines(device) };
}

export const interlanInxNts = defineDevice({
  id: "interlan-inx-nts",
  description: "Racal InterLan INX-NTS terminal server",
  objectId: `${interlan}.1.2`,
  services: 72,
  modules: [inxntsMib],
  boot,
  events: {
    telnet: defineEvent(
      "A Telnet session opens from a serial port, or in to it, if the port can take one.",
      { port: "number", "address?": "ip", "direction?": ["out", "in"] },
      ({ lines }: TerminalServer, { port, address = "192.0.2.2", direction = "out" }) =>
        lines.at(port).open(address, direction),
    ),
    hangUp: defineEvent("A serial port's sessions end.", { port: "number" }, ({ lines }: TerminalServer, { port }) =>
      lines.at(port).hangUp(),
    ),
    data: defineEvent(
      "A serial port with a session receives octets from the network, and sends some.",
      { port: "number", received: "number", "sent?": "number" },
      ({ lines }: TerminalServer, { port, received, sent = 0 }) => lines.at(port).carry(received, sent),
    ),
    errors: defineEvent(
      "Errors arrive on the Ethernet: CRC errors, unless a kind is given.",
      { count: "number", "kind?": errorKinds },
      ({ ethernet }: TerminalServer, { count, kind = "crc" }) => ethernet.addErrors(kind, count),
    ),
    link: defineEvent(
      "The Ethernet loses or regains its link.",
      { state: ["up", "down"] },
      ({ ethernet }: TerminalServer, { state }) => Object.assign(ethernet.port, { linked: state === "up" }),
    ),
  },
});
