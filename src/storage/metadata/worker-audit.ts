import type { Interval } from "../../support/time.ts";
import type { Database, Tables } from "./schema.ts";

export type AuditEntry = Tables["worker_audit"];
export type AuditInfo = Pick<AuditEntry, "author" | "comment" | "ip">;

/** Who changed a namespace's worker config, when, and to what. */
export class WorkerAudit {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  async put(entry: AuditEntry): Promise<void> {
    await this.#insert(entry)
      .onConflict((conflict) => conflict.columns(["namespace", "id"]).doUpdateSet(entry))
      .execute();
  }

  async putIfAbsent(entry: AuditEntry): Promise<void> {
    await this.#insert(entry)
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }

  /** Newest first. */
  list(namespace: string, wanted: Interval | { count: number }): Promise<AuditEntry[]> {
    const all = this.#db.selectFrom("worker_audit").selectAll().where("namespace", "=", namespace);
    const some =
      "count" in wanted
        ? all.limit(wanted.count)
        : all.where("time", ">=", wanted.start).where("time", "<", wanted.end);
    return some.orderBy("time", "desc").execute();
  }

  #insert(entry: AuditEntry) {
    return this.#db.insertInto("worker_audit").values(entry);
  }
}
