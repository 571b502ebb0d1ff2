import type { SecretValue } from "../../spec/fields.ts";
import { UserError } from "../../support/errors.ts";
import { secretFromEnvironment } from "../../support/secret.ts";

/** The value of a field of the `inputSource`. By now a launcher has turned each `secretKeyRef` into a variable. */
export function reveal(field: string, value: SecretValue): string {
  if (typeof value === "string") return value;
  if ("variable" in value) return secretFromEnvironment(`inputSource.${field}`, value.variable);
  throw new UserError("SecretNotResolved", `inputSource.${field} is a secretKeyRef, which only a task's peon can read`);
}
