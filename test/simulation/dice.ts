/** Every choice of a schedule comes from here, so its seed replays it. */
export class Dice {
  #state: number;

  constructor(seed: number) {
    this.#state = Math.imul(seed, 0x9e3779b1);
  }

  /** A whole number in `[0, bound)`, from the high bits of a linear congruential generator. */
  below(bound: number) {
    this.#state = (Math.imul(this.#state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.#state / 2 ** 32) * bound);
  }

  oneIn(odds: number) {
    return this.below(odds) === 0;
  }

  pick<Item>(items: Item[]): Item | undefined {
    return items[this.below(items.length)];
  }

  /** Picks an item and removes it. */
  draw<Item>(items: Item[]): Item {
    return items.splice(this.below(items.length), 1)[0];
  }
}
