import { sumRows } from "../../spec/rows.ts";
import type { KillTaskSpec } from "../../spec/task.ts";
import type { Work, Workplace } from "../work.ts";

/** The overlord does the erasing, since a peon reaches neither the database nor others' files. This sets the pace. */
export function killWork({ limit = Number.MAX_SAFE_INTEGER }: KillTaskSpec, { overlord, log }: Workplace): Work {
  async function run() {
    let segments = 0;
    while (segments < limit) {
      const { erased } = await overlord.ask<{ erased: number }>("erase", { most: limit - segments });
      if (erased === 0) break;
      segments += erased;
    }
    log.info({ segments }, "Erased");
  }

  return { run, report: () => ({ rows: sumRows([]) }), follow: () => undefined };
}
