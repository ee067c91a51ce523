export { VarbindError } from "@varbind/snmp-pdu";
