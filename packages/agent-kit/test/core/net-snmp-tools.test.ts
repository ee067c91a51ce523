import { join } from "node:path";
import { createNotifier } from "@varbind/agent-kit";
import { createUdpTransport, listen, openStateFile } from "@varbind/agent-kit/node";
import { describe, expect, it, onTestFinished } from "vitest";
import { hasNetSnmp } from "../../../../test/support/environment.js";
import { netSnmp, scratchFolder, startDaemon } from "../../../../test/support/processes.js";
import { full, harness, later, root, testMib } from "./support.js";

/** `tool("snmpget -v1", ".1.0")` gives all that the tool printed, with OIDs shortened and lines joined by "|". */
async function serve(implementation, options = {}) {
  const world = harness(implementation, { clock: undefined, ...options });
  const server = await listen(world.agent, { port: 0 });
  onTestFinished(() => server.close());
  async function tool(command, words) {
    const [name, ...flags] = command.split(" ");
    const given = ["-v2c", "-c", "private", "-On", "-r0", "-t10", ...flags, `127.0.0.1:${server.port}`];
    const { stdout, stderr } = await netSnmp(name, [...given, ...words.split(" ").map(full)]);
    const lines = (stdout + stderr).split("\n").filter((line) => line && !line.startsWith("Created directory"));
    return lines.join("|").replaceAll(`.${root}`, "");
  }
  return { ...world, tool };
}

const ports = () => [
  { id: 2, name: "b" },
  { id: 1, name: "a", frames: 2 ** 32 + 1 },
];

describe.skipIf(!hasNetSnmp())("Net-SNMP's tools", () => {
  it("see the exceptions of v2c and their v1 mapping", async () => {
    const { tool } = await serve({ count: 1, big: 2n ** 63n, power: "off" });
    expect(await tool("snmpget", ".4.0 .1.1 .2.0")).toMatch(
      /^.4.0 = Counter64: 9223372036854775808\|.1.1 = No Such Instance.*\|.2.0 = No Such Object/,
    );
    expect(await tool("snmpget -v1 -Cf", ".1.0 .4.0")).toMatch(/noSuchName.*Failed object: .4.0/);
    expect(await tool("snmpgetnext -v1", ".1.0")).toBe(".5.0 = INTEGER: 2");
    expect(await tool("snmpgetnext", ".5.0")).toMatch(/^.5.0 = No more variables/);
    expect(await tool("snmpgetnext -v1", ".5.0")).toMatch(/noSuchName/);
  });

  it.each([
    ["stored", ports()],
    ["callback", { rows: () => later(ports()) }],
    ["cursor", { get() {}, next: (after) => later(ports().findLast(({ id }) => id > (after?.id ?? 0))) }],
  ])("read a sparse %s table in bulk", async (_, portTable) => {
    const { tool } = await serve({ count: 7, portTable });
    expect(await tool("snmpbulkget -Cn1 -Cr3", ".1 .10")).toBe(
      '.1.0 = Counter32: 7|.10.1.2.1 = STRING: "a"|.10.1.2.2 = STRING: "b"|.10.1.3.1 = Counter32: 1',
    );
  });

  it("get tooBig, and a trimmed GETBULK", async () => {
    const portTable = Array.from({ length: 100 }, (_, i) => ({ id: i + 1, name: "p" }));
    const { tool } = await serve({ blob: "x".repeat(400), portTable }, { limits: { maxMessageSize: 600 } });
    expect(await tool("snmpget", ".7.0 .7.0")).toMatch(/tooBig/);
    expect((await tool("snmpbulkget -Cr100", ".10")).split("|")).toHaveLength(29);
  });

  it("are told why a SET fails, and see it change nothing", async () => {
    const stuck = { get: () => "on", set: () => Promise.reject(new Error("stuck")) };
    const { tool } = await serve({ count: 1, level: 1, label: "", power: stuck, userTable: [] });
    for (const [varbind, status] of [
      [".1.0 i 1", "notWritable"],
      [".2.0 i 1", "wrongType"],
      [".2.0 s 12345678901234567", "wrongLength"],
      [".5.0 i 3", "wrongValue"],
      [".2.1 s x", "noCreation"],
      [".11.1.2.1 s x", "inconsistentName"],
      [".11.1.4.1 i 4", "inconsistentValue"],
      [".5.0 i 2", "commitFailed"],
    ]) {
      expect(await tool("snmpset", `.3.0 i 2 ${varbind}`)).toMatch(
        new RegExp(`${status}.*Failed object: ${varbind.split(" ")[0]}$`),
      );
    }
    expect(await tool("snmpset -v1", ".3.0 i 101")).toMatch(/badValue/);
    expect(await tool("snmpset -c public", ".3.0 i 2")).toMatch(/noAccess/);
    expect(await tool("snmpget", ".3.0")).toBe(".3.0 = INTEGER: 1");
  });

  it("create and destroy rows, which a new agent has from the state file", async () => {
    const path = join(scratchFolder(), "state");
    const first = openStateFile(path);
    const { tool } = await serve({ userTable: [] }, { state: first });
    for (const words of [
      ".11.1.4.1 i 4 .11.1.2.1 s ann",
      ".11.1.4.2 i 5 .11.1.4.3 i 5",
      ".11.1.2.2 s bob",
      ".11.1.4.3 i 6",
    ])
      await tool("snmpset", words);
    await first.close();
    await using state = openStateFile(path);
    const again = await serve({ userTable: [] }, { state });
    expect(
      await again.tool("snmptable -Os -m packages/agent-kit/test/fixtures/TEST-MIB.mib -CH -Ci -Cf ,", ".11"),
    ).toBe('1,"ann",10,1|2,"bob",10,2');
  });

  it("get genErr from a handler that throws, hangs or gives a wrong type", async () => {
    const handlers = { count: () => JSON.parse(""), label: () => new Promise(() => {}), level: () => "x", power: "on" };
    const { tool, errors } = await serve(handlers, { limits: { handlerTimeout: 50 } });
    for (const oid of [".1.0", ".2.0", ".3.0"])
      expect(await tool("snmpget -Cf", `.5.0 ${oid}`)).toMatch(new RegExp(`genError.*Failed object: ${oid}$`));
    expect(errors.map(({ code }) => code)).toEqual(["handler-failed", "handler-timeout", "invalid-value"]);
  });

  it("see only their view and context, from their networks, and are counted", async () => {
    const communities = {
      private: "write",
      row: { access: "read", view: { include: [`${root}.10.1.*.1`] } },
      lab: { access: "read", context: "lab" },
      far: { access: "read", from: ["192.0.2.0/24"] },
    };
    const { agent, tool } = await serve({ count: 1, portTable: ports() }, { communities, system: {} });
    agent.implement(testMib, { count: 2 }, { context: "lab" });
    expect(await tool("snmpbulkget -c row -Cr2", "1.3")).toBe('.10.1.2.1 = STRING: "a"|.10.1.3.1 = Counter32: 1');
    expect(await tool("snmpgetnext -c lab", "1.3")).toBe(".1.0 = Counter32: 2");
    expect(await tool("snmpget -c far -t0.1", ".1.0")).toMatch(/Timeout/);
    expect(await tool("snmpget -Oqv", "1.3.6.1.2.1.11.1.0 1.3.6.1.2.1.11.4.0")).toBe("4|1");
  });

  it("receive coldStart, a typed notification and authenticationFailure", async () => {
    const daemon = await startDaemon("snmptrapd", "authCommunity log public");
    onTestFinished(() => daemon.stop());
    const { agent, tool } = await serve({}, { authenticationTraps: true });
    await using transport = createUdpTransport();
    await using _ = createNotifier(agent, {
      transport,
      targets: [{ host: "127.0.0.1", port: daemon.port, community: "public" }],
    });
    await agent.notify(testMib, "portDown", { id: 3, name: "c", power: "off" });
    await tool("snmpget -c wrong -t0.1", ".1.0");
    await daemon.waitFor(/OID: \.1\.3\.6\.1\.6\.3\.1\.1\.5\.5/);
    expect(daemon.output.stdout).toContain("OID: .1.3.6.1.6.3.1.1.5.1");
    expect(daemon.output.stdout).toContain(
      `OID: .${root}.0.1\t.${root}.10.1.2.3 = STRING: "c"\t.${root}.5.0 = INTEGER: 2`,
    );
  });
});
