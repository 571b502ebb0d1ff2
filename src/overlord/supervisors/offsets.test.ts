import { expect, it } from "vitest";
import { anAcceptedSpec, aStream, boundsOf } from "../testing/builders.ts";
import { conflictOf, planOffsets } from "./offsets.ts";

const specWith = (ioConfig = {}) => anAcceptedSpec({ ioConfig }).spec;
const starts = (amendment) => amendment.state.partitions.map(({ next }) => next);
const bounds = boundsOf(2, { earliest: 10, latest: 90 });

it("pins the start that useEarliestOffset asks for", () => {
  expect(starts(planOffsets(specWith(), undefined, bounds))).toEqual(["90", "90"]);
  expect(starts(planOffsets(specWith({ useEarliestOffset: true }), undefined, bounds))).toEqual(["10", "10"]);
});

it("reads a partition that appears later from its oldest record", () => {
  expect(starts(planOffsets(specWith(), aStream([50]), bounds))).toEqual(["50", "10"]);
});

it("changes nothing when every partition is known", () => {
  expect(planOffsets(specWith(), aStream([50, 60]), bounds)).toBeUndefined();
});

it("numbers partitions as numbers, so that a group is partition mod taskCount", () => {
  const { partitions } = planOffsets(specWith(), undefined, boundsOf(12).reverse()).state;
  expect(partitions.map(({ partition }) => Number(partition))).toEqual(partitions.map(({ ordinal }) => ordinal));
});

it("never applies one topic's offsets to another", () => {
  const spec = specWith({ topic: "other" });
  expect(planOffsets(spec, aStream([50]), bounds)).toBeUndefined();
  expect(conflictOf(spec, aStream([50])).message).toContain('topic "t"');
});
