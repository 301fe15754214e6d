// One merge sort serves arrays of integers, of floats and of records.

/**
 * @template T
 * @typedef {(a: T, b: T) => boolean} Before
 */

/** @type {<T>(before: Before<T>, from: T[], to: T[], start: number, middle: number, end: number) => void} */
function merge(before, from, to, start, middle, end) {
  let left = start;
  let right = middle;
  for (let next = start; next < end; next++) {
    const takesLeft = left < middle && (right >= end || !before(from[right], from[left]));
    to[next] = takesLeft ? from[left++] : from[right++];
  }
}

/** @type {<T>(before: Before<T>, from: T[], to: T[], start: number, end: number) => void} */
function sortRange(before, from, to, start, end) {
  if (end - start < 2) return;
  const middle = (start + end) >> 1;
  sortRange(before, to, from, start, middle);
  sortRange(before, to, from, middle, end);
  merge(before, from, to, start, middle, end);
}

/** @type {<T>(before: Before<T>, items: T[]) => void} */
const sort = (before, items) => sortRange(before, items.slice(), items, 0, items.length);
/** @type {<T>(length: number, item: (index: number) => T) => T[]} */
const tabulate = (length, item) => Array.from({ length }, (_, index) => item(index));
/** @type {(round: number, index: number) => number} */
const random = (round, index) => (index * index * 31 + index * round * 7919) % 1000003;

let checksum = 0;
for (let round = 30; round > 0; round--) {
  const numbers = tabulate(50000, (index) => random(round, index));
  const weights = tabulate(50000, (index) => random(round, index) / 8);
  const orders = tabulate(50000, (id) => ({ id, price: random(round, id) % 1000 }));
  sort((a, b) => a < b, numbers);
  sort((a, b) => a > b, weights);
  sort((a, b) => a.price < b.price, orders);
  checksum += numbers[round] + Math.floor(weights[round]) + orders[round].id;
}
console.log(String(checksum));
