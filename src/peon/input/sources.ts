import type { InputSource } from "../../spec/input-source.ts";
import type { Input, Source } from "./input.ts";

/** A peon loads only the code of its own source. */
export async function loadSource(source: InputSource): Promise<Source> {
  switch (source.type) {
    case "inline":
      return inline(source.data);
    case "local":
      return (await import("./local.ts")).local(source);
    case "http":
      return (await import("./http.ts")).http(source);
    case "s3":
      return (await import("./s3.ts")).s3(source);
  }
}

export async function listInputs(source: InputSource): Promise<Input[]> {
  return (await loadSource(source)).list();
}

function inline(text: string): Source {
  // It is text already: the byte-order mark keeps an `encoding` from decoding it again.
  const data = Buffer.from(text.replace(/^\ufeff?/, "\ufeff"));
  return {
    list: () => Promise.resolve([{ name: "inline data", size: Buffer.byteLength(text), ref: "" }]),
    open: ({ name }) => ({ name, read: () => [data] }),
  };
}
