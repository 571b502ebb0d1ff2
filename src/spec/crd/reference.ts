import { KINDS } from "../kinds.ts";
import { API_VERSION, type Kind } from "../resources.ts";
import { shapeOf } from "./from-zod.ts";
import { explanation, type Shape } from "./shape.ts";

/** A kind's reference page in Markdown: a table of fields for each object of its spec and status. */
export function referencePage(kind: Kind): string {
  const { description, shortNames, spec, status } = KINDS[kind];
  return [
    `# ${kind}`,
    description,
    `API version \`${API_VERSION}\`, short name \`${shortNames.join("`, `")}\`. ` +
      `\`kubectl explain ${kind.toLowerCase()}.spec\` shows the same text.`,
    ...tables(shapeOf(spec), "spec"),
    ...tables(shapeOf(status), "status"),
  ].join("\n\n");
}

function tables(shape: Shape, path: string): string[] {
  if (shape.forms) return shape.forms.flatMap((form) => tables(form, path));
  if (shape.items) return tables(shape.items, shape.type === "list" ? `${path}[]` : `${path}.*`);
  if (!shape.fields) return [];
  const fields = Object.entries(shape.fields);
  const rows = fields.map(([name, field]) => {
    const text = `${field.required ? "**Required.** " : ""}${explanation(field)}`;
    return `| \`${name}\` | ${typeName(field)} | ${text.replaceAll("|", "\\|")} |`;
  });
  return [
    `## \`${path}\``,
    ["| Field | Type | Description |", "| --- | --- | --- |", ...rows].join("\n"),
    ...fields.flatMap(([name, field]) => tables(field, `${path}.${name}`)),
  ];
}

function typeName({ type, items, forms }: Shape): string {
  if (forms) return [...new Set(forms.map(typeName))].join(" or ");
  if (items) return `${type} of ${typeName(items)}`;
  if (type === "int-or-string") return "integer or string";
  return type === "free-object" ? "object" : type;
}
