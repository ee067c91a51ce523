export { VarbindError } from "@varbind/snmp-pdu";
export { joinMaster, type Subagent } from "./join-master.js";
export type { JoinOptions } from "./options.js";
export type { RegisteredSubtree } from "./registrar.js";
