const [OPEN_BRACE, CLOSE_BRACE, COMMA] = Buffer.from("{},");
const WHITE_SPACE = new Set<number | undefined>(Buffer.from(" \t\r\n"));

/**
 * Adds fields, which are the members of a JSON object, to a value that is one.
 * DuckDB takes the first of two fields with one name, so the value's come first. Its braces stay as balanced as they
 * were, so a malformed value stays malformed.
 */
export function blendJson(value: Buffer | undefined, fields: string): Buffer {
  if (!value) return Buffer.from(`{${fields}}`);
  const brace = lastContent(value, value.length);
  if (value[brace] !== CLOSE_BRACE) return value;
  const before = value[lastContent(value, brace)];
  const comma = before === OPEN_BRACE || before === COMMA ? "" : ",";
  return Buffer.concat([value.subarray(0, brace), Buffer.from(`${comma}${fields}}`)]);
}

function lastContent(bytes: Buffer, end: number): number {
  let at = end - 1;
  while (WHITE_SPACE.has(bytes[at])) at--;
  return at;
}
