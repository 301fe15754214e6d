// Functions on lists that recurse up to 200,000 calls deep, and allocate on the way back.

/** @typedef {Link | null} List */

class Link {
  /**
   * @param {number} first
   * @param {List} rest
   */
  constructor(first, rest) {
    this.first = first;
    this.rest = rest;
  }
}

/** @type {(from: number, to: number) => List} */
function range(from, to) {
  return from === to ? null : new Link(from, range(from + 1, to));
}

/** @type {(change: (item: number) => number, items: List) => List} */
function map(change, items) {
  return items === null ? null : new Link(change(items.first), map(change, items.rest));
}

/** @type {(front: List, back: List) => List} */
function append(front, back) {
  return front === null ? back : new Link(front.first, append(front.rest, back));
}

/** @type {(items: List) => number} */
function digest(items) {
  return items === null ? 0 : (items.first + 3 * digest(items.rest)) % 1_000_003;
}

let total = 0;
for (let round = 45; round > 0; round--) {
  const items = range(0, 100_000);
  total += digest(append(map((item) => item * round, items), items));
}
console.log(`${total}`);
