/** JsonPath as Druid's library, Jayway, reads it. */
import { both, call, COMPARISONS, key, operation, pipe, Scanner, SelectorError } from "./selector.ts";
import type { Selector } from "./selector.ts";

const FUNCTIONS = new Map<string, Selector>([
  ["length", call("size")],
  ["size", call("size")],
  ["min", call("min")],
  ["max", call("max")],
  ["sum", call("sum")],
  ["avg", call("avg")],
  ["keys", call("keys")],
  ["first", { kind: "index", index: 0 }],
  ["last", { kind: "index", index: -1 }],
]);

const CHILDREN: Selector = { kind: "children" };
const PRESENT: Selector = { kind: "select", body: call("exists") };
const NAME = /[^\s.[(]+/y;
const NAME_IN_FILTER = /[^\s.[\]()=!<>&|,]+/y;

export function parseJsonPath(text: string): Selector {
  const rooted = text.trim().startsWith("$") ? text : `$${text.trim().startsWith("[") ? "" : "."}${text}`;
  const scanner = new Scanner(rooted);
  scanner.expect("$");
  const selector = path(scanner, NAME);
  scanner.expectEnd();
  return selector;
}

/** A path that can match more than once gives the list of its matches, and a function at its end takes that list. */
function path(scanner: Scanner, name: RegExp): Selector {
  const steps: Selector[] = [];
  const matches = () =>
    steps.every(({ kind }) => kind === "keys" || kind === "index")
      ? pipe(...steps)
      : ({ kind: "collect", body: pipe(...steps, PRESENT) } as const);
  for (;;) {
    const dots = scanner.takeOneOf(["..", "."]);
    if (dots === "..") steps.push({ kind: "descendants" });
    if (scanner.take("[")) {
      steps.push(bracket(scanner));
      scanner.expect("]");
    } else if (!dots) {
      return matches();
    } else if (scanner.take("*")) {
      steps.push(CHILDREN);
    } else {
      const word = scanner.expect(name, "a name");
      if (scanner.take("(")) return pipe(matches(), functionCall(scanner, word));
      steps.push(key(word));
    }
  }
}

function functionCall(scanner: Scanner, name: string): Selector {
  const found = FUNCTIONS.get(name);
  if (!found) throw new SelectorError(`the function ${name}() is not supported`);
  scanner.expect(")");
  return found;
}

function bracket(scanner: Scanner): Selector {
  if (scanner.take("*")) return CHILDREN;
  if (scanner.take("?")) return pipe({ kind: "candidates" }, { kind: "select", body: anyOf(scanner) });
  const name = scanner.string();
  if (name !== undefined) {
    if (scanner.peek(",")) throw new SelectorError("several keys in one bracket are not supported");
    return key(name);
  }
  let selector = scanner.position();
  if (selector.kind === "slice") return pipe(selector, CHILDREN);
  while (scanner.take(","))
    selector = both(selector, { kind: "index", index: scanner.integer() ?? scanner.fail("an index") });
  return selector;
}

function anyOf(scanner: Scanner): Selector {
  const left = allOf(scanner);
  return scanner.take("||") ? operation(left, "or", anyOf(scanner)) : left;
}

function allOf(scanner: Scanner): Selector {
  const left = condition(scanner);
  return scanner.take("&&") ? operation(left, "and", allOf(scanner)) : left;
}

function condition(scanner: Scanner): Selector {
  if (scanner.take("!")) return pipe(condition(scanner), call("not"));
  if (scanner.take("(")) {
    const inner = anyOf(scanner);
    scanner.expect(")", '")" or one of == != < <= > >= && ||');
    return inner;
  }
  const left = operand(scanner);
  const comparison = scanner.takeOneOf(COMPARISONS);
  if (!comparison) return pipe(left, call("exists"));
  const right = operand(scanner);
  const compared = operation(left, comparison, right);
  if (comparison === "==" || comparison === "!=") return compared;
  // Unlike jq, JsonPath has no order between values of different types.
  return operation(operation(pipe(left, call("type")), "==", pipe(right, call("type"))), "and", compared);
}

function operand(scanner: Scanner): Selector {
  if (scanner.take("@")) return path(scanner, NAME_IN_FILTER);
  return scanner.constant() ?? scanner.fail("a constant or a path from @");
}
