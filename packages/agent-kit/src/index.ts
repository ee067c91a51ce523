export { defineModule } from "@varbind/mib-defs";
export { VarbindError } from "@varbind/snmp-pdu";
export type { Communities, CommunityOptions, CommunityRights } from "./access/communities.js";
export type { AccessOptions } from "./access/grant.js";
export type { Subtree, ViewOptions } from "./access/view.js";
export type * from "./agent.js";
export type { SystemValues } from "./built-in.js";
export { type Clock, createManualClock, type ManualClock } from "./clock.js";
export { createAgent } from "./create-agent.js";
export type * from "./events.js";
export type * from "./handlers.js";
export type { Limits } from "./limits.js";
export type { MaybePromise } from "./maybe-promise.js";
export type { Notification, NotificationName, NotificationValues } from "./notification.js";
export type { NotificationTarget } from "./notifier/destination.js";
export { createNotifier, type Notifier, type NotifierOptions } from "./notifier/notifier.js";
export { type Refusal, RefusalError, type RefusalStatus } from "./refusal.js";
export type { AgentRequest, SetRequest, Write } from "./request.js";
export type { SecurityModel } from "./security.js";
export type { StateStore } from "./state.js";
export {
  createOnWrite,
  entryStatus,
  type RowPolicy,
  type RowProposal,
  type RowRule,
  type RowStatusOptions,
  type RowValues,
  rowStatus,
  type StatusOptions,
} from "./tables/row-policies.js";
export { createTable, type StoredRows, type StoredTable } from "./tables/stored-table.js";
export type * from "./transport.js";
export { type AgentUserOptions, createUsm, type UsmOptions } from "./v3/usm.js";
