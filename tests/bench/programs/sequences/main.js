// Lists of a type that the program defines are built, mapped, filtered and reversed.

/** @typedef {{head: number, tail: Seq} | null} Seq */

/** @type {(from: number, to: number) => Seq} */
function range(from, to) {
  let items = null;
  for (let head = to - 1; head >= from; head--) items = { head, tail: items };
  return items;
}

/** @type {(f: (n: number) => number, items: Seq) => Seq} */
function map(f, items) {
  return items === null ? null : { head: f(items.head), tail: map(f, items.tail) };
}

/** @type {(items: Seq) => Seq} */
function odd(items) {
  if (items === null) return null;
  return items.head % 2 === 1 ? { head: items.head, tail: odd(items.tail) } : odd(items.tail);
}

/** @type {(items: Seq) => Seq} */
function reverse(items) {
  let done = null;
  for (let rest = items; rest !== null; rest = rest.tail) done = { head: rest.head, tail: done };
  return done;
}

/** @type {(items: Seq) => number} */
function sum(items) {
  let total = 0;
  for (let rest = items; rest !== null; rest = rest.tail) total += rest.head;
  return total;
}

let checksum = 0;
for (let round = 40_000; round > 0; round--) {
  const items = reverse(odd(map((n) => n * 3 + round, range(0, 1000))));
  checksum = (checksum + sum(items)) % 1_000_003;
}
console.log(`${checksum}`);
