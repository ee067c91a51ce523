// The P330's router as a whole: its modes, its access list, and how it stands in for another router.
import { crouteMib } from "@varbind/mib-defs/lannet";
import { type Cell, createTask, type DeviceContext, rowsOf, within } from "../../model/index.js";
import { masterSlot, type Stack } from "./p330-stack.js";

type ServiceStatus = "enable" | "disable" | "backup" | "activeBackup";

function serveBackup(device: DeviceContext, mainRouter: { readonly isUp: boolean }): void {
  const mib = device.mib(crouteMib);
  const redundancy = device.saved("router redundancy", { isEnabled: false });
  const timeout = createTask(device);
  const backup = { isActive: false };

  /** A service that can be told to run only while the main router is down. */
  function service(name: string): Cell<ServiceStatus> {
    const setting = device.saved<{ status: ServiceStatus }>(name, { status: "disable" });
    return {
      get: () => (setting.status === "backup" && backup.isActive ? "activeBackup" : setting.status),
      validate: (asked) => (asked === "activeBackup" ? "wrongValue" : undefined),
      // An undo writes back what was read.
      set: (status) => Object.assign(setting, { status: status === "activeBackup" ? "backup" : status }),
    };
  }

  device.onChange(() => {
    if (!redundancy.isEnabled || mainRouter.isUp) {
      timeout.cancel();
      backup.isActive = false;
    } else if (!backup.isActive && !timeout.isRunning) {
      timeout.start(mib.get("ipRedundancyTimeout") * 1000, () => Object.assign(backup, { isActive: true }));
    }
  });
  mib.implement({
    ipRedundancyStatus: {
      get() {
        if (!redundancy.isEnabled) return "disable";
        return backup.isActive ? "active" : "inactive";
      },
      validate: (asked) => (asked === "enable" || asked === "disable" ? undefined : "wrongValue"),
      set: (status) => Object.assign(redundancy, { isEnabled: status !== "disable" }),
    },
    ipRedundancyTimeout: { value: 12, validate: within(1) },
    ipRedundancyPollingInterval: { value: 3, validate: within(1) },
    ipGlobalsBOOTPRelayStatus: service("BOOTP relay"),
    layer2GlobalsBridgeEnable: service("bridge"),
  });
}

export function serveRouter(device: DeviceContext, stack: Stack, mainRouter: { readonly isUp: boolean }): void {
  serveBackup(device, mainRouter);
  device.mib(crouteMib).implement({
    routeGroupTable: rowsOf(stack.cards, ({ slot }) => ({
      routeGroupId: slot,
      routeGroupRouteMode:
        slot === masterSlot
          ? "router"
          : { value: "secondLayer", validate: (mode) => (mode === "secondLayer" ? undefined : "wrongValue") },
    })),
    ipAccessControlTable: {
      rows: [],
      defaults: {
        ipAccessControlSrcAddr: "0.0.0.0",
        ipAccessControlSrcMask: "0.0.0.0",
        ipAccessControlDstAddr: "0.0.0.0",
        ipAccessControlDstMask: "0.0.0.0",
        ipAccessControlOperation: "forward",
        ipAccessControlActivation: "wire-speed",
        ipAccessControlProtocol: "none",
        ipAccessControlApplication: "none",
      },
    },
    ipEZ2RControlTable: [{ ipEZ2RControlSlot: masterSlot }],
    ipEZ2BoostRouterTable: {
      rows: [],
      defaults: { ipEZ2BoostRouterType: "static" },
      validate: ({ index }) => (index.ipEZ2BoostRouterSlot === masterSlot ? undefined : "noCreation"),
    },
  });
}
