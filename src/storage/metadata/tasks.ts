import type { Outcome } from "../../spec/protocol.ts";
import type { Ref } from "../../spec/resources.ts";
import type { Database, Tables } from "./schema.ts";
import { Segments } from "./segments.ts";

export interface TaskIdentity extends Ref {
  uid: string;
  dataSource: string;
  /** For a stream task. */
  supervisor?: string;
  /** For a subtask: the attempt that it works for. */
  parent?: { uid: string; attempt: number };
}

/** What must be known of a task inside a publish transaction, where its resource cannot be asked. */
export interface TaskRecord extends TaskIdentity {
  attempt: number;
  /** A publish must name it. Raising it fences off whatever a peon has read so far. */
  epoch: number;
  /** Whether the attempt's peon is still told the epoch. */
  open: boolean;
  /** The datasource's version when the attempt began. */
  baseVersion: number;
  /** Whether any attempt has published. */
  committed: boolean;
  /** How the attempt's peon said that it ended. */
  outcome?: Outcome;
}

export class TaskRecords {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  async get(uid: string): Promise<TaskRecord | undefined> {
    const row = await this.#db.selectFrom("tasks").selectAll().where("uid", "=", uid).executeTakeFirst();
    return row && toRecord(row);
  }

  /** As `get`, and holds the row until the transaction ends. */
  async lock(uid: string): Promise<TaskRecord | undefined> {
    const row = await this.#update(uid).set({ uid }).returningAll().executeTakeFirst();
    return row && toRecord(row);
  }

  async all(): Promise<(Ref & { uid: string })[]> {
    return this.#db.selectFrom("tasks").select(["namespace", "name", "uid"]).execute();
  }

  /** The stream tasks whose attempt is open and has not ended. */
  async streaming(namespace: string, dataSource?: string): Promise<TaskRecord[]> {
    const query = this.#db
      .selectFrom("tasks")
      .selectAll()
      .where("namespace", "=", namespace)
      .where("supervisor", "is not", null)
      .where("open", "=", 1)
      .where("outcome", "is", null)
      .orderBy("name");
    return (await (dataSource === undefined ? query : query.where("datasource", "=", dataSource)).execute()).map(
      toRecord,
    );
  }

  /** Lets this attempt publish, and no earlier one. Repeating it, even after `close`, changes nothing. */
  async open(task: TaskIdentity, attempt: number): Promise<void> {
    const { uid, namespace, name, dataSource, supervisor = null, parent } = task;
    const owners = { supervisor, parent_uid: parent?.uid, parent_attempt: parent?.attempt };
    const fresh = { attempt, open: 1, outcome: null, base_version: await new Segments(this.#db).version(task) };
    await this.#db
      .insertInto("tasks")
      .values({ uid, namespace, name, datasource: dataSource, epoch: 1, committed: 0, ...owners, ...fresh })
      .onConflict((conflict) =>
        conflict
          .column("uid")
          .doUpdateSet((sql) => ({ ...fresh, epoch: sql("tasks.epoch", "+", 1) }))
          .where("tasks.attempt", "<", attempt),
      )
      .execute();
  }

  /** Gives up on the attempt, by default whichever is open: it can neither publish nor report an outcome any more. */
  async close(uid: string, attempt?: number): Promise<void> {
    const closing = this.#update(uid).set((sql) => ({ open: 0, epoch: sql("epoch", "+", 1) }));
    await (attempt === undefined ? closing : closing.where("attempt", "=", attempt)).execute();
  }

  /** The first word counts. */
  async saveOutcome(uid: string, attempt: number, outcome: Outcome): Promise<void> {
    await this.#update(uid)
      .set({ outcome: JSON.stringify(outcome) })
      .where("attempt", "=", attempt)
      .where("open", "=", 1)
      .where("outcome", "is", null)
      .execute();
  }

  async markCommitted(uid: string): Promise<void> {
    await this.#update(uid).set({ committed: 1 }).execute();
  }

  /** Makes every peon of the supervisor drop its unpublished rows. */
  async fence({ namespace, name }: Ref): Promise<void> {
    await this.#db
      .updateTable("tasks")
      .set((sql) => ({ epoch: sql("epoch", "+", 1) }))
      .where("namespace", "=", namespace)
      .where("supervisor", "=", name)
      .execute();
  }

  async forget(uid: string): Promise<void> {
    await this.#db.transaction().execute(async (db) => {
      await db.deleteFrom("tasks").where("uid", "=", uid).execute();
      await db.deleteFrom("publishes").where("task_uid", "=", uid).execute();
    });
  }

  #update(uid: string) {
    return this.#db.updateTable("tasks").where("uid", "=", uid);
  }
}

function toRecord(row: Tables["tasks"]): TaskRecord {
  return {
    uid: row.uid,
    namespace: row.namespace,
    name: row.name,
    dataSource: row.datasource,
    supervisor: row.supervisor ?? undefined,
    parent: row.parent_uid === null ? undefined : { uid: row.parent_uid, attempt: row.parent_attempt ?? 0 },
    attempt: row.attempt,
    epoch: row.epoch,
    open: row.open === 1,
    baseVersion: row.base_version,
    committed: row.committed === 1,
    outcome: row.outcome === null ? undefined : (JSON.parse(row.outcome) as Outcome),
  };
}
