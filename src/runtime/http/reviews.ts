import { createHash } from "node:crypto";
import { messageOf } from "../../support/errors.ts";
import type { Verb } from "./access.ts";
import { HttpError } from "./errors.ts";

export interface Action {
  namespace: string;
  verb: Verb;
  resource: string;
}

/** `unknown` is said of the token. */
export type ReviewVerdict = "allowed" | "denied" | "unknown";

/** Asks whether the token's bearer may do this. */
export type Review = (token: string, action: Action) => Promise<ReviewVerdict>;

/** A grant should work soon, and a client that polls should cost the API server little. */
const KEEP_MS: Record<ReviewVerdict, number> = { allowed: 10_000, denied: 2000, unknown: 2000 };
export const MAX_KEPT = 4096;
/** Anyone can send a made-up token, and must not flood the API server through us. */
export const MAX_UNDER_WAY = 64;

export function cachedReview(review: Review, now: () => number = Date.now): Review {
  const kept = new Map<string, { verdict: ReviewVerdict; until: number }>();
  const underWay = new Map<string, Promise<ReviewVerdict>>();

  async function ask(key: string, token: string, action: Action): Promise<ReviewVerdict> {
    const verdict = await review(token, action).catch((error: unknown) => {
      throw new HttpError(503, `Kubernetes could not check the token: ${messageOf(error)}`);
    });
    kept.delete(key);
    kept.set(key, { verdict, until: now() + KEEP_MS[verdict] });
    const [oldest] = kept.keys();
    if (kept.size > MAX_KEPT && oldest !== undefined) kept.delete(oldest);
    return verdict;
  }

  return async (token, action) => {
    const question = JSON.stringify([token, action.namespace, action.verb, action.resource]);
    const key = createHash("sha256").update(question).digest("base64");
    const known = kept.get(key);
    if (known && known.until > now()) return known.verdict;
    if (!underWay.has(key) && underWay.size >= MAX_UNDER_WAY) {
      throw new HttpError(429, "Too many tokens are being checked. Try again.");
    }
    const answer = underWay.get(key) ?? ask(key, token, action).finally(() => underWay.delete(key));
    underWay.set(key, answer);
    return answer;
  };
}
