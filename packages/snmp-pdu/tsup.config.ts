import { packageBuild } from "../../tsup.base.js";

export default packageBuild("snmp-pdu");
