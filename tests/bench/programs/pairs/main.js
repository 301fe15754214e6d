// A list is reduced by pairing neighbours, so its elements are nested more deeply at each call.

/**
 * @template T
 * @typedef {{ first: T, rest: List<T> } | null} List
 */

/** @type {<T>(items: List<T>) => List<{ left: T, right: T }>} */
function pairUp(items) {
  if (items === null || items.rest === null) return null;
  return { first: { left: items.first, right: items.rest.first }, rest: pairUp(items.rest.rest) };
}

/**
 * @template T
 * @param {(item: T) => number} value
 * @param {List<T>} items
 * @returns {number}
 */
function digest(value, items) {
  if (items === null) return 0;
  const both = (/** @type {{ left: T, right: T }} */ pair) =>
    (3 * value(pair.left) + value(pair.right)) % 1000003;
  return value(items.first) + digest(both, pairUp(items));
}

/** @type {(count: number, seed: number) => List<number>} */
function numbers(count, seed) {
  return count === 0 ? null : { first: (count * seed) % 1009, rest: numbers(count - 1, seed) };
}

let checksum = 0;
for (let round = 15000; round > 0; round--) checksum += digest((n) => n, numbers(1024, round));
console.log(String(checksum));
