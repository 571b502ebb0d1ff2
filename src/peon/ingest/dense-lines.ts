/** DuckDB's parser needs tens of bytes for each value, so a record of millions of tiny ones can exhaust its memory. */

/** A record with fewer values than this cannot be what DuckDB ran out of memory for. */
const HARMLESS_VALUES = 100_000;

const NEWLINE = 0x0a;
const COMMA = 0x2c;
const OPEN_BRACKET = 0x5b;
const OPEN_BRACE = 0x7b;

/** Makes the line with the most values malformed from its first byte, and returns its ordinal, unless all are harmless. */
export function spoilDensestLine(lines: Buffer): number | undefined {
  let densest: { ordinal: number; start: number; values: number } | undefined;
  for (let ordinal = 0, start = 0; start < lines.length; ordinal++) {
    const end = lines.indexOf(NEWLINE, start);
    const values = lines[start] === OPEN_BRACE ? estimateValues(lines.subarray(start, end)) : 0;
    if (values > (densest?.values ?? HARMLESS_VALUES)) densest = { ordinal, start, values };
    start = end + 1;
  }
  if (densest) lines.write("!", densest.start);
  return densest?.ordinal;
}

function estimateValues(line: Buffer): number {
  return line.reduce((sum, byte) => sum + Number(byte === COMMA || byte === OPEN_BRACKET || byte === OPEN_BRACE), 0);
}
