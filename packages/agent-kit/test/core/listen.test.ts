import { createSocket } from "node:dgram";
import { once } from "node:events";
import { networkInterfaces } from "node:os";
import { listen } from "@varbind/agent-kit/node";
import snmp from "net-snmp";
import { describe, expect, it } from "vitest";
import { datagram, harness, later, root, summary } from "./support.js";

const hasIpv6 = Object.values(networkInterfaces())
  .flat()
  .some(({ address }) => address === "::1");

async function exchange(server, ...datagrams) {
  const socket = createSocket(server.address.includes(":") ? "udp6" : "udp4");
  for (const bytes of datagrams) socket.send(bytes, server.port, server.address);
  const [reply] = await once(socket, "message").finally(() => socket.close());
  return summary(reply).values[0][1];
}

describe("listen", () => {
  it("binds loopback by default, and goes on after a bad datagram", async () => {
    await using server = await listen(harness({ label: ({ source }) => later(source.address) }).agent, { port: 0 });
    expect(server.url).toBe(`udp://127.0.0.1:${server.port}`);
    expect(await exchange(server, new Uint8Array(), Uint8Array.of(0x30, 0x80), datagram("get", [".2.0"]))).toBe(
      "127.0.0.1",
    );
  });

  it.skipIf(!hasIpv6)("serves IPv6", async () => {
    await using server = await listen(harness({ label: ({ source }) => source.address }).agent, {
      port: 0,
      host: "::1",
    });
    expect([server.url, await exchange(server, datagram("get", [".2.0"]))]).toEqual([
      `udp://[::1]:${server.port}`,
      "::1",
    ]);
  });

  it("names a port in use or out of range, and frees its port on close", async () => {
    const { agent } = harness();
    const first = await listen(agent, { port: 0, host: "localhost" });
    const same = { port: first.port, host: first.address };
    await expect(listen(agent, same)).rejects.toMatchObject({
      code: "port-in-use",
      message: expect.stringContaining(first.url),
    });
    await expect(listen(agent, { port: 70_000 })).rejects.toMatchObject({ code: "invalid-option" });
    await Promise.all([first.close(), first.close()]);
    await (await listen(agent, same)).close();
  });

  it("reports a reply that cannot be sent, and drops one that is ready only after close", async () => {
    const errors = [];
    const replies = [() => "not bytes".length, () => server.close().then(() => Uint8Array.of(1))];
    const server = await listen(
      { handle: () => replies.shift()() },
      { port: 0, onError: ({ code }) => errors.push(code) },
    );
    const socket = createSocket("udp4");
    for (const _ of [1, 2]) socket.send("x", server.port, server.address);
    await expect.poll(() => replies.length).toBe(0);
    await server.close();
    await later(socket.close());
    expect(errors).toEqual(["socket-failed"]);
  });

  it("answers the npm package net-snmp", async () => {
    await using server = await listen(harness({ level: 1, portTable: [{ id: 3, name: "c", frames: 9 }] }).agent, {
      port: 0,
    });
    const session = snmp.createSession(server.address, "private", { port: server.port, version: snmp.Version2c });
    const call = (method, ...args) =>
      new Promise((resolve, reject) =>
        session[method](...args, (error, result) => (error ? reject(error) : resolve(result))),
      );
    await call("set", [{ oid: `${root}.3.0`, type: snmp.ObjectType.Integer, value: 8 }]);
    expect((await call("get", [`${root}.3.0`]))[0].value).toBe(8);
    expect(await call("table", `${root}.10`, 20)).toEqual({ 3: { 2: Buffer.from("c"), 3: 9 } });
    session.close();
  });
});
