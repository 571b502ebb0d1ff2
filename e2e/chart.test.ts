import { readFile } from "node:fs/promises";
import { describe, expect, it } from "vitest";
import { helm, kubectl, ROOT, run } from "./support/commands.ts";
import { image } from "./support/environment.ts";
import { useNamespace } from "./support/namespace.ts";

const greetings = {
  apiVersion: "reeve.dev/v1alpha1",
  kind: "Task",
  metadata: { name: "greetings" },
  spec: {
    type: "index",
    dataSchema: { dataSource: "greetings", dimensionsSpec: { dimensions: ["word"] } },
    ioConfig: {
      inputSource: { type: "inline", data: '{"timestamp":"2025-01-01T00:00:00Z","word":"hello"}' },
      inputFormat: { type: "json" },
    },
  },
};
const manifests = () => readFile(`${ROOT}/manifests/reeve.yaml`, "utf8");

describe("the chart", () => {
  it("passes helm lint", async () => {
    expect(await helm("lint", "--strict", "charts/reeve")).toContain("0 chart(s) failed");
  });

  it("refuses a misspelt value", async () => {
    await expect(helm("template", "charts/reeve", "--set", "persistence.sise=1Gi")).rejects.toThrow(
      /sise.* not allowed/,
    );
  });

  it("is what manifests/ holds (if not, run `npm run manifests`)", async () => {
    expect(await manifests()).toBe(await run("scripts/manifests.sh", []));
  });
});

describe("a release with default values", () => {
  const namespace = useNamespace("chart");

  async function install(...flags: string[]) {
    const [repository, tag] = image().split(":");
    const values = `image.repository=${repository},image.tag=${tag}`;
    await namespace.helm("install", "reeve", "charts/reeve", "--set", values, "--wait", ...flags);
  }

  it("leaves CRDs, resources and data to the next release", async () => {
    // The CRDs are there already, for the other test files.
    await install("--take-ownership", "--force-conflicts");
    expect(await namespace.helm("get", "manifest", "reeve")).toContain("name: supervisors.reeve.dev");
    await namespace.apply(greetings);
    await namespace.waitFor("Complete", "task/greetings");

    await namespace.helm("uninstall", "reeve", "--wait");
    expect(await namespace.list("deployments,services,roles")).toEqual([]);
    expect((await namespace.get("task/greetings")).status.phase).toBe("Succeeded");

    await install("--force-conflicts");
    expect(await namespace.query("SELECT word FROM greetings")).toEqual([{ word: "hello" }]);
  });

  it.each([
    ["yes", "create jobs"],
    ["no", "get secrets"],
    ["no", "create pods"],
    ["no", "create pods --subresource=exec"],
    ["no", "create jobs --namespace=default"],
  ])("answers %s to whether the overlord can %s", async (answer, question) => {
    const account = `--as=system:serviceaccount:${namespace.name}:reeve`;
    const asked = kubectl("--namespace", namespace.name, "auth", "can-i", account, ...question.split(" "));
    expect((await asked.catch((error) => error.stdout)).trim()).toBe(answer);
  });
});

describe("manifests/", () => {
  const namespace = useNamespace("manifests");

  it("runs a task without Helm", async () => {
    await namespace.apply((await manifests()).replace(/image: .*/, `image: ${image()}`));
    await namespace.apply(greetings);
    await namespace.waitFor("Complete", "task/greetings");
    expect(await namespace.query("SELECT word FROM greetings")).toEqual([{ word: "hello" }]);
  });
});
