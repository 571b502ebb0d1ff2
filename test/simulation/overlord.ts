import { Pulses, SILENCE_LIMIT_MS } from "../../src/overlord/peons/pulses.ts";
import { assign, predecessorsIn, withLaterPulses } from "../../src/overlord/supervisors/assignment.ts";
import { layoutOf } from "../../src/overlord/supervisors/layout.ts";
import { planOffsets } from "../../src/overlord/supervisors/offsets.ts";
import { planSupervisor } from "../../src/overlord/supervisors/plan.ts";
import { resetOffsets } from "../../src/overlord/supervisors/reset.ts";
import { hasEnded } from "../../src/overlord/tasks/facts.ts";

/** One life of the overlord: the real decisions in a small shell. Its handlers yield wherever the real ones await. */
export class Overlord {
  #world;
  #pulses = new Pulses({ onTask: () => undefined, onSupervisor: () => undefined });
  #startedAt: number;

  constructor(world) {
    this.#world = world;
    this.#startedAt = world.now;
  }

  *heartbeat(uid: string, heartbeat) {
    const { database, now } = this.#world;
    const task = database.tasks.get(uid);
    if (!task.open) return { action: "abort" };
    const pulse = this.#pulses.record(task, heartbeat, now);
    if (!pulse) return undefined;
    const [crew, { accepted }] = [this.#crew(), this.#world];
    yield;
    const laterOf = (other) => this.#pulses.of(other).filter(({ at }) => at >= pulse.at);
    const orders = assign(withLaterPulses({ ...this.#view(crew), accepted }, laterOf), uid, pulse);
    if (orders === "finish") return { action: "finish", epoch: task.epoch };
    pulse.granted = orders.map(({ partition }) => partition);
    return { action: "run", epoch: task.epoch, read: orders };
  }

  /** The route turns away a task that was given up, but one may be given up just after that, so all reach the judge. */
  *publish(uid: string, request) {
    const predecessors = predecessorsIn(this.#crew());
    yield;
    return this.#world.database.publish(uid, request, predecessors);
  }

  reset(request) {
    const view = this.#view(this.#crew());
    this.#amend(view, resetOffsets(view, request, this.#world.now));
  }

  reconcileSupervisor() {
    const world = this.#world;
    const view = this.#view(this.#crew());
    const amendment = planOffsets(view, world.now);
    if (amendment) return this.#amend(view, amendment);
    const { create, remove } = planSupervisor(view, layoutOf(view), world.now);
    for (const slot of create) world.createTask(slot);
    for (const task of remove) world.deleteTask(task.metadata.uid);
  }

  reconcileTasks() {
    const world = this.#world;
    for (const { task, createdAt } of world.members.filter(({ task }) => !hasEnded(task))) {
      const { uid } = task.metadata;
      const [pulse] = this.#pulses.of(uid);
      const heardAt = pulse?.at ?? Math.max(this.#startedAt, createdAt);
      const states = world.peons.filter((peon) => peon.uid === uid).map(({ state }) => state);
      const isDead = states.length > 0 && states.every((state) => state === "crashed");
      if (states.includes("exited")) world.endTask(task, "Succeeded");
      else if (isDead || world.now - heardAt > SILENCE_LIMIT_MS) world.endTask(task, "Failed");
      else if (pulse && task.status.phase === "Pending") task.status = { phase: "Running", startTime: world.time };
    }
  }

  #amend({ living }, amendment) {
    this.#world.database.amend(amendment);
    if (amendment.fence) for (const { task } of living) this.#pulses.fence(task.metadata.uid);
  }

  #crew() {
    const heardSince = this.#world.now - SILENCE_LIMIT_MS;
    const crew = { living: [], ended: [] };
    for (const { task, slot, hash } of this.#world.members) {
      const isOver = hasEnded(task);
      const pulses = isOver ? [] : this.#pulses.of(task.metadata.uid).filter(({ at }) => at > heardSince);
      (isOver ? crew.ended : crew.living).push({ task, slot, hash, pulses });
    }
    return crew;
  }

  #view({ living, ended }) {
    return { living, ended, accepted: this.#world.accepted, stream: this.#world.database.stream };
  }
}
