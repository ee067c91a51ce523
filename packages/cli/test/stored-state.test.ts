import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { runCli, scratchFolder, startCli } from "../../../test/support/processes.js";

it("a state file of format 1 gives a fleet back its engines, written values and device settings", async () => {
  const state = join(scratchFolder(), "fleet.state");
  copyFileSync("packages/cli/test/fixtures/fleet-format-1.state", state);
  const user = ["-u", "admin", "-A", "auth-phrase"];
  const fleet = startCli(["serve", "cabletron-mmac", "--count", "2", "--port", "0", "--state", state, ...user]);
  onTestFinished(() => fleet.stop());
  const [, second] = await fleet.waitFor(/listening on .*\nlistening on udp:\/\/(\S+)/);
  const names = [
    "snmpEngineID.0",
    "snmpEngineBoots.0",
    "sysLocation.0",
    "rptrMgmtName.0",
    "rptrPortMgmtAdminState.3.2",
  ];
  const { stdout } = await runCli(["get", "--json", ...user, second, ...names]);
  const hex = (text) => Buffer.from(text).toString("hex");
  const values = stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line)[2]);
  expect(values).toEqual(["8000000005d9a1fce188341280eefba970", "2", hex("attic"), hex("second"), "1"]);
});
