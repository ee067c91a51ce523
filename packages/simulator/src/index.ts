export { VarbindError } from "@varbind/snmp-pdu";
export { type Blueprint, type BlueprintOptions, createBlueprint, type MemberOptions } from "./blueprint.js";
export { createFleet, type Fleet, type FleetOptions } from "./fleet.js";
export { parseRecording, type Recording, type RecordingOptions } from "./recording/recording.js";
export { formatSnmprec } from "./recording/snmprec.js";
export { type BundledModel, type DeviceId, deviceIds, loadDevice } from "./devices/catalog.js";
export * from "./model/index.js";
