// A P330 stack as a whole: what is in it, its power and temperature, and the test of its cables.
import { configMib } from "@varbind/mib-defs/lannet";
import { action, control, createTask, type DeviceContext, rowsOf, stateFor, within } from "../../model/index.js";
import { lannet } from "./common.js";
import { traps } from "./p330-managers.js";
import { masterSlot, type Stack, shorts, slots, softwareVersion, type Unit, unitTypes } from "./p330-stack.js";

const hottest = 60;
/** In milliwatts, for each unit. */
const power = { capacity: 150_000, demand: 70_000 };
const packetTime = 10;

/** A summary with a field for each slot, after the number of slots, the type INTEGER and the length of a field. */
function slotList(valueAt: (slot: number) => number): Uint8Array {
  return Uint8Array.of(slots, 2, 2, ...shorts(Array.from({ length: slots }, (_, i) => valueAt(i + 1))));
}

function servePower(device: DeviceContext, stack: Stack): void {
  const total = (milliwatts: number) => (): number => milliwatts * stack.cards().length;
  device.mib(configMib).implement({
    chHWPSUTable: rowsOf(stack.cards, ({ slot }) => ({
      // In a stack the odd numbers are the units' own supplies.
      chHWPSUId: 2 * slot - 1,
      chHWPSUActivityStatus: "active",
      chHWPSULocation: "internal",
      chHWPSUVoltage: 5000,
      chHWPSUVoltHighThresh: 5250,
      chHWPSUVoltLowThresh: 4750,
      chHWPSUCapacity: power.capacity,
      chHWPSUConsumption: power.demand,
      chHWPSUType: "unknown",
      chHWPSUTypeName: "AC",
      chHWPSUDescr: `Power supply of module ${slot}`,
      chHWPSUPoECapacity: 0,
      chHWPSUPoEConsumption: 0,
    })),
    chHWPowerTable: rowsOf(
      Array.from({ length: slots }, (_, i) => i + 1),
      (slot) => {
        const unit = stack.find(slot, 1)?.card;
        return {
          chHWPowerSlotId: slot,
          chHWPowerModType: unit ? "unknown" : "emptySlot",
          chHWPowerModTypeName: unit ? unitTypes[unit.type].name : "",
          chHWPowerActive: unit ? "yes" : "no",
          chHWPowerDemand: unit ? power.demand : 0,
          chHWPowerEnable: "enable",
          chHWPowerHistory: "no",
          chHWPowerPriority: "low",
          chHWPowerPoEBudget: 0,
          chHWPowerPoEDemand: 0,
        };
      },
    ),
    chHWPowerConfiguration: "noRedundancy",
    chHWPowerConfigurationAdmin: "noRedundancy",
    chHWPowerCapacity: total(power.capacity),
    chHWPowerConsumption: total(power.demand),
    chHWPowerRemain: total(power.capacity - power.demand),
    chHWPowerFans: 0,
    chHWPoECapacity: 0,
    chHWPoEConsumption: 0,
    chHWPoERemain: 0,
    chHWPoEBudgetRecalc: action("off", "on", () => {}),
  });
}

/** Test packets between units. They are only counted, and arrive together when the last one is due. */
function serveStackHealth(device: DeviceContext, stack: Stack): void {
  const mib = device.mib(configMib);
  const testOf = stateFor(() => ({ sending: createTask(device), end: 0, received: 0 }));

  function send(unit: Unit, packets: number): void {
    const test = testOf(unit);
    const to = mib.get("chStackHealthTxDstModule", unit.slot);
    test.end = device.now() + packets * packetTime;
    test.sending.start(packets * packetTime, () => {
      const receiver = stack.find(to, 1)?.card;
      if (receiver && mib.get("chStackHealthRxListen", to) === "start") testOf(receiver).received += packets;
    });
  }

  mib.implement({
    chStackHealthTable: rowsOf(stack.cards, (unit) => {
      const test = testOf(unit);
      return {
        chStackHealthGroupId: unit.slot,
        chStackHealthTxDstModule: { value: masterSlot, validate: within(1, slots) },
        chStackHealthTxDstAddress: "",
        chStackHealthTx: control(
          () => (test.sending.isRunning ? Math.ceil((test.end - device.now()) / packetTime) : 0),
          (packets) => send(unit, packets),
          within(0),
        ),
        chStackHealthRx: () => test.received,
        chStackHealthRxListen: {
          value: "stop",
          persist: false,
          set: (_state, request) => request.onCommit(() => Object.assign(test, { received: 0 })),
        },
      };
    }),
  });
}

export function serveHardware(device: DeviceContext, stack: Stack, air: { readonly celsius: number }): void {
  const mib = device.mib(configMib);
  const groupTypeAt = (slot: number): number => {
    const unit = stack.find(slot, 1)?.card;
    return unit ? unitTypes[unit.type].groupType : 0;
  };

  servePower(device, stack);
  serveStackHealth(device, stack);
  device.watch(
    () => air.celsius > hottest,
    () => device.trap(lannet, traps.temperature, [mib.varbind("chHWIntTempWarning"), mib.varbind("chHWPeakIntTemp")]),
  );
  mib.implement({
    chHWType: "cajunP330",
    chNumberOfSlots: slots,
    chNumberOfEthernetBuses: 0,
    chNumberOfTRBuses: 0,
    chNumberOfFDDIBuses: 0,
    chNumberOfLocalTalkBuses: 0,
    chGroupList: () => slotList(groupTypeAt),
    chPluginList: slotList(() => 0),
    chFullConfig: "",
    chLsPortList: new Uint8Array(112),
    chLsCAMPortList: new Uint8Array(32),
    chLicenseKey: new Uint8Array(12),
    chHWPeakIntTemp: () => air.celsius,
    chHWIntTempThresh: hottest,
    chHWIntTempWarning: () => (air.celsius > hottest ? "exceeded" : "ok"),
    chHWFans: "exist",
    chStatus: action("idle", "up", () => {}),
    chApplicationBladeStatus: action("idle", "up", () => {}),
    chSpvActive: masterSlot,
    chSpvTable: [
      {
        chSpvId: masterSlot,
        chSpvStatus: "active",
        chSpvSyncStatus: "yes",
        chSpvRunningSwVersion: softwareVersion,
        chSpvBankASwVersion: softwareVersion,
        chSpvBankBSwVersion: softwareVersion,
        chSpvEwVersion: softwareVersion,
        chSpvBankPref: "bankA",
        chSpvBootedFrom: "bankA",
        chSpvSerialNumber: () => mib.get("genGroupSerialNumber", masterSlot),
        chSpvConfigurationSymbol: "A",
      },
    ],
  });
}
