/** Which bits of a filter stand for a hash. Bits are numbered as they are serialized, from the first byte's highest. */
import { BLOCK_BYTES } from "../../spec/bloom.ts";

/** The hash's low half plus `step` times its high half, wrapped to an int32 and inverted if that is negative. */
function probe(hash: string, step: number | string): string {
  const sum = `((${hash} & 4294967295)::BIGINT + ${step} * (${hash} >> 32)::BIGINT)`;
  return `(xor(${sum}, -((${sum} >> 31) & 1)) & 2147483647)`;
}

/** The bit of the hash's `n`th function, counted from 0. The first probe picks the block for all of them. */
export function bitSql(hash: string, n: number | string, blocks: number | string): string {
  const [block, spot] = [`${probe(hash, 1)} % ${blocks}`, probe(hash, `(${n} + 2)`)];
  return `((${block}) * ${BLOCK_BYTES * 8} + (${spot} & 7) * 64 + 63 - ((${spot} >> 3) & 63))::INTEGER`;
}
