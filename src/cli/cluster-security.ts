import { z } from "zod";
import { clusterGuard } from "../runtime/http/cluster-guard.ts";
import { cachedReview } from "../runtime/http/reviews.ts";
import { TlsFiles } from "../runtime/http/tls.ts";
import { accessReview } from "../runtime/kubernetes/access-review.ts";
import type { KubernetesClient } from "../runtime/kubernetes/client.ts";
import { KubernetesSecrets } from "../runtime/kubernetes/kubernetes-secrets.ts";
import type { ServiceOptions } from "./service.ts";

export const securityEnvironment = {
  REEVE_API_TOKEN_FILE: z.string().optional(),
  REEVE_TLS_DIR: z.string().optional(),
};

export async function clusterSecurity(
  client: KubernetesClient,
  env: z.output<z.ZodObject<typeof securityEnvironment>>,
): Promise<Pick<ServiceOptions, "guard" | "secrets" | "tls">> {
  return {
    guard: clusterGuard({ tokenFile: env.REEVE_API_TOKEN_FILE, review: cachedReview(accessReview(client)) }),
    secrets: new KubernetesSecrets(client),
    tls: env.REEVE_TLS_DIR ? await TlsFiles.open(env.REEVE_TLS_DIR) : undefined,
  };
}
