/** The two ways in which users' text enters SQL. */

export function identifier(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

export function literal(text: string): string {
  // A statement reaches DuckDB as a C string, which a NUL would end.
  const pieces = text.split("\0").map((piece) => `'${piece.replaceAll("'", "''")}'`);
  const joined = pieces.join(" || chr(0) || ");
  return pieces.length > 1 ? `(${joined})` : joined;
}
