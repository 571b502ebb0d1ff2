/** The part of jq that flattenSpecs use: paths, pipes, operators, conditions and the common functions. */
import { both, call, COMPARISONS, JQ_FUNCTIONS, key, operation, pipe, Scanner, SELF } from "./selector.ts";
import { SelectorError, TEXT_FUNCTIONS, type Operator, type Selector } from "./selector.ts";

const WORD = /[A-Za-z_]\w*/y;
const FIELD = /\.[A-Za-z_]\w*/y;

/** From the loosest to the tightest. */
const OPERATORS = [/or\b/y, /and\b/y, new RegExp(COMPARISONS.join("|"), "y"), /[+-]/y, /\*|\/(?!\/)/y];

const UNSUPPORTED = [
  ["{", "building an object"],
  ["$", "a variable"],
  ["@", "a format such as @csv"],
] as const;

export function parseJq(text: string): Selector {
  const scanner = new Scanner(text);
  const selector = pipeline(scanner);
  scanner.expectEnd();
  return selector;
}

function pipeline(scanner: Scanner): Selector {
  let selector = sequence(scanner);
  while (scanner.take("|")) selector = pipe(selector, sequence(scanner));
  return selector;
}

function sequence(scanner: Scanner): Selector {
  let selector = alternatives(scanner);
  while (scanner.take(",")) selector = both(selector, alternatives(scanner));
  return selector;
}

function alternatives(scanner: Scanner): Selector {
  const left = operations(scanner, 0);
  return scanner.take("//") ? { kind: "otherwise", left, right: alternatives(scanner) } : left;
}

function operations(scanner: Scanner, level: number): Selector {
  const operators = OPERATORS[level];
  if (!operators) return path(scanner);
  let left = operations(scanner, level + 1);
  for (let operator; (operator = scanner.take(operators));) {
    left = operation(left, operator as Operator, operations(scanner, level + 1));
  }
  return left;
}

function path(scanner: Scanner): Selector {
  let selector = scanner.peek(/\.[A-Za-z_"[]/y) ? SELF : term(scanner);
  for (;;) {
    // Nothing here raises an error, so there is none for "?" to suppress.
    if (scanner.take("?")) continue;
    const next = step(scanner);
    if (!next) return selector;
    selector = pipe(selector, next);
  }
}

function step(scanner: Scanner): Selector | undefined {
  const field = scanner.take(FIELD);
  if (field) return key(field.slice(1));
  if (scanner.take(/\.(?=")/y)) return key(scanner.string() ?? scanner.fail("a closing quote"));
  if (!scanner.take(/\.?\[/y)) return undefined;
  if (scanner.take("]")) return { kind: "children" };
  const name = scanner.string();
  return closed(scanner, name === undefined ? scanner.position() : key(name), "]");
}

function term(scanner: Scanner): Selector {
  if (scanner.take("..")) return { kind: "descendants" };
  if (scanner.take(".")) return SELF;
  if (scanner.take("(")) return closed(scanner, pipeline(scanner), ")");
  if (scanner.take(/\[\s*\]/y)) return { kind: "constant", json: "[]" };
  if (scanner.take("[")) return { kind: "collect", body: closed(scanner, pipeline(scanner), "]") };
  if (scanner.take(/if\b/y)) return conditional(scanner);
  const [, unsupported] = UNSUPPORTED.find(([start]) => scanner.peek(start)) ?? [];
  if (unsupported) throw new SelectorError(`${unsupported} is not supported`);
  return scanner.constant() ?? functionCall(scanner, scanner.expect(WORD, "a path, a constant or a function"));
}

function conditional(scanner: Scanner): Selector {
  const test = closed(scanner, pipeline(scanner), "then");
  const yes = pipeline(scanner);
  if (scanner.take("elif")) return { kind: "if", test, yes, no: conditional(scanner) };
  return { kind: "if", test, yes, no: closed(scanner, scanner.take("else") ? pipeline(scanner) : SELF, "end") };
}

function functionCall(scanner: Scanner, word: string): Selector {
  const plain = JQ_FUNCTIONS.find((name) => name === word);
  if (plain) return call(plain);
  const name = TEXT_FUNCTIONS.find((each) => each === word);
  if (name) {
    scanner.expect("(");
    return closed(scanner, { kind: "text", name, text: scanner.string() ?? scanner.fail("a constant string") }, ")");
  }
  const argument = () => {
    scanner.expect("(");
    return closed(scanner, pipeline(scanner), ")");
  };
  switch (word) {
    case "select":
      return { kind: "select", body: argument() };
    case "map":
      return { kind: "collect", body: pipe({ kind: "children" }, argument()) };
    case "first":
    case "last": {
      const list: Selector = scanner.peek("(") ? { kind: "collect", body: argument() } : SELF;
      return pipe(list, { kind: "index", index: word === "first" ? 0 : -1 });
    }
    default:
      throw new SelectorError(`jq's ${word} is not supported`);
  }
}

function closed(scanner: Scanner, selector: Selector, closing: string): Selector {
  scanner.expect(closing);
  return selector;
}
