import type { Value } from "@varbind/mib-defs";
import type { Version } from "@varbind/snmp-pdu";
import type { View } from "./access/view.js";
import type { Clock } from "./clock.js";
import { type Limits, timedOut } from "./limits.js";
import type { Endpoint } from "./transport.js";

/** Who is asking. One object serves a whole PDU, so it can key a `WeakMap` of values to share among its varbinds. */
export interface AgentRequest {
  /** Absent, like the rest, when the agent reads itself or an AgentX master asks. */
  readonly version?: Version;
  readonly source?: Endpoint;
  /** For v1 and v2c. It is a secret: keep it out of logs. */
  readonly community?: string;
  /** For v3. */
  readonly user?: string;
  readonly securityLevel?: "noAuthNoPriv" | "authNoPriv" | "authPriv";
  readonly context: string;
  /** The agent's clock, read once for the PDU. */
  readonly time: number;
}

/** One varbind of a SET. */
export interface Write {
  readonly oid: string;
  /** The object's name. Absent in a mounted subtree. */
  readonly name?: string;
  /** The row's index, for a column. */
  readonly index?: Readonly<Record<string, Value>>;
  /** As the object's handler sees it. */
  readonly value: Value | null;
}

/** What `validate` and `set` handlers are given. */
export interface SetRequest extends AgentRequest {
  /** Every varbind of the PDU, in order. */
  readonly writes: readonly Write[];
  /** True when no manager is asking: a value from the state store is being put back. */
  readonly restoring: boolean;
  /** In `set`: how to take this step back if the SET fails. Without it, `set` is called with the previous value. */
  onUndo(undo: () => unknown): void;
  /** Calls back once the whole SET has succeeded and is durable: the place for what cannot be undone. */
  onCommit(action: () => unknown): void;
}

/** What a request needs from its agent. */
export interface RequestHost {
  readonly clock: Clock;
  readonly limits: Limits;
  /** Rises with every change by a SET, which makes rows fetched before it stale. */
  readonly writeCount: number;
}

const stepsPerTimeCheck = 128;

/** A request as the engine sees it. */
export class Exchange implements AgentRequest {
  version: Version | undefined = undefined;
  source: Endpoint | undefined = undefined;
  community: string | undefined = undefined;
  user: string | undefined = undefined;
  securityLevel: AgentRequest["securityLevel"] = undefined;
  context: string = "";
  view: View | undefined = undefined;
  /** Set once the request was answered without waiting any longer, so that no further handler is called for it. */
  abandoned: boolean = false;
  // Private, so that logging a request does not print the agent and its other secrets.
  readonly #host: RequestHost;
  #time: number | undefined = undefined;
  #steps: number = 0;
  #memo: Map<object, unknown> | undefined = undefined;

  constructor(host: RequestHost) {
    this.#host = host;
  }

  get time(): number {
    this.#time ??= this.#host.clock.now();
    return this.#time;
  }

  get writeCount(): number {
    return this.#host.writeCount;
  }

  /** What tables have fetched for this PDU. */
  get memo(): Map<object, unknown> {
    this.#memo ??= new Map();
    return this.#memo;
  }

  /** For each row that a search passes over. No timer can run meanwhile, so this throws once the time is up. */
  countStep(): void {
    if (++this.#steps % stepsPerTimeCheck !== 0) return;
    const { clock, limits } = this.#host;
    if (clock.now() - this.time >= limits.handlerTimeout) throw timedOut(limits);
  }
}
