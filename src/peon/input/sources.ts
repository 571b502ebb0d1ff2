import type { InputSource } from "../../spec/input-source.ts";
import type { Input, Source } from "./input.ts";

/** A peon loads only the code of its own source. */
export async function loadSource(source: InputSource): Promise<Source> {
  switch (source.type) {
    case "inline":
      return inline(Buffer.from(source.data));
    case "local":
      return (await import("./local.ts")).local(source);
    case "http":
    case "s3":
      throw new Error(`the ${source.type} source has no reader`);
  }
}

export async function listInputs(source: InputSource): Promise<Input[]> {
  return (await loadSource(source)).list();
}

function inline(data: Buffer): Source {
  return {
    list: () => Promise.resolve([{ name: "inline data", size: data.length, ref: "" }]),
    open: ({ name }) => ({ name, read: () => [data] }),
  };
}
