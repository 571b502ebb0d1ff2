/** Rewrites the few forms that DuckDB's parser lacks, or reads in its own way, into plain calls that it keeps. */
import { literal } from "../sql.ts";
import { refuse } from "./value.ts";

const TOKEN = new RegExp(
  [
    String.raw`\s+|--[^\n\r]*|/\*.*?\*/`,
    String.raw`((?:[Uu]&)?'[^']*(?:''[^']*)*'|"[^"]*(?:""[^"]*)*"`,
    String.raw`(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|[\p{L}_][\p{L}\p{M}\d_$]*`,
    String.raw`<>|[<>!]=|\|\||::|->>?|[-+*/%=<>(),.;:?[\]])`,
  ].join("|"),
  "suy",
);

const UNIT = /^(YEAR|QUARTER|MONTH|WEEK|DAY|HOUR|MINUTE|SECOND|MILLISECOND)S?$/;
const BARE_CALLS = /^(CURRENT_TIMESTAMP|CURRENT_DATE|LOCALTIMESTAMP)$/i;
/** Calls whose first argument is a bare unit. */
const UNIT_FIRST = ["EXTRACT", "TIMESTAMPADD", "TIMESTAMPDIFF"];
/** DuckDB has a grammar of its own for these, unless they are quoted. */
const QUOTED_CALLS = ["EXTRACT", "POSITION", "IF"];
/** Words that DuckDB reserves and Druid does not. */
const PLAIN_NAMES =
  /^(ANALY[SZ]E|ANTI|ASOF|DO|GLOB|ISNULL|LAMBDA|NOTNULL|PIVOT|PLACING|POSITIONAL|SEMI|SUMMARIZE|VERBOSE)$/;

/** Within each call, the keywords that part its arguments. */
const SEPARATORS = new Map<string, Record<string, string>>([
  ["FLOOR", { TO: "," }],
  ["CEIL", { TO: "," }],
  ["EXTRACT", { FROM: "," }],
  ["POSITION", { IN: ",", FROM: "," }],
  ["JSON_VALUE", { RETURNING: ", NULL ::" }],
  ["JSON_OBJECT", { KEY: "", VALUE: ",", ":": "," }],
]);

function tokenize(sql: string): string[] {
  const tokens: string[] = [];
  for (let at = 0; at < sql.length; at = TOKEN.lastIndex) {
    TOKEN.lastIndex = at;
    const match = TOKEN.exec(sql);
    if (!match) refuse(`Cannot read ${JSON.stringify(sql.slice(at, at + 20))}, at character ${at + 1}.`);
    if (match[1] !== undefined) tokens.push(match[1]);
  }
  return tokens;
}

export function toDuckDbSyntax(sql: string): string {
  if (sql.includes("\0")) refuse("A query cannot hold a NUL character; pass the text as a parameter.");
  const tokens = tokenize(sql);
  const words = tokens.map((token) => token.toUpperCase());
  checkCases(words);
  const calls: string[] = [];
  const rewritten: string[] = [];
  let parameters = 0;
  for (let at = 0; at < tokens.length; at++) {
    const word = words[at];
    if (word === "(" || word === "[") calls.push(words[at - 1] ?? "");
    if (word === ")" || word === "]") calls.pop();
    const interval = word === "INTERVAL" && intervalAt(words.slice(at + 1, at + 9));
    if (interval) {
      rewritten.push(interval.call);
      at += interval.length;
    } else if (word === "?") {
      // DuckDB would number them in the order of its own walk, which is not that of the text.
      rewritten.push(`$${++parameters}`);
    } else {
      rewritten.push(
        rewrite(tokens[at] ?? "", { call: calls.at(-1) ?? "", before: words[at - 1], after: words[at + 1] }),
      );
    }
  }
  return rewritten.join(" ");
}

/** DuckDB's parser copies the operand of a CASE for each WHEN, so nesting them there would grow the tree exponentially. */
function checkCases(words: string[]): void {
  const inOperand: boolean[] = [];
  for (const [at, word] of words.entries()) {
    const hasOperand = word === "CASE" && words[at + 1] !== "WHEN";
    if (hasOperand && inOperand.includes(true)) refuse("A CASE with an operand cannot be the operand of another.");
    if (word === "WHEN" || word === "END") inOperand.pop();
    if (word === "WHEN" || word === "CASE") inOperand.push(hasOperand);
  }
}

interface Place {
  call: string;
  before: string | undefined;
  after: string | undefined;
}

function rewrite(token: string, place: Place): string {
  const word = token.toUpperCase();
  if (word.startsWith("U&'")) return unicodeText(token.slice(2));
  if (place.before === ".") return token;
  if (isUnit(word, place)) return literal(word);
  if (BARE_CALLS.test(token) || (token === "PI" && place.before !== "AS"))
    return `"${word}"${place.after === "(" ? "" : "()"}`;
  if (place.after === "(" ? QUOTED_CALLS.includes(word) : PLAIN_NAMES.test(word)) return `"${token}"`;
  return SEPARATORS.get(place.call)?.[word] ?? token;
}

function isUnit(word: string, { call, before }: Place): boolean {
  if (!/^[A-Z]+$/.test(word)) return false;
  return before === "(" ? UNIT_FIRST.includes(call) : before === "TO" && ["FLOOR", "CEIL"].includes(call);
}

function unicodeText(quoted: string): string {
  const text = quoted.slice(1, -1).replaceAll("''", "'");
  const character = (_: string, hex?: string) => (hex ? String.fromCharCode(parseInt(hex, 16)) : "\\");
  return literal(text.replace(/\\([\da-f]{4})|\\\\/gi, character));
}

/** What follows INTERVAL: a sign, an amount, a unit, its precision, and TO with a smaller unit. */
function intervalAt(words: string[]): { call: string; length: number } | undefined {
  const rest = [...words];
  const sign = rest[0] === "-" ? rest.shift() : "";
  const [amount = "", unit = ""] = rest.splice(0, 2);
  if (!/^['\d]/.test(amount) || !UNIT.test(unit)) return undefined;
  if (rest[0] === "(" && rest[2] === ")") rest.splice(0, 3);
  const last = rest[0] === "TO" ? rest.splice(0, 2)[1] : unit;
  const units = [unit, last ?? ""].map((name) => literal(name.replace(/S$/, "")));
  return { call: `(${sign ?? ""} "interval"(${amount}, ${units.join(", ")}))`, length: words.length - rest.length };
}
