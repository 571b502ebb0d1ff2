/** Which worker a task goes to, or why it waits. */
import type { Cause } from "../../runtime/launcher.ts";
import type { SelectStrategy } from "../../spec/select-strategy.ts";
import { exceedsLimit, preferenceOf } from "./preferences.ts";
import { canRun, freeSlots, hasRoom, usedSlots, type Demand, type Worker } from "./worker.ts";

/** A cause holds no count or time, so it stays the same, and is not written again, while the task waits. */
export type Selection = { worker: Worker } | { cause: Cause };

/** Runs a `javascript` strategy's function. There is none where the installation has not enabled scripts. */
export type RunScript = (source: string, workers: Worker[], task: Demand) => { name?: string } | { error: string };

/** `workers` is the whole pool, in any state. Ties go to the first by name. */
export function selectWorker(
  strategy: SelectStrategy,
  workers: Worker[],
  task: Demand,
  runScript?: RunScript,
): Selection {
  if (exceedsLimit(strategy, workers, task)) {
    return waits("TaskLimitReached", `Tasks of type ${task.type} have all the slots that taskLimits allows them.`);
  }
  const isPredecessor = ({ lane }: Demand) => lane !== undefined && lane === task.lane;
  const ready = workers.filter(({ state }) => state === "Ready");
  const offered = ready
    .filter(({ isOutdated }) => !isOutdated)
    .map((worker) => ({ ...worker, tasks: worker.tasks.filter((other) => !isPredecessor(other)) }))
    .sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
  const selection =
    strategy.type === "javascript"
      ? byScript(strategy.function, offered, task, runScript)
      : byRule(strategy, offered, task);
  // A predecessor leaves only once its successor runs. With nowhere else to go, waiting would stop the rollover for good.
  const worker = ready.find(({ name, tasks }) =>
    "worker" in selection ? name === selection.worker.name : tasks.some(isPredecessor),
  );
  return worker ? { worker } : selection;
}

function byRule(strategy: SelectStrategy, workers: Worker[], task: Demand): Selection {
  const { tiers, scope } = preferenceOf(strategy, task);
  const score = strategy.type.startsWith("fillCapacity") ? usedSlots : freeSlots;
  const runnable = workers.filter((worker) => canRun(worker, task));
  for (const tier of tiers) {
    const [worker] = runnable.filter(tier).sort((a, b) => score(b) - score(a));
    if (worker) return { worker };
  }
  const allowed = workers.filter((worker) => tiers.some((tier) => tier(worker)));
  return whyNone(allowed, task, scope);
}

function byScript(source: string, workers: Worker[], task: Demand, runScript: RunScript | undefined): Selection {
  if (!runScript) {
    return waits(
      "JavaScriptDisabled",
      "The pool's selectStrategy is javascript, which this installation has not enabled.",
    );
  }
  if (!workers.some((worker) => canRun(worker, task))) return whyNone(workers, task, "of the pool");
  const result = runScript(source, workers, task);
  if ("error" in result) return waits("ScriptFailed", `The selectStrategy's function failed: ${result.error}`);
  if (result.name === undefined) return waits("ScriptDeclined", "The selectStrategy's function chose no worker.");
  const worker = workers.find(({ name }) => name === result.name);
  return worker && canRun(worker, task)
    ? { worker }
    : waits("ScriptDeclined", "The selectStrategy's function chose a worker that is unknown or cannot run the task.");
}

function whyNone(allowed: Worker[], task: Demand, scope: string): Selection {
  if (allowed.length === 0) return waits("WaitingForWorker", `No worker ${scope} is ready.`);
  if (allowed.every(({ capacity }) => capacity < task.requiredCapacity)) {
    return waits(
      "WorkersTooSmall",
      `The task needs ${task.requiredCapacity} slots, more than any worker ${scope} has.`,
    );
  }
  return allowed.some((worker) => hasRoom(worker, task))
    ? waits("ReplicaOnEveryWorker", `Each worker ${scope} with room runs a task of the same availability group.`)
    : waits("WaitingForSlot", `No worker ${scope} has enough free slots.`);
}

function waits(reason: string, message: string): Selection {
  return { cause: { reason, message } };
}
