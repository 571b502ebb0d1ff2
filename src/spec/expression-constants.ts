/** The constant arguments of functions, checked when a spec is submitted so that a mistake does not wait for a row. */
import { isIPv4 } from "node:net";
import { DateTime, Duration, IANAZone } from "luxon";

export const CAST_TYPES = {
  LONG: "LONG",
  DOUBLE: "DOUBLE",
  FLOAT: "DOUBLE",
  STRING: "STRING",
  "ARRAY<LONG>": "ARRAY<LONG>",
  "ARRAY<DOUBLE>": "ARRAY<DOUBLE>",
  "ARRAY<STRING>": "ARRAY<STRING>",
  LONG_ARRAY: "ARRAY<LONG>",
  DOUBLE_ARRAY: "ARRAY<DOUBLE>",
  STRING_ARRAY: "ARRAY<STRING>",
  "COMPLEX<JSON>": "JSON",
} as const;

// prettier-ignore
const TIME_UNITS = [
  "EPOCH", "MILLISECOND", "SECOND", "MINUTE", "HOUR", "DAY", "DOW", "ISODOW", "DOY", "WEEK", "MONTH", "QUARTER",
  "YEAR", "ISOYEAR", "DECADE", "CENTURY", "MILLENNIUM",
];

/** One step of a JSON path: `.name`, `['name']` or `[index]`. */
export const PATH_STEP = /\.([^.[\]]+)|\.?\['(.*?)'\]|\.?\[(-?\d{1,9})\]/g;

/** One conversion of Java's `String.format`: argument number, flags with width and precision, letter. */
export const CONVERSION = /%(?:([1-9]\d*)\$)?([-+ 0,]*\d{0,4}(?:\.\d{1,2})?)([sSdxXofeEn%])/g;

const unless = (fine: boolean, wanted: string) => (fine ? undefined : wanted);
const oneOf = (names: string[]) => (text: string) =>
  unless(names.includes(text.toUpperCase()), `one of ${names.join(", ")}`);

export function regexProblem(pattern: string): string | undefined {
  const unescaped = pattern.replace(/\\Q.*?(\\E|$)|\\[^1-9k]/gs, "x").replace(/\[[^\]]*\]/g, "x");
  if (/\(\?(<?[=!]|>)|\\[1-9k]|[*+?}]\+/.test(unescaped)) {
    return "a regular expression without lookaround, backreferences or possessive matching";
  }
  try {
    // JavaScript has no inline flags.
    new RegExp(unescaped.replace(/\(\?[ims-]+\)/g, "").replace(/\(\?[ims-]+:/g, "("));
    return undefined;
  } catch {
    return "a regular expression";
  }
}

/** For each parameter, what its text should have been, or nothing if it is fine. */
export const CONSTANT_CHECKS: Record<string, (text: string) => string | undefined> = {
  TYPE: oneOf(Object.keys(CAST_TYPES)),
  UNIT: oneOf(TIME_UNITS),
  REGEX: regexProblem,
  GROUP: (text) => unless(/^\d$/.test(text), "a group number from 0 to 9"),
  ESCAPE: (text) => unless(/^[ -~]$/.test(text), "one ASCII character"),
  FORMAT: (text) => unless(!text.replace(CONVERSION, "").includes("%"), "a format of %s, %d, %x, %o, %f and %e"),
  PATH: (text) => unless(/^\$\.?$/.test(text.replace(PATH_STEP, "")) && !text.includes(".*"), "a path like $.a[0].b"),
  ZONE: (text) => unless(/^[+-]\d\d:\d\d$/.test(text) || IANAZone.isValidZone(text), "a time zone like Asia/Tokyo"),
  PERIOD: (text) => unless(/^P[^-]*[1-9]/.test(text) && Duration.fromISO(text).isValid, "a period like P1D"),
  ORIGIN: (text) => unless(/^-?\d+$/.test(text) || DateTime.fromISO(text).isValid, "milliseconds or an ISO time"),
  SUBNET: (text) => unless(isIPv4(/^(.*)\/([12]?\d|3[0-2])$/.exec(text)?.[1] ?? ""), "a subnet like 10.0.0.0/8"),
};
