// The bridge card's two Ethernet interfaces, in the terms of RFC 1229 and RFC 1284.
import { createOnWrite } from "@varbind/agent-kit";
import { lbhubBlcMib } from "@varbind/mib-defs/3com";
import {
  control,
  count,
  type DeviceContext,
  flag,
  type Port,
  rowsOf,
  serveInterfaces,
  stateFor,
} from "../../model/index.js";
import { macPrefix, refuseIf } from "./common.js";

type Initialization = "initialized" | "uninitialized";

interface Mac {
  initialization: Initialization;
  transmits: boolean;
  receivesMulticasts: boolean;
  isPromiscuous: boolean;
}

const receiveAddresses = 32;

function serveExtensions(device: DeviceContext, ports: readonly Port[], macOf: (port: Port) => Mac): void {
  device.mib(lbhubBlcMib).implement({
    ifExtnsTable: rowsOf(ports, (port) => ({
      ifExtnsIfIndex: port.number,
      ifExtnsChipSet: lbhubBlcMib.objects.dot3ChipSetAMD7990.oid,
      ifExtnsRevWare: "2.00",
      ifExtnsMulticastsTransmittedOks: 0,
      ifExtnsBroadcastsTransmittedOks: 0,
      ifExtnsMulticastsReceivedOks: count(port, "multicasts"),
      ifExtnsBroadcastsReceivedOks: count(port, "broadcasts"),
      ifExtnsPromiscuous: macOf(port).isPromiscuous ? "true" : "false",
    })),
    ifExtnsRcvAddrTable: {
      rows: [],
      maxRows: receiveAddresses,
      policy: createOnWrite({ column: "ifExtnsRcvAddrStatus", deleteOn: "invalid" }),
      validate: ({ index }) =>
        refuseIf(!ports[index.ifExtnsRcvAddrIfIndex - 1] || index.ifExtnsRcvAddress.length !== 6, "noCreation"),
      persist: ({ ifExtnsRcvAddrStatus }) => ifExtnsRcvAddrStatus === "nonVolatile",
    },
  });
}

function serveStatistics(device: DeviceContext, ports: readonly Port[]): void {
  device.mib(lbhubBlcMib).implement({
    dot3StatsTable: rowsOf(ports, (port) => ({
      dot3StatsIndex: port.number,
      dot3StatsAlignmentErrors: count(port, "alignment"),
      dot3StatsFCSErrors: count(port, "crc"),
      dot3StatsSingleCollisionFrames: count(port, "collisions"),
      dot3StatsMultipleCollisionFrames: 0,
      dot3StatsSQETestErrors: 0,
      dot3StatsDeferredTransmissions: 0,
      dot3StatsLateCollisions: count(port, "lateCollisions"),
      dot3StatsExcessiveCollisions: 0,
      dot3StatsInternalMacTransmitErrors: 0,
      dot3StatsCarrierSenseErrors: 0,
      dot3StatsExcessiveDeferrals: 0,
      dot3StatsFrameTooLongs: count(port, "giants"),
      dot3StatsInRangeLengthErrors: 0,
      dot3StatsOutOfRangeLengthFields: 0,
      dot3StatsInternalMacReceiveErrors: 0,
    })),
  });
}

/** Returns how to tell whether a port may transmit. */
export function serveEthernet(device: DeviceContext, ports: readonly Port[]): (port: Port) => boolean {
  const macOf = stateFor<Port, Mac>(() => ({
    initialization: "initialized",
    transmits: true,
    receivesMulticasts: true,
    isPromiscuous: true,
  }));
  const transmits = (port: Port): boolean => port.enabled && macOf(port).transmits;

  function switchMac(port: Port, isOn: boolean): void {
    port.enabled = isOn;
    macOf(port).transmits = true;
  }

  function initialize(port: Port, initialization: Initialization): void {
    Object.assign(macOf(port), { initialization, receivesMulticasts: false, isPromiscuous: false });
    switchMac(port, true);
    port.meter.clear();
  }

  device.mib(lbhubBlcMib).implement({
    dot3Table: rowsOf(ports, (port) => ({
      dot3Index: port.number,
      dot3InitializeMac: control(
        () => macOf(port).initialization,
        (value) => initialize(port, value),
      ),
      dot3MacSubLayerStatus: control<"enabled" | "disabled">(
        () => (transmits(port) ? "enabled" : "disabled"),
        (value) => switchMac(port, value === "enabled"),
      ),
      dot3MulticastReceiveStatus: flag(macOf(port), "receivesMulticasts", "enabled", "disabled"),
      dot3TxEnabled: control<"true" | "false">(
        () => (transmits(port) ? "true" : "false"),
        (value) => Object.assign(macOf(port), { transmits: value === "true" }),
        (value) => refuseIf(value === "true" && !port.enabled, "inconsistentValue"),
      ),
      dot3TestTdrValue: 0,
    })),
  });
  serveExtensions(device, ports, macOf);
  serveStatistics(device, ports);
  serveInterfaces(device, () =>
    ports.map((port) => ({
      description: `Bridge port ${port.number}`,
      address: device.macAddress(macPrefix, port.number),
      port,
    })),
  );
  return transmits;
}
