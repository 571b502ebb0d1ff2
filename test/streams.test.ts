/** Supervisors of file streams, through what can happen to their files, their offsets and their specs. */
import { appendFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, expect, it } from "vitest";
import { reeve, reeveUp } from "./support/reeve.ts";
import { useScratch } from "./support/scratch.ts";
import { census, eachOnce, fileSupervisor, numberedLines } from "./support/specs.ts";

const scratch = useScratch();

let up;
beforeAll(async () => {
  up = await reeveUp(scratch());
});
afterEach(() => up.overlord("POST", "/supervisor/terminateAll"));
afterAll(() => up.stop());

const bytesOf = (count) => numberedLines(0, count).length;

/** A supervisor with a directory of its own. */
function aSupervisor(id: string) {
  const directory = scratch();
  const path = (name) => join(directory, name);
  const post = (route, body?) => up.overlord("POST", `/supervisor/${id}/${route}`, body);
  const status = () => up.supervisorStatus(id);
  const spec = (ioConfig = {}) => fileSupervisor(id, directory, { ioConfig });
  return {
    path,
    post,
    status,
    spec,
    append: (name, from, to) => appendFileSync(path(name), numberedLines(from, to)),
    async apply(ioConfig = {}, rest = {}) {
      const reply = await up.overlord("POST", "/supervisor?skipRestartIfUnmodified=true", {
        ...spec(ioConfig),
        ...rest,
      });
      expect(reply.status, reply.text).toBe(200);
    },
    async suspend() {
      await post("suspend");
      await expect.poll(status).toMatchObject({ state: "SUSPENDED" });
    },
    activeIds: async () => (await status()).activeTasks.map((task) => task.id),
    failedTasks: async () =>
      (await up.overlord("GET", `/tasks?datasource=${id}`)).body.filter(({ status }) => status === "FAILED"),
    async holdsEachOnce(count) {
      await expect.poll(() => up.published(id)).toBe(count);
      await expect.poll(() => up.sql(census(id))).toEqual(eachOnce(0, count));
    },
    /** Waits until each number `n` is published `copies[n]` times. */
    async holdsCopies(copies) {
      await expect.poll(() => up.published(id)).toBe(copies.reduce((sum, count) => sum + count));
      await expect
        .poll(() => up.sql(`SELECT n, COUNT(*) AS copies FROM "${id}" GROUP BY n ORDER BY n`))
        .toEqual(copies.flatMap((count, n) => (count > 0 ? { n, copies: count } : [])));
    },
  };
}

it("follows files through a rotation, a half-written line and a truncation", async () => {
  const logs = aSupervisor("logs");
  logs.append("a.log", 0, 3);
  logs.append("other.txt", 100, 101);
  await logs.apply({ filter: "*.log" });
  await logs.holdsEachOnce(3);

  // No peon runs, so the tail is sure to be unread when the file leaves the filter.
  await logs.suspend();
  logs.append("a.log", 3, 5);
  renameSync(logs.path("a.log"), logs.path("a.log.1"));
  const half = numberedLines(7, 8);
  writeFileSync(logs.path("a.log"), numberedLines(5, 7) + half.slice(0, 9));
  await logs.post("resume");
  await logs.holdsEachOnce(7);
  expect(Object.keys((await logs.status()).latestOffsets).sort()).toEqual([
    "a.log",
    expect.stringMatching(/^a\.log~\w{6}$/),
  ]);
  appendFileSync(logs.path("a.log"), half.slice(9));
  await logs.holdsEachOnce(8);

  writeFileSync(logs.path("a.log"), numberedLines(8, 20));
  await logs.holdsEachOnce(20);
  await expect.poll(logs.status).toMatchObject({ healthy: true, aggregateLag: 0 });
});

it("stores once what replicas read twice, through a handoff and past an invalid edit", async () => {
  const twins = aSupervisor("twins");
  await twins.apply({ replicas: 2 });
  twins.append("a", 0, 5);
  const reading = (count) => ({ currentOffsets: { a: bytesOf(count) } });
  await expect.poll(twins.status).toMatchObject({ replicas: 2, activeTasks: [reading(5), reading(5)] });
  twins.append("a", 5, 10);
  await twins.holdsEachOnce(10);

  const before = await twins.activeIds();
  const refusal = await up.overlord("POST", "/supervisor", twins.spec({ replicas: 0 }));
  expect([refusal.status, refusal.body.errorMessage]).toEqual([400, expect.stringContaining("replicas")]);
  twins.append("a", 10, 15);
  await twins.holdsEachOnce(15);
  expect(await twins.activeIds()).toEqual(before);

  expect((await twins.post("taskGroups/handoff", { taskGroupIds: [] })).status).toBe(400);
  expect((await twins.post("taskGroups/handoff", { taskGroupIds: [0] })).status).toBe(202);
  twins.append("a", 15, 20);
  const isNew = expect.toSatisfy((id) => !before.includes(id));
  await expect.poll(twins.activeIds).toEqual([isNew, isNew]);
  twins.append("a", 20, 25);
  await twins.holdsEachOnce(25);
  expect(await twins.failedTasks()).toEqual([]);
});

it("throws away rows that are late or early", async () => {
  const timely = aSupervisor("timely");
  const hoursFromNow = [-3, -0.5, 1.5, 3];
  const lines = hoursFromNow.map((hours, n) => `${JSON.stringify({ time: Date.now() + hours * 3_600_000, n })}\n`);
  writeFileSync(timely.path("a"), lines.join(""));
  await timely.apply({ taskDuration: "PT1H", lateMessageRejectionPeriod: "PT1H", earlyMessageRejectionPeriod: "PT1H" });
  await timely.holdsCopies([0, 1, 1, 0]);
  const [task] = await timely.activeIds();
  await expect
    .poll(async () => (await up.overlord("GET", "/supervisor/timely/stats")).body[0][task].totals.buildSegments)
    .toMatchObject({ processed: 2, thrownAway: 2, unparseable: 0 });
});

it("shows where its bad records are, also once their task has ended", async () => {
  const sloppy = aSupervisor("sloppy");
  writeFileSync(sloppy.path("a"), `${numberedLines(0, 1)}{"time":0,"n":"x"}\n`);
  await sloppy.apply();
  const where = expect.stringContaining(`offset ${bytesOf(1)}`);
  const badRecords = [{ where, stored: true, message: 'field "n" cannot be stored as a long: "x"' }];
  await expect.poll(sloppy.status).toMatchObject({ badRecords });
  await sloppy.suspend();
  await expect.poll(sloppy.status).toMatchObject({ activeTasks: [], publishingTasks: [], badRecords });
});

it("runs no peon while idle, and wakes for a new line", async () => {
  const quiet = aSupervisor("quiet");
  const idleConfig = { enabled: true, inactiveAfterMillis: 200 };
  quiet.append("a", 0, 2);
  await quiet.apply({ idleConfig: { ...idleConfig, probePeriod: "PT1H" } });
  await expect.poll(quiet.status).toMatchObject({ state: "IDLE", activeTasks: [], publishingTasks: [] });
  await expect.poll(async () => (await up.overlord("GET", "/runningTasks")).body).toEqual([]);
  await quiet.holdsEachOnce(2);

  await quiet.apply({ idleConfig: { ...idleConfig, probePeriod: "PT1S" } });
  quiet.append("a", 2, 4);
  await quiet.holdsEachOnce(4);
  await expect.poll(quiet.status).toMatchObject({ state: "IDLE" });
  expect(await quiet.failedTasks()).toEqual([]);
});

it("resets all offsets or some, by HTTP, by command and by its spec", async () => {
  const again = aSupervisor("again");
  again.append("a", 0, 2);
  again.append("b", 2, 4);
  await again.apply();
  await again.holdsCopies([1, 1, 1, 1]);

  await again.post("reset");
  await again.holdsCopies([2, 2, 2, 2]);
  await again.post("resetOffsets", { partitions: { type: "end", partitionOffsetMap: { a: bytesOf(1) } } });
  await again.holdsCopies([2, 3, 2, 2]);
  expect((await again.post("reset", { partitions: ["c"] })).status).toBe(400);

  expect(await reeve("reset", "again", "--url", up.url, "--partition", "b")).toMatchObject({ code: 0 });
  await again.holdsCopies([2, 3, 3, 3]);

  const reset = { id: "first", partitions: ["a"] };
  await again.apply({}, { reset });
  await again.holdsCopies([3, 4, 3, 3]);
  // The same id does not reset again.
  await again.apply({ taskDuration: "PT2H" }, { reset });
  again.append("a", 4, 5);
  await again.holdsCopies([3, 4, 3, 3, 1]);
});

it("stalls on a range that overlaps what it has stored, until a reset", async () => {
  const ranged = aSupervisor("ranged");
  const range = (from, to) => ({
    boundedStreamConfig: { startSequenceNumbers: { a: bytesOf(from) }, endSequenceNumbers: { a: bytesOf(to) } },
  });
  ranged.append("a", 0, 5);
  await ranged.apply(range(0, 3));
  await expect.poll(ranged.status).toMatchObject({ state: "COMPLETED" });

  await ranged.apply(range(2, 4));
  const overlap = expect.stringContaining(`[${bytesOf(2)}, ${bytesOf(3)}) of partition a`);
  await expect
    .poll(ranged.status)
    .toMatchObject({ healthy: false, activeTasks: [], recentErrors: [{ message: overlap }] });
  await ranged.holdsCopies([1, 1, 1]);

  await ranged.post("reset");
  await ranged.holdsCopies([1, 1, 2, 1]);
  await expect.poll(ranged.status).toMatchObject({ state: "COMPLETED" });
});
