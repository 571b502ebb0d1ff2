import { describe, expect, it } from "vitest";
import { aMember, anAcceptedSpec, aPulse, aStream, aView, boundsOf, NOON, range } from "../testing/builders.ts";
import { progressOf } from "./bounded.ts";
import { diagnose } from "./health.ts";
import { layoutOf } from "./layout.ts";
import { planOffsets } from "./offsets.ts";
import { jumpToHead, resetOffsets } from "./reset.ts";

const bounds = boundsOf(2, { earliest: 10, latest: 90 });

/** The view once the stored offsets need no more change. */
function settled(stream, spec = {}, report = {}) {
  const accepted = anAcceptedSpec(spec);
  let view = aView({
    accepted,
    stream,
    living: [aMember(1, { hash: accepted.hash, pulses: [aPulse({ bounds, ...report })] })],
  });
  for (let step = 0, change; (change = planOffsets(view, NOON)); step++) {
    expect(step).toBeLessThan(10);
    view = { ...view, stream: change.state };
  }
  return view;
}

const offsets = ({ stream }) => stream.partitions.map(({ next }) => Number(next));
const finding = (view) => diagnose(view, layoutOf(view), NOON);
const bounded = (from, to) => ({
  ioConfig: { boundedStreamConfig: { startSequenceNumbers: { 0: from }, endSequenceNumbers: { 0: to } } },
});

it("pins the start that useEarliestOffset asks for", () => {
  expect(offsets(settled(undefined))).toEqual([90, 90]);
  expect(offsets(settled(undefined, { ioConfig: { useEarliestOffset: true } }))).toEqual([10, 10]);
});

it("reads a partition that appears later from its oldest record", () => {
  expect(offsets(settled(aStream([50])))).toEqual([50, 10]);
});

it("makes a partition's group its number mod taskCount", () => {
  const { duties } = layoutOf(settled(undefined, { ioConfig: { taskCount: 5 } }, { bounds: boundsOf(12).reverse() }));
  expect(duties.map(({ group }) => group)).toEqual([0, 1, 2, 3, 4, 0, 1, 2, 3, 4, 0, 1]);
  expect(duties.map(({ partition }) => partition).join()).toBe("0,1,2,3,4,5,6,7,8,9,10,11");
});

it("never applies one topic's offsets to another", () => {
  const view = settled(aStream([50]), { ioConfig: { topic: "other" } });
  expect([layoutOf(view).slots, finding(view).message]).toEqual([[], expect.stringContaining('topic "t"')]);
});

describe("a bounded run", () => {
  it("starts where it is told, whatever another run left", () => {
    expect(offsets(settled(aStream([50]), bounded(70, 80)))).toEqual([70]);
  });

  it("stalls on a range that was stored, even two runs ago, until a reset", () => {
    const view = settled(settled(aStream([50]), bounded(70, 80)).stream, bounded(40, 60));
    expect(finding(view)).toMatchObject({
      reason: "RangeOverlaps",
      message: expect.stringContaining("[40, 50) of partition 0"),
    });
    expect(offsets(settled(resetOffsets(view, {}, NOON).state, bounded(40, 60)))).toEqual([40]);
  });

  it("leaves an unbounded successor to go on after all that is published", () => {
    const published = aStream([50], {}, (stored) => ({ ...stored, origin: "30" }));
    expect(offsets(settled(settled(published, bounded(10, 20)).stream))).toEqual([50, 10]);
  });

  it("resolves times once", () => {
    const spec = { ioConfig: { boundedStreamConfig: { startTime: "2024-01-01", endTime: "2024-01-02" } } };
    const first = settled(undefined, spec, { resolved: [range(0, 20, 40)] });
    expect(settled(first.stream, spec, { resolved: [range(0, 25, 45)] }).stream.run.range).toEqual([range(0, 20, 40)]);
  });

  it("counts its progress beyond 2^53", () => {
    const run = { range: [range(0, "9007199254740992", "9007199254740996")] };
    expect(progressOf(aStream(["9007199254740993"], { run }))).toBe(25);
  });
});

describe("offsets that the stream no longer has", () => {
  const stranded = { stranded: [{ partition: "0", at: "4" }] };
  const automatic = { tuningConfig: { resetOffsetAutomatically: true } };

  it("stall the supervisor, with the lost range", () => {
    expect(finding(settled(aStream([4, 50]), {}, stranded))).toMatchObject({
      reason: "OffsetsExpired",
      message: expect.stringContaining("[4, 10) of partition 0"),
    });
  });

  it("move that partition alone when the reset is automatic, and are recorded", () => {
    const view = settled(aStream([4, 50]), automatic, stranded);
    expect([offsets(view), view.stream.lost]).toMatchObject([[10, 50], [{ ...range(0, 4, 10), cause: "Expired" }]]);
  });

  it("are not skipped while rows that were read before the gap are unpublished", () => {
    expect(offsets(settled(aStream([4, 50]), automatic, { ...stranded, sealed: [range(0, 4, 8)] }))).toEqual([4, 50]);
  });

  it("are told from a recreated topic, even one that has grown past them, which is not read", () => {
    const stream = aStream([50, 50], {}, (stored) => ({ ...stored, identity: "old" }));
    const view = settled(stream, automatic, { bounds: bounds.map((each) => ({ ...each, identity: "new" })) });
    expect([finding(view).reason, layoutOf(view).duties.map(({ isHeld }) => isHeld)]).toEqual([
      "StreamRecreated",
      [true, true],
    ]);
  });
});

it("carries out a declared reset once", () => {
  const spec = { reset: { id: "a", partitions: ["1"], to: "earliest" } };
  const { stream } = settled(aStream([50, 60]), spec);
  expect(offsets({ stream })).toEqual([50, 10]);
  expect(offsets(settled({ ...stream, partitions: aStream([70, 70]).partitions }, spec))).toEqual([70, 70]);
});

it("covers exactly the jump to the head with a backfill", () => {
  const { state, backfill, fence } = jumpToHead(settled(aStream([50, 90])), { name: "s" }, NOON);
  expect([offsets({ stream: state }), backfill.range, state.backfills, fence]).toEqual([
    [90, 90],
    [range(0, 50, 90)],
    [backfill],
    true,
  ]);
});
