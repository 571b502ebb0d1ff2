/** The files that commands take: a manifest of one or more documents, or a Druid JSON spec. */
import { readFile } from "node:fs/promises";
import { LineCounter, parseAllDocuments } from "yaml";
import { z } from "zod";
import { hasCode, messageOf, UserError } from "../support/errors.ts";
import { isObject, parseJson } from "../support/json.ts";
import { fromDruid } from "./druid.ts";
import { KIND_NAMES } from "./kinds.ts";
import { describeProblems, parseSpec, parseWith } from "./parse.ts";
import { plainData } from "./plain-data.ts";
import { API_VERSION, keyOf, type Draft } from "./resources.ts";

const DNS_LABEL = "[a-z0-9]([-a-z0-9]*[a-z0-9])?";
const NAME_RULE = "must be lower-case letters, digits and dashes, with a letter or digit at each end";

const strings = z.record(z.string(), z.string());
/** `kubectl get -o yaml` prints these, and `kubectl apply` takes them back. */
const setByServer = z.unknown().optional();

const header = z.object({ apiVersion: z.literal(API_VERSION), kind: z.enum(KIND_NAMES) });

const manifest = z.strictObject({
  ...header.shape,
  metadata: z.strictObject({
    name: z
      .string()
      .max(253)
      .regex(new RegExp(`^${DNS_LABEL}(\\.${DNS_LABEL})*$`), NAME_RULE),
    namespace: z
      .string()
      .max(63)
      .regex(new RegExp(`^${DNS_LABEL}$`), NAME_RULE)
      .optional(),
    labels: strings.optional(),
    annotations: strings.optional(),
    creationTimestamp: setByServer,
    finalizers: setByServer,
    generation: setByServer,
    managedFields: setByServer,
    ownerReferences: setByServer,
    resourceVersion: setByServer,
    uid: setByServer,
  }),
  spec: z.record(z.string(), z.unknown()),
  status: setByServer,
});

/** The resources in a file, with their specs still unchecked. `namespace` is for those that name none. */
export async function readDocuments(path: string, namespace = "default"): Promise<Draft[]> {
  const text = await readFile(path, "utf8").catch((cause: unknown) => {
    const why = hasCode(cause, "ENOENT") ? "there is no such file" : messageOf(cause);
    throw new UserError("UnreadableFile", `${path}: ${why}`, { cause });
  });
  return within(path, () => {
    const documents = isJson(path, text) ? [parseJson(text)] : parseYaml(text);
    const drafts = documents.flatMap((document, index) => {
      const read = () => (document === null ? [] : [toDraft(document, namespace)]);
      return documents.length > 1 ? within(`document ${index + 1}`, read) : read();
    });
    if (drafts.length === 0) throw invalid("the file holds no resource");
    refuseDuplicates(drafts);
    return drafts;
  });
}

/** What is wrong with the specs, and what in them has no effect: a line each, which names its resource. */
export function checkDocuments(drafts: Draft[]): { errors: string[]; warnings: string[] } {
  const checked = drafts.map((draft) => ({ title: titleOf(draft), parsed: parseSpec(draft.kind, draft.spec) }));
  return {
    errors: checked.flatMap(({ title, parsed }) =>
      parsed.ok ? [] : parsed.problems.map(({ path, message }) => `${title}: ${path}: ${message}`),
    ),
    warnings: checked.flatMap(({ title, parsed }) =>
      parsed.ok ? parsed.warnings.map((warning) => `${title}: ${warning}`) : [],
    ),
  };
}

export function titleOf({ kind, metadata }: Draft): string {
  return `${kind} ${metadata.name}`;
}

function isJson(path: string, text: string): boolean {
  return /\.json$/i.test(path) || (!/\.ya?ml$/i.test(path) && text.trimStart().startsWith("{"));
}

function parseYaml(text: string): unknown[] {
  const lineCounter = new LineCounter();
  // A pretty error quotes the lines around it, which may hold a password.
  const options = { intAsBigInt: true, merge: true, prettyErrors: false, lineCounter };
  return parseAllDocuments(text, options).map((document): unknown => {
    const [error] = [...document.errors, ...document.warnings];
    if (error) {
      const { line, col } = lineCounter.linePos(error.pos[0]);
      throw invalid(`invalid YAML at line ${line}, column ${col}: ${error.message}`);
    }
    try {
      return document.toJS() as unknown;
    } catch (cause) {
      throw invalid(`invalid YAML: ${messageOf(cause)}`);
    }
  });
}

function toDraft(given: unknown, defaultNamespace: string): Draft {
  const document = plainData(given);
  if (!isObject(document)) throw invalid("expected a manifest or a Druid spec, each of which is an object");
  if (!["apiVersion", "kind", "metadata"].some((key) => key in document)) return fromDruid(document, defaultNamespace);
  // The header goes first: the fields of some other kind are not worth a complaint each.
  parseOrRefuse(header, document);
  const { apiVersion, kind, metadata, spec } = parseOrRefuse(manifest, document);
  const { name, namespace = defaultNamespace, labels, annotations } = metadata;
  return {
    apiVersion,
    kind,
    metadata: { name, namespace, ...(labels && { labels }), ...(annotations && { annotations }) },
    spec,
  };
}

function parseOrRefuse<Schema extends z.ZodType>(schema: Schema, document: unknown): z.output<Schema> {
  const parsed = parseWith(schema, document);
  if (!parsed.ok) throw invalid(describeProblems(parsed.problems));
  return parsed.spec;
}

function refuseDuplicates(drafts: Draft[]): void {
  const seen = new Set<string>();
  for (const { kind, metadata } of drafts) {
    const key = `${kind} ${keyOf(metadata)}`;
    if (seen.has(key)) throw invalid(`${key} is defined twice`);
    seen.add(key);
  }
}

/** Puts the place before the message of a UserError. */
function within<Result>(place: string, read: () => Result): Result {
  try {
    return read();
  } catch (cause) {
    throw cause instanceof UserError ? new UserError(cause.reason, `${place}: ${cause.message}`, { cause }) : cause;
  }
}

function invalid(message: string): UserError {
  return new UserError("InvalidSpec", message);
}
