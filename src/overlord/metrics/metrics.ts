import type { FastifyInstance } from "fastify";
import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from "prom-client";
import { isStoreError } from "../../runtime/resource-store.ts";
import type { ScalingDecision } from "../../spec/autoscaler.ts";
import type { Verdict } from "../../spec/protocol.ts";
import type { Supervisor, Task, WorkerPool } from "../../spec/resources.ts";
import { rowCounters, type RowCounters } from "../../spec/status.ts";
import type { TaskRecord } from "../../storage/metadata/tasks.ts";
import type { Standing } from "../tasks/plan.ts";
import { METRICS, type Definition, type LabelsOf, type NameOf } from "./definitions.ts";
import { samplesOf, taskLabels, type Snapshot } from "./gauges.ts";

/** A peon words its own failure, and its image may be a user's. Reeve itself has far fewer reasons. */
const MAX_REASONS = 100;
const REASON = /^[A-Z][A-Za-z0-9]{0,63}$/;

/** Counts what happens as it happens, and reads the rest from a snapshot when it is scraped. */
export class Metrics {
  readonly #registry = new Registry();
  readonly #counters = new Map<string, Counter>();
  readonly #gauges = new Map<string, Gauge>();
  readonly #histograms = new Map<string, Histogram>();
  readonly #reasons = new Set<string>();
  /** By the Task's uid. */
  readonly #countedRows = new Map<string, { attempt: number; rows: RowCounters }>();
  /** By the Supervisor's uid, so that its series end with it. */
  readonly #decisionSeries = new Map<string, Map<string, LabelsOf<"reeve_autoscaler_decisions_total">>>();

  constructor() {
    for (const [name, { type, labels, help }] of Object.entries<Definition>(METRICS)) {
      const options = { name, help, labelNames: labels, registers: [this.#registry] };
      if (type === "counter") this.#counters.set(name, new Counter(options));
      if (type === "gauge") this.#gauges.set(name, new Gauge(options));
      if (type === "histogram") this.#histograms.set(name, new Histogram(options));
    }
  }

  /** Adds `GET /metrics`, with those of the other roles in the process, and counts the requests to every route of the server. */
  serve(app: FastifyInstance, snapshot: () => Snapshot, others: Registry): void {
    collectDefaultMetrics({ register: this.#registry });
    app.addHook("onResponse", ({ method, routeOptions }, { statusCode }, done) => {
      const route = routeOptions.url ?? "unmatched";
      this.#count("reeve_http_requests_total", { method, route, status: String(statusCode) });
      done();
    });
    app.get("/metrics", { config: { access: "public" } }, async (_request, reply) =>
      reply.type(this.#registry.contentType).send(`${await this.render(snapshot())}${await others.metrics()}`),
    );
  }

  render(snapshot: Snapshot): Promise<string> {
    for (const gauge of this.#gauges.values()) {
      gauge.reset();
      // A reset leaves a gauge without labels at 0, which on a follower would be a false figure.
      gauge.remove({});
    }
    for (const [name, labels, value] of samplesOf(snapshot)) this.#gauges.get(name)?.inc(labels, value);
    return this.#registry.metrics();
  }

  async timeReconcile<Result>(reconciler: string, pass: () => Promise<Result>): Promise<Result> {
    const stopTimer = this.#startTimer("reeve_reconcile_duration_seconds", { reconciler });
    let errors = 0;
    try {
      return await pass();
    } catch (error) {
      if (!isStoreError(error, "Conflict", "NotFound")) errors = 1;
      throw error;
    } finally {
      stopTimer?.();
      this.#count("reeve_reconciles_total", { reconciler });
      // Also by 0: `increase` misses the first error of a series that starts at 1.
      this.#count("reeve_reconcile_errors_total", { reconciler }, errors);
    }
  }

  countEnding(task: Task, standing: Standing): void {
    const { phase } = standing;
    const reason = phase === "Failed" ? standing.cause.reason : phase;
    if (REASON.test(reason) && this.#reasons.size < MAX_REASONS) this.#reasons.add(reason);
    const known = this.#reasons.has(reason) ? reason : "Other";
    this.#count("reeve_tasks_ended_total", { ...taskLabels(task), phase, reason: known });
  }

  countWorkerChange({ metadata: { namespace, name: pool } }: WorkerPool, reason: string): void {
    this.#count("reeve_pool_worker_changes_total", { namespace, pool, reason });
  }

  countPublish({ namespace }: TaskRecord, { verdict }: Verdict): void {
    this.#count("reeve_publishes_total", { namespace, verdict });
  }

  /**
   * Takes an attempt's running totals. The first that are heard only set the mark: a new peon reports zeros, and what an
   * older one had read was for an earlier leader to count.
   */
  countRows({ uid, namespace, attempt, parent }: TaskRecord, totals: RowCounters): void {
    // Its parent reports the same rows.
    if (parent) return;
    const known = this.#countedRows.get(uid);
    const rows = known?.attempt === attempt ? known.rows : { ...totals };
    for (const counter of rowCounters.keyof().options) {
      const news = Math.max(0, totals[counter] - rows[counter]);
      rows[counter] += news;
      this.#count("reeve_rows_total", { namespace, counter }, news);
    }
    this.#countedRows.set(uid, { attempt, rows });
  }

  countDecision({ uid, namespace, name }: Supervisor["metadata"], { outcome, reason }: ScalingDecision): void {
    const labels = { namespace, supervisor: name, outcome, reason };
    const series = this.#decisionSeries.get(uid) ?? new Map<string, typeof labels>();
    this.#decisionSeries.set(uid, series.set(`${outcome}/${reason}`, labels));
    this.#count("reeve_autoscaler_decisions_total", labels);
  }

  forgetSupervisor(uid: string): void {
    const counter = this.#counters.get("reeve_autoscaler_decisions_total");
    for (const labels of this.#decisionSeries.get(uid)?.values() ?? []) counter?.remove(labels);
    this.#decisionSeries.delete(uid);
  }

  forgetTask(uid: string): void {
    this.#countedRows.delete(uid);
  }

  #count<Name extends NameOf<"counter">>(name: Name, labels: LabelsOf<Name>, by = 1): void {
    this.#counters.get(name)?.inc(labels, by);
  }

  #startTimer<Name extends NameOf<"histogram">>(name: Name, labels: LabelsOf<Name>): (() => void) | undefined {
    return this.#histograms.get(name)?.startTimer(labels);
  }
}
