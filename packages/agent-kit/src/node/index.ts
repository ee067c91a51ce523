export { VarbindError } from "@varbind/snmp-pdu";
export { type ListenOptions, listen, type Server } from "./listen.js";
export { openStateFile, type StateFile } from "./state-file.js";
