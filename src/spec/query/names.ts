/** The outputs of a query have distinct names, and whatever refers to an output names one. */
import type { Aggregating, GroupBy } from "./aggregating.ts";
import { nameOf } from "./aggregators.ts";
import { firstRepeated } from "./common.ts";
import { outputNameOf, type Dimension } from "./dimensions.ts";
import { fieldsOf } from "./post-aggregators.ts";
import type { Having, TopNMetric } from "./ranking.ts";

interface Misnaming {
  path: (string | number)[];
  message: string;
}

export function dimensionsOf(query: Aggregating): Dimension[] {
  if (query.queryType === "timeseries") return [];
  return query.queryType === "topN" ? [query.dimension] : query.dimensions;
}

export function misnamings(query: Aggregating): Misnaming[] {
  const dimensions = dimensionsOf(query).map(outputNameOf);
  const known = [...dimensions, ...query.aggregations.map(nameOf)];
  const found = query.postAggregations.flatMap((post, at) => {
    const missing = unknown(["postAggregations", at], fieldsOf(post), [...known, "__time"]);
    known.push(post.name);
    return missing;
  });
  const repeated = firstRepeated(known);
  if (repeated) found.push({ path: ["aggregations"], message: `two outputs are named ${JSON.stringify(repeated)}` });
  if (query.queryType === "topN") {
    found.push(...unknown(["metric"], metricNames(query.metric), known.slice(dimensions.length)));
  }
  return query.queryType === "groupBy" ? [...found, ...inGroupBy(query, dimensions, known)] : found;
}

function inGroupBy({ having, limitSpec, subtotalsSpec }: GroupBy, dimensions: string[], outputs: string[]) {
  const ordered = limitSpec?.columns.map((column) => column.dimension) ?? [];
  return [
    ...unknown(["having"], having ? comparedNames(having) : [], outputs),
    ...unknown(["limitSpec", "columns"], ordered, [...outputs, "__time"]),
    ...unknown(["subtotalsSpec"], subtotalsSpec?.flat() ?? [], dimensions),
  ];
}

function unknown(path: Misnaming["path"], names: string[], known: string[]): Misnaming[] {
  return [...new Set(names)]
    .filter((name) => !known.includes(name))
    .map((name) => ({ path, message: `${JSON.stringify(name)} is not one of ${JSON.stringify(known)}` }));
}

function metricNames(metric: TopNMetric): string[] {
  if (metric.type === "inverted") return metricNames(metric.metric);
  return metric.type === "numeric" ? [metric.metric] : [];
}

function comparedNames(having: Having): string[] {
  if ("havingSpecs" in having) return having.havingSpecs.flatMap(comparedNames);
  if ("havingSpec" in having) return comparedNames(having.havingSpec);
  if (having.type === "filter") return [];
  return [having.type === "dimSelector" ? having.dimension : having.aggregation];
}
