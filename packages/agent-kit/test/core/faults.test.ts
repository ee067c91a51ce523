import { describe, expect, it } from "vitest";
import { datagram, harness, later, root, summary, testMib } from "./support.js";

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
