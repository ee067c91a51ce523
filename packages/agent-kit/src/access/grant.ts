import { VarbindError } from "@varbind/snmp-pdu";
import { View, type ViewOptions } from "./view.js";

/** What a community or user may do. */
export interface AccessOptions {
  readonly access: "read" | "write";
  /** By default, everything. */
  readonly view?: ViewOptions;
  /** What it may write. By default, its `view`. */
  readonly writeView?: ViewOptions;
}

/** Access options in the form that requests are checked against. */
export interface Grant {
  readonly mayWrite: boolean;
  readonly readView: View | undefined;
  readonly writeView: View | undefined;
}

export function createGrant({ access, view, writeView }: AccessOptions): Grant {
  if (access !== "read" && access !== "write") {
    throw new VarbindError("invalid-option", 'The access of a community or user must be "read" or "write"');
  }
  const readView = view && new View(view);
  return { mayWrite: access === "write", readView, writeView: writeView ? new View(writeView) : readView };
}
