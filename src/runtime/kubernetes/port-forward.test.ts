import { expect, it } from "vitest";
import { chooseOverlord } from "./port-forward.ts";

const aPod = (namespace, name, status = "True", metadata = {}) => ({
  metadata: { namespace, name, ...metadata },
  status: { conditions: [{ type: "Ready", status }] },
});

it("chooses a pod that is ready and staying", () => {
  const pods = [aPod("a", "new", "False"), aPod("a", "old", "True", { deletionTimestamp: "soon" }), aPod("a", "good")];
  expect(chooseOverlord(pods)).toEqual({ namespace: "a", name: "good" });
});

it.each([
  [[], "No overlord runs"],
  [[aPod("a", "x", "False")], "kubectl describe pods -n a"],
  [[aPod("a", "x"), aPod("b", "y")], "several namespaces (a, b)"],
])("explains why there is none to choose (%#)", (pods, words) => {
  expect(() => chooseOverlord(pods)).toThrow(words);
});
