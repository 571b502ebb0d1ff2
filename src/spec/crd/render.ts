import { stringify } from "yaml";
import { KIND_NAMES } from "../kinds.ts";
import type { Kind } from "../resources.ts";
import { crdOf } from "./crd.ts";

export function crdYaml(kind: Kind, annotations?: Record<string, string>): string {
  // Kubernetes reads YAML 1.1, in which more words need quotes to stay strings.
  return stringify(crdOf(kind, annotations), { version: "1.1", aliasDuplicateObjects: false, lineWidth: 0 });
}

/** As templates, the CRDs upgrade with the release. They outlive it, since deleting a CRD deletes its resources. */
export function crdTemplate(): string {
  const documents = KIND_NAMES.map((kind) => `---\n${crdYaml(kind, { "helm.sh/resource-policy": "keep" })}`);
  return `{{- if .Values.crds.create }}\n${escapeForHelm(documents.join(""))}{{- end }}\n`;
}

export function escapeForHelm(text: string): string {
  return text.replace(/\{{2,}/g, (braces) => `{{ "${braces}" }}`);
}
