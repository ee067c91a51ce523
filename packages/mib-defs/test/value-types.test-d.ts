import type { RowOf } from "@varbind/mib-defs";
import type { ifMib } from "@varbind/mib-defs/standard";
import { expectTypeOf, it } from "vitest";

it("a row that was read has its index, and columns that may be missing or unlabelled", () => {
  const rows: RowOf<typeof ifMib.objects.ifTable>[] = [];
  const [row] = rows.filter(({ ifAdminStatus }) => ifAdminStatus === "up");
  expectTypeOf(row.ifIndex).toEqualTypeOf<number>();
  expectTypeOf(row.ifPhysAddress).toEqualTypeOf<Uint8Array | undefined>();
  expectTypeOf(row.ifAdminStatus).toEqualTypeOf<"up" | "down" | "testing" | number | undefined>();
});
