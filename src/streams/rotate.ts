/** Starts the list at another item each turn, so that none is always last when a budget runs out. */
export function rotate<Item>(items: Item[], turn: number): Item[] {
  const first = turn % items.length;
  return [...items.slice(first), ...items.slice(0, first)];
}
