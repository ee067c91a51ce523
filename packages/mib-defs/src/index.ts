export { VarbindError } from "@varbind/snmp-pdu";
export { formatWithHint } from "./display-hint.js";
export { parseIpAddress } from "./ip-address.js";
export { checkModule, defineModule } from "./module.js";
export type * from "./schema.js";
export { decodeIndex, encodeIndex } from "./table-index.js";
export { createTranslator, type NamedObject, type Translator } from "./translator.js";
export type * from "./value-types.js";
export { checkValue, defaultValue, fromWire, toTypedValue, toWire, type WireValue, wireType } from "./values.js";
