import type { Interval } from "../../support/time.ts";
import type { Output } from "./merge.ts";

/** What a query finds, before it is written as JSON or read by an outer query. */
export interface Result {
  /** A SELECT from its FROM on, which gives the rows in order. `time_ms` is a row's time. */
  from: string;
  outputs: Output[];
}

export interface Partials {
  /** A SELECT of all partial results. */
  states: string;
  /** The stretches of the query's intervals in which rows are stored, matching or not. In order, and disjoint. */
  spans: Interval[];
}

/** Where timeseries and topN show the one bucket of `all`: at the first stored row, if the query begins before it. */
export const firstTimeMs = (intervals: Interval[], spans: Interval[]): number => (spans[0] ?? intervals[0])?.start ?? 0;

/** Null is the least of values. */
export const sorted = (key: string, descending = false): string =>
  `${key} ${descending ? "DESC NULLS LAST" : "ASC NULLS FIRST"}`;
