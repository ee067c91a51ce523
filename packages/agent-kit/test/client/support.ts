import { createAgent, createManualClock, createUsm, defineModule } from "@varbind/agent-kit";
import { createClient, createMemoryTransport } from "@varbind/agent-kit/client";
import { nodeCrypto } from "@varbind/agent-kit/node";
import { createCredentials, decodeV3Message, encodeV3Message } from "@varbind/snmp-pdu/usm";

export const root = "1.3.6.1.4.1.99999";
const text = { type: "OctetString", text: true } as const;
const onOff = { type: "Integer", labels: { on: 1, off: 2 } } as const;
const index = [
  { name: "slot", syntax: { type: "Integer" } },
  { name: "portName", syntax: text },
] as const;

export const hubMib = defineModule("HUB-MIB", {
  hub: { kind: "node", oid: root },
  label: { kind: "scalar", oid: `${root}.1`, syntax: text, access: "read-write" },
  limit: { kind: "scalar", oid: `${root}.2`, syntax: { type: "Gauge32", range: [[0, 99]] }, access: "read-write" },
  portTable: {
    kind: "table",
    oid: `${root}.3`,
    entry: { name: "portEntry", oid: `${root}.3.1` },
    index,
    columns: {
      power: { oid: `${root}.3.1.3`, syntax: onOff, access: "read-write" },
      frames: { oid: `${root}.3.1.4`, syntax: { type: "Counter32" }, access: "read-only" },
      octets: { oid: `${root}.3.1.5`, syntax: { type: "Counter64" }, access: "read-only" },
    },
  },
  portDown: {
    kind: "notification",
    oid: `${root}.0.7`,
    objects: [{ name: "power", oid: `${root}.3.1.3`, syntax: onOff, index }],
  },
});

export const secrets = { auth: "sha256", authPassword: "auth-secret", priv: "aes128", privPassword: "priv-secret" };
export const alice = { name: "alice", ...secrets };

export const authProtocols = ["md5", "sha1", "sha224", "sha256", "sha384", "sha512"];
export const privProtocols = ["none", "des", "aes128", "aes192", "aes256", "aes192c", "aes256c"];

/** A user for each of the 42 pairs of protocols, and one with neither. */
export const everyUser = [
  { name: "plain" },
  ...authProtocols.flatMap((auth) =>
    privProtocols.map((priv) => ({
      name: `${auth}-${priv}`,
      auth,
      authPassword: secrets.authPassword,
      ...(priv !== "none" && { priv, privPassword: secrets.privPassword }),
    })),
  ),
];

const netSnmpName = (protocol) =>
  protocol
    .toUpperCase()
    .replace(/^SHA1$/, "SHA")
    .replace(/^(SHA|AES)(\d+)/, "$1-$2")
    .replace(/(\d)C$/, "$1-C");

export function netSnmpFlags({ name, auth, authPassword, priv, privPassword }) {
  return [
    ...["-v3", "-u", name, "-l", priv ? "authPriv" : auth ? "authNoPriv" : "noAuthNoPriv"],
    ...(auth ? ["-a", netSnmpName(auth), "-A", authPassword] : []),
    ...(priv ? ["-x", netSnmpName(priv), "-X", privPassword] : []),
  ];
}

export function createUserLine({ name, auth, authPassword, priv, privPassword }, engineId = "") {
  const words = [auth && `${netSnmpName(auth)} ${authPassword}`, priv && `${netSnmpName(priv)} ${privPassword}`];
  return ["createUser", engineId && `-e 0x${engineId}`, name, ...words].filter(Boolean).join(" ");
}

/** An agent with a label, a limit and three ports, which alice and the community "public" may write. */
export function createHub({
  users = { alice: { ...secrets, access: "write" } },
  engineId = undefined,
  ...options
} = {}) {
  const clock = createManualClock();
  const v3 = createUsm({ crypto: nodeCrypto, users, engineId });
  const agent = createAgent({ communities: { public: "write" }, v3, clock, ...options });
  const held = { label: "hub", limit: 5 };
  const ports = [
    { slot: 1, portName: "b", power: "on", frames: 10, octets: 1n << 40n },
    { slot: 1, portName: "aa", power: "off", octets: 0n },
    { slot: 10, portName: "a", power: "on", frames: 30, octets: 3n },
  ];
  const stored = (name) => ({ get: () => held[name], set: (value) => Object.assign(held, { [name]: value }) });
  agent.implement(hubMib, { label: stored("label"), limit: stored("limit"), portTable: { rows: () => ports } });
  return { agent, clock, held, ports };
}

/** A client in memory, with the datagrams that it sent. `peer` is a responder or its `handle`. */
export function clientOf(peer, options = {}) {
  const sent = [];
  const handle = (datagram, source) => {
    sent.push(datagram);
    return typeof peer === "function" ? peer(datagram, source) : peer.handle(datagram, source);
  };
  const transport = createMemoryTransport({ handle });
  const clock = createManualClock();
  return {
    sent,
    clock,
    transport,
    client: createClient({ transport, clock, crypto: nodeCrypto, mibs: [hubMib], ...options }),
  };
}

export const settle = () => new Promise((resolve) => setImmediate(resolve));

/** Moves a clock on, a second at a time, until a promise settles. Gives its value or its error. */
export async function outcome(promise, clock) {
  let ended = false;
  const result = promise.catch((error) => error);
  result.then(() => {
    ended = true;
  });
  for (await settle(); !ended; await settle()) clock.advance(1000);
  return result;
}

export async function collect(iterable) {
  const all = [];
  for await (const item of iterable) all.push(item);
  return all;
}

const keysOf = (user) => (header) => createCredentials(user, nodeCrypto).localize(header.engineId);
export const unseal = (datagram, user = alice) => decodeV3Message(datagram, { keys: keysOf(user) });
export const seal = (message, user = alice) => encodeV3Message(message, keysOf(user)(message));

export function memoryState(entries = new Map()) {
  return {
    entries,
    write(changes) {
      for (const [key, value] of changes) entries.set(key, value);
    },
  };
}
