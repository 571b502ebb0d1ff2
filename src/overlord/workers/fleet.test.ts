import { expect, it } from "vitest";
import { SlotWorkers } from "../../runtime/embedded/slot-workers.ts";
import { deferred } from "../../support/promises.ts";
import { Fleet } from "./fleet.ts";
import { readPool } from "./pools.ts";

const demand = { id: "t", type: "noop", dataSource: "d", requiredCapacity: 1 };
const LATER = Date.parse("2999-01-01T00:00:00Z");

async function aFleet(status = {}) {
  const groups = [{ name: "main", maxNumWorkers: 1 }];
  const pool = { metadata: { namespace: "a", name: "p", uid: "1" }, spec: { groups }, status };
  const store = { list: () => [pool], onChange: () => undefined };
  const workers = new SlotWorkers(store);
  const { spec } = readPool(pool, workers);
  const add = () => workers.add(pool, spec.groups[0], "w");
  await add();
  const fleet = new Fleet({ store, workers });
  return { fleet, pool, workers, add, member: () => fleet.membersOf(pool, spec)[0] };
}

it("counts a worker as busy from the moment that it is chosen", async () => {
  const { fleet, pool, member } = await aFleet();
  expect(fleet.place(pool, demand)).toMatchObject({ placement: { worker: { name: "w" } } });
  expect(member().tasks).toEqual([demand]);
});

it("does not choose a worker whose removal is under way", async () => {
  const { fleet, pool, workers, member } = await aFleet();
  workers.remove = () => deferred().promise;
  void fleet.remove(pool, member().instance);
  expect(fleet.place(pool, demand)).toMatchObject({ cause: { reason: "WaitingForWorker" } });
});

it("does not take a replacement for the worker whose name it has", async () => {
  const { fleet, pool, add, member } = await aFleet();
  const { instance } = member();
  await fleet.remove(pool, instance);
  await add();
  expect(fleet.lossOf("a", instance)).toMatchObject({ reason: "WorkerLost" });
  expect(fleet.lossOf("a", member().instance)).toBeUndefined();
});

it("takes over an idle time from the status, and starts it anew after a task", async () => {
  const { fleet, member } = await aFleet({ workers: [{ name: "w", idleSince: new Date(LATER).toISOString() }] });
  fleet.reseat([], LATER + 1);
  expect(member().since).toBe(LATER);
  fleet.reseat([{ worker: member().instance, demand }], LATER + 2);
  fleet.reseat([], LATER + 3);
  fleet.reseat([], LATER + 4);
  expect(member().since).toBe(LATER + 3);
});

it("tells a task what is wrong with its pool's spec", async () => {
  const { fleet, pool } = await aFleet();
  expect(fleet.place({ ...pool, spec: { groups: [{ name: "main" }] } }, demand).cause).toEqual({
    reason: "PoolStalled",
    message: expect.stringContaining("spec.groups[0].maxNumWorkers"),
  });
});
