import { HttpError } from "../../runtime/http/errors.ts";
import type { ResourceStore } from "../../runtime/resource-store.ts";
import { fromDruid } from "../../spec/druid.ts";
import { kubernetesName } from "../../spec/names.ts";
import { describeProblems, parseSpec } from "../../spec/parse.ts";
import { idOf, type Draft, type Kind, type Resource } from "../../spec/resources.ts";

export const OVERLORD_API = "/druid/indexer/v1";

/** The resource that a Druid client means by this id. */
export function findById<K extends Kind>(store: ResourceStore, kind: K, namespace: string, id: string): Resource<K> {
  const hasId = (resource: Resource<K> | undefined) => resource !== undefined && idOf(resource) === id;
  const found =
    [store.get(kind, { namespace, name: kubernetesName(id) })].find(hasId) ?? store.list(kind, namespace).find(hasId);
  if (!found) throw new HttpError(404, `Cannot find any ${kind.toLowerCase()} with id: [${id}]`);
  return found;
}

/** A posted Druid spec as a valid resource. */
export function draftFrom<K extends Kind>(kind: K, body: unknown, namespace: string): Draft<K> {
  const draft = fromDruid(body, namespace);
  if (draft.kind !== kind)
    throw new HttpError(400, `This is a ${draft.kind}; post it to ${OVERLORD_API}/${draft.kind.toLowerCase()}.`);
  const parsed = parseSpec(kind, draft.spec);
  if (!parsed.ok) throw new HttpError(400, describeProblems(parsed.problems));
  return { ...draft, kind };
}
