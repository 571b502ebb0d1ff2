import { afterAll, beforeAll, beforeEach } from "vitest";
import { kubectl, reeve, run } from "./commands.ts";
import { image, RUN_ID, RUN_LABEL, uniqueName } from "./environment.ts";

export const OVERLORD = "app.kubernetes.io/component=overlord";

/** Small requests, so that the pods of several test files fit on two cores. */
const requests = { cpu: "20m", memory: "128Mi" };
const MODEST = { resources: { requests }, peon: { resources: { requests } } };

/** A user at a terminal, working in one namespace. */
export class Namespace {
  readonly name: string;

  constructor(name: string) {
    this.name = name;
  }

  kubectl(...args: string[]) {
    return kubectl("--namespace", this.name, ...args);
  }

  helm(...args: string[]) {
    return run("helm", ["--namespace", this.name, ...args]);
  }

  reeve(...args: string[]) {
    return reeve(...args, "-n", this.name);
  }

  /** `kubectl apply` of YAML text, an object or several objects. */
  apply(manifest: string | object | object[], ...flags: string[]) {
    const document = Array.isArray(manifest) ? { apiVersion: "v1", kind: "List", items: manifest } : manifest;
    const text = typeof document === "string" ? document : JSON.stringify(document);
    return run("kubectl", ["--namespace", this.name, "apply", "-f", "-", ...flags], text);
  }

  /** One object: `get("task/x")`. */
  async get(...args: string[]) {
    return JSON.parse(await this.kubectl("get", ...args, "-o", "json"));
  }

  /** Several: `list("pods", "-l", OVERLORD)`. */
  async list(...args: string[]) {
    return (await this.get(...args)).items;
  }

  waitFor(condition: string, object: string) {
    return this.kubectl("wait", `--for=condition=${condition}`, object, "--timeout=180s");
  }

  /** The rows of a SQL query, as objects. */
  async query(sql: string) {
    return JSON.parse(await this.reeve("query", sql, "-o", "json"));
  }

  /** Installs or upgrades the release `reeve`, without the CRDs unless `values` asks, and waits for the overlord. */
  async install(values: object = {}, ...flags: string[]) {
    const [repository, tag] = image().split(":");
    const all = JSON.stringify({ image: { repository, tag }, crds: { create: false }, ...MODEST, ...values });
    const args = ["upgrade", "--install", "reeve", "charts/reeve", "--namespace", this.name, "--values", "-", ...flags];
    const notes = await run("helm", args, all);
    await this.kubectl("rollout", "status", "deployment/reeve", "--timeout=180s");
    return notes;
  }

  /** Prints what a person would look at first. */
  async explain() {
    const views = [
      ["get", "reeve,jobs,pods", "-o", "wide"],
      ["get", "events", "--sort-by=.lastTimestamp"],
      ["get", "tasks", "-o", 'jsonpath={range .items[*]}{.metadata.name} {.status}{"\\n"}{end}'],
      ["logs", "-l", OVERLORD, "--tail=100"],
      ["logs", "-l", "job-name", "--tail=20", "--prefix"],
    ];
    for (const args of views) {
      console.error(`$ kubectl -n ${this.name} ${args.join(" ")}\n${await this.kubectl(...args).catch(String)}`);
    }
  }
}

/** A fresh namespace for the enclosing file or `describe`, which admits only pods that meet restricted Pod Security. */
export function useNamespace(prefix: string): Namespace {
  const namespace = new Namespace(uniqueName(prefix));
  const labels = { [RUN_LABEL]: RUN_ID, "pod-security.kubernetes.io/enforce": "restricted" };
  beforeAll(() => namespace.apply({ apiVersion: "v1", kind: "Namespace", metadata: { name: namespace.name, labels } }));
  beforeEach(({ onTestFailed }) => onTestFailed(() => namespace.explain()));
  afterAll(() => kubectl("delete", "namespace", namespace.name, "--wait=false", "--ignore-not-found"));
  return namespace;
}

/** A fresh namespace with the chart installed. */
export function useReeve(prefix: string, values: object = {}): Namespace {
  const namespace = useNamespace(prefix);
  beforeAll(async () => {
    try {
      await namespace.install(values);
    } catch (error) {
      await namespace.explain();
      throw error;
    }
  });
  return namespace;
}
