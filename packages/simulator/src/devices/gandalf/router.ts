// A Gandalf LANLine 5250 with one LAN port, two WAN ports and a remote destination to dial.
import { gandalfRouterMib } from "@varbind/mib-defs/gandalf";
import { decodeDateAndTime, encodeDateAndTime } from "@varbind/snmp-pdu";
import { type Cell, command, type DeviceContext, defineDevice, defineEvent, portAt } from "../../model/index.js";
import { gandalf } from "./common.js";
import { type RightsOf, serveAccess } from "./router-access.js";
import { report } from "./router-common.js";
import { createInterfaces, type Interfaces } from "./router-interfaces.js";
import { serveProtocols } from "./router-protocols.js";

export interface Router extends Interfaces {
  readonly device: DeviceContext;
  readonly rightsOf: RightsOf;
}

function checkDate(octets: Uint8Array): "wrongValue" | undefined {
  try {
    // The calendar must be able to run on from it.
    return decodeDateAndTime(octets).getUTCFullYear() <= 9999 ? undefined : "wrongValue";
  } catch {
    return "wrongValue";
  }
}

/** A calendar that runs with the device's clock from wherever it is set. */
function calendar(device: DeviceContext): Cell<Uint8Array> {
  const setting = device.saved("calendar", { lead: 0 });
  return {
    get: () => encodeDateAndTime(new Date(device.now() + setting.lead)),
    set: (octets) => Object.assign(setting, { lead: decodeDateAndTime(octets).getTime() - device.now() }),
    validate: checkDate,
  };
}

function boot(device: DeviceContext): Router {
  const interfaces = createInterfaces(device);
  serveProtocols(device, interfaces);
  device.mib(gandalfRouterMib).implement({
    grSerNum: String(52_500_000 + device.random("serial number", 100_000)),
    grSystemName: device.agent.system.name.slice(0, 48) || "LANLine",
    grSystemPasswd: "********",
    grReset: command(0, () => device.restart()),
    grDateAndTime: calendar(device),
    grSwitchPosition: "wan",
  });
  return { ...interfaces, device, rightsOf: serveAccess(device) };
}

export const gandalfRouter = defineDevice({
  id: "gandalf-router",
  description: "Gandalf LANLine 5250 IP/IPX router",
  objectId: `${gandalf}.6.6.5`,
  services: 6,
  modules: [gandalfRouterMib],
  boot,
  community: ({ rightsOf }, name, source) => rightsOf(name, source),
  events: {
    link: defineEvent(
      "A port loses or regains its link: 1 is the LAN, 2 and 3 are WAN ports.",
      { port: "number", state: ["up", "down"] },
      ({ ports }: Router, { port, state }) => Object.assign(portAt(ports, port), { linked: state === "up" }),
    ),
    callFails: defineEvent(
      "An attempt to call a destination fails, on its first dial-up row unless another is given.",
      { ifIndex: "number", "row?": "number" },
      ({ calls }: Router, { ifIndex, row = 1 }) => calls.fail(ifIndex, row),
    ),
    poorLink: defineEvent(
      "A port's link fails PPP's quality monitoring.",
      { port: "number" },
      ({ device, ports }: Router, { port }) =>
        report(device, "grPppLqmFailed", `Poor link quality on interface ${port}`, portAt(ports, port).number),
    ),
    defaultGateway: defineEvent(
      "The router learns of a new default gateway.",
      { address: "ip" },
      ({ device }: Router, { address }) => report(device, "grNewIpDefaultGateway", `New default gateway ${address}`),
    ),
    routeOverride: defineEvent(
      "A learnt route displaces a static one.",
      { protocol: ["ip", "ipx"] },
      ({ device }: Router, { protocol }) => {
        const trap = protocol === "ip" ? "grIpStaticRouteOverride" : "grIpxStaticRouteOverride";
        report(device, trap, `Static ${protocol.toUpperCase()} route overridden`);
      },
    ),
    allowSets: defineEvent("SETs over the network are allowed again, from the console.", {}, ({ device }: Router) =>
      device.mib(gandalfRouterMib).set("grSnmpNetworkSet", "enabled"),
    ),
  },
});
