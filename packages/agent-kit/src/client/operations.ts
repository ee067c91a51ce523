// The operations of RFC 3416 4.2 on dotted OIDs, with the ways round agents that cannot answer them in one piece.
import { errorStatuses, type StandardPdu, type Varbind, VarbindError, type VarbindInput } from "@varbind/snmp-pdu";
import { responseError } from "./errors.js";
import type { Session } from "./session.js";
import type { FetchAfter } from "./walk.js";

const statusOf = (response: StandardPdu): string | undefined => errorStatuses[response.errorStatus];
const unbound = (oid: string): Varbind => ({ oid, type: "Null", value: null });

/** A GETBULK's fields. `maxRepetitions` is lowered in place when the agent answers tooBig. */
export interface BulkSize {
  readonly nonRepeaters: number;
  maxRepetitions: number;
}

export class Operations {
  readonly #session: Session;
  readonly #nameOid: (oid: string) => string;

  constructor(session: Session, nameOid: (oid: string) => string) {
    this.#session = session;
    this.#nameOid = nameOid;
  }

  async read(type: "get" | "getNext", oids: readonly string[], signal?: AbortSignal): Promise<Varbind[]> {
    const varbinds = this.#answers(await this.#readInParts(type, oids, signal), oids);
    const stray = type === "get" ? varbinds.findIndex(({ oid }, at) => oid !== oids[at]) : -1;
    if (stray >= 0) throw this.#badReply(`${varbinds[stray].oid} when asked for ${oids[stray]}`, oids[stray]);
    return varbinds;
  }

  async readBulk(oids: readonly string[], size: BulkSize, signal?: AbortSignal): Promise<Varbind[]> {
    if (this.#session.version === "v1") throw new VarbindError("unsupported-version", "SNMPv1 has no GETBULK");
    const varbinds = oids.map(unbound);
    for (; ; size.maxRepetitions >>= 1) {
      const { nonRepeaters, maxRepetitions } = size;
      const response = await this.#session.request(
        (requestId) => ({ type: "getBulk", requestId, nonRepeaters, maxRepetitions, varbinds }),
        signal,
      );
      if (statusOf(response) !== "tooBig" || maxRepetitions <= 1) return this.#succeeded(response, oids);
    }
  }

  /** A SET is atomic, so it is never split. */
  async write(varbinds: VarbindInput[], signal?: AbortSignal): Promise<Varbind[]> {
    const oids = varbinds.map(({ oid }) => oid);
    return this.#succeeded(await this.#request("set", varbinds, signal), oids);
  }

  /** How one walk fetches: by GETBULK where it can, and by GETNEXT in v1 or when `maxRepetitions` is 0. */
  fetcher(maxRepetitions: number): FetchAfter {
    const size: BulkSize = { nonRepeaters: 0, maxRepetitions };
    const useBulk = this.#session.version !== "v1" && maxRepetitions > 0;
    return async (oid: string, signal: AbortSignal): Promise<Varbind[]> => {
      const bulk = useBulk ? await this.readBulk([oid], size, signal) : [];
      if (bulk.length > 0) return bulk;
      // A GETBULK reply is empty if not even one varbind fits (RFC 3416 4.2.3). That is not the end of the view.
      const response = await this.#request("getNext", [unbound(oid)], signal);
      return statusOf(response) === "noSuchName" ? [] : this.#answers(response, [oid]);
    };
  }

  #request(type: StandardPdu["type"], varbinds: VarbindInput[], signal?: AbortSignal): Promise<StandardPdu> {
    return this.#session.request((requestId) => ({ type, requestId, errorStatus: 0, errorIndex: 0, varbinds }), signal);
  }

  /** Halves the list on tooBig, and joins the responses as if they had been one. */
  async #readInParts(type: "get" | "getNext", oids: readonly string[], signal?: AbortSignal): Promise<StandardPdu> {
    const response = await this.#request(type, oids.map(unbound), signal);
    if (statusOf(response) !== "tooBig") return response;
    if (oids.length <= 1) return { ...response, errorIndex: oids.length };
    const half = oids.length >> 1;
    const first = await this.#readInParts(type, oids.slice(0, half), signal);
    if (first.errorStatus !== 0) return first;
    const second = await this.#readInParts(type, oids.slice(half), signal);
    const errorIndex = second.errorIndex && second.errorIndex + half;
    return { ...second, errorIndex, varbinds: [...first.varbinds, ...second.varbinds] };
  }

  #succeeded(response: StandardPdu, oids: readonly string[]): Varbind[] {
    if (response.errorStatus === 0) return response.varbinds;
    throw responseError(this.#session.channel.name, response, oids, this.#nameOid);
  }

  /** One varbind for each OID. */
  #answers(response: StandardPdu, oids: readonly string[]): Varbind[] {
    const varbinds = this.#succeeded(response, oids);
    if (varbinds.length === oids.length) return varbinds;
    throw this.#badReply(`${varbinds.length} varbinds when asked for ${oids.length}`, oids[0]);
  }

  #badReply(what: string, oid: string): VarbindError {
    return new VarbindError("invalid-reply", `${this.#session.channel.name} answered with ${what}`, { oid });
  }
}
