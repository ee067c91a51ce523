import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { hasNetSnmp } from "../../../../test/support/environment.js";
import { runCli, scratchFolder, startCli, startDaemon, startScript } from "../../../../test/support/processes.js";
import { freeTcpPort, manager, socketPath, startSnmpd } from "./support.js";

const example = "examples/service-metrics";
const mibFile = `${example}/SERVICE-METRICS-MIB.mib`;
const objects = "1.3.6.1.4.1.32473.3.1";

function stoppedAfterTest(program) {
  onTestFinished(() => program.stop("SIGKILL"));
  return program;
}

test("the example's definitions are what its MIB generates", async () => {
  const { code, stdout, stderr } = await runCli(["mib", "generate", mibFile]);
  expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
  expect(readFileSync(`${example}/service-metrics-mib.generated.ts`, "utf8")).toBe(stdout);
});

describe.skipIf(!hasNetSnmp())("behind snmpd", () => {
  test("the example reports its traffic, takes a SET and sends a notification", async () => {
    const address = socketPath();
    const receiver = stoppedAfterTest(await startDaemon("snmptrapd", "disableAuthorization yes", { args: ["-X"] }));
    const configuration = readFileSync(`${example}/snmpd.conf`, "utf8")
      .replace(/^agentXSocket .*/m, `agentXSocket ${address}`)
      .replace(/^trap2sink \S+/m, `trap2sink 127.0.0.1:${receiver.port}`);
    // Checked first, so that a reworded file cannot send the test to the machine's own socket or trap port.
    expect(configuration.match(/^(agentXSocket|trap2sink) \S+/gm)).toEqual([
      `agentXSocket ${address}`,
      `trap2sink 127.0.0.1:${receiver.port}`,
    ]);
    const snmp = manager(stoppedAfterTest(await startDaemon("snmpd", configuration)).port);
    const service = stoppedAfterTest(startScript(`${example}/main.ts`, [address, "0"]));
    const [url] = await service.waitFor(/http:\S+(?=\n)/);
    await service.waitFor(/joined/);

    expect((await fetch(`${url}/health`)).status).toBe(200);
    expect(await snmp("snmpset", "-coperator", `${objects}.4.0`, "i", "2")).toMatchObject({ code: 0 });
    expect((await fetch(`${url}/health`)).status).toBe(503);
    await receiver.waitFor(/OID: \.1\.3\.6\.1\.4\.1\.32473\.3\.0\.1\t.*Counter32: 1/);

    const health = [...Buffer.from("/health")].join(".");
    const { stdout } = await snmp("snmpwalk", "-cmetrics", objects);
    expect(stdout.replaceAll(`.${objects}`, "").split("\n").slice(0, 8)).toEqual([
      expect.stringMatching(/^\.1\.0 = STRING: "v\d+/),
      expect.stringMatching(/^\.2\.0 = Timeticks: \([1-9]/),
      expect.stringMatching(/^\.3\.0 = Gauge32: [1-9]/),
      ".4.0 = INTEGER: 2",
      ".5.1.2.47 = Counter32: 0",
      `.5.1.2.${health} = Counter32: 2`,
      ".5.1.3.47 = Counter32: 0",
      `.5.1.3.${health} = Counter32: 1`,
    ]);
    expect(service.output.stderr).toBe("");
  });

  test("varbind serve --agentx waits for the master, serves what it does over UDP, and leaves on SIGTERM", async () => {
    const address = `tcp:127.0.0.1:${await freeTcpPort()}`;
    const subagent = stoppedAfterTest(startCli(["serve", mibFile, "--agentx", address]));
    const direct = stoppedAfterTest(startCli(["serve", mibFile, "--port", "0", "-c", "private"]));
    await subagent.waitFor(/waiting/);
    const { snmp } = await startSnmpd({ address });
    await subagent.waitFor(/joined/);
    const [, port] = await direct.waitFor(/udp:\/\/127\.0\.0\.1:(\d+)\n/);

    const walk = async (tools) => (await tools("snmpbulkwalk", objects)).stdout.match(/^.* = (?!No more).*/gm);
    const expected = await walk(manager(port));
    expect(expected).toHaveLength(10);
    expect(await walk(snmp)).toEqual(expected);
    expect(await subagent.stop()).toMatchObject({ code: 0 });
    expect((await snmp("snmpget", `${objects}.1.0`)).stdout).toContain("No Such Object");
  });

  test("varbind serve --agentx fails on a subtree that snmpd has, and names it", async () => {
    const { address } = await startSnmpd();
    const { code, stderr } = await runCli(["serve", "IF-MIB", "--agentx", address]);
    expect({ code, stderr }).toEqual({
      code: 1,
      stderr: expect.stringContaining("refused the subtree 1.3.6.1.2.1.2."),
    });
  });

  test("varbind serve --agentx replays a recording beside the host's own objects", async () => {
    const { snmp, address } = await startSnmpd({ lines: ["sysName the-host"] });
    const file = join(scratchFolder(), "device.snmprec");
    writeFileSync(file, `1.3.6.1.2.1.1.5.0|4|recorded\n1.3.6.1.2.1.4.1.0|2|1\n${objects}.1.0|4|recorded\n`);
    await stoppedAfterTest(startCli(["serve", file, "--agentx", address])).waitFor(/joined/);
    const { stdout } = await snmp("snmpget", "-Oqv", "1.3.6.1.2.1.1.5.0", `${objects}.1.0`);
    expect(stdout).toBe('"the-host"\n"recorded"\n');
  });
});
