import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { runCli, scratchFolder } from "../../../test/support/processes.js";

it("each command of mib has its own help", async () => {
  const { stdout } = await runCli(["mib", "generate", "--help"]);
  expect(stdout).toMatch(/^Usage: varbind mib generate .*--out/s);
  expect(stdout).not.toContain("--root");
});

it.each([
  ["mib genrate", 2, 'unknown command "genrate"'],
  ["mib generate IF-MIB --output x", 2, "Unknown option '--output'\nRun \"varbind mib generate --help\""],
  ["mib generate IF-MIB --out if-mib.js", 2, "a .json file"],
  ["mib lint IF-MIB --overlay no-such.json", 1, "[file-unreadable]"],
  ["get 127.0.0.1:9 acmeName.0", 1, "load its MIB with -m [unknown-name]"],
])("varbind %s says what to do", async (line, code, advice) => {
  expect(await runCli(line.split(" "))).toMatchObject({ code, stderr: expect.stringContaining(advice) });
});

it("an output that cannot be written has a code", async () => {
  const file = join(scratchFolder(), "taken");
  writeFileSync(file, "");
  const { code, stderr } = await runCli(["mib", "generate", "IF-MIB", "--out", file]);
  expect([code, stderr]).toEqual([1, expect.stringContaining("[file-unwritable]")]);
});
