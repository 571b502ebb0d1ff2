import type { InputFormat } from "../../spec/input.ts";
import type { Format, FormatContext } from "./format.ts";

/** A peon loads only the code of its own format. */
export async function loadFormat(format: InputFormat, context: FormatContext): Promise<Format> {
  switch (format.type) {
    case "json":
      return (await import("./json.ts")).json(format, context);
    case "csv":
    case "tsv":
    case "regex":
      throw new Error(`the ${format.type} format has no reader`);
  }
}
