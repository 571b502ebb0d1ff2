/** Which pool a task belongs to, and whether that can work. */
import type { Cause } from "../../runtime/launcher.ts";
import type { Workers } from "../../runtime/workers.ts";
import { describeProblems, parseSpec, type Parsed } from "../../spec/parse.ts";
import type { WorkerPool } from "../../spec/resources.ts";
import { DEFAULT_POOL, type WorkerPoolSpec } from "../../spec/worker-pool.ts";

type Reading = { spec: WorkerPoolSpec; warnings: string[] } | { cause: Cause };

const parsedSpecs = new WeakMap<object, Parsed<WorkerPoolSpec>>();

export function readPool({ spec }: WorkerPool, workers: Workers): Reading {
  const parsed = parsedSpecs.get(spec) ?? parseSpec("WorkerPool", spec);
  parsedSpecs.set(spec, parsed);
  if (!parsed.ok) return { cause: { reason: "InvalidSpec", message: describeProblems(parsed.problems) } };
  const cause = workers.objectionTo(parsed.spec.groups);
  return cause ? { cause } : parsed;
}

/** From those of the task's namespace. Nothing means that the task needs no worker. */
export function choosePool(
  pools: WorkerPool[],
  named: string | undefined,
): { pool: WorkerPool } | { cause: Cause } | undefined {
  const pool = pools.find(({ metadata }) => metadata.name === (named ?? DEFAULT_POOL));
  if (pool) return { pool };
  if (named !== undefined)
    return { cause: { reason: "PoolNotFound", message: `The namespace has no WorkerPool "${named}". Create it.` } };
  const [only, another] = pools;
  if (!another) return only && { pool: only };
  const message = `The namespace has several WorkerPools, none called "${DEFAULT_POOL}", and spec.pool names none.`;
  return { cause: { reason: "PoolNotChosen", message } };
}
