// REPEATER-MIB: the Ethernet side of the MMAC. Its ports are indexed port.group.
import { repeaterMib } from "@varbind/mib-defs/cabletron";
import type { Varbind } from "@varbind/snmp-pdu";
import {
  action,
  type Card,
  type CardPort,
  type Cell,
  type Chassis,
  type CounterHandler,
  count,
  countShares,
  type DeviceContext,
  type DeviceMib,
  field,
  flag,
  type Port,
  rowsOf,
  type TrafficSource,
  within,
} from "../../model/index.js";
import { listCommands } from "./address-list.js";
import { type Alarm, type Alarms, allErrorSources, createAlarms, errorKinds } from "./alarms.js";
import { createCircuits, maxPolledAddresses } from "./circuits.js";
import {
  cabletron,
  countEnabled,
  enableAll,
  enableSwitch,
  portIndex,
  reportPortChanges,
  type Segment,
  timeOfDay,
  traps,
} from "./common.js";
import { createSourceAddresses, type SourceAddresses } from "./source-addresses.js";

interface Repeater extends Segment {
  readonly device: DeviceContext;
  readonly mib: DeviceMib<typeof repeaterMib>;
  readonly chassis: Chassis;
  cards(): Card[];
  /** The variables that name a port in a trap. */
  place(port: CardPort): Varbind[];
}

export const repeaterInterface = 1;

const rj45Port = `${cabletron}.3.8.1.1.1.6`;
const repeaterAlarmTraps = { traffic: 0x129, errors: 0x130, collisions: 0x131 };
const lockChangedTrap = 0x132;

const protocolMix = { OSI: 1, Novell: 22, Banyan: 2, DECNet: 6, XNS: 1, IP: 58, Ctron: 1, Appletalk: 7, Other: 2 };
const sizeMix = { "64To127": 42, "128To255": 16, "256To511": 12, "512To1023": 12, "1024To1518": 18 };

function packetStats(
  ports: TrafficSource,
): Record<"Bytes" | "Colls" | "Errors" | "Align" | "CRC" | "OOW", CounterHandler> {
  return {
    Bytes: count(ports, "octets"),
    Colls: count(ports, "collisions"),
    Errors: count(ports, ...errorKinds),
    Align: count(ports, "alignment"),
    CRC: count(ports, "crc"),
    OOW: count(ports, "lateCollisions"),
  };
}

function frameSizes(ports: TrafficSource): Record<keyof typeof sizeMix | "Runt" | "Giant", CounterHandler> {
  return { Runt: count(ports, "runts"), ...countShares(ports, sizeMix), Giant: count(ports, "giants") };
}

type AlarmCells = Record<`${"Traf" | "Coll" | "Err"}Enable`, Cell<"enable" | "disable">> &
  Record<`${"Traf" | "Coll" | "Err"}Threshold` | "ErrSource", Cell<number>>;

function alarmCells(alarms: Alarms): AlarmCells {
  return {
    TrafEnable: enableSwitch(alarms.traffic),
    TrafThreshold: field(alarms.traffic, "threshold", within(0)),
    CollEnable: enableSwitch(alarms.collisions),
    CollThreshold: field(alarms.collisions, "threshold", within(0)),
    ErrEnable: enableSwitch(alarms.errors),
    ErrThreshold: field(alarms.errors, "threshold", within(0)),
    ErrSource: field(alarms, "errorSource", within(0, allErrorSources)),
  };
}

const countUp = (ports: readonly Port[]): number => ports.filter((port) => port.isUp).length;

function serveManagement({ mib, chassis, cards, ports }: Repeater): void {
  mib.implement({
    rptrMgmtName: "Network 1",
    rptrMgmtPortCount: () => ports().length,
    rptrMgmtPortsEnable: enableAll(ports),
    rptrMgmtPortsOn: () => countEnabled(ports()),
    rptrMgmtPortsOper: () => countUp(ports()),
    rptrMgmtBoardMap: () => chassis.bitmap("ethernet"),
    rptrMgmtInterfaceNum: repeaterInterface,
    rptrPortGrpMgmtTable: rowsOf(cards, (card) => ({
      rptrPortGrpMgmtGrpId: card.slot,
      rptrPortGrpMgmtName: `Board ${card.slot}`,
      rptrPortGrpMgmtPortCount: card.ports.length,
      rptrPortGrpMgmtPortsEnable: enableAll(() => card.ports),
      rptrPortGrpMgmtPortsOn: countEnabled(card.ports),
      rptrPortGrpMgmtPortsOper: countUp(card.ports),
    })),
    rptrPortMgmtTable: rowsOf(ports, (port) => ({
      rptrPortMgmtPortId: port.number,
      rptrPortMgmtPortGrpId: port.slot,
      rptrPortMgmtName: `Port ${port.id}`,
      rptrPortMgmtAdminState: enableSwitch(port),
      rptrPortMgmtOperState: port.isUp ? "operational" : "notOperational",
      prtrPortMgmtPortType: rj45Port,
    })),
    rptrPortHardwareTable: rowsOf(ports, (port) => ({
      rptrPortHardwarePortId: port.number,
      rptrPortHardwarePortGrpId: port.slot,
      rptrPortHardwareSegStatus: port.partitioned ? "segmented" : "notSegmented",
      rptrPortHardwareLinkStatus: port.linked ? "linked" : "notLinked",
    })),
  });
}

function serveStatistics({ mib, cards, ports }: Repeater): void {
  mib.implement({
    ...mib.prefixed("rptrPktStats", { Packets: count(ports, "frames"), NoRsc: 0, ...packetStats(ports) }),
    ...mib.prefixed("rptrProtocols", countShares(ports, protocolMix)),
    ...mib.prefixed("rptrFrameSz", frameSizes(ports)),
    rptrPortGrpPktStatsTbl: rowsOf(cards, ({ slot, ports }) =>
      mib.prefixed("rptrPortGrpPktStats", { Id: slot, Pkts: count(ports, "frames"), ...packetStats(ports) }),
    ),
    rptrPortGrpProtocolTbl: rowsOf(cards, ({ slot, ports }) =>
      mib.prefixed("rptrPortGrpProtocol", { Id: slot, ...countShares(ports, protocolMix) }),
    ),
    rptrPortGrpFrameSzTbl: rowsOf(cards, ({ slot, ports }) =>
      mib.prefixed("rptrPortGrpFrameSz", { Id: slot, ...frameSizes(ports) }),
    ),
    rptrPortPktStatsTbl: rowsOf(ports, (port) =>
      mib.prefixed("rptrPortPktStats", { ...portIndex(port), Packets: count(port, "frames"), ...packetStats(port) }),
    ),
    rptrPortProtocolTbl: rowsOf(ports, (port) =>
      mib.prefixed("rptrPortProtocol", { ...portIndex(port), ...countShares(port, protocolMix) }),
    ),
    rptrPortFrameSzTbl: rowsOf(ports, (port) =>
      mib.prefixed("rptrPortFrameSz", { ...portIndex(port), ...frameSizes(port) }),
    ),
  });
}

function serveAlarms({ device, mib, cards, ports, place }: Repeater): void {
  const timebase = device.saved("time base", { seconds: 10 });
  const settingsOf = {
    traffic: ["TrafThreshold"],
    collisions: ["CollThreshold"],
    errors: ["ErrThreshold", "ErrSource"],
  } as const;
  const report = (number: number, settings: Varbind[], subject: Varbind[]): void =>
    device.trap(cabletron, number, [...settings, mib.varbind("rptrAlarmsAlarmTimebase"), ...subject]);
  const disables = (alarm: Alarm): Cell<"enable" | "disable"> => flag(alarm, "disables", "enable", "disable");

  const alarmsOfWhole = createAlarms(device, timebase, {
    subjects: () => ["repeater"],
    name: String,
    ports,
    onAlarm(_whole, kind): void {
      const settings = settingsOf[kind].map((name) => mib.varbind(`rptrAlarms${name}`));
      report(repeaterAlarmTraps[kind], settings, [mib.varbind("rptrMgmtInterfaceNum")]);
    },
  });
  const alarmsOfCard = createAlarms(device, timebase, {
    subjects: cards,
    name: (card) => `${card.slot}`,
    ports: (card) => card.ports,
    onAlarm({ slot }, kind): void {
      const settings = settingsOf[kind].map((name) => mib.varbind(`rptrPortGrpAlarm${name}`, slot));
      report(traps.boardAlarm[kind], settings, [mib.varbind("rptrPortGrpMgmtGrpId", slot)]);
    },
  });
  const alarmsOfPort = createAlarms(device, timebase, {
    subjects: ports,
    name: (port) => port.id,
    ports: (port) => [port],
    onAlarm(port, kind): void {
      const settings = settingsOf[kind].map((name) => mib.varbind(`rptrPortAlarm${name}`, port.number, port.slot));
      report(traps.portAlarm[kind], settings, place(port));
    },
  });

  mib.implement({
    ...mib.prefixed("rptrAlarms", alarmCells(alarmsOfWhole("repeater"))),
    rptrAlarmsAlarmTimebase: field(timebase, "seconds", within(10)),
    rptrPortGrpAlarmTable: rowsOf(cards, (card) => ({
      ...mib.prefixed("rptrPortGrpAlarm", { Id: card.slot, ...alarmCells(alarmsOfCard(card)) }),
      rptrPortGrpAlarmTrafGrpDisable: disables(alarmsOfCard(card).traffic),
      rptrPortGrpAlarmCollBdDisable: disables(alarmsOfCard(card).collisions),
      rptrPortGrpAlarmErrGrpDisable: disables(alarmsOfCard(card).errors),
    })),
    rptrPortAlarmTable: rowsOf(ports, (port) => ({
      ...mib.prefixed("rptrPortAlarm", { ...portIndex(port), ...alarmCells(alarmsOfPort(port)) }),
      rptrPortAlarmTrafPortDisable: disables(alarmsOfPort(port).traffic),
      rptrPortAlarmCollPortDisable: disables(alarmsOfPort(port).collisions),
      rptrPortAlarmErrPortDisable: disables(alarmsOfPort(port).errors),
    })),
  });
}

function serveRedundancy(repeater: Repeater): void {
  const { device, mib, ports } = repeater;
  const circuits = createCircuits<string>(device, repeater, (port) =>
    mib.varbind("rptrPortRedundCrctNum", port.number, port.slot),
  );
  mib.implement({
    rptrRedundReset: action("noReset", "reset", () => circuits.reset(...circuits.all)),
    rptrRedundPollInterval: { value: 3, validate: within(1) },
    rptrRedundTestTOD: { value: "01:00:00", validate: timeOfDay },
    rptrRedundPerformTest: action("noTest", "test", circuits.test),
    rptrRedundMaxCrcts: circuits.all.length,
    rptrRedundCrctTable: rowsOf(circuits.all, (circuit) => ({
      rptrRedundCrctId: circuit.number,
      rptrRedundCrctName: field(circuit, "name"),
      rptrRedundCrctRetrys: field(circuit, "retries", within(0)),
      rptrRedundCrctNumBPs: circuits.members(circuit).length,
      rptrRedundCrctNumAddr: circuit.addresses.length,
      rptrRedundCrctAddAddr: listCommands(circuit, "0.0.0.0", maxPolledAddresses).add,
      rptrRedundCrctDelAddr: listCommands(circuit, "0.0.0.0", maxPolledAddresses).remove,
      rptrRedundCrctEnable: enableSwitch(circuit),
      rptrRedundCrctReset: action("noReset", "reset", () => circuits.reset(circuit)),
    })),
    rptrRedundPortTable: rowsOf(circuits.all, (circuit) =>
      circuits.members(circuit).map((port, i) => ({
        rptrRedundPortId: i + 1,
        rptrRedundPortCrctId: circuit.number,
        rptrRedundPortNum: port.number,
        rptrRedundPortBoardNum: port.slot,
        rptrRedundPortType: circuits.membership(port).type,
      })),
    ),
    rptrRedundAddrTable: rowsOf(circuits.all, (circuit) =>
      circuit.addresses.map((address, i) => ({
        rptrRedundAddrId: i + 1,
        rptrRedundAddrCrctId: circuit.number,
        rptrRedundAddrIPAddr: address,
      })),
    ),
    rptrPortRedundTable: rowsOf(ports, (port) => ({
      ...mib.prefixed("rptrPortRedund", portIndex(port)),
      rptrPortRedundCrctNum: circuits.circuitCell(port),
      rptrPortRedundType: field(circuits.membership(port), "type"),
      rptrPortRedundStatus: circuits.statusCell(port),
    })),
  });
}

function serveSourceAddresses(repeater: Repeater): SourceAddresses {
  const { device, mib, chassis, cards, ports } = repeater;
  const addresses: SourceAddresses = createSourceAddresses(device, chassis, repeater, {
    address(station): Varbind {
      const { address, port } = station;
      const position = Math.max(0, addresses.stations.on(port).indexOf(station)) + 1;
      return mib.varbindWith("rptrPortSrcAddrAddressList", address, position, port.number, port.slot);
    },
    topology: (port) => mib.varbind("rptrPortSrcAddrTopoState", port.number, port.slot),
  });
  const { stations, settings } = addresses;
  device.watch(
    () => settings.locked,
    () =>
      device.trap(cabletron, lockChangedTrap, [
        mib.varbind("rptrSrcAddrMgmtPortLock"),
        mib.varbind("rptrMgmtInterfaceNum"),
      ]),
  );
  mib.implement({
    rptrSrcAddrMgmtSrcAgeInterval: field(settings, "ageingMinutes", within(0)),
    rptrSrcAddrMgmtPortLock: flag(settings, "locked", "lock", "unlock"),
    rptrSrcAddrMgmtActiveUsers: () => stations.all().length,
    rptrSrcAddrListTable: rowsOf(stations.all, ({ address }, i) => ({
      rptrSrcAddrListId: i + 1,
      rptrSrcAddrAddressList: address,
    })),
    rptrSrcAddrSrcTable: rowsOf(stations.all, ({ address, port }) => ({
      rptrSrcAddrSrcTableEntryId: address,
      rptrSrcAddrSrcTableEntryPort: port.number,
      rptrSrcAddrSrcTableEntryPortGroup: port.slot,
    })),
    rptrPortGrpSrcAddrTable: rowsOf(cards, (card) => ({
      rptrPortGrpSrcAddrId: card.slot,
      rptrPortGrpSrcAddrActiveUsers: stations.on(...card.ports).length,
    })),
    rptrPortSrcAddrTable: rowsOf(ports, (port) => ({
      ...mib.prefixed("rptrPortSrcAddr", portIndex(port)),
      rptrPortSrcAddrTopoState: addresses.isTrunk(port) ? "trunk" : "station",
      rptrPortSrcAddrForceTrunk: flag(addresses.portSettings(port), "forcedTrunk", "force", "noForce"),
      rptrPortSrcAddrActiveUsers: stations.on(port).length,
    })),
    rptrPortSrcAddrListTable: rowsOf(ports, (port) =>
      stations.on(port).map(({ address }, i) => ({
        ...mib.prefixed("rptrPortSrcAddrList", { Id: i + 1, ...portIndex(port) }),
        rptrPortSrcAddrAddressList: address,
      })),
    ),
  });
  return addresses;
}

export function serveRepeater(device: DeviceContext, chassis: Chassis): SourceAddresses {
  const mib = device.mib(repeaterMib);
  const place = ({ slot, number }: CardPort): Varbind[] => [
    mib.varbindWith("rptrPortGrpMgmtGrpId", slot, slot),
    mib.varbindWith("rptrPortMgmtPortId", number, number, slot),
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
  serveManagement(repeater);
  serveStatistics(repeater);
  serveAlarms(repeater);
  serveRedundancy(repeater);
  return serveSourceAddresses(repeater);
}
