import type { RowCounters } from "./status.ts";

export function sumRows(all: RowCounters[]): RowCounters {
  const sum = (key: keyof RowCounters) => all.reduce((total, counters) => total + counters[key], 0);
  return {
    processed: sum("processed"),
    processedWithError: sum("processedWithError"),
    thrownAway: sum("thrownAway"),
    unparseable: sum("unparseable"),
  };
}
