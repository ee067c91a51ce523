import { toHex } from "@varbind/snmp-pdu";
import { type Cell, command } from "../../model/index.js";

/** The two objects through which managers change a list that they cannot write to. */
export interface ListCommands<Address> {
  readonly add: Cell<Address>;
  readonly remove: Cell<Address>;
}

const spell = (address: string | Uint8Array): string => (typeof address === "string" ? address : toHex(address));

/** Both read `blank`. Adding a listed address does nothing; a full list, or removing an unlisted one, is refused. */
export function listCommands<Address extends string | Uint8Array>(
  holder: { addresses: Address[] },
  blank: Address,
  capacity: number,
): ListCommands<Address> {
  const isListed = (address: Address): boolean => holder.addresses.map(spell).includes(spell(address));
  return {
    add: command(
      blank,
      (address: Address) => {
        if (!isListed(address) && holder.addresses.length < capacity) holder.addresses.push(address);
      },
      (address) => {
        if (typeof address !== "string" && address.length !== blank.length) return "wrongLength";
        if (spell(address) === spell(blank)) return "wrongValue";
        return isListed(address) || holder.addresses.length < capacity ? undefined : "inconsistentValue";
      },
    ),
    remove: command(
      blank,
      (address: Address) => {
        holder.addresses = holder.addresses.filter((listed) => spell(listed) !== spell(address));
      },
      (address) => (isListed(address) ? undefined : "inconsistentValue"),
    ),
  };
}
