import { existsSync } from "node:fs";
import { kubectl } from "./commands.ts";
import { RUN_LABEL } from "./environment.ts";

/** Installs the CRDs that all test files share, and removes the namespaces of interrupted runs. */
export default async function prepareCluster() {
  await kubectl("apply", "--server-side", "--force-conflicts", "-f", "crds");
  await kubectl("wait", "--for=condition=Established", "-f", "crds");

  const { items } = JSON.parse(await kubectl("get", "namespaces", "-l", RUN_LABEL, "-o", "json"));
  for (const { metadata } of items) {
    if (existsSync(`/proc/${metadata.labels[RUN_LABEL]}`)) continue;
    await kubectl("delete", "namespace", metadata.name, "--wait=false", "--ignore-not-found");
  }
}
