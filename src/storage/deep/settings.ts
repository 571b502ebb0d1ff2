import { z } from "zod";

/** Apart from the storage itself, so that reading settings does not load the AWS SDK. */
export const s3Settings = z.strictObject({
  bucket: z.string().min(1),
  prefix: z.string().optional(),
  region: z.string().min(1).optional(),
  endpoint: z.url({ protocol: /^https?$/ }).optional(),
  forcePathStyle: z.boolean().optional(),
});
export type S3Settings = z.output<typeof s3Settings>;
