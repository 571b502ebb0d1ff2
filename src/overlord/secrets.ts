/** Keeps passwords out of everything that the overlord writes: past this file, a spec holds references alone. */
import { createHmac } from "node:crypto";
import { digest } from "../spec/names.ts";
import { formatPath } from "../spec/problems.ts";
import { ownerReference, type Draft, type Kind, type Resource } from "../spec/resources.ts";
import { plainSecretsIn, REDACTED, replaced, secretRefsIn, type KeyRef } from "../spec/secret-fields.ts";
import { UserError } from "../support/errors.ts";
import type { Surroundings } from "./services.ts";

export { redact } from "../spec/secret-fields.ts";

type Spec = Draft["spec"];
type Needs = Pick<Surroundings, "store" | "secrets" | "metadata">;

/** Moves the plain passwords of a valid draft into a Secret, and gives the draft with references in their place. */
export async function storeSecrets<K extends Kind>(services: Needs, draft: Draft<K>): Promise<Draft<K>> {
  const masked = plainSecretsIn(draft.spec).find(({ value }) => value === REDACTED);
  if (masked) {
    const message = `${formatPath(["spec", ...masked.path])}: is the mask that replies show; give the value or a secretKeyRef`;
    throw new UserError("InvalidSpec", message);
  }
  return { ...draft, spec: await moveSecrets(services, draft, services.store.get(draft.kind, draft.metadata)) };
}

/**
 * The same for a stored resource, which kubectl may have given plain passwords. It also becomes the owner of a Secret
 * that `storeSecrets` made before it existed.
 */
export async function claimSecrets<S extends Spec>(services: Needs, resource: Resource, spec: S): Promise<S> {
  const { namespace } = resource.metadata;
  for (const name of new Set(secretRefsIn(spec).map(({ value }) => value.name))) {
    if (name.startsWith(prefixOf(resource))) {
      await services.secrets.setOwner({ namespace, name }, ownerReference(resource));
    }
  }
  return (await moveSecrets(services, { ...resource, spec }, resource)) as S;
}

/** What a peon gets: each `secretKeyRef` names a variable instead, which the launcher is to fill. */
export function referToVariables<S extends Spec>(spec: S): { spec: S; secretEnv: Record<string, KeyRef> } {
  const refs = secretRefsIn(spec).map((found, index) => ({ ...found, variable: `REEVE_SECRET_${index}` }));
  const providers = refs.map(({ path, variable }) => ({ path, value: { type: "environment", variable } }));
  return {
    spec: replaced(spec, providers),
    secretEnv: Object.fromEntries(refs.map(({ variable, value }) => [variable, value])),
  };
}

async function moveSecrets({ secrets, metadata }: Needs, draft: Draft, owner: Resource | undefined): Promise<Spec> {
  const plain = plainSecretsIn(draft.spec)
    .map((found) => ({ ...found, key: keyFor(found.path) }))
    .sort((a, b) => (a.key < b.key ? -1 : 1));
  if (plain.length === 0) return draft.spec;

  const { namespace } = draft.metadata;
  const data = Object.fromEntries(plain.map(({ key, value }) => [key, value]));
  // The same passwords give the same name, so a repost changes nothing. The key keeps the name from betraying them.
  const contents = createHmac("sha256", await metadata.secretKey("secret-names"))
    .update(JSON.stringify([namespace, prefixOf(draft), data]))
    .digest("hex");
  const name = prefixOf(draft) + contents.slice(0, 20);
  await secrets.save({ namespace, name }, data, owner && ownerReference(owner));
  const refs = plain.map(({ path, key }) => ({ path, value: { secretKeyRef: { name, key } } }));
  return replaced(draft.spec, refs);
}

function prefixOf({ kind, metadata }: Draft): string {
  return `reeve-${kind.toLowerCase()}-${digest(metadata.name, 16)}-`;
}

/** The field's name as far as a Secret takes it, and a digest that tells apart fields of one name. */
function keyFor(path: PropertyKey[]): string {
  const readable = String(path.at(-1)).replace(/[^\w.-]|^\./g, "_");
  return `${readable.slice(0, 100)}-${digest(JSON.stringify(path), 8)}`;
}
