import { VarbindError } from "@varbind/ber";
import { expect, test } from "vitest";
import { runCampaign, targetNames } from "../fuzz/campaign.js";
import { runScript } from "./support/processes.js";

test.each(targetNames())("a short seeded campaign on %s finds nothing", async (name) => {
  const { code, stdout } = await runScript("fuzz/main.ts", [
    "--target",
    name,
    "--seed",
    "1",
    "--inputs",
    "1000",
    "--minutes",
    "0.05",
  ]);
  // A target that accepts nothing is failing in its own set-up, and tests nothing.
  expect(stdout).toMatch(/ inputs, [1-9][\d,]* accepted, nothing found/);
  expect(code).toBe(0);
});

test("a planted fault is found and shrunk, the same way each time", async () => {
  const target = {
    seeds: () => [new Uint8Array(40).fill(1)],
    run(input) {
      throw input.includes(0x84) ? new TypeError("planted") : new VarbindError("refused", "Refused");
    },
  };
  const outcome = await runCampaign(target, { seed: 5, inputs: 10_000 });
  expect(outcome.finding).toEqual({ input: Uint8Array.of(0x84), error: new TypeError("planted") });
  expect(await runCampaign(target, { seed: 5, inputs: 10_000 })).toEqual(outcome);
});
