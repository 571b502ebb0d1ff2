import { UserError } from "./errors.ts";

/** Looks up a secret that a spec names by its variable. `field` says where, and the value never enters a message. */
export function secretFromEnvironment(field: string, variable: string): string {
  const value = process.env[variable];
  if (value !== undefined) return value;
  const advice = "set it with peon.env, or use a secretKeyRef";
  throw new UserError("VariableNotSet", `${field} names the variable ${variable}, which the peon lacks; ${advice}.`);
}
