import { createAgent, createManualClock, defineModule } from "@varbind/agent-kit";
import { decodeMessage, encodeMessage, errorStatuses } from "@varbind/snmp-pdu";

export const root = "1.3.6.1.4.1.99999";
export const integer = { type: "Integer" } as const;
export const text = { type: "OctetString", text: true, size: [[0, 16]] } as const;
export const rowStatusSyntax = {
  type: "Integer",
  labels: { active: 1, notInService: 2, notReady: 3, createAndGo: 4, createAndWait: 5, destroy: 6 },
} as const;
const id = { name: "id", syntax: { type: "Integer", range: [[1, 1000]] } } as const;
const onOff = { type: "Integer", labels: { on: 1, off: 2 } } as const;

export const testMib = defineModule("TEST-MIB", {
  count: { kind: "scalar", oid: `${root}.1`, syntax: { type: "Counter32" }, access: "read-only" },
  label: { kind: "scalar", oid: `${root}.2`, syntax: text, access: "read-write" },
  level: { kind: "scalar", oid: `${root}.3`, syntax: { type: "Integer", range: [[0, 100]] }, access: "read-write" },
  big: { kind: "scalar", oid: `${root}.4`, syntax: { type: "Counter64" }, access: "read-only" },
  power: { kind: "scalar", oid: `${root}.5`, syntax: onOff, access: "read-write" },
  secret: { kind: "scalar", oid: `${root}.6`, syntax: text, access: "write-only" },
  blob: { kind: "scalar", oid: `${root}.7`, syntax: { type: "OctetString" }, access: "read-write" },
  portTable: {
    kind: "table",
    oid: `${root}.10`,
    entry: { name: "portEntry", oid: `${root}.10.1` },
    index: [id],
    columns: {
      id: { oid: `${root}.10.1.1`, syntax: id.syntax, access: "not-accessible" },
      name: { oid: `${root}.10.1.2`, syntax: text, access: "read-write" },
      frames: { oid: `${root}.10.1.3`, syntax: { type: "Counter32" }, access: "read-only" },
    },
  },
  userTable: {
    kind: "table",
    oid: `${root}.11`,
    entry: { name: "userEntry", oid: `${root}.11.1` },
    index: [{ name: "userId", syntax: id.syntax }],
    columns: {
      userName: { oid: `${root}.11.1.2`, syntax: text, access: "read-create" },
      userQuota: { oid: `${root}.11.1.3`, syntax: integer, access: "read-create", default: 10 },
      userStatus: { oid: `${root}.11.1.4`, syntax: rowStatusSyntax, access: "read-create" },
    },
  },
  portDown: {
    kind: "notification",
    oid: `${root}.0.1`,
    objects: [
      { name: "name", oid: `${root}.10.1.2`, syntax: text, index: [id] },
      { name: "power", oid: `${root}.5`, syntax: onOff },
    ],
  },
});

/** OIDs that start with a dot are under the test MIB's root. */
export const full = (oid) => (oid.startsWith(".") ? root + oid : oid);
const short = (oid) => (oid.startsWith(`${root}.`) ? oid.slice(root.length) : oid);

/** A number is an Integer, a string is an OctetString, and anything else is `{ type, value }`. */
function typed(value) {
  if (typeof value === "object") return value;
  return { type: typeof value === "number" ? "Integer" : "OctetString", value };
}

export function datagram(type, varbinds, { version = "v2c", community = "private", ...fields } = {}) {
  const pdu = { type, requestId: 7, errorStatus: 0, errorIndex: 0, ...fields };
  pdu.varbinds = varbinds.map((item) =>
    Array.isArray(item) ? { oid: full(item[0]), ...typed(item[1]) } : { oid: full(item), type: "Null", value: null },
  );
  return encodeMessage({ version, community, pdu });
}

/** A response as `{ status, index, values: [[oid, value]] }`, with strings as text and exceptions by name. */
export function summary(reply) {
  if (!reply) return undefined;
  const { errorStatus, errorIndex, varbinds } = decodeMessage(reply).pdu;
  const shown = ({ type, value }) => (value instanceof Uint8Array ? Buffer.from(value).toString() : (value ?? type));
  return {
    status: errorStatuses[errorStatus],
    index: errorIndex,
    values: varbinds.map((varbind) => [short(varbind.oid), shown(varbind)]),
  };
}

/** An agent on a manual clock, with ways to ask it and the errors that it raised. */
export function harness(implementation = undefined, options = {}) {
  const clock = createManualClock();
  const agent = createAgent({ communities: { public: "read", private: "write" }, system: false, clock, ...options });
  const errors = [];
  agent.on("error", (error) => errors.push(error));
  if (implementation) agent.implement(testMib, implementation);
  const ask = async (type, varbinds, { source = { address: "127.0.0.1", port: 5000 }, ...rest } = {}) =>
    summary(await agent.handle(datagram(type, varbinds, rest), source));
  return {
    agent,
    clock,
    errors,
    ask,
    get: async (oid, rest = {}) => (await ask("get", [oid], rest)).values[0][1],
    /** "noError", or "status@index". */
    async set(...varbinds) {
      const { status, index } = await ask("set", varbinds);
      return status === "noError" ? status : `${status}@${index}`;
    },
    async walk(from = root, rest = {}) {
      const found = [];
      for (let oid = from; found.length < 100_000; ) {
        const { status, values } = await ask("getNext", [oid], rest);
        if (status !== "noError" || values[0][1] === "EndOfMibView") break;
        found.push(values[0]);
        oid = values[0][0];
      }
      return found;
    },
  };
}

export const later = (value) => new Promise((resolve) => setImmediate(resolve, value));

export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error("Nothing was thrown");
}
