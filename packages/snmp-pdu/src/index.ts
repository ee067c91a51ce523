export { VarbindError } from "@varbind/ber";
export * from "./types.js";
