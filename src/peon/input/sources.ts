/** Every kind of input source, as named streams of bytes. */
import { createReadStream } from "node:fs";
import { readdir, realpath, stat } from "node:fs/promises";
import { join } from "node:path";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import picomatch from "picomatch";
import type { InputSource } from "../../spec/input.ts";
import { hasCode, messageOf, UserError } from "../../support/errors.ts";

export interface InputFile {
  /** What error messages call it. */
  name: string;
  /** Its content, decompressed. */
  read(): AsyncIterable<Buffer> | Iterable<Buffer>;
}

type LocalSource = Extract<InputSource, { type: "local" }>;

const CHUNK_BYTES = 256 * 1024;

/** Fails for a missing file now, before any work is spent on the others. */
export async function listInput(source: InputSource): Promise<InputFile[]> {
  switch (source.type) {
    case "inline":
      return [{ name: "inline data", read: () => [Buffer.from(source.data)] }];
    case "local":
      return (await listLocal(source)).map((path) => ({ name: path, read: () => readLocal(path) }));
  }
}

async function listLocal({ baseDir, filter = "*", files = [] }: LocalSource): Promise<string[]> {
  for (const path of files) {
    const found = await stat(path).catch(unreadable(path));
    if (!found.isFile()) throw new UserError("InputUnreadable", `inputSource.files: ${path} is not a file`);
  }
  const paths = [...(baseDir === undefined ? [] : await search(baseDir, filter)), ...files];
  if (paths.length === 0) throw new UserError("InputNotFound", "inputSource.files is empty");

  // A mounted ConfigMap shows each file twice, once through a link.
  const byTarget = new Map<string, string>();
  for (const path of paths) byTarget.set(await realpath(path).catch(unreadable(path)), path);
  return [...byTarget.values()];
}

async function search(baseDir: string, filter: string): Promise<string[]> {
  const matches = picomatch(filter, { dot: true });
  const entries = await readdir(baseDir, { recursive: true, withFileTypes: true }).catch(unreadable(baseDir));
  const paths: string[] = [];
  for (const entry of entries.filter(({ name }) => matches(name))) {
    const path = join(entry.parentPath, entry.name);
    if ((await stat(path).catch(unreadable(path))).isFile()) paths.push(path);
  }
  if (paths.length === 0) {
    throw new UserError("InputNotFound", `inputSource.filter "${filter}" matches no file name under ${baseDir}`);
  }
  return paths.sort();
}

async function* readLocal(path: string): AsyncIterable<Buffer> {
  const file = createReadStream(path, { highWaterMark: CHUNK_BYTES });
  // A failure of either stream reaches the reader of the last one, so the callback has nothing to do.
  const content = /\.gz$/i.test(path)
    ? pipeline(file, createGunzip({ chunkSize: CHUNK_BYTES }), () => undefined)
    : file;
  try {
    yield* content as AsyncIterable<Buffer>;
  } catch (error) {
    unreadable(path)(error);
  }
}

function unreadable(path: string): (error: unknown) => never {
  return (cause) => {
    if (hasCode(cause, "ENOENT")) throw new UserError("InputNotFound", `input ${path} does not exist`, { cause });
    throw new UserError("InputUnreadable", `input ${path} cannot be read: ${messageOf(cause)}`, { cause });
  };
}
