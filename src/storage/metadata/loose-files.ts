import { chunks, type Database } from "./schema.ts";

export interface LooseFile {
  file: string;
  /** Until then an upload that was allowed earlier may still create the file. */
  settlesAt: number;
}

/** Stands for no attempt at all. */
const NOBODY = { uid: "", attempt: 0 };

/**
 * The files in deep storage that no segment names. Each is noted before it exists, or as its segment's row goes, so no
 * crash leaves one that cannot be found again.
 */
export class LooseFiles {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  /** The file is needed for as long as the attempt is open. */
  async note({ file, settlesAt }: LooseFile, { uid, attempt }: { uid: string; attempt: number }): Promise<void> {
    await this.#db
      .insertInto("loose_files")
      .values({ file, task_uid: uid, attempt, settles_at: settlesAt, swept: 0 })
      .onConflict((conflict) => conflict.column("file").doUpdateSet({ settles_at: settlesAt, swept: 0 }))
      .execute();
  }

  async noteUnwanted(files: string[]): Promise<void> {
    for (const file of files) await this.note({ file, settlesAt: 0 }, NOBODY);
  }

  /** Those of attempts that are fenced, which no publish can name any more. One that was swept is due again once settled. */
  due(now: number, limit: number): Promise<LooseFile[]> {
    return this.#db
      .selectFrom("loose_files")
      .leftJoin("tasks", (join) =>
        join
          .onRef("tasks.uid", "=", "loose_files.task_uid")
          .onRef("tasks.attempt", "=", "loose_files.attempt")
          .on("tasks.open", "=", 1),
      )
      .select(["file", "settles_at as settlesAt"])
      .where("tasks.uid", "is", null)
      .where((sql) => sql.or([sql("swept", "=", 0), sql("settles_at", "<=", now)]))
      .limit(limit)
      .execute();
  }

  async markSwept(files: string[]): Promise<void> {
    for (const chunk of chunks(files)) {
      await this.#db.updateTable("loose_files").set({ swept: 1 }).where("file", "in", chunk).execute();
    }
  }

  async forget(files: string[]): Promise<void> {
    for (const chunk of chunks(files)) await this.#db.deleteFrom("loose_files").where("file", "in", chunk).execute();
  }
}
