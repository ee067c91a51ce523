import type { Client } from "@varbind/agent-kit/client";
import { ifMib } from "@varbind/mib-defs/standard";
import type { Varbind } from "@varbind/snmp-pdu";
import { expectTypeOf, it } from "vitest";

declare const client: Client;

it("gives one varbind for one name, and a list for a list", async () => {
  expectTypeOf(await client.get("sysName.0")).toEqualTypeOf<Varbind>();
  expectTypeOf(await client.getNext(["sysName"])).toEqualTypeOf<Varbind[]>();
});

it("types a table's rows and columns from its definition", async () => {
  const [row] = await client.table(ifMib.objects.ifTable, { columns: ["ifDescr"] });
  expectTypeOf(row.ifIndex).toEqualTypeOf<number>();
  expectTypeOf(row.ifDescr).toEqualTypeOf<string | undefined>();
  expectTypeOf(row.ifAdminStatus).toEqualTypeOf<"up" | "down" | "testing" | number | undefined>();
  // @ts-expect-error: ifName is in ifXTable.
  await client.table(ifMib.objects.ifTable, { columns: ["ifName"] });
});
