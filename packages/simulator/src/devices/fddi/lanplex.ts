import { lanplexOptFddiMib112 } from "@varbind/mib-defs/synernetics";
import { defineDevice } from "../../model/index.js";
import { fddiEvents } from "./events.js";
import { bootStation, type OptionalFddiMib } from "./station.js";

/** The two vendors' modules differ only in OIDs and a prefix. This is Synernetics' under the names of 3Com's. */
const renamed: OptionalFddiMib = JSON.parse(JSON.stringify(lanplexOptFddiMib112).replaceAll('"lpOpt', '"lbOpt'));

export const synerneticsLanplex = defineDevice({
  id: "synernetics-lanplex",
  description: "Synernetics LANplex",
  objectId: "1.3.6.1.4.1.114.1",
  services: 3,
  modules: [lanplexOptFddiMib112],
  boot: (device) => bootStation(device, renamed, "00:80:3e"),
  events: fddiEvents,
});
