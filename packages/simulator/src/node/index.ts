export { VarbindError } from "@varbind/snmp-pdu";
export { isRecordingFile, readRecording } from "./recording-file.js";
