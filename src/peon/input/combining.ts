import type { Input, Source } from "./input.ts";

/** Several sources as one. An input's `ref` begins with the number of its own. */
export function combining(sources: Source[]): Source {
  return {
    async list() {
      const inputs: Input[][] = [];
      for (const [index, source] of sources.entries()) {
        inputs.push((await source.list()).map((input) => ({ ...input, ref: `${index}:${input.ref}` })));
      }
      return inputs.flat();
    },
    open(input) {
      const colon = input.ref.indexOf(":");
      const source = sources[Number(input.ref.slice(0, colon))];
      if (!source) throw new Error(`${input.name} belongs to none of the delegates`);
      return source.open({ ...input, ref: input.ref.slice(colon + 1) });
    },
  };
}
