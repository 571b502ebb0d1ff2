import type { Ref } from "../../spec/resources.ts";
import type { StreamState } from "../offsets.ts";
import type { Database } from "./schema.ts";
import { TaskRecords } from "./tasks.ts";

export interface Amendment {
  state: StreamState;
  /** Whether what the supervisor's peons have read so far must never be published. */
  fence: boolean;
}

/** Each supervisor's offsets, as one row: locking it puts all changes to them in one order. */
export class Streams {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  async get({ namespace, name }: Ref): Promise<StreamState | undefined> {
    const row = await this.#db
      .selectFrom("streams")
      .select("state")
      .where("namespace", "=", namespace)
      .where("supervisor", "=", name)
      .executeTakeFirst();
    return toState(row?.state);
  }

  /** As `get`, and holds the row until the transaction ends. It is taken before any task's row. */
  async lock({ namespace, name }: Ref): Promise<StreamState | undefined> {
    const row = await this.#db
      .insertInto("streams")
      .values({ namespace, supervisor: name, state: null })
      .onConflict((conflict) => conflict.columns(["namespace", "supervisor"]).doUpdateSet({ supervisor: name }))
      .returning("state")
      .executeTakeFirstOrThrow();
    return toState(row.state);
  }

  async save({ namespace, name }: Ref, state: StreamState): Promise<void> {
    await this.#db
      .updateTable("streams")
      .set({ state: JSON.stringify(state) })
      .where("namespace", "=", namespace)
      .where("supervisor", "=", name)
      .execute();
  }

  /** Changes offsets other than by publishing. `decide` sees the locked state, so no publish slips in between. */
  async amend<Change extends Amendment>(
    supervisor: Ref,
    decide: (state: StreamState | undefined) => Change | undefined,
  ): Promise<Change | undefined> {
    return this.#db.transaction().execute(async (db) => {
      const streams = new Streams(db);
      const amendment = decide(await streams.lock(supervisor));
      if (amendment) await streams.save(supervisor, amendment.state);
      if (amendment?.fence) await new TaskRecords(db).fence(supervisor);
      return amendment;
    });
  }
}

function toState(json: string | null | undefined): StreamState | undefined {
  return json ? (JSON.parse(json) as StreamState) : undefined;
}
