import type { FastifyRequest } from "fastify";
import { HttpError } from "./errors.ts";

const LOOPBACK_HOST = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i;

/**
 * Embedded mode trusts whoever reaches loopback, but a browser does so for any page. A page that points its own name at
 * 127.0.0.1 shows in `Host`, and one that calls across sites in `Origin`.
 */
export function loopbackGuard({ headers: { host = "", origin } }: FastifyRequest): void {
  if (!LOOPBACK_HOST.test(host)) {
    throw new HttpError(403, "Embedded mode answers only to the Host localhost, 127.0.0.1 or [::1].");
  }
  if (origin !== undefined && origin !== `http://${host}`) {
    throw new HttpError(403, "Embedded mode refuses requests from pages of another Origin.");
  }
}
