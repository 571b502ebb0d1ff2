/** Finds what a user's command needs to talk to an overlord's pod: a token, and under TLS whom to expect. */
import type { RequestOptions } from "node:https";
import { ANNOTATIONS, keyOf, type Ref } from "../../spec/resources.ts";
import { authorityOf } from "../../support/certificates.ts";
import { messageOf, UserError } from "../../support/errors.ts";
import type { Trust } from "../../support/http-client.ts";
import { isStoreError } from "../resource-store.ts";
import { connectKubernetes, type KubernetesClient } from "./client.ts";
import { collectionPath, objectPath, PODS, SECRETS } from "./paths.ts";
import { OVERLORD_CONTAINER, type Pod } from "./workloads.ts";

export interface OverlordAccess {
  token: string;
  /** Present if the overlord speaks TLS. */
  trust?: Trust;
}

/** What is `given` is not looked for. */
export async function findAccess(ref: Ref, given: { token?: string; ca?: string }): Promise<OverlordAccess> {
  const client = await connectKubernetes();
  try {
    // Finding the pod took `list`, so this asks for no further right.
    const query = { fieldSelector: `metadata.name=${ref.name}` };
    const [pod] = (await client.get<{ items: Pod[] }>(collectionPath(PODS, ref.namespace), query)).items;
    if (!pod) throw new UserError("NoOverlord", `The pod ${keyOf(ref)} has just gone. Try again.`);
    const token = given.token ?? (await kubeconfigToken(client)) ?? (await apiToken(client, pod));
    const url = URL.parse(variableOf(pod, "REEVE_OVERLORD_URL") ?? "");
    if (url?.protocol !== "https:") return { token };
    return { token, trust: { servername: url.hostname, ca: given.ca ?? (await authority(client, pod)) } };
  } finally {
    client.close();
  }
}

/** Also one from a token file or a credential plugin. */
async function kubeconfigToken({ config }: KubernetesClient): Promise<string | undefined> {
  const headers: Record<string, string> = {};
  await config.applyToHTTPSOptions({ headers } satisfies RequestOptions);
  return /^Bearer (.+)/.exec(headers.Authorization ?? "")?.[1];
}

/** A certificate cannot be passed on, so its holder proves their rights by reading the Secret. */
async function apiToken(client: KubernetesClient, { metadata }: Pod): Promise<string> {
  const name = metadata.annotations?.[ANNOTATIONS.apiSecret];
  try {
    if (!name) throw new Error(`the overlord's pod lacks the annotation ${ANNOTATIONS.apiSecret}`);
    const { token } = await readSecret(client, { namespace: metadata.namespace, name });
    if (!token) throw new Error(`the Secret "${name}" has no key "token"`);
    return token.trim();
  } catch (cause) {
    const message = `Your kubeconfig holds no token, and Reeve's API token cannot be read: ${messageOf(cause)}.`;
    throw new UserError("NoCredentials", `${message} Give one with --token.`, { cause });
  }
}

/** Whoever may not read the TLS Secret is left with the public authorities. */
async function authority(client: KubernetesClient, pod: Pod): Promise<string | undefined> {
  const directory = variableOf(pod, "REEVE_TLS_DIR");
  const mount = overlordContainer(pod)?.volumeMounts?.find(({ mountPath }) => mountPath === directory);
  const name = pod.spec?.volumes?.find((volume) => volume.name === mount?.name)?.secret?.secretName;
  if (name === undefined) return undefined;
  try {
    const { "tls.crt": cert, "ca.crt": ca } = await readSecret(client, { namespace: pod.metadata.namespace, name });
    return cert && authorityOf(cert, ca);
  } catch (error) {
    if (isStoreError(error, "Forbidden")) return undefined;
    throw error;
  }
}

async function readSecret(client: KubernetesClient, ref: Ref): Promise<Record<string, string>> {
  const { data = {} } = await client.get<{ data?: Record<string, string> }>(objectPath(SECRETS, ref));
  return Object.fromEntries(Object.entries(data).map(([key, value]) => [key, Buffer.from(value, "base64").toString()]));
}

function overlordContainer({ spec }: Pod) {
  return spec?.containers.find(({ name }) => name === OVERLORD_CONTAINER);
}

/** The chart leaves the namespace for the kubelet to fill in, so that its manifests fit any. */
function variableOf(pod: Pod, variable: string): string | undefined {
  const value = overlordContainer(pod)?.env?.find(({ name }) => name === variable)?.value;
  return value?.replaceAll("$(REEVE_NAMESPACE)", pod.metadata.namespace);
}
