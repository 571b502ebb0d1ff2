import { deferred, type Deferred } from "../../support/promises.ts";

interface Line {
  last: Promise<void>;
  waiting: number;
  refused: Deferred<void>;
}

/**
 * Lets a process start although some namespace refuses it. Within a namespace, first lists happen in the order asked
 * for, however late: a Task that was seen before its Job would look as if someone had deleted that.
 */
export class FirstLists {
  /** By namespace; `undefined` stands for all. */
  readonly #lines = new Map<string | undefined, Line>();

  /** Resolves when the list is done, or the namespace has refused this one or an earlier one. */
  add(namespace: string | undefined, list: (onRefused: () => void) => Promise<void>): Promise<void> {
    const line = this.#lines.get(namespace) ?? { last: Promise.resolve(), waiting: 0, refused: deferred() };
    this.#lines.set(namespace, line);
    line.waiting += 1;
    line.last = line.last.then(async () => {
      await list(line.refused.resolve);
      line.waiting -= 1;
    });
    return Promise.race([line.last, line.refused.promise]);
  }

  areDone(namespace: string): boolean {
    return (this.#lines.get(namespace) ?? this.#lines.get(undefined))?.waiting === 0;
  }
}
