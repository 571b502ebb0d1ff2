import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { CHUNK_BYTES, unreadable, type InputFile } from "./input.ts";

/** The file decompressed, or each file in it if it is an archive. Each can be read once, before the next is asked for. */
export async function* contentsOf(file: InputFile, _directory: string): AsyncIterable<InputFile> {
  yield /\.gz$/i.test(file.name) ? { name: file.name, read: () => gunzip(file) } : file;
}

async function* gunzip(file: InputFile): AsyncIterable<Buffer> {
  try {
    yield* pipeline(Readable.from(file.read()), createGunzip({ chunkSize: CHUNK_BYTES }), () => undefined);
  } catch (error) {
    unreadable(file.name)(error);
  }
}
