import { ANNOTATIONS, keyOf, LABELS, type Ref, type Task } from "../../spec/resources.ts";
import { UserError } from "../../support/errors.ts";
import { checkVariables } from "../attempt.ts";
import type { Ending, Launch, Launcher, Peon } from "../launcher.ts";
import { ObjectCache } from "../object-cache.ts";
import { isStoreError } from "../resource-store.ts";
import { JOBS, PODS } from "./paths.ts";
import { inheritFrom, peonJob, type PeonBase } from "./peon-job.ts";
import type { Resources } from "./peon-resources.ts";
import { hasEnded, peonState } from "./peon-state.ts";
import { WatchedCollection, type WatchScope } from "./watched-collection.ts";
import type { Job, Pod } from "./workloads.ts";

export interface JobLauncherOptions extends WatchScope {
  overlordPod: Pod;
  /** Where a pod in any namespace reaches the overlord. */
  overlordUrl: string;
  /** The installation's defaults, which a task's `peon.resources` overrides. */
  peonResources?: Resources;
}

/** Peons as Jobs, one for each attempt. They outlive this process, and the next one adopts them. */
export class JobLauncher implements Launcher {
  readonly whenMissing: Ending = {
    state: "failed",
    cause: { reason: "JobDeleted", message: "Someone deleted the task's Job." },
  };
  readonly #base: PeonBase;
  readonly #jobs = new ObjectCache<Job>();
  readonly #pods = new ObjectCache<Pod>();
  readonly #watchedJobs: WatchedCollection<Job>;
  readonly #watchedPods: WatchedCollection<Pod>;
  /** By the Job's uid. A pod tells how it ended only until it is gone; the Job's own account is much coarser. */
  readonly #endings = new Map<string, Ending>();
  readonly #listeners: ((task: Ref) => void)[] = [];

  constructor({ overlordPod, overlordUrl, peonResources, ...scope }: JobLauncherOptions) {
    this.#base = { inherited: inheritFrom(overlordPod), overlordUrl, resources: peonResources };
    const ours = { labelSelector: LABELS.task, trim: withoutSpec };
    this.#watchedJobs = new WatchedCollection<Job>(scope, { collection: JOBS, cache: this.#jobs, ...ours });
    this.#watchedPods = new WatchedCollection<Pod>(scope, { collection: PODS, cache: this.#pods, ...ours });
    this.#jobs.onChange((job) => this.#jobChanged(job));
    this.#pods.onChange((pod) => this.#podChanged(pod));
  }

  async start(): Promise<void> {
    // Pods first: a failed Job seen without its pod looks lost.
    await this.#watchedPods.start();
    await this.#watchedJobs.start();
  }

  async stop(): Promise<void> {
    await Promise.all([this.#watchedJobs.stop(), this.#watchedPods.stop()]);
  }

  peonsOf(task: Task): Peon[] {
    return this.#jobsOf(task).map((job) => this.#peonOf(job));
  }

  readLog(): Promise<undefined> {
    return Promise.resolve(undefined);
  }

  onChange(listener: (task: Ref) => void): void {
    this.#listeners.push(listener);
  }

  async launch(launch: Launch): Promise<Peon> {
    const known = this.peonsOf(launch.task).find(({ attempt }) => attempt === launch.attempt);
    if (known) return known;
    checkVariables(launch);
    const draft = peonJob(launch, this.#base);
    try {
      return this.#peonOf(await this.#watchedJobs.create(draft));
    } catch (cause) {
      if (isStoreError(cause, "AlreadyExists")) return this.#adopt(draft.metadata, launch.task);
      if (!isStoreError(cause, "Invalid")) throw cause;
      throw new UserError("InvalidPod", `Kubernetes refuses the peon's Job: ${cause.message}`, { cause });
    }
  }

  async remove(task: Task, peon: Peon): Promise<void> {
    const job = this.#jobsOf(task).find(({ metadata }) => metadata.name === peon.name);
    if (job) await this.#watchedJobs.delete(job);
  }

  async #adopt(ref: Ref, task: Task): Promise<Peon> {
    const job = await this.#watchedJobs.fetch(ref);
    if (!job.metadata.ownerReferences?.some(({ uid }) => uid === task.metadata.uid)) {
      throw new UserError("JobNameTaken", `Job ${keyOf(ref)} exists and does not belong to this Task.`);
    }
    if (job.metadata.deletionTimestamp) throw new Error(`Job ${keyOf(ref)} is still being deleted.`);
    return this.#peonOf(job);
  }

  #jobsOf(task: Task): Job[] {
    return this.#jobs
      .ownedBy(task.metadata.uid)
      .filter(({ metadata }) => metadata.namespace === task.metadata.namespace && !metadata.deletionTimestamp);
  }

  #peonOf(job: Job): Peon {
    const { name, uid, annotations, creationTimestamp } = job.metadata;
    const state = this.#endings.get(uid) ?? peonState(job, this.#pods.ownedBy(uid));
    return {
      name,
      attempt: Number(annotations?.[ANNOTATIONS.attempt]),
      createdAt: Date.parse(creationTimestamp),
      ...state,
    };
  }

  #podChanged({ metadata: { namespace, ownerReferences } }: Pod): void {
    const owner = ownerReferences?.find(({ kind }) => kind === "Job");
    const job = owner && this.#jobs.get({ namespace, name: owner.name });
    if (job) this.#jobChanged(job);
  }

  #jobChanged(job: Job): void {
    const { namespace, uid, ownerReferences } = job.metadata;
    if (this.#jobs.get(job.metadata)?.metadata.uid === uid) this.#rememberEnding(job);
    else this.#endings.delete(uid);
    const task = ownerReferences?.find(({ kind }) => kind === "Task");
    if (task) for (const listener of this.#listeners) listener({ namespace, name: task.name });
  }

  #rememberEnding(job: Job): void {
    const pods = this.#pods.ownedBy(job.metadata.uid);
    if (pods.length === 0 || this.#endings.has(job.metadata.uid)) return;
    const state = peonState(job, pods);
    if (hasEnded(state)) this.#endings.set(job.metadata.uid, state);
  }
}

/** The spec holds `TASK_JSON`, and is most of the object. */
function withoutSpec<T extends Job | Pod>({ metadata, status }: T): T {
  return { metadata, status } as T;
}
