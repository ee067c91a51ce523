import { compileMibs } from "@varbind/mib-compiler";
import { compileMibFiles } from "@varbind/mib-compiler/node";
import { ifMib } from "@varbind/mib-defs/standard";
import { createBlueprint, createDevice, loadDevice } from "@varbind/simulator";
import { simulate } from "@varbind/simulator/node";
import { expect, it } from "vitest";

it.each([
  ["await loadDevice(id)", () => createDevice(loadDevice("cabletron-mmac"))],
  ['no option "sed"', () => simulate("cabletron-mmac", { sed: 2 })],
  ['no option "row"', () => createBlueprint([ifMib], { row: 2 })],
  ["as an array", () => createBlueprint(ifMib)],
  ["[{ file, content }]", () => compileMibs("A DEFINITIONS ::= BEGIN END")],
  ["as arrays", () => compileMibFiles("ACME-MIB.txt")],
])("a mistake is refused with: %s", async (message, mistake) => {
  await expect(async () => mistake()).rejects.toMatchObject({
    code: "invalid-option",
    message: expect.stringContaining(message),
  });
});
