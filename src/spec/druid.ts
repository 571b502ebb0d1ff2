/** Between Druid's JSON and resources. Only the layout changes here; `parseSpec` judges the content. */
import { randomInt } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import { UserError } from "../support/errors.ts";
import { isObject } from "../support/json.ts";
import { kubernetesName } from "./names.ts";
import { plainData } from "./plain-data.ts";
import { API_VERSION, idOf, type Draft } from "./resources.ts";

type Fields = Record<string, unknown>;

/** Druid's own are here whether they are supported or not, so that a refusal lists streams and not kinds of task. */
const SUPERVISOR_TYPES = new Set(["kafka", "kinesis", "rabbit", "file"]);

const OLD_LAYOUTS = [
  { section: "dataSchema", field: "parser", instead: "timestampSpec, dimensionsSpec and ioConfig.inputFormat" },
  { section: "ioConfig", field: "firehose", instead: "inputSource and inputFormat" },
];

/** The resource for a task or supervisor spec as Druid takes it, nested or flat. */
export function fromDruid(json: unknown, namespace: string): Draft {
  const document = plainData(json);
  if (!isObject(document)) throw invalid("a Druid spec must be a JSON object");
  const { type, id: givenId, ...fields } = flatten(document);
  if (typeof type !== "string") throw invalid('type: is required, as a string such as "index" or "kafka"');
  if (givenId !== undefined && (typeof givenId !== "string" || givenId === "")) {
    throw invalid("id: must be a string that is not empty");
  }
  refuseOldLayouts(fields);

  const kind = SUPERVISOR_TYPES.has(type) ? "Supervisor" : "Task";
  const dataSource = dataSourceOf(fields);
  const id = givenId ?? (kind === "Task" ? newTaskId(type, dataSource) : dataSource);
  if (!id) throw invalid("spec.dataSchema.dataSource: is required");
  const name = kubernetesName(id);
  return {
    apiVersion: API_VERSION,
    kind,
    metadata: { namespace, name },
    spec: { type, ...(name === id ? {} : { id }), ...fields },
  };
}

/** The resource in Druid's nested layout. */
export function toDruid(resource: Draft): Fields {
  const { type, id, dataSchema, ioConfig, tuningConfig, ...rest } = resource.spec;
  const sections = Object.entries({ dataSchema, ioConfig, tuningConfig }).filter(([, value]) => value !== undefined);
  return { type, id: idOf(resource), ...(sections.length > 0 && { spec: Object.fromEntries(sections) }), ...rest };
}

/** Druid's own replies hold each section both in `spec` and beside it, so a repeat is fine where the two agree. */
function flatten({ spec = {}, ...outer }: Fields): Fields {
  if (!isObject(spec)) throw invalid("spec: must be an object");
  const conflict = Object.keys(spec).find(
    (key) => Object.hasOwn(outer, key) && !isDeepStrictEqual(outer[key], spec[key]),
  );
  if (conflict) throw invalid(`${conflict}: differs from spec.${conflict}; keep one of the two`);
  return { ...outer, ...spec };
}

function refuseOldLayouts(fields: Fields): void {
  for (const { section, field, instead } of OLD_LAYOUTS) {
    const given = fields[section];
    if (isObject(given) && field in given) {
      throw invalid(`spec.${section}.${field}: this older layout is not supported; use ${instead}`);
    }
  }
}

function dataSourceOf(fields: Fields): string | undefined {
  const { dataSource } = isObject(fields.dataSchema) ? fields.dataSchema : fields;
  return typeof dataSource === "string" ? dataSource : undefined;
}

/** Like `index_wikipedia_kbpfmcoa_2024-01-01T00:00:00.000Z`. A long dataSource is cut to keep the id within bounds. */
function newTaskId(type: string, dataSource: string | undefined): string {
  const letters = Array.from({ length: 8 }, () => "abcdefghijklmnop".charAt(randomInt(16))).join("");
  return [type, dataSource?.slice(0, 160), letters, new Date().toISOString()].filter(Boolean).join("_");
}

function invalid(message: string): UserError {
  return new UserError("InvalidSpec", message);
}
