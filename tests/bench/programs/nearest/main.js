// One function searches towns, and pixels whose coordinates are integers.

/** @typedef {{ x: number, y: number }} Point */

/** @type {<P extends Point>(x: number, y: number, items: P[]) => P} */
function nearest(x, y, items) {
  /** @type {(p: Point) => number} */
  const distance = (p) => (p.x - x) * (p.x - x) + (p.y - y) * (p.y - y);
  let best = items[0];
  for (const item of items) if (distance(item) < distance(best)) best = item;
  return best;
}

/** @type {<T>(item: (n: number) => T) => T[]} */
const countDown = (item) => Array.from({ length: 1000 }, (_, index) => item(1000 - index));
const map = countDown((n) => ({ people: n, x: ((n * 37) % 101) / 2, y: ((n * 53) % 103) / 2 }));
const image = countDown((n) => ({ x: (n * 29) % 61, y: (n * 31) % 59, shade: n % 256 }));

let checksum = 0;
for (let round = 50000; round > 0; round--) {
  const [x, y] = [(round % 97) / 2, (round % 89) / 2];
  checksum += nearest(x, y, map).people + nearest(x, y, image).shade;
}
console.log(String(checksum));
