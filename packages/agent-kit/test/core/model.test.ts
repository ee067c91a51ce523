// Random request sequences against the plainest possible agent: a list that is sorted for every question.
import { createTable } from "@varbind/agent-kit";
import fc from "fast-check";
import { expect, it } from "vitest";
import { harness, later, root, testMib } from "./support.js";

const arcsOf = (oid) => oid.split(".").slice(1).map(Number);

function compare(a, b) {
  const differing = a.findIndex((arc, i) => arc !== b[i]);
  return differing < 0 || differing >= b.length ? a.length - b.length : a[differing] - b[differing];
}

/** RFC 3415: the longest matching family decides, then the greatest. */
function isVisible(families, oid) {
  if (families.length === 0) return true;
  const numbers = (family) => family.pattern.map((arc) => (arc === "*" ? 0 : arc));
  const matching = families.filter(({ pattern }) =>
    pattern.every((arc, i) => i < arcsOf(oid).length && (arc === "*" || arc === arcsOf(oid)[i])),
  );
  matching.sort(
    (a, b) => b.pattern.length - a.pattern.length || compare(numbers(b), numbers(a)) || a.included - b.included,
  );
  return matching[0]?.included ?? false;
}

class Model {
  level = 0;
  ports = new Map();
  users = new Map();

  constructor(families) {
    this.families = families;
  }

  list() {
    const cells = [[".3.0", this.level]];
    for (const [id, { name, frames }] of this.ports) cells.push([`.10.1.2.${id}`, name], [`.10.1.3.${id}`, frames]);
    for (const [id, name] of this.users)
      cells.push([`.11.1.2.${id}`, name], [`.11.1.3.${id}`, 10], [`.11.1.4.${id}`, 1]);
    const visible = cells.filter(([oid, value]) => value !== undefined && isVisible(this.families, oid));
    return visible.sort(([a], [b]) => compare(arcsOf(a), arcsOf(b)));
  }

  next(oid) {
    return this.list().find(([other]) => compare(arcsOf(other), arcsOf(oid)) > 0) ?? [oid, "EndOfMibView"];
  }
}

const id = fc.integer({ min: 1, max: 6 });
const near = fc.constantFrom([3], [10], [10, 1, 2], [10, 1, 3], [11, 1], [11, 1, 2], [11, 1, 4], [12]);
const tail = fc.array(fc.oneof({ arbitrary: fc.nat(7), weight: 9 }, fc.constant(2 ** 32 - 1)), { maxLength: 2 });
const arcs = fc.tuple(near, tail).map((parts) => parts.flat());
const oids = fc.array(
  arcs.map((list) => `.${list.join(".")}`),
  { minLength: 1, maxLength: 4 },
);
const family = fc.record({
  pattern: fc.tuple(arcs, fc.nat(6)).map(([list, wild]) => list.map((arc, i) => (i === wild ? "*" : arc))),
  included: fc.boolean(),
});
const command = (label, input, run) =>
  input.map((value) => ({
    check: () => true,
    run: (model, real) => run(value, model, real),
    toString: () => `${label} ${JSON.stringify(value)}`,
  }));

const commands = [
  command("get", oids, async (asked, model, { ask }) => {
    const cells = new Map(model.list());
    const { values } = await ask("get", asked);
    expect(values.map(([oid, value]) => [oid, /^NoSuch/.test(value) ? undefined : value])).toEqual(
      asked.map((oid) => [oid, cells.get(oid)]),
    );
  }),
  command("getNext", oids, async (asked, model, { ask }) => {
    expect((await ask("getNext", asked)).values).toEqual(asked.map((oid) => model.next(oid)));
  }),
  command(
    "getBulk",
    fc.tuple(oids, fc.nat(3), fc.nat(8)),
    async ([asked, nonRepeaters, maxRepetitions], model, { ask }) => {
      const expected = asked.slice(0, nonRepeaters).map((oid) => model.next(oid));
      let row = asked.slice(nonRepeaters).map((oid) => [oid]);
      for (let i = 0; i < maxRepetitions && !row.every(([, value]) => value === "EndOfMibView"); i++) {
        row = row.map(([oid]) => model.next(oid));
        expected.push(...row);
      }
      expect((await ask("getBulk", asked, { nonRepeaters, maxRepetitions })).values).toEqual(expected);
    },
  ),
  command(
    "port",
    fc.record({ id, name: fc.constantFrom("a", undefined), frames: fc.constantFrom(1, undefined) }),
    (row, model, { ports, clock }) => {
      if (model.ports.delete(row.id)) ports.delete(row);
      else model.ports.set(row.id, ports.insert({ ...row }));
      // A walk over rows from a function keeps them until it pauses.
      clock.advance(6000);
    },
  ),
  command(
    "set",
    fc.tuple(id, fc.boolean(), fc.integer({ min: 90, max: 105 })),
    async ([user, create, level], model, { set }) => {
      const row = create
        ? [
            [`.11.1.4.${user}`, 4],
            [`.11.1.2.${user}`, "u"],
          ]
        : [[`.11.1.4.${user}`, 6]];
      const varbinds = [...row, [".3.0", level]];
      const succeeds =
        level <= 100 && !(create && model.users.has(user)) && varbinds.every(([oid]) => isVisible(model.families, oid));
      expect((await set(...varbinds)) === "noError").toBe(succeeds);
      if (!succeeds) return;
      model.level = level;
      if (create) model.users.set(user, "u");
      else model.users.delete(user);
    },
  ),
];

const tableKinds = {
  stored: (ports) => ports,
  callback: (ports) => ({ rows: () => later([...ports].reverse()) }),
  cursor: (ports) => ({
    get: (index) => ports.get(index),
    next: async (after) => [...ports].find(({ id }) => id > (after?.id ?? 0)),
  }),
};

it.each(Object.keys(tableKinds))("agrees with a sorted list, with a %s table", async (kind) => {
  const families = fc.oneof(
    fc.constant([]),
    fc.array(family, { maxLength: 4 }),
    fc.array(family, { maxLength: 4 }).map((list) => [...list, { pattern: [], included: true }]),
  );
  const property = fc.asyncProperty(families, fc.commands(commands, { size: "+1" }), async (families, sequence) => {
    const subtrees = (included) =>
      families.filter((each) => each.included === included).map(({ pattern }) => [root, ...pattern].join("."));
    const view = families.length > 0 ? { include: subtrees(true), exclude: subtrees(false) } : undefined;
    const ports = createTable(testMib.objects.portTable);
    const real = harness(
      { level: 0, portTable: tableKinds[kind](ports), userTable: [] },
      { communities: { private: { access: "write", view } } },
    );
    await fc.asyncModelRun(() => ({ model: new Model(families), real: { ...real, ports } }), sequence);
    expect(real.errors).toEqual([]);
  });
  await fc.assert(property, { seed: 4, numRuns: 150 });
});
