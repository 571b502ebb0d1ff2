/** CEL rules that say again what merging the variants of a union into one object has lost. */
import type { Rule } from "../fields.ts";
import { within } from "./merge.ts";
import type { Shape, Variant } from "./shape.ts";

/** Rules reach into sections such as `ioConfig`. What lies deeper is left to the reconciler, to keep the CRD small. */
const MAX_DEPTH = 1;

const CEL_KEYWORDS = new Set(
  "true false null in as break const continue else for function if import let loop package namespace return var void while".split(
    " ",
  ),
);
const CEL_ESCAPES: Record<string, string> = {
  __: "__underscores__",
  ".": "__dot__",
  "-": "__dash__",
  "/": "__slash__",
};

/** An object at or below the union, as each variant has it and as they merged. */
interface Place {
  path: string[];
  variants: Variant[];
  merged: Shape;
}

/** A rule for some of the variants: it holds of the others whatever `rule` says. */
interface Finding extends Rule {
  only: Variant[];
}

export function variantRules(variants: Variant[], merged: Shape, discriminator: string): Rule[] {
  const tag = select([discriminator]);
  const tagRequired = merged.fields?.[discriminator]?.required;
  return findings({ path: [], variants, merged }, discriminator).map(({ only, rule, ...rest }) => {
    const tags = only.flatMap((variant) => variant.tags).map((text) => `'${text}'`);
    const otherVariant = tags.length === 1 ? `${tag} != ${tags.join()}` : `!(${tag} in [${tags.join(", ")}])`;
    return { rule: `${tagRequired ? "" : `!has(${tag}) || `}${otherVariant} || ${rule}`, ...rest };
  });
}

function findings(place: Place, discriminator: string): Finding[] {
  const { path, variants, merged } = place;
  if (!merged.fields) return [];
  const fields = Object.entries(merged.fields).filter(([, field]) => isVisibleToCel(field));
  const own = [...fields.flatMap(([name]) => presenceFindings(place, name, discriminator)), ...ownRules(place)];
  const guard = path.length > 0 ? `!has(${select(path)}) || ` : "";
  const nested = (path.length < MAX_DEPTH ? fields : []).flatMap(([name, field]) =>
    findings(
      { path: [...path, name], variants: within(variants, (shape) => shape.fields?.[name]), merged: field },
      discriminator,
    ),
  );
  return [...own.map((finding) => ({ ...finding, rule: guard + finding.rule })), ...nested];
}

function presenceFindings({ path, variants, merged }: Place, name: string, discriminator: string): Finding[] {
  const field = [...path, name];
  const needing = variants.filter(({ shape }) => shape.fields?.[name]?.required && !merged.fields?.[name]?.required);
  const owning = variants.filter(({ shape }) => shape.fields?.[name]);
  const lacking = variants.filter((variant) => !owning.includes(variant));
  const named = (some: Variant[]) => `${discriminator} ${some.flatMap(({ tags }) => tags).join(", ")}`;
  const fieldPath = field.map((step) => (/^\w+$/.test(step) ? `.${step}` : `['${step}']`)).join("");
  const candidates: Finding[] = [
    {
      only: needing,
      rule: `has(${select(field)})`,
      message: `${field.join(".")} is required for ${named(needing)}`,
      reason: "FieldValueRequired",
      fieldPath,
    },
    {
      only: lacking,
      rule: `!has(${select(field)})`,
      message: `${field.join(".")} is only for ${named(owning)}`,
      reason: "FieldValueForbidden",
      fieldPath,
    },
  ];
  return candidates.filter(({ only }) => only.length > 0);
}

/** The rules that a variant brought along and that the others do not share. */
function ownRules({ path, variants, merged }: Place): Finding[] {
  const prefix = path.map((name) => `.${name}`).join("");
  return variants.flatMap((variant) =>
    (variant.shape.rules ?? [])
      .filter(({ rule }) => !merged.rules?.some((shared) => shared.rule === rule))
      .map((own) => ({
        ...own,
        only: [variant],
        rule: `(${own.rule.replace(/\b(self|oldSelf)\b/g, (root) => select(path, root))})`,
        fieldPath: prefix + (own.fieldPath ?? "") || undefined,
      })),
  );
}

/** A field without a type does not exist for CEL, nor does a list of such: a rule that names it fails to compile. */
function isVisibleToCel({ type, items }: Shape): boolean {
  return type !== "any" && (!items || isVisibleToCel(items));
}

function select(path: string[], root = "self"): string {
  const escape = (name: string) =>
    CEL_KEYWORDS.has(name) ? `__${name}__` : name.replace(/__|[./-]/g, (text) => CEL_ESCAPES[text] ?? text);
  return [root, ...path.map(escape)].join(".");
}
