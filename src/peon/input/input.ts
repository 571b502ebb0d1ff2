import { randomUUID } from "node:crypto";
import { createWriteStream } from "node:fs";
import { mkdir, rm } from "node:fs/promises";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { hasCode, messageOf, UserError } from "../../support/errors.ts";
import type { Format } from "../formats/format.ts";
import type { OverlordClient } from "../overlord-client.ts";

export const CHUNK_BYTES = 256 * 1024;

/** One file of a source. It is plain data without secrets, so it can be handed to a subtask. */
export interface Input {
  /** What messages call it. It ends in the file's extension. */
  name: string;
  /** In bytes, as stored. Absent where the server does not tell. */
  size?: number;
  /** What its source finds it by. */
  ref: string;
}

export interface InputFile {
  name: string;
  /** Where it lies, if on the peon's own disk. */
  path?: string;
  /** Set by a source that knows better than the task's `inputFormat`. */
  format?: Format;
  read(): AsyncIterable<Buffer> | Iterable<Buffer>;
}

export interface SourceContext {
  /** Only a running task has one. */
  overlord?: Pick<OverlordClient, "segments" | "downloadSegment">;
  directory: string;
  memoryBytes: number;
}

export interface Source {
  /** Fails for a missing file now, before any work is spent on the others. */
  list(): Promise<Input[]>;
  open(input: Input): InputFile;
}

export type LocalCopy = { path: string; remove(): Promise<void> };

/** For readers that must seek. A file that is not on disk is copied into the directory. */
export async function localCopy(file: InputFile, directory: string): Promise<LocalCopy> {
  if (file.path !== undefined) return { path: file.path, remove: () => Promise.resolve() };
  const path = join(directory, `${randomUUID()}.input`);
  const remove = () => rm(path, { force: true });
  try {
    await mkdir(directory, { recursive: true });
    await pipeline(file.read(), createWriteStream(path));
    return { path, remove };
  } catch (error) {
    await remove();
    throw error;
  }
}

export async function withLocalPath<Result>(
  file: InputFile,
  directory: string,
  use: (path: string) => Promise<Result>,
): Promise<Result> {
  const copy = await localCopy(file, directory);
  try {
    return await use(copy.path);
  } finally {
    await copy.remove();
  }
}

export function unreadable(name: string): (error: unknown) => never {
  return (cause) => {
    if (cause instanceof UserError) throw cause;
    if (hasCode(cause, "ENOENT")) throw new UserError("InputNotFound", `input ${name} does not exist`, { cause });
    throw new UserError("InputUnreadable", `input ${name} cannot be read: ${messageOf(cause)}`, { cause });
  };
}
