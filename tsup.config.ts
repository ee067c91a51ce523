import { publicEntries, sharedBuild } from "./tsup.base.js";

export default {
  ...sharedBuild,
  entry: { ...Object.fromEntries(publicEntries(".")), bin: "packages/cli/src/bin.ts" },
};
