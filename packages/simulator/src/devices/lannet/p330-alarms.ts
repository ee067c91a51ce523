// A P330's alarms: a policy names an object and a threshold, and its variables name the instances to sample.
import { type ColumnValues, createTable, type RowChange, rowStatus, type Verdict } from "@varbind/agent-kit";
import { configMib } from "@varbind/mib-defs/lannet";
import { rfc1213Mib } from "@varbind/mib-defs/standard";
import { type CardPort, type DeviceContext, watchThresholds, within } from "../../model/index.js";
import { lannet } from "./common.js";
import { traps } from "./p330-managers.js";
import { bitmap, ifIndexOf, type Stack } from "./p330-stack.js";

type PolicyTable = typeof configMib.objects.alarmPolicyTable;
type VariableTable = typeof configMib.objects.variableTable;
type Policy = Required<ColumnValues<PolicyTable>>;
type Variable = Required<ColumnValues<VariableTable>>;

/** A bit for each policy whose threshold one of the ports is past. */
export type ThresholdStatus = (ports: readonly CardPort[]) => Uint8Array;

/** One for each bit of a threshold status, but bit 0. */
const maxPolicies = 31;
const intervalStep = 10;
const temperature = configMib.objects.chHWPeakIntTemp.oid;

/** The port counters that the module lists are in other modules, so those of ifTable stand in for them. */
function isPortCounter(oid: string | undefined): boolean {
  const columns = Object.values(rfc1213Mib.objects.ifTable.columns);
  return columns.some((column) => column.oid === oid && column.syntax.type === "Counter32");
}

function validatePolicy({ index, previous, values }: RowChange<PolicyTable>): Verdict {
  const { alarmPolicyStatus, alarmPolicyParameterOID: oid } = { ...previous, ...values };
  if (index.alarmPolicyIndex > maxPolicies) return "noCreation";
  if (alarmPolicyStatus === "active" && oid !== temperature && !isPortCounter(oid)) return "genErr";
  const status = within(0, 9999)(values.alarmPolicySampleTimeInterval ?? 0);
  return status && { status, object: "alarmPolicySampleTimeInterval" };
}

export function serveAlarms(device: DeviceContext, stack: Stack): ThresholdStatus {
  const policies = createTable<PolicyTable, Policy>(configMib.objects.alarmPolicyTable);
  const variables = createTable<VariableTable, Variable>(configMib.objects.variableTable);
  const raised = new Set<Variable>();
  let lastChange = 0;

  const findPolicy = (alarmPolicyIndex: number): Policy | undefined => policies.get({ alarmPolicyIndex });
  /** A variable is deleted with its policy. */
  const policyOf = ({ variablePolicy }: Variable): Policy => findPolicy(variablePolicy) as Policy;
  const isSampled = (variable: Variable): boolean =>
    variable.variableStatus === "active" && findPolicy(variable.variablePolicy)?.alarmPolicyStatus === "active";

  function portOf(variable: Variable): CardPort | undefined {
    if (policyOf(variable).alarmPolicyParameterOID === temperature) return undefined;
    return stack.find(variable.variableInstance1, variable.variableInstance2);
  }

  function oidOf(variable: Variable): string {
    const port = portOf(variable);
    return `${policyOf(variable).alarmPolicyParameterOID}.${port ? ifIndexOf(port) : 0}`;
  }

  function isPast(variable: Variable, value: number): boolean {
    const { alarmPolicyRisingFalling, alarmPolicyThresholdValue } = policyOf(variable);
    return alarmPolicyRisingFalling === "rising"
      ? value > alarmPolicyThresholdValue
      : value <= alarmPolicyThresholdValue;
  }

  function statusOf(matches: (variable: Variable) => boolean): Uint8Array {
    return bitmap(
      4,
      [...raised].filter(matches).map(({ variablePolicy }) => variablePolicy),
    );
  }

  function nextFree(): number {
    for (let index = 1; index <= maxPolicies; index++) if (!findPolicy(index)) return index;
    return 0;
  }

  device.mib(configMib).implement({
    alarmPolicyTable: {
      rows: policies,
      policy: rowStatus(),
      defaults: {
        alarmPolicyParameterOID: undefined,
        alarmPolicyThresholdValue: undefined,
        alarmPolicyRisingFalling: "rising",
        alarmPolicySampleTimeInterval: 30,
        alarmPolicySampleType: "delta",
        alarmPolicyActionPolicy: "trap",
        alarmPolicyBitmap: "",
      },
      validate: validatePolicy,
    },
    variableTable: {
      rows: variables,
      validate({ action, index }): Verdict {
        const status = findPolicy(index.variablePolicy)?.alarmPolicyStatus ?? "notReady";
        return action === "create" && status === "notReady" ? "inconsistentValue" : undefined;
      },
    },
    alarmPolicyNextFree: nextFree,
    alarmPolicyLastChange: () => lastChange,
    variableNumOfEntries: () => variables.size,
    chThresholdStatus: () => statusOf(() => true),
    lsBusThresholdStatus: new Uint8Array(4),
  });

  device.onChange(() => {
    for (const row of policies) row.alarmPolicySampleTimeInterval -= row.alarmPolicySampleTimeInterval % intervalStep;
    for (const row of variables) if (!findPolicy(row.variablePolicy)) variables.delete(row);
    for (const row of raised) if (variables.get(row) !== row || !isSampled(row)) raised.delete(row);
  });
  device.watch(
    () =>
      JSON.stringify([
        [...policies].filter((row) => row.alarmPolicyStatus === "active").map((row) => row.alarmPolicyIndex),
        [...variables].filter((row) => row.variableStatus === "active"),
      ]),
    () => {
      lastChange = device.agent.uptime();
    },
  );
  watchThresholds(device, {
    alarms: () => variables,
    period: (variable) => (isSampled(variable) ? policyOf(variable).alarmPolicySampleTimeInterval * 1000 : 0),
    oid: oidOf,
    isDelta: (variable) => policyOf(variable).alarmPolicySampleType === "delta",
    onSample: (variable, value) => raised[isPast(variable, value) ? "add" : "delete"](variable),
    triggers: isPast,
    recovers: (variable, value) => !isPast(variable, value),
    onTrigger(variable, sample): void {
      const { alarmPolicyActionPolicy } = policyOf(variable);
      const port = portOf(variable);
      if (alarmPolicyActionPolicy !== "none") device.trap(lannet, traps.threshold, [sample]);
      if (alarmPolicyActionPolicy === "trapAndDisconnectPort" && port) port.enabled = false;
    },
  });
  return (ports) => statusOf((variable) => ports.some((port) => port === portOf(variable)));
}
