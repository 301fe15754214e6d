// Calls that are not tail calls, and little else.

/** @type {(n: number) => number} */
function fibonacci(n) {
  return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
}

/**
 * Pascal's rule.
 * @type {(n: number, k: number) => number}
 */
function choose(n, k) {
  return k === 0 || k === n ? 1 : choose(n - 1, k - 1) + choose(n - 1, k);
}

console.log(`${fibonacci(40)}\n${choose(30, 15)}`);
