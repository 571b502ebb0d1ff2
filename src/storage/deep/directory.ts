import { randomUUID } from "node:crypto";
import { createWriteStream } from "node:fs";
import { link, mkdir, open, rm, stat } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import type { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { hasCode } from "../../support/errors.ts";
import type { DeepStorage, LocalUse, StoredFile } from "./deep-storage.ts";

const INCOMING = ".incoming";

export class DirectoryStorage implements DeepStorage {
  readonly #root: string;

  /** Clears away the uploads that a crash cut short. */
  static async open(root: string): Promise<DirectoryStorage> {
    await rm(join(root, INCOMING), { recursive: true, force: true });
    await mkdir(join(root, INCOMING), { recursive: true });
    return new DirectoryStorage(resolve(root));
  }

  private constructor(root: string) {
    this.#root = root;
  }

  async write(key: string, body: Readable): Promise<void> {
    const [incoming, path] = [join(this.#root, INCOMING, randomUUID()), join(this.#root, key)];
    try {
      await pipeline(body, createWriteStream(incoming, { flush: true }));
      await mkdir(dirname(path), { recursive: true });
      // Unlike a rename, a link never replaces a file.
      await link(incoming, path).catch((error: unknown) => {
        if (!hasCode(error, "EEXIST")) throw error;
      });
      // The name is durable only once each directory on the way to it is.
      for (let folder = path; folder !== this.#root;) await syncDirectory((folder = dirname(folder)));
    } finally {
      await rm(incoming, { force: true });
    }
  }

  async read(key: string): Promise<Readable | undefined> {
    return (await ifExists(open(join(this.#root, key))))?.createReadStream();
  }

  async size(key: string): Promise<number | undefined> {
    return (await ifExists(stat(join(this.#root, key))))?.size;
  }

  withLocalFiles<Result>(_files: StoredFile[], use: LocalUse<Result>): Promise<Result> {
    return use((key) => join(this.#root, key));
  }

  async remove(key: string): Promise<void> {
    await rm(join(this.#root, key), { force: true });
  }

  async removeFolder(folder: string): Promise<void> {
    await rm(join(this.#root, folder), { recursive: true, force: true });
  }
}

function ifExists<Result>(access: Promise<Result>): Promise<Result | undefined> {
  return access.catch((error: unknown) => {
    if (hasCode(error, "ENOENT")) return undefined;
    throw error;
  });
}

async function syncDirectory(path: string): Promise<void> {
  const directory = await open(path, "r");
  try {
    await directory.sync();
  } finally {
    await directory.close();
  }
}
