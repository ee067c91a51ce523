// The IRBM's Ethernet repeater. Cabletron-MIB has no tables: those here come from its overlay.
import { cabletronMib } from "@varbind/mib-defs/cabletron";
import type { Varbind } from "@varbind/snmp-pdu";
import {
  action,
  type Card,
  type CardPort,
  type Cell,
  type Chassis,
  type CounterHandler,
  count,
  type DeviceContext,
  type DeviceMib,
  field,
  flag,
  rowsOf,
  type TrafficSource,
  within,
} from "../../model/index.js";
import { listCommands } from "./address-list.js";
import { type Alarms, allErrorSources, createAlarms, errorKinds } from "./alarms.js";
import { type Circuits, createCircuits, maxPolledAddresses } from "./circuits.js";
import { cabletron, countEnabled, enableSwitch, reportPortChanges, type Segment, timeOfDay, traps } from "./common.js";
import { createSourceAddresses, type SourceAddresses } from "./source-addresses.js";

interface Repeater extends Segment {
  readonly device: DeviceContext;
  readonly mib: DeviceMib<typeof cabletronMib>;
  readonly chassis: Chassis;
  cards(): Card[];
  /** The variables that name a port in a trap. */
  place(port: CardPort): Varbind[];
}

const deviceAlarmTraps = { traffic: 0x10c, errors: 0x10d, collisions: 0x10e };
const lockChangedTrap = 0x116;
const portTypeNumbers = { notUsed: 1, primary: 3, backup: 4 };
const noAddress = new Uint8Array(6);

function commonCounters(
  ports: TrafficSource,
): Record<"Align" | "CRC" | "Runt" | "OOWColl" | "RecBytes", CounterHandler> {
  return {
    Align: count(ports, "alignment"),
    CRC: count(ports, "crc"),
    Runt: count(ports, "runts"),
    OOWColl: count(ports, "lateCollisions"),
    RecBytes: count(ports, "octets"),
  };
}

function serveStatistics(repeater: Repeater, addresses: SourceAddresses, circuits: Circuits<Uint8Array>): void {
  const { mib, cards, ports } = repeater;
  mib.implement({
    ...mib.prefixed("device", commonCounters(ports)),
    deviceTotalPorts: () => ports().length,
    devicePortsOn: () => countEnabled(ports().filter((port) => port.card.enabled)),
    deviceTotalPkts: count(ports, "frames"),
    deviceTotalErrors: count(ports, ...errorKinds),
    deviceTransmitColl: 0,
    deviceRecColls: count(ports, "collisions"),
    deviceNoResources: 0,
    deviceGiantFrames: count(ports, "giants"),
    deviceResetCounter: action(1, 0, () => {
      for (const { meter } of repeater.chassis.ports()) meter.clear();
    }),
    ethernetBoardTable: rowsOf(cards, ({ slot, ports }) => ({
      ...mib.prefixed("board", commonCounters(ports)),
      boardIndex: slot,
      boardTotalPkts: count(ports, "frames"),
      boardErrorPkts: count(ports, ...errorKinds),
      boardTransColl: 0,
      boardRecColl: count(ports, "collisions"),
      boardNoResources: 0,
      boardGiants: count(ports, "giants"),
    })),
    ethernetPortTable: rowsOf(ports, (port) => ({
      ...mib.prefixed("port", commonCounters(port)),
      boardIndex: port.slot,
      portIndex: port.number,
      portTopologyType: addresses.isTrunk(port) ? 2 : 1,
      portLinkStatus: port.linked ? "linkSignalActive" : "linkSignalInactive",
      portStatus: port.partitioned ? "segmented" : "active",
      // Alone among the counts, this one is declared an INTEGER.
      portTotalPkts: ({ time }) => port.meter.read("frames", time) % 2 ** 31,
      portErrorPkts: count(port, ...errorKinds),
      portXmitColls: 0,
      portRecColls: count(port, "collisions"),
      portNoResorces: 0,
      portGiants: count(port, "giants"),
      portRedundCrt: circuits.circuitCell(port),
      portRedundType: field(circuits.membership(port), "type"),
      portRedundStatus: circuits.statusCell(port),
      portForceLinkType: flag(addresses.portSettings(port), "forcedTrunk", "forced", "notForced"),
    })),
  });
}

type AlarmCells = Record<`${"Traffic" | "Colls" | "Error"}Enable`, Cell<"enable" | "disable">> &
  Record<`${"Traffic" | "Colls" | "Error"}Threshold` | "ErrorSource", Cell<number>>;

function alarmCells(alarms: Alarms): AlarmCells {
  return {
    TrafficEnable: enableSwitch(alarms.traffic),
    TrafficThreshold: field(alarms.traffic, "threshold"),
    CollsEnable: enableSwitch(alarms.collisions),
    CollsThreshold: field(alarms.collisions, "threshold", within(1, 15)),
    ErrorEnable: enableSwitch(alarms.errors),
    ErrorThreshold: field(alarms.errors, "threshold", within(0)),
    ErrorSource: field(alarms, "errorSource", within(0, allErrorSources)),
  };
}

function serveAlarms({ device, mib, cards, ports, place }: Repeater): void {
  const timebase = device.saved("time base", { seconds: 10 });
  const settingsOf = {
    traffic: ["TrafficThreshold"],
    collisions: ["CollsThreshold"],
    errors: ["ErrorThreshold", "ErrorSource"],
  } as const;
  const report = (number: number, settings: Varbind[], subject: Varbind[] = []): void =>
    device.trap(cabletron, number, [...settings, mib.varbind("deviceTimeBase"), ...subject]);

  const alarmsOfWhole = createAlarms(device, timebase, {
    subjects: () => ["device"],
    name: String,
    ports,
    onAlarm(_whole, kind): void {
      const settings = settingsOf[kind].map((name) => mib.varbind(`dev${name}`));
      report(deviceAlarmTraps[kind], settings);
    },
  });
  const alarmsOfCard = createAlarms(device, timebase, {
    subjects: cards,
    name: (card) => `${card.slot}`,
    ports: (card) => card.ports,
    onAlarm({ slot }, kind): void {
      const settings = settingsOf[kind].map((name) => mib.varbind(`bd${name}`, slot));
      report(traps.boardAlarm[kind], settings, [mib.varbind("boardIndex", slot)]);
    },
  });
  const alarmsOfPort = createAlarms(device, timebase, {
    subjects: ports,
    name: (port) => port.id,
    ports: (port) => [port],
    onAlarm(port, kind): void {
      const settings = settingsOf[kind].map((name) => mib.varbind(`port${name}`, port.slot, port.number));
      report(traps.portAlarm[kind], settings, place(port));
    },
  });

  mib.implement({
    deviceTimeBase: field(timebase, "seconds", within(10)),
    ...mib.prefixed("dev", alarmCells(alarmsOfWhole("device"))),
    boardAlarmTable: rowsOf(cards, (card) => ({
      boardIndex: card.slot,
      ...mib.prefixed("bd", alarmCells(alarmsOfCard(card))),
    })),
    portAlarmTable: rowsOf(ports, (port) => ({
      boardIndex: port.slot,
      portIndex: port.number,
      ...mib.prefixed("port", alarmCells(alarmsOfPort(port))),
    })),
  });
}

function serveRedundancy(repeater: Repeater): Circuits<Uint8Array> {
  const { device, mib } = repeater;
  const circuits = createCircuits<Uint8Array>(device, repeater, (port) =>
    mib.varbind("portRedundCrt", port.slot, port.number),
  );
  mib.implement({
    deviceRedundantCts: circuits.all.length,
    deviceResetRedundancy: action(0, 1, () => circuits.reset(...circuits.all)),
    redundancyPollInterval: { value: 3, validate: within(1) },
    redundancyTestTod: { value: "01:00:00", validate: timeOfDay },
    redundancyPerformTest: action("performTest", "performTest", circuits.test),
    redundancyCircuitTable: rowsOf(circuits.all, (circuit) => ({
      redundancyCircuit: circuit.number,
      redundancyCircuitName: field(circuit, "name"),
      redundancyRetryCount: field(circuit, "retries", within(0)),
      redundancyNumBPs: circuits.members(circuit).length,
      redundancyCircuitNumAddr: circuit.addresses.length,
      redundancyCircuitMACAddrAdd: listCommands(circuit, noAddress, maxPolledAddresses).add,
      redundancyCircuitMACAddrDel: listCommands(circuit, noAddress, maxPolledAddresses).remove,
      redundancyCircuitEnable: enableSwitch(circuit),
      redundancyCircuitReset: action("reset", "reset", () => circuits.reset(circuit)),
    })),
    redundancyPortTable: rowsOf(circuits.all, (circuit) =>
      circuits.members(circuit).map((port, i) => ({
        redundancyCircuit: circuit.number,
        redundancyPortNumber: i + 1,
        redundancyCircuitBoards: port.slot,
        redundancyCircuitPort: port.number,
        redundancyCircuitTypes: portTypeNumbers[circuits.membership(port).type],
      })),
    ),
    redundancyAddressTable: rowsOf(circuits.all, (circuit) =>
      circuit.addresses.map((address, i) => ({
        redundancyCircuit: circuit.number,
        redundancyAddressNumber: i + 1,
        redundancyCircuitMACAddrDisp: address,
      })),
    ),
  });
  return circuits;
}

function serveSourceAddresses(repeater: Repeater): SourceAddresses {
  const { device, mib, chassis } = repeater;
  const addresses = createSourceAddresses(device, chassis, repeater, {
    address: ({ address, port }) => mib.varbindWith("portSourceAddr", address, port.slot, port.number),
    topology: (port) => mib.varbind("portTopologyType", port.slot, port.number),
  });
  const { stations, settings } = addresses;
  device.watch(
    () => settings.locked,
    () => device.trap(cabletron, lockChangedTrap, [mib.varbind("deviceSrcAddrLocked")]),
  );
  mib.implement({
    deviceSrcAddrAgingTime: field(settings, "ageingMinutes", within(0)),
    deviceSrcAddrTraps: flag(settings, "sendsTraps", "trapson", "trapsoff"),
    deviceSrcAddrLocked: flag(settings, "locked", "lockon", "lockoff"),
    sourceAddrTable: rowsOf(stations.all, ({ address, port }) => ({
      sourceAddress: address,
      sourceAddrBoard: port.slot,
      sourceAddrPort: port.number,
    })),
  });
  return addresses;
}

export function serveRepeater(device: DeviceContext, chassis: Chassis): SourceAddresses {
  const mib = device.mib(cabletronMib);
  const place = ({ slot, number }: CardPort): Varbind[] => [
    mib.varbindWith("boardIndex", slot, slot),
    mib.varbindWith("portIndex", number, slot, number),
  ];
  const repeater: Repeater = {
    device,
    mib,
    chassis,
    cards: () => chassis.cards("ethernet"),
    ports: () => chassis.ports("ethernet"),
    place,
    portTrap: (number, port, ...more) => device.trap(cabletron, number, [...place(port), ...more]),
  };
  reportPortChanges(device, repeater);
  serveAlarms(repeater);
  const addresses = serveSourceAddresses(repeater);
  serveStatistics(repeater, addresses, serveRedundancy(repeater));
  return addresses;
}
