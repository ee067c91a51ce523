export { VarbindError } from "@varbind/snmp-pdu";
export { isRecordingFile, readRecording } from "./recording-file.js";
export { type SimulateOptions, type Simulation, simulate } from "./simulate.js";
