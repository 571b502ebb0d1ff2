import { SERVICE_HOST } from "./environment.ts";

/** The S3 server takes path-style requests with any keys. */
export const S3 = { endpoint: `http://${SERVICE_HOST}:9000`, bucket: "reeve" };
