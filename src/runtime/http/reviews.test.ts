import { expect, it, vi } from "vitest";
import { cachedReview, MAX_KEPT, MAX_UNDER_WAY } from "./reviews.ts";

const action = { namespace: "a", verb: "get", resource: "tasks" } as const;

it("asks once for a token and an action, until the answer is ten seconds old", async () => {
  let now = 0;
  const ask = vi.fn().mockResolvedValue("allowed");
  const review = cachedReview(ask, () => now);
  await Promise.all([review("t", action), review("t", action)]);
  ask.mockResolvedValue("denied");
  expect(await review("t", action)).toBe("allowed");
  expect(ask).toHaveBeenCalledOnce();
  expect(await review("t", { ...action, namespace: "b" })).toBe("denied");
  expect(await review("u", action)).toBe("denied");
  now = 10_000;
  expect(await review("t", action)).toBe("denied");
});

it("forgets the oldest answer when it is full", async () => {
  const ask = vi.fn().mockResolvedValue("allowed");
  const review = cachedReview(ask, () => 0);
  for (let token = 0; token <= MAX_KEPT; token++) await review(String(token), action);
  ask.mockResolvedValue("denied");
  expect([await review("1", action), await review("0", action)]).toEqual(["allowed", "denied"]);
});

it("refuses while Kubernetes fails, and does not remember it", async () => {
  const review = cachedReview(vi.fn().mockRejectedValueOnce(new Error("down")).mockResolvedValue("allowed"));
  await expect(review("t", action)).rejects.toMatchObject({ statusCode: 503 });
  expect(await review("t", action)).toBe("allowed");
});

it("bounds the reviews under way", async () => {
  const review = cachedReview(() => new Promise(() => undefined));
  for (let token = 0; token < MAX_UNDER_WAY; token++) void review(String(token), action);
  await expect(review("one more", action)).rejects.toMatchObject({ statusCode: 429 });
});
