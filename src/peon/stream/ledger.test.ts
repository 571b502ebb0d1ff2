import { expect, it } from "vitest";
import { Ledger } from "./ledger.ts";

const grant = (partition, from, until?) => ({ partition, from: String(from), until: until && String(until) });
const range = (partition, from, to) => ({ partition, from: String(from), to: String(to) });

/** A ledger that holds partitions `a` and `b` from 0, and has read two records of `a` and one of `b`. */
function aLedger() {
  let taken = [];
  const dropped = [];
  const ledger = new Ledger({
    take: () => taken.splice(0),
    drop(rows) {
      dropped.push(...rows.flat(), ...taken);
      taken = [];
    },
  });
  const read = (partition, offset) => {
    taken.push(`${partition}${offset}`);
    ledger.advance(partition, BigInt(offset + 1));
  };
  ledger.follow(1, [grant("a", 0), grant("b", 0)]);
  read("a", 0);
  ledger.cut();
  read("a", 1);
  read("b", 0);
  return { ledger, read, dropped };
}

it("reads on when the assignment agrees with it", () => {
  const { ledger, dropped } = aLedger();
  ledger.follow(1, [grant("a", 0), grant("b", 0), grant("c", 9)]);
  expect(ledger.report()).toEqual({ reading: [range("a", 0, 2), range("b", 0, 1), range("c", 9, 9)], sealed: [] });
  expect(dropped).toEqual([]);
});

it("seals when it gives up a partition, each entry with its own offsets, and reads on in the others", () => {
  const { ledger } = aLedger();
  ledger.follow(1, [grant("a", 0)]);
  expect(ledger.report()).toEqual({ reading: [range("a", 2, 2)], sealed: [range("a", 0, 2), range("b", 0, 1)] });
  expect(ledger.seals[0].entries).toEqual([
    { rows: ["a0"], ranges: [range("a", 0, 1)] },
    { rows: ["a1", "b0"], ranges: [range("a", 1, 2), range("b", 0, 1)] },
  ]);
});

it.each([
  ["one partition must begin elsewhere", 1, 5],
  ["the epoch has risen", 2, 0],
])("drops all unsealed rows when %s", (_, epoch, from) => {
  const { ledger, dropped } = aLedger();
  ledger.follow(epoch, [grant("a", 0), grant("b", from)]);
  expect(dropped).toEqual(["a0", "a1", "b0"]);
  expect(ledger.report().reading).toEqual([range("a", 0, 0), range("b", from, from)]);
});

it("drops what it read on from a refused seal, and waits to be told where to read", () => {
  const { ledger, read, dropped } = aLedger();
  ledger.seal();
  read("a", 2);
  ledger.settle("refused");
  expect([dropped, ledger.cursors()]).toEqual([["a2"], []]);
});

it("has no cursor for a partition that has reached its end", () => {
  const { ledger } = aLedger();
  ledger.follow(1, [grant("a", 0, 2), grant("b", 0, 2)]);
  expect(ledger.cursors()).toEqual([{ partition: "b", from: 1n, until: 2n }]);
});
