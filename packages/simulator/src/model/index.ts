// The tools that models are written with. The bundled devices use no others.
export { VarbindError } from "@varbind/snmp-pdu";
export { type CountWatch, type ThresholdWatch, watchCounts, watchThresholds } from "./alarms.js";
export { action, type Cell, command, control, field, flag, rowsOf, stateFor, type Validator, within } from "./cells.js";
export {
  type Card,
  type CardKind,
  type CardPort,
  type Chassis,
  type ChassisOptions,
  createChassis,
} from "./chassis.js";
export { type ChassisEvents, chassisEvents, type HasChassis } from "./chassis-events.js";
export type { DeviceContext, RestartKind } from "./context.js";
export { type DeviceModel, defineDevice } from "./device.js";
export { type DeviceEvent, type DeviceEvents, defineEvent, type EventParameters } from "./events.js";
export { type NetworkInterface, serveInterfaces } from "./interfaces.js";
export type { DeviceMib, ObjectName } from "./mib.js";
export { createPorts, type Port, portAt } from "./port.js";
export { keepRedundant, type RedundancyOptions } from "./redundancy.js";
export { createStations, type Station, type StationOptions, type Stations } from "./stations.js";
export { createTask, type Task } from "./task.js";
export {
  type CounterHandler,
  count,
  countShares,
  type Meter,
  type TrafficKind,
  type TrafficSource,
} from "./traffic.js";
export type { TrapDestination } from "./traps.js";
