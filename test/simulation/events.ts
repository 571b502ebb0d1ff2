/** What can happen to a supervisor, at any step. */
import { Overlord } from "./overlord.ts";
import type { World } from "./world.ts";

type Events = Record<string, (world: World) => void>;

export function produce({ dice, ends }: World) {
  for (const partition of ends.keys()) ends[partition] += dice.below(4);
}

/** Everyday changes, which must cost nothing. */
export const CHANGES: Events = {
  rescale: (world) => world.configure({ taskCount: 1 + world.dice.below(3) }),
  edit: (world) => world.configure({ completionTimeout: `PT${30 + world.dice.below(2)}M` }),
  suspendOrResume: (world) => world.configure({ suspended: !world.settings.suspended }),
  addPartition: (world) => world.ends.push(world.dice.below(3)),
  evictPeon: withPeon("running", (peon) => peon.leave()),
};

/** Events after which rows may be read twice. */
export const FAULTS: Events = {
  crashPeon: withPeon("running", (peon) => (peon.state = "crashed")),
  freezePeon: withPeon("running", (peon) => (peon.state = "frozen")),
  wakePeon: withPeon("frozen", (peon) => (peon.state = "running")),
  runPodTwice: withPeon("running", (peon, world) => world.startPeon(peon.uid)),
  crashOverlord: (world) => (world.overlord = new Overlord(world)),
  changeReplicas: (world) => world.configure({ replicas: 1 + world.dice.below(2) }),
  resetAll: (world) => reset(world, {}, Object.fromEntries(world.ends.map((_, partition) => [partition, 0]))),
  forgetOffset: withPartition(({ partition }, world) => reset(world, { partitions: [partition] }, { [partition]: 0 })),
  setOffset: withPartition(({ partition, next }, world) => {
    // Where it stands already, the peons' offsets stay right and only the epoch keeps their rows out.
    const offset = world.dice.oneIn(2) ? Number(next) : world.dice.below(world.ends[partition] + 1);
    reset(world, { offsets: { [partition]: String(offset) } }, { [partition]: offset });
  }),
};

function reset(world: World, request, starts: Record<string, number>) {
  world.database.expectReset(starts, world.step);
  world.overlord.reset(request);
}

function withPartition(act) {
  return (world: World) => {
    const stored = world.dice.pick(world.database.stream?.partitions ?? []);
    if (stored) act(stored, world);
  };
}

function withPeon(state: string, act) {
  return (world: World) => {
    const peon = world.dice.pick(world.peonsThatAre(state));
    if (peon) act(peon, world);
  };
}
