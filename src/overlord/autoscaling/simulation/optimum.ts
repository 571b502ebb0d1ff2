import { byGroup } from "../demand.ts";
import { highest, range } from "../numbers.ts";
import { meanRates, replay, TICK_SECONDS, type Arrivals, type Model, type Run } from "./model.ts";

interface Limits {
  min: number;
  max: number;
}

/**
 * The fewest task-hours of any schedule that sets the count once per `slotSeconds` and gives every task time enough for
 * what arrives in the slot. It knows the future, and so has its tasks started before it needs them.
 */
export function optimum(model: Model, arrivals: Arrivals, bounds: Limits, slotSeconds: number): Run {
  const slotTicks = Math.max(1, Math.round(slotSeconds / TICK_SECONDS));
  const countAt = (tick: number) =>
    fewestTasks(meanRates(arrivals.slice(tick, tick + slotTicks)), model.taskRate, bounds);
  return replay({ ...model, startUpSeconds: 0 }, arrivals, countAt(0), ({ tick, taskCount }) =>
    tick % slotTicks === 0 ? countAt(tick) : taskCount,
  );
}

/** The fewest tasks that keep up with these rates or, if no count does, that come closest. */
export function fewestTasks(rates: number[], taskRate: number, { min, max }: Limits): number {
  const demands = rates.map((arrival) => ({ arrival, backlog: 0 }));
  let best = { count: min, excess: Infinity };
  for (const count of range(min, max)) {
    const excess = highest(byGroup(demands, count).map(({ arrival }) => arrival)) - taskRate;
    if (excess <= 0) return count;
    if (excess < best.excess) best = { count, excess };
  }
  return best.count;
}
