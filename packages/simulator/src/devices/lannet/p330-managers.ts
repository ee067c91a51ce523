// The P330's permanent managers, and the kinds of trap that each of them gets.
import type { Notification } from "@varbind/agent-kit";
import { configMib } from "@varbind/mib-defs/lannet";
import { type DeviceContext, field, flag, rowsOf } from "../../model/index.js";
import { trapNumber } from "./common.js";
import { masterSlot } from "./p330-stack.js";

/** The module numbers kinds of trap and defines no trap, so each kind's number is that of its trap. */
export const traps = {
  configurationChange: 1,
  fault: 2,
  threshold: 3,
  deenrollment: 4,
  softwareFault: 6,
  enrollment: 8,
  temperature: 14,
  powerSupply: 19,
  virtualNetworks: 22,
};

const offByDefault = [traps.temperature, traps.powerSupply, traps.virtualNetworks];

/** The agent's own switches, which hold for every manager. */
const agentSwitches = {
  [traps.configurationChange]: "chLntAgConfigChangeTraps",
  [traps.fault]: "chLntAgFaultTraps",
  [traps.threshold]: "chLntAgTrafficThreshTraps",
  [traps.deenrollment]: "chLntAgGroupEnrollDeenrollTraps",
  [traps.enrollment]: "chLntAgGroupEnrollDeenrollTraps",
  [traps.temperature]: "chLntAgTempThreshTraps",
} as const;

const managerSlots = 5;
const vacant = "0.0.0.0";

interface Manager {
  address: string;
  wantsTraps: boolean;
  /** By the trap's number. */
  wants: Record<string, boolean>;
}

const defaultWants = (): Manager["wants"] =>
  Object.fromEntries(Object.values(traps).map((number) => [number, !offByDefault.includes(number)]));

function isFor({ wantsTraps, wants }: Manager, trap: Notification): boolean {
  const number = trapNumber(trap);
  return wantsTraps && (number === undefined || wants[number]);
}

export function serveManagers(device: DeviceContext): void {
  const mib = device.mib(configMib);
  const factory: Manager = { address: vacant, wantsTraps: true, wants: defaultWants() };
  const managers = Array.from({ length: managerSlots }, (_, i) => device.saved(`manager ${i + 1}`, factory));

  device.watchEach(
    () => managers,
    ({ address }) => address === vacant,
    (manager, isVacant) => isVacant && Object.assign(manager, { wants: defaultWants() }),
  );
  device.sendTrapsTo((trap) =>
    managers.filter((manager) => isFor(manager, trap)).map(({ address }) => ({ address, community: "public" })),
  );
  device.filterTraps((trap) => {
    const name = agentSwitches[trapNumber(trap) ?? 0];
    return !name || mib.get(name, masterSlot) === "enabled";
  });
  mib.implement({
    chLntAgMaxNmbOfMngrs: managerSlots,
    chLntAgMaxTrapsNumber: traps.virtualNetworks,
    chLntAgPermMngrTable: rowsOf(managers, (manager, i) => ({
      chLntAgPermMngrId: i + 1,
      chLntAgPermMngrAddr: field(manager, "address"),
      chLntAgMngrTraps: flag(manager, "wantsTraps", "on", "off"),
    })),
    chLntAgTrapsTable: rowsOf(managers, ({ address, wants }, i) =>
      Object.keys(address === vacant ? {} : wants).map((number) => ({
        chLntAgPermMngrId: i + 1,
        chLntAgTrapsId: Number(number),
        chLntAgTrapsPermMngrId: i + 1,
        chLntAgTrapsEnableFlag: flag(wants, number, "enabled", "disabled"),
      })),
    ),
    chMgrTrapRepStatus: "on",
    chMgrContPerfRep: "off",
    chMgrMngmtState: "off",
  });
}
