import { expect, it } from "vitest";
import { deferred } from "../../support/promises.ts";
import { Meter } from "./meter.ts";

it("counts overlapping work once, work in progress, and no time in between", async () => {
  let now = 0;
  const meter = new Meter(() => now);
  const start = (at) => {
    now = at;
    const job = deferred();
    const done = meter.busyWith(() => job.promise);
    return (end) => ((now = end), job.resolve(), done);
  };
  const [endReading, endWriting] = [start(100), start(150)];
  await endReading(200);
  await endWriting(400);
  start(900);
  now = 1000;
  expect(meter.report([])).toMatchObject({ clockMs: 1000, busyMs: 400 });
});

it("keeps the records of a partition that was handed over in the total", () => {
  const meter = new Meter();
  meter.count("a", 3, 300);
  meter.count("b", 1, 10);
  meter.count("b", 1, 20);
  expect(meter.report([{ partition: "b" }])).toMatchObject({
    records: 5,
    offsets: 330,
    partitions: [{ partition: "b", records: 2, offsets: 30 }],
  });
});
