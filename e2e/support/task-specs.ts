import { numberedLines, numbersSchema } from "../../test/support/specs.ts";

export const aTask = (name: string, spec: object) => ({
  apiVersion: "reeve.dev/v1alpha1",
  kind: "Task",
  metadata: { name },
  spec,
});

/** An index task's spec that stores the numbers `[from, to)`. */
export const indexing = (dataSource: string, from: number, to: number) => ({
  type: "index",
  dataSchema: numbersSchema(dataSource),
  ioConfig: { inputSource: { type: "inline", data: numberedLines(from, to) }, inputFormat: { type: "json" } },
});
