import type { ResourceEvent } from "../../runtime/resource-store.ts";
import type { Supervisor } from "../../spec/resources.ts";
import type { SupervisorStatus } from "../../spec/supervisor.ts";
import { conditionsFor, eventsFor, warningEvents } from "../conditions.ts";
import { diagnose, type Diagnosis } from "./health.ts";
import { lagOf } from "./lag.ts";
import type { Layout } from "./layout.ts";
import type { SupervisorView } from "./view.ts";

export interface Findings {
  /** Absent while the supervisor has never had a valid spec. */
  running?: { view: SupervisorView; layout: Layout };
  rejection?: string;
}

export function supervisorStatus(
  supervisor: Supervisor,
  { running, rejection }: Findings,
  now: number,
): { status: SupervisorStatus; events: ResourceEvent[] } {
  const diagnosis = withRejection(running && diagnose(running.view, running.layout, now), rejection);
  const warnings = running?.view.accepted.warnings ?? [];
  const status = {
    ...(running && progressOf(running.view, running.layout)),
    observedGeneration: supervisor.metadata.generation,
    conditions: conditionsFor(supervisor, diagnosis, now),
    warnings: warnings.length > 0 ? warnings : undefined,
    state: diagnosis.state,
    detailedState: diagnosis.detailedState ?? diagnosis.state,
  };
  return { status, events: [...warningEvents(supervisor, warnings), ...eventsFor(supervisor, diagnosis)] };
}

function withRejection(diagnosis: Diagnosis | undefined, rejection = ""): Diagnosis {
  const invalid = { is: "stalled", reason: "InvalidSpec" } as const;
  if (!diagnosis) return { state: "UNHEALTHY_SUPERVISOR", ...invalid, message: rejection };
  return rejection
    ? { ...diagnosis, ...invalid, message: `The last good spec keeps running. ${rejection}` }
    : diagnosis;
}

function progressOf(view: SupervisorView, layout: Layout): SupervisorStatus {
  const lag = lagOf(view, layout);
  return {
    taskCount: new Set(layout.slots.map(({ group }) => group)).size,
    tasks: view.living.map(({ task }) => task.metadata.name),
    lag: lag && Number([...lag.values()].reduce((sum, each) => sum + each, 0n)),
    offsets: view.stream && Object.fromEntries(view.stream.partitions.map(({ partition, next }) => [partition, next])),
  };
}
