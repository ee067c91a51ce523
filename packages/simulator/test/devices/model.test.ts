import { readFileSync } from "node:fs";
import { defineModule, rowStatus } from "@varbind/agent-kit";
import { createDevice, loadDevice } from "@varbind/simulator";
import {
  action,
  chassisEvents,
  count,
  createChassis,
  createTask,
  defineDevice,
  defineEvent,
  flag,
  keepRedundant,
  rowsOf,
  watchThresholds,
} from "@varbind/simulator/model";
import { simulate } from "@varbind/simulator/node";
import { expect, test } from "vitest";
import { runScript } from "../../../../test/support/processes.js";
import { memoryStore, start } from "./harness.js";

const root = "1.3.6.1.4.1.32473";
const integer = { type: "Integer" };
const column = (arcs, syntax = integer, access = "read-write") => ({ oid: `${root}.${arcs}`, syntax, access });
const scalar = (...definition) => ({ kind: "scalar", ...column(...definition) });
const table = (arc, index, columns) => ({
  kind: "table",
  oid: `${root}.${arc}`,
  index: [{ name: index, syntax: integer }],
  columns,
});
const onOff = { type: "Integer", labels: { on: 1, off: 2 } };

const boxMib = defineModule("BOX-MIB", {
  label: scalar(1, { type: "OctetString" }),
  gauge: { ...scalar(2), default: 0 },
  period: scalar(3),
  selfTest: scalar(4, onOff),
  isTesting: scalar(5, onOff, "read-only"),
  frames: scalar(6, { type: "Counter32" }, "read-only"),
  portTable: table(8, "port", { power: column("8.1.1", onOff), standby: column("8.1.2", onOff, "read-only") }),
  ruleTable: table(9, "id", {
    id: column("9.1.1", integer, "read-only"),
    level: column("9.1.2"),
    kept: column("9.1.3"),
    status: column("9.1.4", {
      type: "Integer",
      labels: { active: 1, notReady: 3, createAndGo: 4, createAndWait: 5, destroy: 6 },
    }),
  }),
});

/** A user's own device: `extend` adds what one test needs. */
function box(extend = () => {}, more = {}) {
  function boot(device) {
    const mib = device.mib(boxMib);
    const chassis = createChassis(device, { slots: 2, types: { card: { ports: 2 } }, cards: { 1: "card" } });
    const selfTest = createTask(device);
    mib.implement({
      period: 0,
      selfTest: action("off", "on", () => selfTest.start(1000, () => device.trap(root, 1))),
      isTesting: () => (selfTest.isRunning ? "on" : "off"),
      frames: count(chassis.ports, "frames"),
      portTable: rowsOf(chassis.ports, (port) => ({
        port: port.slot * 10 + port.number,
        power: flag(port, "enabled", "on", "off"),
        standby: port.standby ? "on" : "off",
      })),
      ruleTable: {
        rows: [{ id: 1, level: 1, status: "active", kept: 1 }],
        policy: rowStatus(),
        defaults: { level: undefined, kept: 1 },
        persist: ({ kept }) => kept === 1,
      },
    });
    extend({ device, mib, chassis });
    return { chassis };
  }
  return defineDevice({
    id: "box",
    description: "A box",
    objectId: root,
    modules: [boxMib],
    boot,
    events: chassisEvents(),
    ...more,
  });
}

test("state is volatile, saved or physical", async () => {
  const { device, set, getAll, trapNumbers } = await start(box());
  const state = () => getAll("frames.0", "period.0", "power.11", "power.21", "level.1", "level.2", "level.3");
  device.insertCard({ slot: 2 });
  device.traffic({ slot: 1, port: 2, frames: 5 });
  await set({ "period.0": 9, "power.11": "off", "status.1": "destroy", "status.2": "createAndGo", "level.2": 2 });
  await set({ "status.3": "createAndGo", "level.3": 3, "kept.3": 0 });
  expect(await state()).toEqual([5, 9, "off", "on", undefined, 2, 3]);
  device.restart({ kind: "warm" });
  expect(await state()).toEqual([0, 9, "off", "on", undefined, 2, undefined]);
  device.restart({ kind: "factory" });
  expect(await state()).toEqual([0, 0, "on", "on", 1, undefined, undefined]);
  expect(await trapNumbers()).toEqual(["warmStart", "coldStart"]);
});

test("the stored format of the first release is read, and a later one is refused", async () => {
  const state = memoryStore();
  state.write(Object.entries(JSON.parse(readFileSync(new URL("fixtures/settings-1.json", import.meta.url), "utf8"))));
  const { getAll } = await start(box(), { state });
  expect(await getAll("label.0", "power.12", "level.5")).toEqual([Uint8Array.of(0xc0, 0xff, 0xee), "off", 7]);
  state.write([["model/2/box/settings", "{}"]]);
  expect(() => createDevice(box(), { state })).toThrow(expect.objectContaining({ code: "state-too-new" }));
});

test("a SET that is refused has no effects", async () => {
  const refuseNine = ({ device }) =>
    device.validate(({ writes }) => (writes.some(({ value }) => value === 9) ? "genErr" : undefined));
  const { refusal, getAll } = await start(box(refuseNine));
  expect(await refusal({ "selfTest.0": "on", "power.11": "off", "period.0": 9 })).toBe("genErr");
  expect(await getAll("isTesting.0", "power.11")).toEqual(["off", "on"]);
});

test("a task ends by itself, unless the device restarts", async () => {
  const { device, clock, set, get, trapNumbers } = await start(box());
  await set({ "selfTest.0": "on" });
  expect(await get("isTesting.0")).toBe("on");
  clock.advance(1000);
  expect(await get("isTesting.0")).toBe("off");
  await set({ "selfTest.0": "on" });
  device.restart();
  clock.advance(1000);
  expect(await trapNumbers()).toEqual([1, "coldStart"]);
});

test("a repeating timer follows its setting, and traps can be filtered and given more destinations", async () => {
  const { clock, set, traps } = await start(
    box(({ device, mib }) => {
      const alsoTo = [{ address: "127.0.0.2", community: "traps" }];
      device.every(
        () => mib.get("period"),
        () => device.trap(root, 2, [], alsoTo),
      );
      device.filterTraps(() => mib.get("gauge") === 0);
    }),
  );
  await set({ "period.0": 100 });
  clock.advance(250);
  await set({ "period.0": 0 });
  clock.advance(1000);
  await set({ "period.0": 100, "gauge.0": 1 });
  clock.advance(1000);
  const destinations = ["public@127.0.0.1:1162", "traps@127.0.0.2:162"];
  expect((await traps()).map(({ to }) => to).sort()).toEqual(destinations.flatMap((to) => [to, to]));
});

const alarmOn =
  (arc, samples) =>
  ({ device }) =>
    watchThresholds(device, {
      alarms: () => [device],
      period: () => 1000,
      oid: () => `${root}.${arc}.0`,
      samples: () => samples,
      triggers: (_alarm, value) => value >= 80,
      recovers: (_alarm, value) => value <= 60,
      onTrigger: (_alarm, sample) => device.trap(root, 3, [sample]),
      onRecover: (_alarm, sample) => device.trap(root, 4, [sample]),
    });

test.each([
  ["a gauge, with hysteresis", 2, 1, [85, 70, 85, 50, 85], [3, 4, 3]],
  ["an average", 2, 2, [0, 100, 0, 100, 100], [3]],
  ["the change in a counter", 6, 1, [50, 50, 90, 90, 10], [3, 4]],
])("a threshold on %s", async (_name, arc, samples, values, expected) => {
  const { device, clock, set, trapNumbers } = await start(box(alarmOn(arc, samples)));
  for (const value of values) {
    await set({ "gauge.0": value });
    device.traffic({ slot: 1, port: 1, frames: value });
    clock.advance(1000);
  }
  expect(await trapNumbers()).toEqual(expected);
});

test.each([
  [false, ["on", "off"]],
  [true, ["off", "on"]],
])("a pair that reverts: %s", async (reverts, expected) => {
  const pair = ({ device, chassis }) =>
    keepRedundant(device, { groups: () => [chassis.ports()], reverts: () => reverts });
  const { device, getAll } = await start(box(pair));
  device.run("link-down 1 1");
  device.run("link-up port=1 1  # it is back");
  expect(await getAll("standby.11", "standby.12")).toEqual(expected);
});

test("a model can admit communities of its own", async () => {
  const { connect } = await start(
    box(undefined, { community: (_parts, name) => (name === "guest" ? "read" : undefined) }),
  );
  const guest = connect({ community: "guest" });
  expect(await guest.getValue("period.0")).toBe(0);
  await expect(guest.set({ "period.0": 1 })).rejects.toMatchObject({ code: expect.any(String) });
  await connect().set({ "period.0": 1 });
  expect(await guest.getValue("period.0")).toBe(1);
});

test("a fault in a timer is reported, and the device goes on", async () => {
  const { clock, errors, get } = await start(box(({ device }) => device.after(1, () => JSON.parse("{"))));
  clock.advance(1);
  expect(errors.splice(0)).toHaveLength(1);
  expect(await get("period.0")).toBe(0);
});

test.each([
  ["explode", "unknown-event", /no event "explode"/],
  ["constructor", "unknown-event", /no event/],
  ["link-down 2", "invalid-event", /No port; usage: link-down SLOT PORT/],
  ["link-down 2 3 4", "invalid-event", /Too many/],
  ["link-down 2 3 colour=red", "invalid-event", /Unexpected "colour"/],
  ["link-down 2 x", "invalid-event", /port must be a whole number/],
  ["link-down 4 1", "invalid-event", /Slot 4 is empty/],
  ["station 2 3 00:01", "invalid-event", /MAC address/],
  ["station 5 3 00:00:1d:00:00:01", "invalid-event", /no ethernet card/],
  ["insert-card 2", "invalid-event", /taken/],
  ["insert-card 9", "invalid-event", /1 to 8/],
  ["insert-card 4 emme", "invalid-event", /ethernet, token-ring/],
  ["remove-card 1", "invalid-event", /cannot be removed/],
])("the line %j is refused", async (line, code, message) => {
  const { device } = await start("cabletron-mmac");
  expect(() => device.run(line)).toThrow(expect.objectContaining({ code, message: expect.stringMatching(message) }));
});

test("help lists the events, and a closed device takes none", async () => {
  const { device } = await start(box());
  expect(device.run("help")).toMatch(/^traffic SLOT PORT FRAMES \[OCTETS\]$[\s\S]*^restart \[cold\|warm\|factory\]$/m);
  await device.close();
  expect(() => device.restart()).toThrow(expect.objectContaining({ code: "closed" }));
});

test("the members of a fleet have their own names and addresses", async () => {
  const members = await Promise.all([1, 2].map((member) => start("gandalf-hub", { member, system: { name: "hub" } })));
  const [first, second] = await Promise.all(members.map(({ getAll }) => getAll("sysName.0", "hubBasicID.0")));
  expect([first[0], second[0]]).toEqual(["hub-1", "hub-2"]);
  expect(first[1]).not.toEqual(second[1]);
});

test("mistakes in starting a device", async () => {
  await expect(loadDevice("toString")).rejects.toMatchObject({ code: "unknown-device" });
  const events = { close: defineEvent("", {}, () => {}) };
  expect(() => createDevice(box(undefined, { events }))).toThrow(/cannot be called close/);
  expect(() => createDevice(box(), { traps: [{}] })).toThrow(/need a transport/);
  await using first = await simulate(box());
  await expect(simulate(box(), { port: first.port })).rejects.toMatchObject({ code: "port-in-use" });
});

test("the example of a poller's test passes", async () => {
  expect(await runScript("examples/poller-test.ts")).toMatchObject({
    code: 0,
    stdout: "The poller found the dead port.\n",
  });
});
