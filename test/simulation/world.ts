import { anAcceptedSpec, NOON } from "../../src/overlord/testing/builders.ts";
import { Database } from "./database.ts";
import { Dice } from "./dice.ts";
import { Overlord } from "./overlord.ts";
import { Peon } from "./peon.ts";

const ROUND_MS = 8000;
/** Rounds after which a peon stops waiting for a reply, and asks again. */
const PATIENCE = 2;

const specs = new Map();

/** Validation costs more than a schedule does, and there are few different specs. */
function specFor({ suspended, ...ioConfig }) {
  const key = JSON.stringify([suspended, ioConfig]);
  if (!specs.has(key))
    specs.set(key, anAcceptedSpec({ suspended, ioConfig: { useEarliestOffset: true, ...ioConfig } }));
  return specs.get(key);
}

/** A stream, a supervisor, its tasks and their peons, and a scheduler that runs them in a seeded order. */
export class World {
  dice: Dice;
  database: Database;
  overlord: Overlord;
  accepted;
  settings;
  now = NOON;
  step = 0;
  /** Each partition's end. */
  ends: number[];
  /** The Task resources, oldest first. */
  members = [];
  peons: Peon[] = [];
  droppedRows = 0;
  failedTasks = 0;
  /** Whether requests and replies may be lost, repeated or held up. */
  isLossy = false;
  #due = [];
  #delayed = [];
  #ids = 0;

  constructor(seed: number, judge) {
    const dice = (this.dice = new Dice(seed));
    this.database = new Database(judge);
    this.overlord = new Overlord(this);
    this.ends = Array.from({ length: 1 + dice.below(3) }, () => dice.below(5));
    const taskDuration = dice.pick(["PT40S", "PT1H"]);
    this.configure({ suspended: false, taskCount: 1 + dice.below(2), replicas: 1, taskDuration });
  }

  get time() {
    return new Date(this.now).toISOString();
  }

  get isPublished() {
    const stored = this.database.stream?.partitions ?? [];
    return stored.length === this.ends.length && stored.every(({ partition, next }) => +next === this.ends[partition]);
  }

  configure(change) {
    this.settings = { ...this.settings, ...change };
    this.accepted = specFor(this.settings);
  }

  /** Gives every loop one turn. Turns, these events and the messages that they cause run in any order. */
  round(events = []) {
    this.now += ROUND_MS;
    const due = this.#due;
    due.push(...events, ...this.#delayed.splice(0));
    due.push(
      () => this.overlord.reconcileSupervisor(),
      () => this.overlord.reconcileTasks(),
    );
    for (const peon of this.peonsThatAre("running")) {
      for (const loop of peon.loops) due.push(() => peon.state === "running" && loop());
    }
    for (; due.length > 0; this.step++) this.dice.draw(due)();
  }

  peonsThatAre(state: string) {
    return this.peons.filter((peon) => peon.state === state);
  }

  createTask(slot) {
    const uid = `task-${++this.#ids}`;
    const task = { metadata: { name: uid, uid }, status: { phase: "Pending" } };
    this.members.push({ task, slot: { supervisor: "s", ...slot }, hash: this.accepted.hash, createdAt: this.now });
    this.database.open(uid);
    this.#due.push(() => this.startPeon(uid));
  }

  startPeon(uid: string) {
    this.peons.push(new Peon(this, uid, `peon-${++this.#ids}`));
  }

  /** Its peons are left to find out, as on a node that cannot be reached. */
  endTask(task, phase: string) {
    if (phase === "Failed") this.failedTasks++;
    this.database.close(task.metadata.uid);
    task.status = { ...task.status, phase, completionTime: this.time };
  }

  deleteTask(uid: string) {
    this.database.close(uid);
    this.members = this.members.filter(({ task }) => task.metadata.uid !== uid);
  }

  /** Sends a request, which the overlord handles over several steps unless it dies meanwhile. */
  call(peon: Peon, route: string, body, onReply) {
    const receive = (reply) => {
      if (peon.state === "running") onReply(reply);
      else if (peon.state === "frozen") this.#delayed.push(() => receive(reply));
    };
    this.#send(() => {
      const { overlord } = this;
      const handler = overlord[route](peon.uid, body);
      const proceed = () => {
        if (this.overlord !== overlord) return;
        const { done, value: reply } = handler.next();
        if (!done) this.#due.push(proceed);
        else if (reply) this.#send(() => receive(reply));
      };
      proceed();
    });
    return { sentAt: this.now };
  }

  isAwaited(call) {
    return call !== undefined && this.now - call.sentAt < PATIENCE * ROUND_MS;
  }

  #send(deliver) {
    const fate = this.isLossy ? this.dice.below(30) : undefined;
    const [isLost, isRepeated, isDelayed] = [fate === 0, fate === 1, fate === 2];
    const linger = () => this.#delayed.push(this.dice.oneIn(3) ? deliver : linger);
    if (isRepeated || isDelayed) linger();
    if (!isLost && !isDelayed) this.#due.push(deliver);
  }
}
