import { linkbOptFddiMib112 } from "@varbind/mib-defs/3com";
import { defineDevice } from "../../model/index.js";
import { fddiEvents } from "./events.js";
import { bootStation } from "./station.js";

export const linkBuilder3gh = defineDevice({
  id: "3com-linkbuilder-3gh",
  description: "3Com LinkBuilder 3GH",
  objectId: "1.3.6.1.4.1.43.1.8.1",
  services: 3,
  modules: [linkbOptFddiMib112],
  boot: (device) => bootStation(device, linkbOptFddiMib112, "02:60:8c"),
  events: fddiEvents,
});
