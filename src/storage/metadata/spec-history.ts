import type { Ref } from "../../spec/resources.ts";
import type { Database } from "./schema.ts";

export interface SpecVersion {
  /** When it was accepted, in milliseconds. */
  version: number;
  /** That of the resource, since a name can be used again. */
  uid: string;
  spec: Record<string, unknown>;
}

/** Every valid spec that a supervisor has had. The newest keeps running when an edit is invalid. */
export class SpecHistory {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  /** Newest first. */
  async list({ namespace, name }: Ref, limit: number): Promise<SpecVersion[]> {
    const rows = await this.#db
      .selectFrom("supervisor_specs")
      .select(["version", "uid", "spec"])
      .where("namespace", "=", namespace)
      .where("supervisor", "=", name)
      .orderBy("version", "desc")
      .limit(limit)
      .execute();
    return rows.map((row) => ({ ...row, spec: JSON.parse(row.spec) as SpecVersion["spec"] }));
  }

  /** Adds the spec unless it is the newest already. */
  async record(supervisor: Ref, { version, uid, spec }: SpecVersion): Promise<void> {
    const [newest] = await this.list(supervisor, 1);
    const json = JSON.stringify(spec);
    if (newest?.uid === uid && JSON.stringify(newest.spec) === json) return;
    await this.#db
      .insertInto("supervisor_specs")
      .values({
        namespace: supervisor.namespace,
        supervisor: supervisor.name,
        version: Math.max(version, (newest?.version ?? 0) + 1),
        uid,
        spec: json,
      })
      .execute();
  }
}
