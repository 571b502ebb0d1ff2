import { segmentsRelation, type Relation, type SegmentFile } from "../segments.ts";

/** One SELECT over all the files, in which each is read by its own columns and types. There must be a file. */
export function selectBySchema(files: SegmentFile[], select: (relation: Relation) => string): string {
  const alike = new Map<string, SegmentFile[]>();
  for (const file of files) {
    const key = JSON.stringify(file.columns);
    const group = alike.get(key) ?? [];
    alike.set(key, group);
    group.push(file);
  }
  return [...alike.values()].map((group) => `(${select(segmentsRelation(group))})`).join(" UNION ALL ");
}
