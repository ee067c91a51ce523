// What the three 3Com devices share.
import type { AgentRequest, ColumnValues, Refusal, RowRule } from "@varbind/agent-kit";
import type { TableDefinition } from "@varbind/mib-defs";
import { rfc1213Mib } from "@varbind/mib-defs/standard";
import type { DeviceContext } from "../../model/index.js";

export const a3Com = "1.3.6.1.4.1.43";
export const macPrefix = "08:00:4e";
export const noAddress = "0.0.0.0";

/** A row policy that, with each write, also sets the columns that follow from it. */
export function amending<T extends TableDefinition>(
  policy: (table: T) => RowRule,
  amend: (values: ColumnValues<T>, current: ColumnValues<T>) => ColumnValues<T>,
): (table: T) => RowRule {
  return (table) => {
    const rule = policy(table);
    return (proposal) => {
      const decision = rule(proposal);
      if (typeof decision === "string" || "status" in decision) return decision;
      const { values, current } = proposal as Record<"values" | "current", ColumnValues<T>>;
      return { ...decision, values: amend(values, current) };
    };
  };
}

/** A refusal if `isWrong`, for a `validate`. */
export function refuseIf(isWrong: boolean, refusal: Refusal = "wrongValue"): Refusal | undefined {
  return isWrong ? refusal : undefined;
}

/** The IPv4 address that a request came from, or 0.0.0.0 if it has none. */
export function senderOf({ source }: AgentRequest): string {
  return /^(?:::ffff:)?(\d+\.\d+\.\d+\.\d+)$/i.exec(source?.address ?? "")?.[1] ?? noAddress;
}

export function isUnder(oid: string, root: string): boolean {
  return `${oid}.`.startsWith(`${root}.`);
}

/** Serves ipAddrTable, with the address that the device booted with. */
export function serveAddress(device: DeviceContext, address: string, mask: string, broadcastBit: number = 1): void {
  device.mib(rfc1213Mib).implement({
    ipAddrTable: {
      persist: false,
      rows: [
        {
          ipAdEntAddr: address,
          ipAdEntIfIndex: 1,
          ipAdEntNetMask: mask,
          ipAdEntBcastAddr: broadcastBit,
          ipAdEntReasmMaxSize: 4096,
        },
      ],
    },
  });
}
