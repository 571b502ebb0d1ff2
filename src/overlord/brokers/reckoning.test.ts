import { expect, it } from "vitest";
import { reckon } from "./reckoning.ts";

const range = (from, to) => ({ partition: "0", from: String(from), to: String(to) });
const task = (uid, epoch = 1) => ({ uid, attempt: 1, epoch, supervisor: "s" });
const stored = (next, ...tasks) => ({
  tasks,
  streams: new Map([["s", { partitions: [{ partition: "0", next: String(next) }] }]]),
});
const reader = (uid, from, to) => ({
  task: task(uid),
  claim: { reading: ["0"], ranges: [range(from, to)] },
  parts: [{ epoch: 1, ranges: [range(from, to)], remote: uid }],
});
const silent = (witness) => ({ ...witness, parts: [], silence: "refused" });
const missing = (...args) => reckon(...args).missing.map((witness) => witness.task.uid);

it("misses a silent peon until its task has ended, even if it last held nothing", () => {
  expect(missing(stored(0, task("a")), [silent(reader("a", 0, 0))])).toEqual(["a"]);
  expect(missing(stored(0, task("a")), [{ task: task("a"), parts: [], silence: "unheard" }])).toEqual(["a"]);
  expect(missing(stored(0), [silent(reader("a", 0, 5))])).toEqual([]);
});

it("does without a silent replica only if the other has come as far", () => {
  const both = stored(0, task("a"), task("b"));
  expect(missing(both, [silent(reader("a", 0, 5)), reader("b", 0, 5)])).toEqual([]);
  expect(missing(both, [silent(reader("a", 0, 5)), reader("b", 0, 4)])).toEqual(["a"]);
});

it("does without a silent predecessor once its rows are published", () => {
  const witnesses = [silent({ task: task("a"), claim: { reading: [], ranges: [range(0, 5)] } }), reader("b", 5, 9)];
  expect(missing(stored(0, task("a"), task("b")), witnesses)).toEqual(["a"]);
  expect(reckon(stored(5, task("a"), task("b")), witnesses)).toMatchObject({ parts: ["b"], missing: [] });
});

it("leaves out parts that were published or fenced after the peon listed them", () => {
  expect(reckon(stored(5, task("a")), [reader("a", 0, 5)]).parts).toEqual([]);
  expect(reckon(stored(0, task("a", 2)), [reader("a", 0, 5)]).parts).toEqual([]);
});
