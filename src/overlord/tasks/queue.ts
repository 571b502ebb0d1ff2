import { isDeepStrictEqual } from "node:util";
import type { Ref, Task } from "../../spec/resources.ts";
import type { Surroundings } from "../services.ts";
import { soonest, type Requeue } from "../work-queue.ts";
import { admit, type Admission, type Candidate } from "./admission.ts";
import {
  cancellationOf,
  currentAttempt,
  dataSourceOf,
  hasEnded,
  isLaunched,
  priorityOf,
  replacedIntervals,
  specOf,
} from "./facts.ts";

/** Decides for all waiting tasks at once, and keeps the verdicts for their reconcilers. A new leader decides again. */
export class TaskQueue {
  readonly #surroundings: Surroundings;
  readonly #onVerdict: (task: Ref) => void;
  #verdicts = new Map<string, Admission>();

  constructor(surroundings: Surroundings, onVerdict: (task: Ref) => void) {
    this.#surroundings = surroundings;
    this.#onVerdict = onVerdict;
  }

  /** Nothing until the queue has seen the attempt. */
  verdictFor(task: Task): Admission | undefined {
    return this.#verdicts.get(attemptKey(task));
  }

  decide(now: number): Requeue {
    const { store, queueSettings } = this.#surroundings;
    const tasks = store.list("Task").filter((task) => !hasEnded(task) && !task.metadata.deletionTimestamp);
    const retryAt = (task: Task) => Date.parse(task.status?.retryTime ?? "");
    const contenders = tasks.filter((task) => !(retryAt(task) > now));
    const fresh = admit(
      contenders.flatMap((task) => this.#candidate(task) ?? []),
      queueSettings.capacity ?? Infinity,
    );

    const before = this.#verdicts;
    this.#verdicts = new Map();
    for (const task of contenders.filter((each) => !isLaunched(each))) {
      const [key, verdict] = [attemptKey(task), fresh.get(task.metadata.uid) ?? before.get(attemptKey(task))];
      if (verdict) this.#verdicts.set(key, verdict);
      if (!isDeepStrictEqual(verdict, before.get(key))) this.#onVerdict(task.metadata);
    }
    return soonest(tasks.map(retryAt), now);
  }

  #candidate(task: Task): Candidate | undefined {
    const parsed = specOf(task);
    const hasPeon = () =>
      this.#surroundings.launcher.peonsOf(task).some(({ attempt }) => attempt === currentAttempt(task));
    const isActive = isLaunched(task) || this.verdictFor(task)?.admitted === true || hasPeon();
    if (!parsed.ok || (!isActive && cancellationOf(task) !== undefined)) return undefined;

    const { spec } = parsed;
    const { uid, name, namespace, creationTimestamp } = task.metadata;
    const intervals = replacedIntervals(spec);
    return {
      uid,
      name,
      isActive,
      priority: priorityOf(spec),
      createdAt: Date.parse(creationTimestamp),
      lane:
        "slot" in spec ? [namespace, spec.slot.supervisor, spec.slot.group, spec.slot.replica].join("/") : undefined,
      claim: intervals && { table: `${namespace}/${dataSourceOf(spec)}`, intervals },
    };
  }
}

function attemptKey(task: Task): string {
  return `${task.metadata.uid}/${currentAttempt(task)}`;
}
