/** Field types that several sections share. */
import { z } from "zod";
import { durationMs, instantMs, parseInterval } from "../support/time.ts";

/** A check in CEL, with the fields of an entry of `x-kubernetes-validations`. */
export interface Rule {
  rule: string;
  message: string;
  reason?: "FieldValueRequired" | "FieldValueForbidden";
  /** The field that the error names, such as `.ioConfig.topic`. */
  fieldPath?: string;
}

/** What a schema tells the CRD generator and the warnings beyond its type. */
export interface FieldTraits {
  /** CEL rules that the API server checks when the resource is applied. */
  rules?: Rule[];
  /** An object too varied for a structural schema: the API server keeps it as it is. */
  freeForm?: true;
  /** Why the field is accepted although it does nothing. Setting it gives a warning. */
  noEffect?: string;
  /** Of a map that takes any key: the keys that have an effect. Others draw a warning. */
  effectiveKeys?: readonly string[];
  /** A plain value is moved into a Secret, and masked in replies. Every `secretValue` has this. */
  secret?: true;
  /** Of a map whose values may be references: the keys whose plain values are secret. */
  secretKeys?: RegExp;
}

export const traits = z.registry<FieldTraits>();

export function immutable(message: string): FieldTraits {
  return { rules: [{ rule: "self == oldSelf", message }] };
}

export const duration = z.string().refine((text) => durationMs(text) >= 0, "must be an ISO 8601 duration such as PT1H");

export const instant = z
  .string()
  .refine((text) => !Number.isNaN(instantMs(text)), "must be an ISO 8601 time such as 2024-01-01T00:00:00Z");

export const interval = z
  .string()
  .refine((text) => parseInterval(text) !== undefined, "must be an ISO 8601 interval such as 2024-01-01/2024-02-01");

export const pattern = z.string().min(1).refine(isPattern, "is not a regular expression");

function isPattern(text: string): boolean {
  try {
    return Boolean(new RegExp(text));
  } catch {
    return false;
  }
}

export const offset = z
  .union([z.string().regex(/^\d{1,128}$/, { error: "must be a whole number", abort: true }), z.int().min(0)])
  .transform((value) => BigInt(value).toString());

export const dataSourceName = z
  .string()
  .min(1)
  .max(255)
  .refine((name) => !/^\.|[/\p{Cc}]/u.test(name), "must not start with a dot or hold a slash or a control character");

export const context = z
  .record(z.string(), z.unknown())
  .describe("Druid's task context. Its `priority` orders the queue, highest first.");

const secretKeyRef = z.strictObject({
  secretKeyRef: z.strictObject({ name: z.string().min(1), key: z.string().min(1) }),
});
const environmentVariable = z.strictObject({ type: z.literal("environment"), variable: z.string().min(1) });

/** A value that may stand in a Secret or in the peon's environment instead of in the spec. */
export const secretValue = z.union([z.string(), secretKeyRef, environmentVariable]).register(traits, { secret: true });
export type SecretValue = z.output<typeof secretValue>;

/** Names of settings that hold a credential, in Kafka's clients and those like them. */
export const PASSWORD_LIKE = /password|secret(?!Name)|jaas\.config|user\.info|(keystore|private)\.key$|token$/i;

export function noEffect(why: string) {
  return z.unknown().optional().describe(`Accepted and ignored: ${why}.`).register(traits, { noEffect: why });
}

export function jvmOnly<const Name extends string>(...names: Name[]) {
  const entries = names.map((name) => [name, noEffect("it tunes Druid's JVM or segment format")]);
  return Object.fromEntries(entries) as Record<Name, ReturnType<typeof noEffect>>;
}
