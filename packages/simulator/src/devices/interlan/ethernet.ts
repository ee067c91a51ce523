// The terminal server's one interface: its counters, and the rates that are taken from them.
import { inxntsMib } from "@varbind/mib-defs/interlan";
import { count, createPorts, type DeviceContext, field, type Port, serveInterfaces } from "../../model/index.js";

export const errorKinds = ["crc", "alignment", "giants", "collisions", "multipleCollisions", "lateCollisions"] as const;

type ErrorKind = (typeof errorKinds)[number];

export interface Ethernet {
  readonly port: Port;
  addErrors(kind: ErrorKind, amount: number): void;
}

const mostCollisions = 15;

/** Serves what the last whole interval counted. No timer runs, so call the result before the meter is changed. */
function serveRates(device: DeviceContext, { meter }: Port): () => void {
  const setting = device.saved("rates", { interval: 20 });
  const atStart = new Map<ErrorKind, number>();
  const rates = new Map<ErrorKind, number>();
  let start = device.now();

  function catchUp(): void {
    const interval = setting.interval * 1000;
    const passed = Math.floor((device.now() - start) / interval);
    if (passed === 0) return;
    start += passed * interval;
    for (const kind of errorKinds) {
      const before = passed === 1 ? (atStart.get(kind) ?? 0) : meter.read(kind, start - interval);
      atStart.set(kind, meter.read(kind, start));
      rates.set(kind, meter.read(kind, start) - before);
    }
  }

  const rate = (kind: ErrorKind) => (): number => {
    catchUp();
    return rates.get(kind) ?? 0;
  };

  device.mib(inxntsMib).implement({
    riSystemRateInterval: field(setting, "interval"),
    riRateTxSingleCollisionFrames: rate("collisions"),
    riRateTxMultipleCollisionFrames: rate("multipleCollisions"),
    riRateRxFCSErrors: rate("crc"),
    riRateRxAlignmentErrors: rate("alignment"),
    riRateRxFrameTooLongs: rate("giants"),
    riRateTxDeferredTransmissions: 0,
    riRateTxLateCollisions: 0,
    riRateTxInternalMACTransmitErrors: 0,
    riRateTxCarrierSenseErrors: 0,
    riRateTxExcessiveDeferrals: 0,
    riRateRxInternalMACReceiveErrors: 0,
    riRateRxInRangeLengthErrors: 0,
    riRateRxOutofRangeLengthFields: 0,
  });
  return catchUp;
}

export function serveEthernet(device: DeviceContext): Ethernet {
  // Listeners run in order, and the rates must see the old load before the port takes on a new one.
  device.onChange(() => catchUp());
  const [port] = createPorts(device, "ethernet", 1);
  const catchUp = serveRates(device, port);
  const single = count(port, "collisions");
  const multiple = count(port, "multipleCollisions");
  const address = device.macAddress("02:07:01", 0);

  serveInterfaces(device, () => [{ description: "Ethernet", address, port }]);
  device.mib(inxntsMib).implement({
    dot3Table: [{ dot3Index: 1, dot3AlignmentErrors: count(port, "alignment"), dot3FCSErrors: count(port, "crc") }],
    dot3TxTable: [
      {
        dot3TxIndex: 1,
        dot3TxSingleCollisionFrames: single,
        dot3TxMultipleCollisionFrames: multiple,
        dot3TxSQETestErrors: 0,
      },
    ],
    dot3XRxTable: [
      {
        dot3XRxIndex: 1,
        dot3XRxFrameTooLongs: count(port, "giants"),
        dot3XRxInRangeLengthErrors: 0,
        dot3XRxOutOfRangeLengthFields: 0,
        dot3XRxInternalMACReceiveErrors: 0,
        dot3XRxAutoPartitionLog: 0,
        dot3XRxLastSourceAddress: "",
        dot3XRxSourceAddressLog: 0,
      },
    ],
    dot3XTxTable: [
      {
        dot3XTxIndex: 1,
        dot3XTxDeferredTransmissions: 0,
        dot3XTxLateCollisions: count(port, "lateCollisions"),
        dot3XTxExcessiveCollisions: 0,
        dot3XTxInternalMACTransmitErrors: 0,
        dot3XTxCarrierSenseErrors: 0,
        dot3XTxExcessiveDeferrals: 0,
        dot3XTxTDR: 0,
      },
    ],
    dot3CollTable: Array.from({ length: mostCollisions }, (_, i) => ({
      dot3CollIndex: 1,
      dot3CollCount: i + 1,
      dot3CollFrequency: [single, multiple][i] ?? 0,
    })),
  });
  return {
    port,
    addErrors(kind: ErrorKind, amount: number): void {
      catchUp();
      if (port.isUp) port.meter.add(kind, amount);
    },
  };
}
