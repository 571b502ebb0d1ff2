import { messageOf, UserError } from "../support/errors.ts";
import { send } from "../support/http-client.ts";
import { isObject } from "../support/json.ts";

const TIMEOUT_MS = 600_000;

export interface ConnectionOptions {
  url?: string;
  namespace?: string;
}

/** Calls a route of Druid's API in the chosen namespace, and returns the reply's text. */
export type Call = (method: string, route: string, body?: unknown) => Promise<string>;

/** Reaches the Reeve at `--url`, or else the cluster's through a port-forward that lasts as long as `use` runs. */
export async function withConnection<Result>(
  { url, namespace }: ConnectionOptions,
  use: (call: Call) => Promise<Result>,
): Promise<Result> {
  if (url !== undefined) return use(caller(url, namespace));
  const { forwardToOverlord } = await import("../runtime/kubernetes/port-forward.ts");
  const forwarding = await forwardToOverlord({ namespace });
  return use(caller(forwarding.url, namespace)).finally(() => forwarding.close());
}

function caller(url: string, namespace: string | undefined): Call {
  if (!/^https?:\/\/./.test(url) || !URL.canParse(url)) {
    throw new UserError("InvalidUrl", `--url must look like http://127.0.0.1:8888, not "${url}".`);
  }
  const base = url.replace(/\/$/, "") + (namespace === undefined ? "" : `/namespaces/${encodeURIComponent(namespace)}`);
  return async (method, route, body) => {
    const headers = { "content-type": "application/json" };
    const request = {
      method,
      headers,
      body: body === undefined ? undefined : JSON.stringify(body),
      timeoutMs: TIMEOUT_MS,
    };
    const reply = await send(new URL(base + route), request).catch((cause: unknown) => {
      throw new UserError("Unreachable", `Cannot reach Reeve at ${new URL(url).origin}: ${messageOf(cause)}`, {
        cause,
      });
    });
    if (reply.status >= 300) throw new UserError("Refused", errorMessageIn(reply.body) ?? `HTTP ${reply.status}`);
    return reply.body;
  };
}

function errorMessageIn(body: string): string | undefined {
  try {
    const error: unknown = JSON.parse(body);
    return isObject(error) && typeof error.errorMessage === "string" ? error.errorMessage : undefined;
  } catch {
    return undefined;
  }
}
