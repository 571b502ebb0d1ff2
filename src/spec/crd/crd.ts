import { KINDS, type KindDefinition } from "../kinds.ts";
import { GROUP, PLURALS, VERSION, type Kind } from "../resources.ts";
import { shapeOf } from "./from-zod.ts";
import { toOpenApi, type OpenApi } from "./open-api.ts";

const CATEGORY = "reeve";

/** Below every real generation, so that kstatus never takes a resource that nobody has seen for current. */
const UNOBSERVED = -1;

export function crdOf(kind: Kind, annotations?: Record<string, string>) {
  const { description, shortNames, spec, columns, scale }: KindDefinition = KINDS[kind];
  const plural = PLURALS[kind];
  const openAPIV3Schema: OpenApi = {
    description,
    type: "object",
    required: ["spec"],
    properties: {
      apiVersion: { description: "The group and version of this schema.", type: "string" },
      kind: { description: "The kind of resource.", type: "string" },
      metadata: { type: "object" },
      spec: toOpenApi(shapeOf(spec), "spec"),
      status: statusSchema(kind),
    },
  };
  return {
    apiVersion: "apiextensions.k8s.io/v1",
    kind: "CustomResourceDefinition",
    metadata: { name: `${plural}.${GROUP}`, annotations },
    spec: {
      group: GROUP,
      scope: "Namespaced",
      names: {
        kind,
        listKind: `${kind}List`,
        plural,
        singular: kind.toLowerCase(),
        shortNames,
        categories: [CATEGORY],
      },
      versions: [
        {
          name: VERSION,
          served: true,
          storage: true,
          subresources: { status: {}, ...(scale && { scale }) },
          additionalPrinterColumns: columns,
          schema: { openAPIV3Schema },
        },
      ],
    },
  };
}

function statusSchema(kind: Kind): OpenApi {
  const { properties, ...status } = toOpenApi(shapeOf(KINDS[kind].status), "status");
  return {
    ...status,
    description: "What the overlord last saw and did.",
    default: { observedGeneration: UNOBSERVED },
    properties: {
      ...properties,
      observedGeneration: { ...properties?.observedGeneration, default: UNOBSERVED },
      conditions: {
        ...properties?.conditions,
        "x-kubernetes-list-type": "map",
        "x-kubernetes-list-map-keys": ["type"],
      },
    },
  };
}
