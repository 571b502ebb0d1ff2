import { appendFileSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { reeve, reeveUp } from "./support/reeve.ts";
import { useScratch } from "./support/scratch.ts";
import { census, eachOnce, fileSupervisor, indexTask, numberedLines } from "./support/specs.ts";

const scratch = useScratch();

describe("a running Reeve", () => {
  let up;
  beforeAll(async () => {
    up = await reeveUp(scratch());
  });
  afterAll(() => up.stop());

  it("says that it is healthy", async () => {
    expect((await up.call("GET", "/status/health")).text).toBe("true");
  });

  it("replaces a time chunk by default, and appends when asked", async () => {
    await up.runTask(indexTask("chunks", numberedLines(100, 103)));
    await up.runTask(indexTask("chunks", numberedLines(0, 2)));
    await up.runTask(indexTask("chunks", numberedLines(2, 5), { ioConfig: { appendToExisting: true } }));
    expect(await up.sql(census("chunks"))).toEqual(eachOnce(0, 5));
  });

  it("replaces one hour of a day's segment and keeps the other hours", async () => {
    const row = (hour, n) => `{"time":"2024-01-01T0${hour}:30:00Z","n":${n}}\n`;
    await up.runTask(indexTask("hours", row(1, 1) + row(2, 99) + row(3, 3)));
    await up.runTask(
      indexTask("hours", row(2, 2), { dataSchema: { granularitySpec: { segmentGranularity: "HOUR" } } }),
    );
    expect(await up.sql(census("hours"))).toEqual(eachOnce(1, 4));
  });

  it("keeps a hostile name as text, a long exact, and both from other namespaces", async () => {
    const name = `a"; DROP TABLE 'x' <b>`;
    await up.runTask(indexTask(name, '{"time":0,"n":9007199254740993}'));
    const sql = `SELECT __time, n FROM "${name.replaceAll('"', '""')}"`;
    const { stdout } = await reeve("query", sql, "--url", up.url);
    expect(stdout).toBe("__time                     n\n1970-01-01T00:00:00.000Z   9007199254740993\n");
    expect(await reeve("query", sql, "--url", up.url, "-n", "other")).toMatchObject({ code: 1, stdout: "" });
  });

  it("explains a missing directory, and reads it once it is there", async () => {
    const directory = join(scratch(), "later");
    await up.overlord("POST", "/supervisor", fileSupervisor("later", directory));
    await expect
      .poll(() => up.supervisorStatus("later"))
      .toMatchObject({ detailedState: "UNABLE_TO_CONNECT_TO_STREAM" });
    expect(up.output.stdout).toContain(directory);
    mkdirSync(directory);
    appendFileSync(join(directory, "a"), numberedLines(0, 3));
    await expect.poll(() => up.sql(census("later"))).toEqual(eachOnce(0, 3));
    await expect.poll(() => up.supervisorStatus("later")).toMatchObject({ state: "RUNNING", healthy: true });
  });

  it("refuses a peon's routes without a peon's token", async () => {
    expect((await up.call("POST", "/peon/v1/publish", {})).status).toBe(401);
  });
});

it("stores each line once through rollovers, a crash and a stop", async () => {
  const [dataDir, directory] = [scratch(), scratch()];
  let written = 0;
  const writer = setInterval(
    () => appendFileSync(join(directory, `${written % 3}.log`), numberedLines(written, (written += 7))),
    5,
  );
  onTestFinished(() => clearInterval(writer));

  let up = await reeveUp(dataDir);
  onTestFinished(() => up.stop());
  const storesMore = async () => {
    const target = written + 500;
    await expect.poll(() => up.published("n")).toBeGreaterThan(target);
  };
  await up.overlord(
    "POST",
    "/supervisor",
    fileSupervisor("n", directory, { ioConfig: { taskCount: 2, taskDuration: "PT1S" } }),
  );
  for (const signal of ["SIGKILL", "SIGTERM"]) {
    await storesMore();
    await storesMore();
    await up.stop(signal);
    up = await reeveUp(dataDir);
  }
  clearInterval(writer);
  await expect.poll(() => up.published("n")).toBe(written);
  await expect.poll(() => up.sql(census("n"))).toEqual(eachOnce(0, written));
});
