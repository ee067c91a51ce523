// Master and standby ports. A port that names itself as its partner has none.
import { type CardPort, type Cell, type Chassis, type DeviceContext, field, keepRedundant } from "../../model/index.js";
import type { Report } from "./hub-administration.js";

type Role = "master" | "standby";
type Place = Record<"slot" | "number", number>;

export interface Pairs {
  roleOf(port: CardPort): Role | "nonRedundant";
  stateOf(port: CardPort): "enabled" | "disabled" | `${Role}${"Ready" | "Active" | "Faulty" | "Disabled"}`;
  partnerCell(port: CardPort, part: keyof Place): Cell<number>;
}

export function createPairs(device: DeviceContext, chassis: Chassis, report: Report): Pairs {
  const partnerOf = ({ id, slot, number }: CardPort): Place => device.saved(`partner of ${id}`, { slot, number });
  let pairs: CardPort[][] = [];
  const pairOf = (port: CardPort): CardPort[] | undefined => pairs.find((pair) => pair.includes(port));

  /** The card and port arrive one by one, so a partner that is missing or taken is no error: it makes no pair. */
  function findPairs(): CardPort[][] {
    pairs = [];
    for (const master of chassis.ports()) {
      const standby = chassis.find(partnerOf(master).slot, partnerOf(master).number);
      if (standby && standby !== master && !pairOf(master) && !pairOf(standby)) pairs.push([master, standby]);
    }
    return pairs;
  }

  function roleOf(port: CardPort): Role | "nonRedundant" {
    const pair = pairOf(port);
    if (!pair) return "nonRedundant";
    return pair[0] === port ? "master" : "standby";
  }

  keepRedundant(device, { groups: findPairs });
  device.watchEach(
    chassis.ports,
    (port) => port.linked,
    (port, linked) => {
      if (!linked && pairOf(port))
        report("gPortFailure", "major", `Link failed on card ${port.slot} port ${port.number}`);
    },
  );
  return {
    roleOf,
    stateOf(port): ReturnType<Pairs["stateOf"]> {
      const role = roleOf(port);
      if (role === "nonRedundant") return port.enabled ? "enabled" : "disabled";
      if (!port.enabled) return `${role}Disabled`;
      if (!port.isHealthy) return `${role}Faulty`;
      return port.standby ? `${role}Ready` : `${role}Active`;
    },
    partnerCell(port, part): Cell<number> {
      const master = roleOf(port) === "standby" ? pairOf(port)?.[0] : undefined;
      // A standby port shows its master, and the pair can only be changed there.
      return master ? field({ [part]: master[part] }, part, () => "inconsistentValue") : field(partnerOf(port), part);
    },
  };
}
