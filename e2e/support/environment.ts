/** What e2e/run tells the tests. */
import { randomBytes } from "node:crypto";

function required(name: string, advice = "run these tests with `npm run e2e`"): string {
  const value = process.env[name];
  if (!value) throw new Error(`${name} is not set: ${advice}`);
  return value;
}

/** The address of Kafka, PostgreSQL and S3, for tests and pods alike. */
export const SERVICE_HOST = required("RIG_HOST");

/** On a namespace: the process id of the run that made it. */
export const RUN_LABEL = "e2e.reeve.dev/run";
export const RUN_ID = required("E2E_RUN");

/** The image built from this checkout, as `repository:tag`. */
export const image = () => required("E2E_IMAGE", "this test needs the image, so run it without E2E_NO_IMAGE");

/** Runs share the cluster and the services, so whatever a test creates has a name of its own. */
export const uniqueName = (prefix: string) => `${prefix}-${randomBytes(3).toString("hex")}`;
