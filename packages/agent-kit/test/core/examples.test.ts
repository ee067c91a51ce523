import { connect } from "@varbind/agent-kit/node";
import { repeaterMib } from "@varbind/mib-defs/cabletron";
import { expect, it, onTestFinished } from "vitest";
import { startScript } from "../../../../test/support/processes.js";

async function clientOf(example, mibs = []) {
  const program = startScript(example, ["0"]);
  onTestFinished(() => program.stop());
  const [, port] = await program.waitFor(/listening on udp:\/\/127.0.0.1:(\d+)/);
  return connect({ host: "127.0.0.1", port: Number(port), community: "private", mibs });
}

it("the hub example answers and can be renamed", async () => {
  await using client = await clientOf("examples/hub.ts", [repeaterMib]);
  await client.set({ "rptrMgmtName.0": "attic" });
  expect([await client.getValue("rptrMgmtName.0"), await client.getValue("rptrMgmtPortCount.0")]).toEqual(["attic", 2]);
  const rows = await client.table(repeaterMib.objects.rptrPortMgmtTable);
  expect(rows.map((row) => row.rptrPortMgmtAdminState)).toEqual(["enable", "disable"]);
});

it("the async example is read and written through its data source", async () => {
  await using client = await clientOf("examples/async-source.ts");
  const root = "1.3.6.1.4.1.32473.2";
  const setState = (id, value) => client.set([{ oid: `${root}.2.1.3.${id}`, type: "Integer", value }]);
  await setState(12, 1);
  await expect(setState(7, 2)).rejects.toMatchObject({ status: "inconsistentValue" });
  const values = [];
  for await (const { value } of client.walk(root))
    values.push(value instanceof Uint8Array ? Buffer.from(value).toString() : value);
  expect(values).toEqual([2, "backup", "billing", 1, 1]);
});
