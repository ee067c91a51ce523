// An Avaya Cajun P330 stack: a routing switch, which is the master, and a plain switch.
import { configMib, crouteMib } from "@varbind/mib-defs/lannet";
import { chassisEvents, createChassis, type DeviceContext, defineDevice, defineEvent } from "../../model/index.js";
import { lannet } from "./common.js";
import { serveAgents } from "./p330-agents.js";
import { serveAlarms } from "./p330-alarms.js";
import { serveHardware } from "./p330-hardware.js";
import { serveIp } from "./p330-ip.js";
import { serveIpx } from "./p330-ipx.js";
import { serveManagers } from "./p330-managers.js";
import { servePorts } from "./p330-ports.js";
import { serveRedundancy } from "./p330-redundancy.js";
import { serveRouter } from "./p330-router.js";
import { masterSlot, type Stack, slots, unitTypes } from "./p330-stack.js";
import { serveUnits } from "./p330-units.js";
import { serveVlans } from "./p330-vlans.js";

export interface Switch {
  readonly chassis: Stack;
  readonly air: { celsius: number };
  /** The router that this one stands in for. */
  readonly mainRouter: { isUp: boolean };
}

function boot(device: DeviceContext): Switch {
  const chassis = createChassis(device, { slots, types: unitTypes, cards: { [masterSlot]: "p333r", 2: "p333t" } });
  const air = device.physical("air", { celsius: 32 });
  const mainRouter = device.physical("main router", { isUp: true });

  serveManagers(device);
  serveRedundancy(device, chassis);
  serveHardware(device, chassis, air);
  const thresholdStatus = serveAlarms(device, chassis);
  const resets = serveAgents(device, chassis, air);
  serveUnits(device, chassis, { air, resets, thresholdStatus });
  servePorts(device, chassis, thresholdStatus);
  serveRouter(device, chassis, mainRouter);
  const vlans = serveVlans(device, chassis, (alias) => ip.isOnVlan(alias));
  const ip = serveIp(device, vlans);
  serveIpx(device);
  return { chassis, air, mainRouter };
}

export const avayaCajunP330 = defineDevice({
  id: "avaya-cajun-p330",
  description: "Avaya Cajun P330 stackable switch",
  objectId: `${lannet}.17.1.17`,
  services: 6,
  modules: [configMib, crouteMib],
  boot,
  events: {
    ...chassisEvents(),
    temperature: defineEvent(
      "The temperature inside the stack changes.",
      { celsius: "number" },
      ({ air }: Switch, { celsius }) => Object.assign(air, { celsius }),
    ),
    mainRouter: defineEvent(
      "The router that this one backs up stops or starts answering.",
      { state: ["up", "down"] },
      ({ mainRouter }: Switch, { state }) => Object.assign(mainRouter, { isUp: state === "up" }),
    ),
  },
});
