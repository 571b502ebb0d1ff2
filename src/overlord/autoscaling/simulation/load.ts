/** The loads that a simulation replays. */
import { UserError } from "../../../support/errors.ts";

export const HOUR = 3600;

export interface Load {
  name: string;
  partitions: number;
  seconds: number;
  /** Records a second, by partition. */
  ratesAt: (second: number) => number[];
}

export type Shape = "step" | "spike" | "daily" | "skew";

export interface LoadOptions {
  partitions: number;
  peakRate: number;
  seconds?: number;
}

const QUIET_SHARE = 0.25;
const SPIKE_SECONDS = 600;
const HOT_SHARE = 0.4;

export function shapedLoad(shape: Shape, options: LoadOptions): Load {
  const { partitions, peakRate, seconds = (shape === "daily" ? 24 : 6) * HOUR } = options;
  const onset = seconds / 4;
  const even = (share: number) => spread(peakRate * share, partitions);
  const daylight = (second: number) => (1 - Math.cos((2 * Math.PI * second) / (24 * HOUR))) / 2;
  const shapes: Record<Shape, Load["ratesAt"]> = {
    step: (second) => even(second < onset ? QUIET_SHARE : 1),
    spike: (second) => even(second >= onset && second < onset + SPIKE_SECONDS ? 1 : QUIET_SHARE),
    daily: (second) => even(QUIET_SHARE + (1 - QUIET_SHARE) * daylight(second)),
    skew: (second) => (second < onset ? even(0.5) : skewed(peakRate / 2, partitions)),
  };
  return { name: shape, partitions, seconds, ratesAt: shapes[shape] };
}

function spread(rate: number, partitions: number): number[] {
  return new Array<number>(partitions).fill(rate / partitions);
}

/** The hot partitions are evenly spaced, so that some counts put them in one group. */
function skewed(rate: number, partitions: number): number[] {
  const hot = new Set([0, Math.floor(partitions / 4), Math.floor(partitions / 2)]);
  const cold = (rate * (1 - HOT_SHARE)) / (partitions - hot.size);
  const hotRate = (rate * (partitions > hot.size ? HOT_SHARE : 1)) / hot.size;
  return Array.from({ length: partitions }, (_, index) => (hot.has(index) ? hotRate : cold));
}

interface Row {
  second: number;
  rates: number[];
}

/** Lines of `seconds,rate`, or with a rate for each partition. A rate holds until the next line. */
export function csvLoad(name: string, text: string, options: Omit<LoadOptions, "peakRate">): Load {
  const rows = readRows(name, text);
  const [first, last, beforeLast] = [rows[0], rows.at(-1), rows.at(-2)];
  if (!first || !last || !beforeLast) throw new UserError("InvalidRates", `${name}: needs at least two lines of rates`);
  const partitions = first.rates.length > 1 ? first.rates.length : options.partitions;
  const ratesAt = (second: number) => {
    const { rates } = rowAt(rows, first.second + second) ?? first;
    return rates.length > 1 ? rates : spread(rates[0] ?? 0, partitions);
  };
  const lastLasts = last.second - beforeLast.second;
  return { name, partitions, seconds: options.seconds ?? last.second + lastLasts - first.second, ratesAt };
}

function rowAt(rows: Row[], second: number): Row | undefined {
  let [low, high] = [0, rows.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if ((rows[middle]?.second ?? Infinity) <= second) low = middle;
    else high = middle - 1;
  }
  return rows[low];
}

const NUMBER = /^(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
const LARGEST = 1e15;

function readRows(name: string, text: string): Row[] {
  const lines = text
    .split(/\r\n?|\n/)
    .map((line, index) => ({ number: index + 1, cells: line.split(",").map((cell) => cell.trim()) }))
    .filter(({ cells }) => cells.join() !== "");
  const hasHeader = lines[0]?.cells.every((cell) => /^"?\p{L}/u.test(cell) || cell === "");
  const rows: Row[] = [];
  for (const { number, cells } of lines.slice(hasHeader ? 1 : 0)) {
    const [second = 0, ...rates] = cells.map(Number);
    const problem = problemInCells(cells) ?? problemInOrder({ second, rates }, rows.at(-1));
    if (problem) throw new UserError("InvalidRates", `${name}, line ${number}: ${problem}`);
    rows.push({ second, rates });
  }
  return rows;
}

function problemInCells(cells: string[]): string | undefined {
  if (cells.length < 2) return "expected seconds and a rate with a comma between them, such as 60,25000";
  const column = cells.findIndex((cell) => !NUMBER.test(cell) || Number(cell) > LARGEST);
  if (column < 0) return undefined;
  return `column ${column + 1} must be a number from 0 to 1e15, not ${JSON.stringify(cells[column]?.slice(0, 40))}`;
}

function problemInOrder(row: Row, previous: Row | undefined): string | undefined {
  if (!previous) return undefined;
  if (row.rates.length !== previous.rates.length)
    return `has ${row.rates.length + 1} columns, but the line before has ${previous.rates.length + 1}`;
  return row.second > previous.second ? undefined : `the time ${row.second} is not after ${previous.second}`;
}
