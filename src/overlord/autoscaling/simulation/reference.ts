/** The figures in the manual, which `npm run generate` keeps current. */
import { COLUMNS, compare, DEFAULT_LOAD, DEFAULT_MODEL, rowsOf } from "./compare.ts";
import { shapedLoad, type Shape } from "./load.ts";
import { plot } from "./plot.ts";

const SHAPES: Shape[] = ["step", "spike", "daily", "skew"];
const TABLE = /(?<=<!-- comparison[^>]*-->\n)[^]*?(?=<!-- end -->)/;

const byDefault = (shape: Shape) => compare(shapedLoad(shape, DEFAULT_LOAD), DEFAULT_MODEL);

/** The page with a fresh table between its markers. */
export function withComparison(page: string): string {
  if (!TABLE.test(page)) throw new Error("the page has lost the markers around its comparison");
  const rows = SHAPES.flatMap((shape) => rowsOf(byDefault(shape)).map((row, index) => [index ? "" : shape, ...row]));
  const alignment = ["-", "-", ...COLUMNS.slice(1).map(() => "-:")];
  const table = [["Shape", ...COLUMNS], alignment, ...rows].map((row) => `| ${row.join(" | ")} |`);
  return page.replace(TABLE, `\n${table.join("\n")}\n\n`);
}

export function stepPlot(): string {
  return plot(byDefault("step"));
}
