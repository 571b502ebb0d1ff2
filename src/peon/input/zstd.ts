import { ZSTDDecoder } from "zstddec/stream";

/** Given damaged input, the decoder yields empty chunks for ever. */
const MAX_EMPTY_CHUNKS = 1000;

/** The decoder cannot wait for input, but takes at most one chunk for each that it gives. So one is kept ready. */
export async function* unzstd(chunks: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
  const decoder = new ZSTDDecoder();
  await decoder.init();
  const ready: Buffer[] = [];
  const output = decoder.decodeStreaming(
    (function* () {
      for (let chunk; (chunk = ready.shift());) yield chunk;
    })(),
  );

  function* decodeWhile(goesOn: () => boolean): Iterable<Buffer> {
    for (let empty = 0; goesOn();) {
      const next = output.next();
      if (next.done) return;
      const { buffer, byteOffset, length } = next.value;
      empty = length === 0 ? empty + 1 : 0;
      if (empty > MAX_EMPTY_CHUNKS) throw new Error("its zstd data is damaged, or needs a window of over 128 MiB");
      yield Buffer.from(buffer, byteOffset, length);
    }
  }

  for await (const chunk of chunks) {
    if (chunk.length > 0) ready.push(chunk);
    yield* decodeWhile(() => ready.length > 0);
  }
  yield* decodeWhile(() => true);
}
