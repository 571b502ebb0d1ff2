import type { Ref } from "../../spec/resources.ts";
import type { Database } from "./schema.ts";

export interface SpecVersion {
  /** When it was accepted, in milliseconds. */
  version: number;
  /** That of the resource, since a name can be used again. */
  uid: string;
  spec: Record<string, unknown>;
}

/** Druid's type for the entry that marks a supervisor's end. */
const TOMBSTONE = "noop";

export function isTombstone({ spec }: Pick<SpecVersion, "spec">): boolean {
  return spec.type === TOMBSTONE;
}

/** Every valid spec that a supervisor has had, then a tombstone. The newest spec keeps running when an edit is invalid. */
export class SpecHistory {
  readonly #db: Database;
  #lastWrite: Promise<unknown> = Promise.resolve();

  constructor(db: Database) {
    this.#db = db;
  }

  /** Newest first. */
  async list({ namespace, name }: Ref, limit: number): Promise<SpecVersion[]> {
    const query = this.#newestFirst(namespace).where("supervisor", "=", name).limit(limit);
    return (await query.execute()).map(withParsedSpec);
  }

  /** Newest first. */
  async listAll(namespace: string): Promise<(SpecVersion & { name: string })[]> {
    return (await this.#newestFirst(namespace).select("supervisor as name").execute()).map(withParsedSpec);
  }

  /** The supervisors whose history does not end in a tombstone. */
  async unburied(): Promise<Ref[]> {
    const newest = await this.#db
      .selectFrom("supervisor_specs as entry")
      .select(["namespace", "supervisor as name", "spec"])
      .where("version", "=", (query) =>
        query
          .selectFrom("supervisor_specs as other")
          .select(({ fn }) => fn.max("other.version").as("version"))
          .whereRef("other.namespace", "=", "entry.namespace")
          .whereRef("other.supervisor", "=", "entry.supervisor"),
      )
      .execute();
    return newest
      .filter((row) => !isTombstone(withParsedSpec(row)))
      .map(({ namespace, name }) => ({ namespace, name }));
  }

  /** Adds the spec, unless it is the newest already or the resource is buried. */
  record(supervisor: Ref, entry: SpecVersion): Promise<void> {
    return this.#append(supervisor, (newest) => {
      if (!newest) return [entry];
      // A new resource may take the name before anyone has noticed that the old one went.
      if (newest.uid !== entry.uid) return isTombstone(newest) ? [entry] : [tombstone(newest, entry.version), entry];
      return isTombstone(newest) || JSON.stringify(newest.spec) === JSON.stringify(entry.spec) ? [] : [entry];
    });
  }

  /** Ends the history of this very resource, once. */
  bury(supervisor: Ref & { uid: string }): Promise<void> {
    return this.#append(supervisor, (newest) =>
      newest?.uid === supervisor.uid && !isTombstone(newest) ? [tombstone(newest, Date.now())] : [],
    );
  }

  /** One at a time, since a request and a reconciler may have the same thing to add. */
  #append({ namespace, name }: Ref, decide: (newest: SpecVersion | undefined) => SpecVersion[]): Promise<void> {
    const write = this.#lastWrite.then(async () => {
      const [newest] = await this.list({ namespace, name }, 1);
      let version = newest?.version ?? 0;
      for (const entry of decide(newest)) {
        version = Math.max(entry.version, version + 1);
        const row = { namespace, supervisor: name, version, uid: entry.uid, spec: JSON.stringify(entry.spec) };
        await this.#db.insertInto("supervisor_specs").values(row).execute();
      }
    });
    this.#lastWrite = write.catch(() => undefined);
    return write;
  }

  #newestFirst(namespace: string) {
    return this.#db
      .selectFrom("supervisor_specs")
      .select(["version", "uid", "spec"])
      .where("namespace", "=", namespace)
      .orderBy("version", "desc");
  }
}

function tombstone({ uid, spec }: SpecVersion, version: number): SpecVersion {
  return { version, uid, spec: { type: TOMBSTONE, id: spec.id } };
}

function withParsedSpec<Row extends { spec: string }>(row: Row): Omit<Row, "spec"> & Pick<SpecVersion, "spec"> {
  return { ...row, spec: JSON.parse(row.spec) as SpecVersion["spec"] };
}
