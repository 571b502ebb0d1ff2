/** Sidecars, templates, the guard, and specs and ids that are too long for Kubernetes. */
import { randomBytes } from "node:crypto";
import { describe, expect, it } from "vitest";
import { kubectl } from "./support/commands.ts";
import { OVERLORD, useReeve } from "./support/namespace.ts";
import { eventually, IDLE, shell, tasksIn, USER_IMAGE } from "./support/tasks.ts";

const securityContext = { allowPrivilegeEscalation: false, capabilities: { drop: ["ALL"] } };
const idler = (name: string) => ({ name, image: USER_IMAGE, command: ["sh", "-c", IDLE], securityContext });
const shipperMounts = [
  { name: "data", mountPath: "/data" },
  { name: "spool", mountPath: "/spool" },
];

const namespace = useReeve("pods", {
  extraContainers: [{ ...idler("shipper"), volumeMounts: shipperMounts }, idler("stays-home")],
  extraVolumes: [{ name: "spool", emptyDir: {} }],
  peon: {
    resources: { requests: { cpu: "5m", memory: "32Mi" } },
    sidecars: ["shipper"],
    labels: { team: "data" },
    templates: {
      base: { metadata: { labels: { template: "base" } } },
      loader: {
        metadata: { labels: { template: "loader" } },
        spec: {
          serviceAccountName: "loader",
          containers: [{ name: "main", env: [{ name: "FROM", value: "loader" }] }],
        },
      },
    },
    selectors: [{ selectionKey: "loader", dataSource: ["orders"], "context.tags": { size: ["big"] } }],
  },
});
const { submit, reaches, reports, runningPod, isCleanedUp } = tasksIn(namespace);
const namesOf = (items) => items.map(({ name }) => name);

/** Adds a plain container to the pods of one task, as a service mesh's webhook would. */
function injector(task: string) {
  const head = { apiVersion: "admissionregistration.k8s.io/v1", metadata: { name: namespace.name } };
  const container = `Object.spec.containers{name: "mesh", image: "${USER_IMAGE}", command: ["sh", "-c", "${IDLE}"],
    securityContext: Object.spec.containers.securityContext{allowPrivilegeEscalation: false,
      capabilities: Object.spec.containers.securityContext.capabilities{drop: ["ALL"]}}}`;
  const expression = `[JSONPatch{op: "add", path: "/spec/containers/0", value: ${container}}]`;
  const spec = {
    matchConstraints: {
      namespaceSelector: { matchLabels: { "kubernetes.io/metadata.name": namespace.name } },
      objectSelector: { matchLabels: { "reeve.dev/task": task } },
      resourceRules: [{ apiGroups: [""], apiVersions: ["v1"], operations: ["CREATE"], resources: ["pods"] }],
    },
    reinvocationPolicy: "Never",
    mutations: [{ patchType: "JSONPatch", jsonPatch: { expression } }],
  };
  return [
    { ...head, kind: "MutatingAdmissionPolicy", spec },
    { ...head, kind: "MutatingAdmissionPolicyBinding", spec: { policyName: namespace.name } },
  ];
}

describe.concurrent("a task", () => {
  it("gets the chosen sidecar without the overlord's data, and its own labels and nodes", async () => {
    const peon = { labels: { a: "b" }, annotations: { c: "d e" }, nodeSelector: { "kubernetes.io/os": "linux" } };
    await submit("shipped", shell(IDLE, { peon }));
    const { metadata, spec } = await runningPod("shipped");
    expect(namesOf(spec.containers)).toEqual(["peon"]);
    expect(spec.initContainers).toMatchObject([
      { name: "shipper", restartPolicy: "Always", volumeMounts: [{ name: "spool" }] },
    ]);
    expect(spec.volumes.filter((volume) => !volume.emptyDir)).toEqual([]);
    expect(spec.nodeSelector).toEqual(peon.nodeSelector);
    expect(metadata).toMatchObject({ labels: { a: "b", team: "data", template: "base" }, annotations: { c: "d e" } });
  });

  it("is not held by an injected sidecar that never exits", async ({ onTestFinished }) => {
    onTestFinished(async () => {
      await kubectl("delete", "mutatingadmissionpolicybinding,mutatingadmissionpolicy", namespace.name);
    });
    await namespace.apply(injector("meshed"));
    const spec = { securityContext: { runAsNonRoot: true, seccompProfile: { type: "RuntimeDefault" } } };
    const metadata = { name: "probe", labels: { "reeve.dev/task": "meshed" } };
    const probe = { apiVersion: "v1", kind: "Pod", metadata, spec: { ...spec, containers: [idler("probe")] } };
    const injected = async () => JSON.parse(await namespace.apply(probe, "--dry-run=server", "-o", "json"));
    await eventually(async () => expect(namesOf((await injected()).spec.containers)).toContain("mesh"));

    await submit("meshed", shell("until test -e /tmp/done; do sleep 1; done"));
    const pod = await runningPod("meshed");
    expect(namesOf(pod.spec.containers)).toEqual(["mesh", "peon"]);
    await namespace.kubectl("exec", pod.metadata.name, "-c", "peon", "--", "touch", "/tmp/done");
    await reaches("meshed", { phase: "Succeeded" });
    await isCleanedUp("meshed");
  });

  it("gets the template that a selector picks, or that it names", async () => {
    await namespace.kubectl("create", "serviceaccount", "loader");
    const check = 'test "$FROM" = loader && test -s /var/run/secrets/kubernetes.io/serviceaccount/token';
    await submit("selected", shell(check, { dataSource: "orders", context: { tags: { size: "big" } } }));
    await submit("named", shell(check, { peon: { template: "loader" } }));
    await submit("unmatched", shell('test -z "$FROM"', { dataSource: "orders" }));
    for (const name of ["selected", "named", "unmatched"]) await reaches(name, { phase: "Succeeded" });
  });

  it("fails if it names an unknown template", async () => {
    await submit("unknown", { type: "noop", peon: { template: "large" } });
    await reports("unknown", "Failed", "UnknownTemplate", /no pod template "large". Choose from: base, loader/);
  });

  it("runs an image made for root as another user, and explains what that cannot do", async () => {
    const script = 'test "$(id -u)" = 1000 && echo "$TASK_JSON" | base64 -d | gunzip | grep march > "$TASK_DIR/found"';
    await submit("rootless", shell(script, { payload: { month: "march" } }));
    await submit("writer", shell("touch /etc/mine"));
    await reaches("rootless", { phase: "Succeeded" });
    await reports("writer", "Failed", "PeonFailed", /Read-only file system.*can write only to \$TASK_DIR/);
  });

  it("leaves its log behind when its pod is gone", async () => {
    await submit("talker", shell("echo first; printf last"));
    await reaches("talker", { phase: "Succeeded" });
    await isCleanedUp("talker");
    const [overlord] = await namespace.list("pods", "-l", OVERLORD);
    const { uid } = (await namespace.get("task/talker")).metadata;
    const script = `find /var/lib/reeve -path '*${uid}/attempt-1.log' -exec cat {} +`;
    const kept = await namespace.kubectl("exec", overlord.metadata.name, "-c", "overlord", "--", "sh", "-c", script);
    expect(kept).toBe("first\nlast");
  });

  it.each([
    [
      "token",
      { env: [{ name: "A", valueFrom: { secretKeyRef: { name: "reeve-api", key: "token" } } }] },
      /"reeve-api"/,
    ],
    ["release", { volumes: [{ name: "v", secret: { secretName: "sh.helm.release.v1.reeve.v1" } }] }, /"sh.helm/],
    ["data", { volumes: [{ name: "v", persistentVolumeClaim: { claimName: "reeve-data" } }] }, /is the overlord's/],
    ["service", { labels: { "app.kubernetes.io/component": "overlord" } }, /peon.labels: a task may not set/],
  ])("gets no Job if it asks for the overlord's %s", async (name, peon, words) => {
    await submit(name, { type: "noop", peon });
    expect((await reports(name, "Failed", "PodNotAllowed", words)).job).toBeUndefined();
  });

  it("cannot be applied with a host path, privileges or a service account", async () => {
    const volumes = [{ name: "host", hostPath: { path: "/nonexistent" } }];
    for (const peon of [{ volumes }, { securityContext: { privileged: true } }, { serviceAccountName: "reeve" }]) {
      await expect(submit("refused", { type: "noop", peon })).rejects.toThrow(/field not declared|unknown field/);
    }
  });

  it("runs with 1 MB of inline data that does not compress", async () => {
    const noise = Array.from({ length: 1000 }, () => randomBytes(750).toString("base64"));
    const data = noise.map((text) => JSON.stringify({ timestamp: "2024-01-01", text })).join("\n");
    await submit("large", {
      type: "index",
      dataSchema: { dataSource: "large", timestampSpec: {}, dimensionsSpec: { dimensions: ["text"] } },
      ioConfig: { inputSource: { type: "inline", data }, inputFormat: { type: "json" } },
    });
    await reaches("large", { phase: "Succeeded" });
    const rows = await namespace.query("SELECT text FROM large");
    expect(rows.map(({ text }) => text).sort()).toEqual(noise.sort());
  });

  it("runs beside another whose 200-character id differs in the last letter", async () => {
    const ids = ["a", "b"].map((last) => "x".repeat(199) + last);
    for (const id of ids) await submit(id, { type: "noop", runTime: 0 });
    const [a, b] = await Promise.all(ids.map((id) => reaches(id, { phase: "Succeeded" })));
    expect(a.job).not.toBe(b.job);
  });
});
