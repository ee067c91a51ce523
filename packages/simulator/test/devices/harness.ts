import { createManualClock } from "@varbind/agent-kit";
import { createClient, createMemoryTransport, createReceiver } from "@varbind/agent-kit/client";
import { createTranslator, fromWire } from "@varbind/mib-defs";
import { rfc1213Mib } from "@varbind/mib-defs/standard";
import { createDevice, loadDevice } from "@varbind/simulator";
import { simulate } from "@varbind/simulator/node";
import { expect, onTestFinished } from "vitest";
import { netSnmp } from "../../../../test/support/processes.js";

export const mac = "00:00:1d:0a:0b:0c";
export const macOctets = Uint8Array.of(0, 0, 0x1d, 10, 11, 12);
/** `mac` as sub-identifiers. */
export const M = macOctets.join(".");

export const text = (octets) => new TextDecoder().decode(octets);

export function memoryStore() {
  const entries = new Map();
  const write = (changes) => {
    for (const [key, value] of changes) value === undefined ? entries.delete(key) : entries.set(key, value);
  };
  return { entries, write };
}

/**
 * Starts a device with a manual clock and no load, with a manager and a trap receiver on memory transports.
 * The test fails if the device reports an error.
 */
export async function start(source, options = {}) {
  const model = typeof source === "string" ? await loadDevice(source) : source;
  const names = createTranslator([...model.modules, rfc1213Mib]);
  const clock = createManualClock(Date.UTC(1996, 0, 1));
  const errors = [];
  let received = [];

  function receiverAt(target) {
    const onNotification = ({ oid, varbinds, community }) => {
      const values = varbinds.map(({ oid, value }) => {
        const syntax = names.lookup(oid)?.object?.syntax;
        return [names.formatOid(oid).replace(/.*::/, ""), syntax ? fromWire(syntax, value) : value];
      });
      const number = /\.0\.(\d+)$/.exec(oid)?.[1];
      const trap = number ? Number(number) : genericTraps[oid.at(-1)];
      received.push({
        trap,
        oid,
        to: `${community}@${target.address}:${target.port}`,
        values: Object.fromEntries(values),
      });
    };
    return createReceiver({ communities: ["public", "traps"], onNotification });
  }

  const device = createDevice(model, {
    communities: { public: "read", private: "write" },
    traps: [{ host: "127.0.0.1", port: 1162, version: "v1" }],
    transport: createMemoryTransport(receiverAt),
    clock,
    load: 0,
    onError: (error) => errors.push(error.message),
    ...options,
  });
  onTestFinished(async () => {
    await device.close();
    expect(errors).toEqual([]);
  });

  /** Another manager: `from` is its address. */
  const connect = ({ from = "127.0.0.1", ...peer } = {}) => {
    const transport = createMemoryTransport(device, { source: { address: from } });
    return createClient({ transport, mibs: names, community: "private", retries: 0, ...peer });
  };
  const client = connect();

  /** The traps that arrived since the last call: `{ trap, oid, to, values }`. */
  async function traps() {
    await new Promise((resolve) => setImmediate(resolve));
    const taken = received;
    received = [];
    return taken;
  }

  const startTraps = await traps();
  return {
    device,
    model,
    clock,
    client,
    connect,
    errors,
    startTraps,
    traps,
    trapNumbers: async () => (await traps()).map(({ trap }) => trap),
    get: (name) => client.getValue(name),
    getAll: (...list) => Promise.all(list.map((name) => client.getValue(name))),
    set: (values) => client.set(values),
    /** The error status of a SET, or undefined if it was accepted. */
    refusal: (values, version = "v2c") =>
      connect({ version })
        .set(values)
        .then(
          () => undefined,
          (error) => error.status ?? Promise.reject(error),
        ),
    /** The values under a name. */
    async column(name) {
      const values = [];
      for await (const { value } of client.walk(name)) values.push(value);
      return values;
    },
  };
}

const genericTraps = { 1: "coldStart", 2: "warmStart", 3: "linkDown", 4: "linkUp", 5: "authenticationFailure" };

/** Runs a device on UDP. `snmp("snmpset", "name.1", "i", "2")` gives what that tool of Net-SNMP prints. */
export async function startOnUdp(id, options = {}) {
  const device = await simulate(id, options);
  onTestFinished(() => device.close());
  const names = createTranslator([...(await loadDevice(id)).modules, rfc1213Mib]);
  async function snmp(tool, name, ...rest) {
    const target = `127.0.0.1:${device.port}`;
    const { stdout, stderr } = await netSnmp(tool, [
      "-v1",
      "-c",
      "private",
      "-t",
      "10",
      "-Oqv",
      target,
      names.resolve(name),
      ...rest,
    ]);
    return (stdout || stderr).trim();
  }
  return { device, snmp };
}
