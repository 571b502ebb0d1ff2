import type { JsonFormat } from "../../spec/text-formats.ts";
import { contentsOf } from "../input/compression.ts";
import { LineSplitter } from "../input/lines.ts";
import type { Format, FormatContext } from "./format.ts";

export function json(_: JsonFormat, { directory }: FormatContext): Format {
  return {
    readRecord(record, offsetDelta, sink) {
      sink.add(record, 0, record.length, offsetDelta);
      return undefined;
    },
    async readFile(file, sink) {
      for await (const content of contentsOf(file, directory)) {
        const lines = new LineSplitter();
        for await (const chunk of content.read()) {
          for (let at = lines.feed(chunk, 0, sink); sink.full; at = lines.feed(chunk, at, sink)) await sink.flush();
        }
        lines.flush(sink);
      }
    },
  };
}
