import { describe, expect, it } from "vitest";
import { aMember, anAcceptedSpec, aPulse, aStream, aView, boundsOf, range } from "../testing/builders.ts";
import { assign } from "./assignment.ts";
import { runConfigOf } from "./bounded.ts";

const reader = (sequence, report, rest = {}) => aMember(sequence, { pulses: [aPulse(report)], ...rest });
const both = [range(0, 0, 5), range(1, 0, 7)];

/** Each member's orders, as `partition@from`. */
function orders(living, rest = {}) {
  const view = aView({ living, ...rest });
  return living
    .filter(({ pulses }) => pulses.length > 0)
    .map(({ task, pulses }) => assign(view, task.metadata.uid, pulses[0]))
    .map((grants) => (grants === "finish" ? grants : grants.map(({ partition, from }) => `${partition}@${from}`)));
}

it("shares partitions among groups, from the stored offsets", () => {
  const view = { accepted: anAcceptedSpec({ ioConfig: { taskCount: 2 } }), stream: aStream([3, 4]) };
  expect(orders([aMember(1), aMember(2, { group: 1 })], view)).toEqual([["0@3"], ["1@4"]]);
});

describe("a handover", () => {
  it("leaves the predecessor reading while the successor has not reached the stream", () => {
    expect(orders([reader(1, { reading: both }), reader(2, { bounds: undefined })])).toEqual([["0@0", "1@0"], []]);
  });

  it("stops the predecessor once the successor is ready, and has the successor wait for its position", () => {
    expect(orders([reader(1, { reading: both }), aMember(2)])).toEqual(["finish", []]);
  });

  it("waits as well for a grant that may still be on its way to the predecessor", () => {
    expect(orders([aMember(1, { pulses: [aPulse({}, { granted: ["0"] })] }), aMember(2)])[1]).toEqual(["1@0"]);
  });

  it("starts the successor where the predecessor stopped, before that is published", () => {
    expect(orders([reader(1, { sealed: both, leaving: true }), aMember(2)])[1]).toEqual(["0@5", "1@7"]);
  });

  it("rewinds the successor when the predecessor has died unpublished", () => {
    expect(orders([reader(2, { reading: [range(0, 5, 5), range(1, 7, 9)] })])).toEqual([["0@0", "1@0"]]);
  });

  it("moves only the partition that changes hands in a rescale", () => {
    const view = { accepted: anAcceptedSpec({ ioConfig: { taskCount: 2 } }) };
    expect(orders([reader(1, { reading: both }), aMember(2, { group: 1 })], view)).toEqual([["0@0"], []]);
  });
});

it("changes nothing under a new leader until every running task has spoken", () => {
  const living = [aMember(1, { pulses: [] }), reader(2, { reading: [range(0, 5, 9)] })];
  expect(orders(living)).toEqual([["0@5"]]);
});

it("ends every task of a suspended supervisor", () => {
  expect(orders([reader(1, { reading: both })], { accepted: anAcceptedSpec({ suspended: true }) })).toEqual(["finish"]);
});

it("hands out only the unfinished partitions of a bounded run, with their ends", () => {
  const boundedStreamConfig = { startSequenceNumbers: { 0: 0, 1: 0 }, endSequenceNumbers: { 0: 10, 1: 20 } };
  const accepted = anAcceptedSpec({ ioConfig: { boundedStreamConfig } });
  const run = { config: runConfigOf(accepted.spec), range: [range(0, 0, 10), range(1, 0, 20)] };
  const view = aView({ accepted, stream: aStream([10, 15], { run }), living: [aMember(1)] });
  expect(assign(view, "task-1", aPulse())).toEqual([{ partition: "1", from: "15", until: "20" }]);
});

it("gives each replica all of its group's partitions", () => {
  const view = { accepted: anAcceptedSpec({ ioConfig: { replicas: 2 } }) };
  expect(orders([reader(1, { reading: both }), aMember(2, { replica: 1 })], view)).toEqual([
    ["0@0", "1@0"],
    ["0@0", "1@0"],
  ]);
});

it("holds back a shard until its parent is published to its end", () => {
  const [parent, child] = boundsOf(2);
  const living = [
    reader(1, {
      bounds: [
        { ...parent, closed: true },
        { ...child, parents: ["0"] },
      ],
    }),
  ];
  const storedUpTo = (next) => ({
    stream: aStream([next, 0], {}, (stored) => ({ ...stored, ...(stored.partition === "0" && { end: "1000" }) })),
  });
  expect([orders(living, storedUpTo(999)), orders(living, storedUpTo(1000))]).toEqual([[["0@999"]], [["1@0"]]]);
});

it("keeps a new shard assigned while another peon's list still lacks it", () => {
  const [parent, child] = boundsOf(2);
  const informed = { ...aPulse({ bounds: [parent, { ...child, parents: ["gone"] }] }), at: 1 };
  const stale = { ...aPulse({ bounds: [parent] }), at: 2 };
  const living = [aMember(1, { pulses: [stale] }), aMember(2, { group: 1, pulses: [informed] })];
  const view = { accepted: anAcceptedSpec({ ioConfig: { taskCount: 2 } }), stream: aStream([3, 4]) };
  expect(orders(living, view)).toEqual([["0@3"], ["1@4"]]);
});
