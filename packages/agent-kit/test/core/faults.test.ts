import { defineModule, RefusalError } from "@varbind/agent-kit";
import { describe, expect, it } from "vitest";
import { datagram, harness, integer, later, root, summary, testMib, thrownBy } from "./support.js";

const never = () => new Promise(() => {});
const throws = (thrown) => () => {
  throw thrown;
};

describe("a faulty handler", () => {
  it.each([
    ["throws", "level", throws(new Error("broken")), "handler-failed"],
    ["throws what is no Error", "level", throws(undefined), "handler-failed"],
    ["rejects", "level", () => Promise.reject(new Error("broken")), "handler-failed"],
    ["gives a string for a number", "level", () => "3", "invalid-value"],
    ["gives a fraction", "level", () => 1.5, "invalid-value"],
    ["gives null", "level", () => later(null), "invalid-value"],
    ["gives an unknown label", "power", () => "standby", "invalid-value"],
    ["gives a number for a string", "label", () => 3, "invalid-value"],
    ["is an object of no known form", "label", { text: "x" }, "invalid-value"],
  ])("that %s gives genErr and an event that names it", async (_, name, handler, code) => {
    const { ask, get, errors } = harness({ count: 1, [name]: handler });
    const oid = `${testMib.objects[name].oid}.0`;
    expect(await ask("get", [".1.0", oid])).toMatchObject({ status: "genErr", index: 2 });
    expect(await ask("getNext", [".1.0"], { version: "v1" })).toMatchObject({ status: "genErr", index: 1 });
    expect(errors).toHaveLength(2);
    for (const error of errors)
      expect(error).toMatchObject({ code, oid, message: expect.stringMatching(`^${name}: `) });
    expect(await get(".1.0")).toBe(1);
  });

  it("that hangs times out, and its late answer calls no further handler", async () => {
    let release = () => {};
    let calls = 0;
    const count = () => new Promise((resolve) => (release = () => resolve(1)));
    const { ask, clock, errors } = harness({ count, level: () => calls++ });
    const reply = ask("get", [".1.0", ".3.0"]);
    clock.advance(5000);
    expect(await reply).toMatchObject({ status: "genErr", index: 1 });
    release();
    await later();
    expect([errors[0].code, errors[0].oid, calls]).toEqual(["handler-timeout", `${root}.1.0`, 0]);
  });

  it("that answers just as its time runs out gives genErr", async () => {
    const world = harness({ count: () => new Promise((resolve) => world.clock.schedule(4999, () => resolve(1))) });
    const reply = world.ask("get", [".1.0"]);
    world.clock.advance(5000);
    expect(await reply).toMatchObject({ status: "genErr", index: 1 });
  });

  it("that hangs in a SET is timed out and undone, and frees the next SET", async () => {
    const { set, get, clock } = harness({
      level: 1,
      label: { get: () => "", set: never },
      power: { value: "on", validate: never },
    });
    const replies = [set([".3.0", 2], [".2.0", "x"]), set([".3.0", 3])];
    clock.advance(5000);
    expect(await Promise.all(replies)).toEqual(["commitFailed@2", "genErr@1"]);
    const checking = set([".5.0", 2]);
    clock.advance(5000);
    expect([await checking, await get(".3.0"), await set([".3.0", 4])]).toEqual(["genErr@1", 1, "noError"]);
  });

  it("that validates with what is no status is a fault", async () => {
    const { set, errors } = harness({
      level: { value: 1, validate: () => false },
      power: { value: "on", validate: () => "noError" },
    });
    expect([await set([".3.0", 2]), await set([".5.0", 2]), errors.length]).toEqual(["genErr@1", "genErr@1", 2]);
  });

  it("does not stop the agent through a listener that throws", async () => {
    const { agent, set, errors } = harness({ level: 1 });
    agent.on("error", throws(new Error("again")));
    agent.on("set", () => Promise.reject(new Error("audit")));
    expect(await set([".3.0", 2])).toBe("noError");
    await later();
    expect(errors.map(({ message }) => message)).toEqual(['A listener for "set": audit']);
  });
});

it("refuses requests past the limit of those waiting, and still serves those that need not wait", async () => {
  const { ask, set, get, clock, errors } = harness({ count: never, level: 1 }, { limits: { maxWaiting: 2 } });
  const waiting = [ask("get", [".1.0"]), ask("get", [".1.0"])];
  expect((await ask("get", [".1.0"])).status).toBe("genErr");
  expect([await set([".3.0", 2]), await get(".3.0")]).toEqual(["resourceUnavailable@1", 1]);
  expect(errors.map(({ code }) => code)).toEqual(["too-many-requests", "too-many-requests"]);
  clock.advance(5000);
  await Promise.all(waiting);
  expect(await set([".3.0", 2])).toBe("noError");
});

it("lets a handler ask its own agent", async () => {
  const world = harness({ count: 4, level: () => summary(world.agent.handle(datagram("get", [".1.0"]))).values[0][1] });
  expect((await world.ask("get", [".1.0", ".3.0", ".1.0"])).values.join(" ")).toBe(".1.0,4 .3.0,4 .1.0,4");
});

describe("a search that never lets a timer run", () => {
  /** Each look takes a millisecond that no timer sees, and the rows end long after the time limit. */
  function slowRows(give) {
    let time = 0;
    const clock = { now: () => time, schedule: () => () => {} };
    const next = (after) => give(++time < 50_000 ? { id: (after?.id ?? 0) + 1 } : undefined);
    return { clock, portTable: { get() {}, next }, elapsed: () => time };
  }

  it.each([
    ["at once", (row) => row],
    ["by a promise", async (row) => row],
  ])("stops in time among holes that come %s", async (_, give) => {
    const { clock, portTable, elapsed } = slowRows(give);
    const { ask, errors } = harness({ portTable }, { clock });
    expect(await ask("getNext", [".10"])).toMatchObject({ status: "genErr", index: 1 });
    expect([errors[0].code, elapsed() < 5500]).toEqual(["handler-timeout", true]);
  });

  it("stops in time on its way to part of an index", async () => {
    const { clock, portTable, elapsed } = slowRows((row) => row && { ...row, slot: 1 });
    const { agent, ask } = harness(undefined, { clock });
    const table = { ...testMib.objects.portTable, index: ["id", "slot"].map((name) => ({ name, syntax: integer })) };
    agent.implement(defineModule("SLOTS", { table }), { table: portTable });
    expect([(await ask("getNext", [".10.1.2.99999"])).status, elapsed() < 5500]).toEqual(["genErr", true]);
  });
});

describe("a property's own setter", () => {
  function throwingAt(refused, error) {
    let held = 1;
    const handlers = { label: "old", power: "on" };
    const set = (value) => {
      if (value === refused) throw error;
      held = value;
    };
    return Object.defineProperty(handlers, "level", { get: () => held, set });
  }

  it("is blamed at its own varbind, and may refuse", async () => {
    const broken = harness(throwingAt(2, new Error("broken")));
    expect(await broken.set([".2.0", "new"], [".3.0", 2])).toBe("commitFailed@2");
    expect([await broken.get(".2.0"), broken.errors[0].message]).toEqual(["old", "level: broken"]);
    const refusing = harness(throwingAt(2, new RefusalError("wrongValue")));
    expect([await refusing.set([".2.0", "new"], [".3.0", 2]), refusing.errors]).toEqual(["wrongValue@2", []]);
  });

  it("that fails to go back gives undoFailed, and the rest is still undone", async () => {
    const handlers = throwingAt(1, new Error("stuck"));
    handlers.power = { value: "on", set: throws(new Error("broken")) };
    const { set, get } = harness(handlers);
    expect([await set([".2.0", "new"], [".3.0", 2], [".5.0", 2]), await get(".2.0")]).toEqual(["undoFailed@0", "old"]);
  });
});

it("does not undo a mount's new instance by writing an exception to it", async () => {
  const { agent, set } = harness({ level: { value: 1, set: throws(new Error("broken")) } });
  const written = [];
  const get = () => ({ type: "NoSuchObject", value: null });
  agent.mount("1.3.9", { get, next() {}, set: ({ type }) => written.push(type) });
  expect([await set(["1.3.9.1", 5], [".3.0", 2]), written]).toEqual(["undoFailed@0", ["Integer"]]);
});

it("reports a communities function that gives malformed rights", async () => {
  const { ask, errors } = harness({ level: 1 }, { communities: () => ({ access: "read", from: ["nowhere"] }) });
  expect([await ask("get", [".3.0"]), errors[0]?.code]).toEqual([undefined, "invalid-option"]);
});

it.each([{ maxMessageSize: 65_508 }, { maxWaiting: 0.5 }])("refuses the limit %j", (limits) => {
  expect(thrownBy(() => harness(undefined, { limits })).code).toBe("invalid-option");
});
