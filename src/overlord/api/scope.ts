import type { FastifyBaseLogger, FastifyInstance, FastifyRequest, RawServerDefault } from "fastify";
import type { ZodTypeProvider } from "fastify-type-provider-zod";
import type { IncomingMessage, ServerResponse } from "node:http";
import { z } from "zod";
import { parseInterval } from "../../support/time.ts";
import type { Services } from "../services.ts";

export const OVERLORD_API = "/druid/indexer/v1";

/** What a group of routes is given. The paths that it adds are relative to `OVERLORD_API`. */
export interface ApiScope {
  app: FastifyInstance<RawServerDefault, IncomingMessage, ServerResponse, FastifyBaseLogger, ZodTypeProvider>;
  services: Services;
  namespaceOf: (request: FastifyRequest) => string;
}

/** Loose, because what it gives replaces the request's parameters, and the namespace is among those. */
export const idParams = z.looseObject({ id: z.string() });

export const wholeNumber = z
  .string()
  .regex(/^\d{1,15}$/, "must be a whole number")
  .transform(Number);

export const interval = z.string().transform((text, issues) => {
  const parsed = parseInterval(text.replace("_", "/"));
  if (!parsed) issues.addIssue({ code: "custom", message: "must be an interval such as 2024-01-01_2024-02-01" });
  return parsed;
});

/** `?full` and `?full=true` mean the same. */
export const flag = z
  .enum(["", "true", "false"])
  .optional()
  .transform((given) => given !== undefined && given !== "false");

/** `fromDruid` and the resource's own schema judge a posted spec, and name its faults better than a route could. */
export const druidSpec = z.record(z.string(), z.unknown()).describe("A spec in Druid's layout.");

const druidError = z.object({
  error: z.literal("druidException"),
  errorCode: z.string(),
  persona: z.string(),
  category: z.string(),
  errorMessage: z.string(),
  context: z.object({}),
});

export function refusal(when: string) {
  return druidError.describe(when);
}
