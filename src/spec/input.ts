import { z } from "zod";
import { traits } from "./fields.ts";

export const inputFormat = z
  .discriminatedUnion("type", [z.strictObject({ type: z.literal("json").describe("The format.") })])
  .describe("How records are parsed.");
export type InputFormat = z.output<typeof inputFormat>;

const inline = z.strictObject({
  type: z.literal("inline").describe("The kind of source."),
  data: z.string().describe("`inline`: the records, one a line."),
});

const local = z
  .strictObject({
    type: z.literal("local"),
    baseDir: z
      .string()
      .min(1)
      .optional()
      .describe("`local`: a directory that the peon searches, with its subdirectories."),
    filter: z.string().min(1).optional().describe("`local`: a wildcard for the file names under `baseDir`."),
    files: z.array(z.string().min(1)).optional().describe("`local`: paths of single files."),
  })
  .refine(({ baseDir, files }) => baseDir !== undefined || files !== undefined, "needs baseDir or files")
  .register(traits, {
    rules: [{ rule: "has(self.baseDir) || has(self.files)", message: "a local source needs baseDir or files" }],
  });

export const inputSource = z.discriminatedUnion("type", [inline, local]).describe("Where the records come from.");
export type InputSource = z.output<typeof inputSource>;
