import type { Cause } from "../../runtime/launcher.ts";
import { revisionOf, type WorkerId, type WorkerInstance } from "../../runtime/workers.ts";
import type { WorkerPool } from "../../spec/resources.ts";
import { DEFAULT_CATEGORY, type WorkerPoolSpec } from "../../spec/worker-pool.ts";
import type { Surroundings } from "../services.ts";
import type { Admission } from "../tasks/admission.ts";
import { readPool } from "./pools.ts";
import { selectWorker } from "./select.ts";
import { usedSlots, type Demand, type Worker } from "./worker.ts";

interface Seat {
  worker: WorkerId;
  demand: Demand;
}

/** A worker as the decisions see it, with what the runtime says of it. */
export type Member = Worker & { instance: WorkerInstance };

const STATES = { starting: "Starting", ready: "Ready", lost: "Terminating", terminating: "Terminating" } as const;

/** Waits that no other task's end will end. */
const TROUBLES = ["WorkersTooSmall", "ScriptFailed", "JavaScriptDisabled"];

/**
 * What the queue and the pools' reconciler must agree on. Each decides in one synchronous step and notes the result here
 * before it acts, so a chosen worker is not removed, and one that is being removed is not chosen.
 */
export class Fleet {
  readonly #surroundings: Surroundings;
  /** These three are by the worker's uid. */
  #tasks = new Map<string, Demand[]>();
  #idleSince = new Map<string, number>();
  readonly #leaving = new Set<string>();
  /** Of this round and until a task is placed, by pool and demand. Thousands of like tasks may be waiting. */
  readonly #refusals = new Map<string, Admission>();

  constructor(surroundings: Surroundings) {
    this.#surroundings = surroundings;
  }

  /** Begins a round of admissions with the tasks that have a worker. */
  reseat(seats: Seat[], now: number): void {
    const { store, workers } = this.#surroundings;
    const [wasBusy, wasIdleSince] = [this.#tasks, this.#idleSince];
    this.#tasks = new Map();
    this.#idleSince = new Map();
    this.#refusals.clear();
    for (const seat of seats) this.#seat(seat);
    for (const pool of store.list("WorkerPool")) {
      for (const { uid, name } of workers.of(pool)) {
        const known = wasBusy.has(uid) ? now : (wasIdleSince.get(uid) ?? savedIdleSince(pool, name));
        this.#idleSince.set(uid, known ?? now);
      }
    }
  }

  /** Gives the task a worker, or says why it must wait. */
  place(pool: WorkerPool, demand: Demand): Admission {
    const reading = readPool(pool, this.#surroundings.workers);
    if ("cause" in reading) {
      const message = `WorkerPool ${pool.metadata.name} is stalled: ${reading.cause.message}`;
      return { admitted: false, isTrouble: true, cause: { reason: "PoolStalled", message } };
    }
    // Only a script can tell tasks apart by their ids.
    const id = reading.spec.selectStrategy.type === "javascript" ? demand.id : undefined;
    const key = JSON.stringify([pool.metadata.uid, { ...demand, id }]);
    const verdict = this.#refusals.get(key) ?? this.#select(pool, reading.spec, demand);
    if (verdict.admitted) this.#refusals.clear();
    else this.#refusals.set(key, verdict);
    return verdict;
  }

  membersOf(pool: WorkerPool, { groups }: WorkerPoolSpec): Member[] {
    const revisions = groups.map(revisionOf);
    return this.#surroundings.workers.of(pool).map((instance) => {
      const { name, uid, node } = instance;
      const index = groups.findIndex((group) => group.name === instance.group);
      const tasks = this.#tasks.get(uid) ?? [];
      const { category, capacity } = groups[index] ?? { category: DEFAULT_CATEGORY, capacity: usedSlots({ tasks }) };
      const state = this.#leaving.has(uid) ? "Terminating" : STATES[instance.state];
      const since = state === "Ready" ? Math.max(instance.since, this.#idleSince.get(uid) ?? 0) : instance.since;
      const isOutdated = instance.revision !== revisions[index];
      return { name, group: instance.group, category, node, capacity, state, since, isOutdated, tasks, instance };
    });
  }

  /** No task is given the worker from the moment of the call. */
  async remove(pool: WorkerPool, worker: WorkerId): Promise<void> {
    this.#leaving.add(worker.uid);
    try {
      await this.#surroundings.workers.remove(pool, worker);
    } finally {
      this.#leaving.delete(worker.uid);
    }
  }

  /** Why the worker can no longer have tasks, if so. */
  lossOf(namespace: string, { name, uid }: WorkerId): Cause | undefined {
    const { store, workers } = this.#surroundings;
    const all = store.list("WorkerPool", namespace).flatMap((pool) => workers.of(pool));
    const worker = all.find((each) => each.uid === uid);
    if (worker?.state === "ready" || worker?.state === "starting") return undefined;
    const fate = worker?.state === "lost" ? `was lost: ${worker.message}` : "was deleted or lost.";
    return { reason: "WorkerLost", message: `Worker ${name} ${fate}` };
  }

  #select(pool: WorkerPool, spec: WorkerPoolSpec, demand: Demand): Admission {
    const members = this.membersOf(pool, spec);
    const selection = selectWorker(spec.selectStrategy, members, demand, this.#surroundings.runScript);
    if ("cause" in selection) {
      const cause = misfit(pool, spec, demand) ?? selection.cause;
      return { admitted: false, cause, isTrouble: TROUBLES.includes(cause.reason), awaitsWorker: true };
    }
    const { name, node, group } = selection.worker;
    const worker = { name, node, uid: members.find((each) => each.name === name)?.instance.uid ?? "" };
    this.#seat({ worker, demand });
    const tolerations = spec.groups.find((each) => each.name === group)?.template.tolerations;
    return { admitted: true, placement: { worker, tolerations } };
  }

  #seat({ worker: { uid }, demand }: Seat): void {
    this.#tasks.set(uid, [...(this.#tasks.get(uid) ?? []), demand]);
  }
}

/** What an earlier overlord knew. */
function savedIdleSince({ status }: WorkerPool, worker: string): number | undefined {
  const saved = status?.workers?.find(({ name }) => name === worker)?.idleSince;
  return saved === undefined ? undefined : Date.parse(saved);
}

/** The workers that there are cannot tell that none that is yet to come would do. */
function misfit({ metadata }: WorkerPool, { groups }: WorkerPoolSpec, demand: Demand): Cause | undefined {
  const needed = demand.requiredCapacity;
  if (groups.some(({ capacity, maxNumWorkers }) => capacity >= needed && maxNumWorkers > 0)) return undefined;
  const message = `No group of WorkerPool ${metadata.name} may have a worker with a capacity of ${needed}.`;
  return { reason: "WorkersTooSmall", message };
}
