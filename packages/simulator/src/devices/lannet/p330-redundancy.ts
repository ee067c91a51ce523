// Pairs of a main and a secondary port, which a P330 keeps in two tables of the same shape.
import { createTable, entryStatus, type RowsHandler, type StoredTable } from "@varbind/agent-kit";
import type { TableDefinition, Value } from "@varbind/mib-defs";
import { configMib } from "@varbind/mib-defs/lannet";
import { type CardPort, type DeviceContext, field, flag, keepRedundant, within } from "../../model/index.js";
import type { Stack } from "./p330-stack.js";

type Prefix = "softRedundancy" | "fastRedundancy";
type Link = Record<string, Value | undefined>;

const ends = ["GroupId1", "PortId1", "GroupId2", "PortId2"];

export function serveRedundancy(device: DeviceContext, stack: Stack): void {
  const settings = device.saved("redundancy", { isEnabled: true, switchBackInterval: 0 });
  const tables: Record<Prefix, StoredTable<TableDefinition, Link>> = {
    softRedundancy: createTable<TableDefinition, Link>(configMib.objects.softRedundancyTable),
    fastRedundancy: createTable<TableDefinition, Link>(configMib.objects.fastRedundancyTable),
  };
  const healthySince = new WeakMap<CardPort, number>();

  /** The ports of a link that are in the stack just now, the main one first. */
  function portsOf(prefix: Prefix, link: Link): CardPort[] {
    const [slot1, port1, slot2, port2] = ends.map((end) => Number(link[prefix + end]));
    return [stack.find(slot1, port1), stack.find(slot2, port2)].filter((port) => port !== undefined);
  }

  function pairsIn(prefix: Prefix, except?: object): CardPort[][] {
    const links = [...tables[prefix]].filter((link) => link !== except && link[`${prefix}Status`] === "valid");
    return links.map((link) => portsOf(prefix, link));
  }

  function handler(prefix: Prefix, maxLinks: number, name: (id: Value) => string): RowsHandler {
    const required = ends.map((end) => prefix + end);
    return {
      rows: tables[prefix],
      policy: entryStatus({ required, locked: required }),
      defaults: (index) => ({
        ...Object.fromEntries(required.map((column) => [column, undefined])),
        [`${prefix}Name`]: name(index[`${prefix}Id`]),
      }),
      validate({ index, row, previous, values }) {
        if (Number(index[`${prefix}Id`]) > maxLinks) return "noCreation";
        if (values[`${prefix}Status`] !== "valid") return undefined;
        const taken = [...pairsIn("softRedundancy", row), ...pairsIn("fastRedundancy", row)].flat();
        const free = portsOf(prefix, { ...previous, ...values }).filter((port) => !taken.includes(port));
        return new Set(free).size === 2 ? undefined : "inconsistentValue";
      },
    };
  }

  /** An interval of 0 means never, and 1 at once. */
  function switchesBack([main]: readonly CardPort[]): boolean {
    const { switchBackInterval } = settings;
    const healthyFor = device.now() - (healthySince.get(main) ?? -Infinity);
    return switchBackInterval === 1 || (switchBackInterval > 0 && healthyFor >= switchBackInterval);
  }

  device.watchEach(
    stack.ports,
    (port) => port.isHealthy,
    (port) => {
      healthySince.set(port, device.now());
      // The pairs are looked at again after any timer.
      if (port.standby && settings.switchBackInterval > 1) device.after(settings.switchBackInterval, () => {});
    },
  );
  keepRedundant(device, {
    groups: () => [...pairsIn("fastRedundancy"), ...(settings.isEnabled ? pairsIn("softRedundancy") : [])],
    reverts: switchesBack,
  });
  device.mib(configMib).implement({
    softRedundancyGlobalStatus: flag(settings, "isEnabled", "enable", "disable"),
    softRedundancySwitchBackInterval: field(settings, "switchBackInterval", within(0)),
  });
  // The names of these tables' columns are put together above, so the compiler cannot check them.
  device.mib(configMib).implement({
    softRedundancyTable: handler("softRedundancy", 255, (id) => `link ${id}`),
    fastRedundancyTable: handler("fastRedundancy", 1, () => "fast"),
  } as never);
}
