// 120 million short-lived closures: each round builds a chain of eight, calls it and drops it.

/** @typedef {(x: number) => number} Link */

/** @type {(links: number, step: number, next: Link) => Link} */
function chain(links, step, next) {
  if (links === 0) return next;
  if (links % 3 === 0) return chain(links - 1, step, (x) => next(x - links));
  return chain(links - 1, step, (x) => next(x + step));
}

/** @type {(rounds: number) => number} */
function run(rounds) {
  let value = 0;
  for (let round = rounds; round > 0; round--) {
    value = chain(8, round % 1024, (x) => x)(value);
  }
  return value;
}

console.log(`${run(15_000_000)}`);
