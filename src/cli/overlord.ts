import { z } from "zod";
import { connectKubernetes } from "../runtime/kubernetes/client.ts";
import { JobLauncher } from "../runtime/kubernetes/job-launcher.ts";
import { KubernetesStore } from "../runtime/kubernetes/kubernetes-store.ts";
import { readOwnPod } from "../runtime/kubernetes/workloads.ts";
import { describeProblems, parseWith } from "../spec/parse.ts";
import { peonSettings } from "../spec/peon.ts";
import { queueSettings } from "../spec/policy.ts";
import { UserError } from "../support/errors.ts";
import { parseJson } from "../support/json.ts";
import { createLogger } from "../support/log.ts";
import { clusterSecurity, securityEnvironment } from "./cluster-security.ts";
import { openService, untilSignalled } from "./service.ts";

/** What the chart sets. */
const environment = z.object({
  REEVE_NAMESPACE: z.string(),
  ...securityEnvironment,
  REEVE_POD_NAME: z.string(),
  REEVE_OVERLORD_URL: z.url(),
  REEVE_DATA_DIR: z.string(),
  REEVE_DATABASE_URL: z.string().optional(),
  REEVE_QUEUE: z.string().default("{}").transform(parseJson).pipe(queueSettings),
  REEVE_PEON_RESOURCES: z.string().default("{}").transform(parseJson).pipe(peonSettings.shape.resources),
});

export async function overlord({ port }: { port: number }): Promise<void> {
  const parsed = parseWith(environment, { ...process.env });
  if (!parsed.ok) throw new UserError("InvalidSettings", describeProblems(parsed.problems));
  const env = parsed.spec;
  const log = createLogger();

  const client = await connectKubernetes();
  const scope = { client, namespaces: [env.REEVE_NAMESPACE], log };
  const launcher = new JobLauncher({
    ...scope,
    overlordPod: await readOwnPod(client, { namespace: env.REEVE_NAMESPACE, name: env.REEVE_POD_NAME }),
    overlordUrl: env.REEVE_OVERLORD_URL,
    peonResources: env.REEVE_PEON_RESOURCES,
  });
  const service = await openService({
    ...(await clusterSecurity(client, env)),
    namespaces: scope.namespaces,
    store: new KubernetesStore(scope),
    launcher,
    log,
    dataDir: env.REEVE_DATA_DIR,
    postgresUrl: env.REEVE_DATABASE_URL,
    queueSettings: env.REEVE_QUEUE,
    homeNamespace: env.REEVE_NAMESPACE,
    host: "::",
    port,
  });
  await service.overlord.start();
  log.info({ port }, "The overlord is ready");

  await untilSignalled();
  await service.stop();
}
