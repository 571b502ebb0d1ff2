import { sumRows } from "../spec/rows.ts";
import type { NoopTaskSpec } from "../spec/task.ts";
import { pause } from "../support/time.ts";
import type { Work } from "./work.ts";

export function noopWork({ runTime }: NoopTaskSpec): Work {
  return { run: () => pause(runTime), report: () => ({ rows: sumRows([]) }), follow: () => undefined };
}
