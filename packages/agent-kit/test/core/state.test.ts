import {
  appendFileSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { createTable } from "@varbind/agent-kit";
import { openStateFile } from "@varbind/agent-kit/node";
import { describe, expect, it } from "vitest";
import { scratchFolder, startScript } from "../../../../test/support/processes.js";
import { harness, later, root, testMib, thrownBy } from "./support.js";

const newPath = () => join(scratchFolder(), "agent.state");
const factoryUser = () => ({ userId: 9, userName: "factory", userQuota: 1, userStatus: "active" });
const createUser = (id, name) => [
  [`.11.1.4.${id}`, 4],
  [`.11.1.2.${id}`, name],
];

/** Runs each step with a new agent on the same file, and gives the walk of one more. */
async function across(handlers, ...steps) {
  const path = newPath();
  let walked = "";
  for (const step of [...steps, async ({ walk }) => (walked = (await walk()).join(" "))]) {
    await using state = openStateFile(path);
    const implementation = handlers();
    const world = harness(implementation, { state });
    await step({ ...world, implementation, state });
    expect(world.errors).toEqual([]);
  }
  return walked;
}

describe("after a restart", () => {
  it("stored values are back, and handlers with their own storage only if they ask", async () => {
    const own = (persist) => ({
      held: "new",
      get() {
        return this.held;
      },
      set(value) {
        this.held = value;
      },
      persist,
    });
    const handlers = () => ({
      label: own(undefined),
      level: 1,
      power: { value: "on", persist: false },
      blob: own(true),
    });
    const walk = await across(handlers, ({ set }) => set([".2.0", "a"], [".3.0", 2], [".5.0", 2], [".7.0", "b"]));
    expect(walk).toBe(".2.0,new .3.0,2 .5.0,1 .7.0,b");
  });

  it("`set` hears of restored values, but a trigger is not pulled again", async () => {
    const heard = [];
    const hear = (value, { restoring }) => heard.push([value, restoring]);
    await across(
      () => ({ level: { value: 1, set: hear }, power: { value: "on", set: hear, trigger: true } }),
      ({ set }) => set([".3.0", 2], [".5.0", 2]),
    );
    expect(heard).toEqual([
      [2, false],
      ["off", false],
      [2, true],
    ]);
  });

  it("created rows are back and destroyed ones stay away", async () => {
    const handlers = () => ({ userTable: [factoryUser()] });
    const destroy =
      (id) =>
      ({ set }) =>
        set([`.11.1.4.${id}`, 6]);
    const create =
      (id) =>
      ({ set }) =>
        set(...createUser(id, "u"));
    expect(await across(handlers, create(1), create(2), destroy(1), destroy(9))).toBe(
      ".11.1.2.2,u .11.1.3.2,10 .11.1.4.2,1",
    );
    expect(await across(handlers, destroy(9), create(9))).toBe(".11.1.2.9,u .11.1.3.9,10 .11.1.4.9,1");
    expect(await across(handlers, destroy(9), create(9), destroy(9))).toBe("");
  });

  it("a row chooses its own lifetime", async () => {
    const handlers = () => ({ userTable: { rows: [], persist: ({ userQuota }) => userQuota > 10 } });
    const walk = await across(handlers, async ({ set }) => {
      await set(...createUser(1, "kept"), ...createUser(2, "lost"), ...createUser(3, "dropped"), [".11.1.3.3", 11]);
      await set([".11.1.3.1", 11], [".11.1.3.3", 1]);
    });
    expect(walk).toBe(".11.1.2.1,kept .11.1.3.1,11 .11.1.4.1,1");
  });

  it("rows that the program deleted stay away, in a cascade too", async () => {
    const handlers = () => {
      const users = createTable(testMib.objects.userTable);
      return { userTable: users, level: { value: 0, set: (userId) => users.delete({ userId }), persist: false } };
    };
    const walk = await across(handlers, async ({ set, implementation, state }) => {
      await set(...createUser(1, "a"), ...createUser(2, "b"));
      implementation.userTable.delete({ userId: 1 });
      await set([".3.0", 2]);
      expect(state.entries.size).toBe(0);
    });
    expect(walk).toBe(".3.0,0");
  });

  it("a row that the program inserts later gets its written values", async () => {
    const handlers = () => ({ portTable: createTable(testMib.objects.portTable) });
    const insert = ({ implementation }) => implementation.portTable.insert({ id: 1, name: "factory" });
    const write = (world) => insert(world) && world.set([".10.1.2.1", "written"]);
    expect(await across(handlers, write, (world) => expect(insert(world).name).toBe("written"))).toBe("");
  });

  it("a mounted subtree and a table that is not stored are told", async () => {
    const told = [];
    const handlers = () => ({
      userTable: {
        rows: () => later([]),
        persist: true,
        set: ({ action, values }) => told.push([action, values.userName]),
      },
    });
    const mount = ({ agent }) =>
      agent.mount("1.3.9", { get() {}, next() {}, persist: true, set: ({ value }) => told.push(value) });
    const values = [
      { type: "Counter64", value: 5n },
      { type: "IpAddress", value: "192.0.2.1" },
      { type: "Null", value: null },
    ];
    const write = (world) =>
      mount(world) && world.set(...createUser(1, "u"), ...values.map((value, i) => [`1.3.9.${i}`, value]));
    await across(handlers, write, (world) => mount(world) && world.set());
    expect(told.slice(4, 8)).toEqual([["create", "u"], 5n, "192.0.2.1", null]);
  });

  it("a table that hangs while it is restored does not block SETs for ever", async () => {
    await using state = openStateFile(newPath());
    state.write(new Map([[`value//${root}.10.1.2.1`, "OctetString 61"]]));
    const { set, clock, errors } = harness({ level: 1, portTable: { rows: () => new Promise(() => {}) } }, { state });
    clock.advance(5000);
    expect([await set([".3.0", 2]), errors[0].code]).toEqual(["noError", "handler-timeout"]);
  });

  it("a value of another type is reported and kept", async () => {
    await using state = openStateFile(newPath());
    state.write(new Map([[`value//${root}.3.0`, "OctetString 61"]]));
    const { get, errors } = harness({ level: 1 }, { state });
    expect([await get(".3.0"), errors[0].code, state.entries.size]).toEqual([1, "state-mismatch", 1]);
  });
});

describe("a state file", () => {
  async function written() {
    const path = newPath();
    await using state = openStateFile(path);
    for (const key of ["a", "b"]) state.write(new Map([[key, "1"]]));
    return path;
  }

  it("of format 1 opens whole", async () => {
    const path = newPath();
    copyFileSync("packages/agent-kit/test/fixtures/format-1.state", path);
    await using state = openStateFile(path);
    const { agent, walk } = harness({ label: "", level: 0, userTable: [factoryUser()] }, { state, system: {} });
    expect((await walk()).slice(0, 5).join(" ")).toBe(".2.0,é .3.0,42 .11.1.2.1,ann .11.1.3.1,10 .11.1.4.1,1");
    expect(agent.system.location).toBe("attic");
  });

  it.each([
    ["a changed record", (text) => text.replace('"a"', '"c"'), "state-damaged", 2],
    ["a changed last record", (text) => text.replace('"b"', '"c"'), "state-damaged", 3],
    ["a lost last record", (text) => text.replace(/.*\n$/, ""), "state-damaged", 3],
    ["a changed header", (text) => text.replace(" 0000", " 0001"), "state-damaged", 1],
    ["nothing", () => "", "state-damaged", 1],
    ["a later format", (text) => text.replace("state 1", "state 2"), "state-too-new", undefined],
  ])("with %s is refused by name and left untouched", async (_, spoil, code, line) => {
    const path = await written();
    const spoiled = spoil(readFileSync(path, "utf8"));
    writeFileSync(path, spoiled);
    const error = thrownBy(() => openStateFile(path));
    expect([error.code, error.file, error.line]).toEqual([code, path, line]);
    expect([readFileSync(path, "utf8"), readdirSync(dirname(path))]).toEqual([spoiled, ["agent.state"]]);
  });

  it("ignores a write that was cut short", async () => {
    const path = await written();
    appendFileSync(path, '0123456789abcdef [["half of a long record');
    await using state = openStateFile(path);
    state.write(new Map([["c", "1"]]));
    await state.close();
    await using again = openStateFile(path);
    expect([...again.entries.keys()]).toEqual(["a", "b", "c"]);
  });

  it("is private, opens once, and needs its folder", async () => {
    const path = newPath();
    await using _ = openStateFile(path);
    expect(statSync(path).mode & 0o077).toBe(0);
    expect(thrownBy(() => openStateFile(path))).toMatchObject({ code: "state-in-use", file: path });
    expect(thrownBy(() => openStateFile(join(path, "..", "missing", "file"))).code).toBe("state-io");
  });

  it("does not grow without end", async () => {
    const path = newPath();
    await using state = openStateFile(path);
    for (let i = 0; i < 60; i++) state.write(new Map([["key", String(i).padEnd(10_000)]]));
    await state.close();
    expect(statSync(path).size).toBeLessThan(120_000);
    await using again = openStateFile(path);
    expect(again.entries.get("key").trim()).toBe("59");
  });

  it("fails the SET when it cannot be written, and recovers", async () => {
    const path = newPath();
    await using state = openStateFile(path);
    const { set, get, errors } = harness({ level: 1, label: "" }, { state });
    await set([".2.0", "kept"]);
    rmSync(path);
    mkdirSync(path);
    expect([await set([".3.0", 2]), await get(".3.0"), errors[0].code]).toEqual(["commitFailed@1", 1, "state-io"]);
    rmSync(path, { recursive: true });
    expect([await set([".3.0", 3]), existsSync(path)]).toEqual(["noError", true]);
    await state.close();
    expect(await set([".3.0", 4])).toBe("commitFailed@1");
    await using again = openStateFile(path);
    expect(again.entries.size).toBe(2);
  });

  it("is held against other processes until a kill, which loses no acknowledged write", async () => {
    const path = newPath();
    for (let round = 0; round < 5; round++) {
      const writer = startScript("packages/agent-kit/test/core/endless-writer.ts", [path]);
      await writer.waitFor(/(\d+\n){5}/);
      expect(thrownBy(() => openStateFile(path)).code).toBe("state-in-use");
      const acknowledged = Number((await writer.stop("SIGKILL")).stdout.trim().split("\n").at(-1));
      await using state = openStateFile(path);
      const { get } = harness({ label: "", blob: "" }, { state });
      expect(Number(await get(".2.0")) - acknowledged).toBeOneOf([0, 1]);
      expect(await get(".7.0")).toBe(await get(".2.0"));
    }
  });
});
