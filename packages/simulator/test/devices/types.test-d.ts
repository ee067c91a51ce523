import { repeaterMib } from "@varbind/mib-defs/cabletron";
import {
  action,
  chassisEvents,
  createChassis,
  type DeviceContext,
  defineDevice,
  flag,
  rowsOf,
} from "@varbind/simulator/model";
import { simulate } from "@varbind/simulator/node";
import { expectTypeOf, test } from "vitest";

test("events are typed methods", async () => {
  const hub = await simulate("cabletron-mmac");
  hub.errors({ slot: 2, port: 3, count: 1, kind: "crc" });
  // @ts-expect-error: there is no such kind.
  hub.errors({ slot: 2, port: 3, count: 1, kind: "cosmic" });
  // @ts-expect-error: the port is missing.
  hub.linkDown({ slot: 2 });
  // @ts-expect-error: this device has no bridge.
  hub.bridgeStation({ port: 1, address: "" });
});

test("declarations are checked against the module", () => {
  const mib = ({} as DeviceContext).mib(repeaterMib);
  expectTypeOf(mib.get("rptrPortMgmtAdminState", 1, 2)).toEqualTypeOf<"disable" | "enable">();
  // @ts-expect-error: a misspelt label.
  mib.implement({ rptrMgmtPortsEnable: action("noEnable", "enabel", () => {}) });
  // @ts-expect-error: a read-only object.
  mib.implement({ rptrMgmtPortsOn: flag({ on: true }, "on", 1, 0) });
  // @ts-expect-error: a misspelt ending.
  mib.prefixed("rptrPktStats", { Pakets: 0 });
  // @ts-expect-error: a row without its index.
  mib.implement({ rptrPortGrpMgmtTable: rowsOf([1], () => ({ rptrPortGrpMgmtName: "" })) });
});

test("a model's events need what its boot returns", async () => {
  const identity = { id: "own", description: "", objectId: "0.0", modules: [] };
  const own = defineDevice({
    ...identity,
    boot: (device) => ({ chassis: createChassis(device, { slots: 1, types: { card: { ports: 1 } }, cards: {} }) }),
    events: chassisEvents(),
  });
  (await simulate(own)).insertCard({ slot: 1 });
  defineDevice({ ...identity, boot() {}, events: {} });
  // @ts-expect-error: there is no chassis.
  defineDevice({ ...identity, boot: () => ({}), events: chassisEvents() });
});
