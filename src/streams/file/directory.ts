/** Keeps track of which file is which in a directory whose files are appended to, renamed and truncated. */
import type { BigIntStats } from "node:fs";
import { open, readdir, stat, type FileHandle } from "node:fs/promises";
import { basename, join } from "node:path";
import picomatch from "picomatch";
import { hasCode, messageOf } from "../../support/errors.ts";
import { StreamError } from "../stream.ts";
import { endOfLastLine, identityOf } from "./line-file.ts";

/** A file that has at least one whole line. */
export interface LineFile {
  name: string;
  identity: string;
  /** The end of its last whole line. */
  latest: number;
  /** Whether its name matches the filter. */
  listed: boolean;
}

/** Of the files outside the filter, the most recently written are watched: one for each file inside, and this many. */
export const SPARE_UNLISTED = 256;
/** The rest cost a `stat` when their name is new, when a watched file goes missing, and once in this many surveys. */
const SWEEP_EVERY = 60;

export class Directory {
  readonly #path: string;
  readonly #matches: (name: string) => boolean;
  /** What each watched name held when it was last opened, so that a quiet file costs one `stat`. */
  readonly #seen = new Map<string, { version: string; file: LineFile | undefined }>();
  /** Names outside the filter that are not watched. */
  #passedOver = new Set<string>();
  #byIdentity = new Map<string, LineFile>();
  #surveys = 0;

  constructor(path: string, filter: string) {
    this.#path = path;
    this.#matches = picomatch(filter);
  }

  /** Each file once, however many links lead to it, and under a name that matches the filter if it has one. */
  async survey(): Promise<LineFile[]> {
    if (this.#surveys++ % SWEEP_EVERY === 0) this.#passedOver.clear();
    let found = await this.#scan();
    if ([...this.#byIdentity.keys()].some((identity) => !found.has(identity))) {
      // It may have been renamed over a name that is passed over, or while the scan ran.
      this.#passedOver.clear();
      found = await this.#scan();
    }
    this.#byIdentity = found;
    return [...found.values()];
  }

  /** The file of this identity, whatever it is called now. */
  async find(identity: string): Promise<LineFile | undefined> {
    const known = this.#byIdentity.get(identity);
    if (!known && this.#surveys > 0) return undefined;
    const file = known && (await this.#inspect(known.name));
    if (file?.identity === identity) return file;
    return (await this.survey()).find((each) => each.identity === identity);
  }

  async named(name: string): Promise<LineFile | undefined> {
    return name === basename(name) && this.#matches(name) ? this.#inspect(name) : undefined;
  }

  /** Gives nothing unless what was read came from this very file. */
  read<Result>(file: LineFile, work: (handle: FileHandle) => Promise<Result>): Promise<Result | undefined> {
    return this.#use(file.name, async (handle) => {
      const [outcome] = await Promise.allSettled([work(handle)]);
      // Checked afterwards, since a truncation may come at any moment.
      if ((await identityOf(handle)) !== file.identity) return undefined;
      if (outcome.status === "rejected") throw outcome.reason;
      return outcome.value;
    });
  }

  async #scan(): Promise<Map<string, LineFile>> {
    const names = (await this.#list()).sort();
    const listed = names.filter((name) => this.#matches(name));
    const others = names.filter((name) => !this.#matches(name));
    const watched = new Set([...listed, ...(await this.#freshest(others, listed.length + SPARE_UNLISTED))]);
    this.#passedOver = new Set(others.filter((name) => !watched.has(name)));
    for (const name of this.#seen.keys()) if (!watched.has(name)) this.#seen.delete(name);

    const found = new Map<string, LineFile>();
    for (const name of watched) {
      const file = await this.#inspect(name).catch((error: unknown) => {
        // A file that nobody asked for may well belong to someone else.
        if (this.#matches(name)) throw error;
      });
      if (file && !found.has(file.identity)) found.set(file.identity, file);
    }
    return found;
  }

  async #freshest(names: string[], count: number): Promise<string[]> {
    if (names.length <= count) return names;
    const written: { name: string; at: number }[] = [];
    for (const name of names.filter((each) => !this.#passedOver.has(each))) {
      const stats = await stat(join(this.#path, name)).catch(() => undefined);
      if (stats?.isFile()) written.push({ name, at: stats.mtimeMs });
    }
    written.sort((a, b) => b.at - a.at);
    return written.slice(0, count).map(({ name }) => name);
  }

  async #inspect(name: string): Promise<LineFile | undefined> {
    const stats = await this.#unlessGone(name, (path) => stat(path, { bigint: true }));
    if (!stats?.isFile()) return undefined;
    const known = this.#seen.get(name);
    if (known?.version === versionOf(stats)) return known.file;
    return this.#use(name, async (handle) => {
      const identity = await identityOf(handle);
      // The name may have passed to another file since the first `stat`.
      const opened = await handle.stat({ bigint: true });
      const latest = await endOfLastLine(handle, Number(opened.size));
      if (identity !== (await identityOf(handle))) return undefined;
      const file = latest > 0 ? { name, identity, latest, listed: this.#matches(name) } : undefined;
      this.#seen.set(name, { version: versionOf(opened), file });
      return file;
    });
  }

  async #list(): Promise<string[]> {
    try {
      return await readdir(this.#path);
    } catch (cause) {
      const subject = `Directory "${this.#path}"`;
      if (!isGone(cause)) {
        throw new StreamError("DirectoryUnreadable", `${subject} cannot be read: ${messageOf(cause)}.`, { cause });
      }
      const advice = "create it, mount it with peon.volumes, or change ioConfig.directory";
      throw new StreamError("DirectoryNotFound", `${subject} does not exist where the peon runs; ${advice}.`, {
        cause,
      });
    }
  }

  #use<Result>(name: string, work: (handle: FileHandle) => Promise<Result>): Promise<Result | undefined> {
    return this.#unlessGone(name, async (path) => {
      const handle = await open(path);
      return work(handle).finally(() => handle.close());
    });
  }

  async #unlessGone<Result>(name: string, work: (path: string) => Promise<Result>): Promise<Result | undefined> {
    const path = join(this.#path, name);
    try {
      return await work(path);
    } catch (cause) {
      if (isGone(cause)) return undefined;
      throw new StreamError("FileUnreadable", `File "${path}" cannot be read: ${messageOf(cause)}.`, { cause });
    }
  }
}

function versionOf({ ino, size, mtimeNs }: BigIntStats): string {
  return `${ino} ${size} ${mtimeNs}`;
}

function isGone(error: unknown): boolean {
  return hasCode(error, "ENOENT") || hasCode(error, "ENOTDIR");
}
