// A tree of closures. Each takes less or gives more than a `Filter`, and is used as one.

/** @typedef {{level: number, time: number}} Signal */
/** @typedef {(input: Signal) => {level: number}} Filter */

/** @type {(gain: number) => (input: {level: number}) => {clipped: boolean, level: number}} */
const amplify = (gain) => (input) => {
  const level = gain * input.level;
  return { clipped: level > 1000, level: Math.min(level, 1000) };
};

/** @type {(period: number) => (input: {time: number}) => {level: number}} */
const ramp = (period) => (input) => ({ level: input.time % period });

/** @type {(left: Filter, right: Filter) => (input: Signal) => {balance: number, level: number}} */
const mix = (left, right) => (input) => {
  const a = left(input).level;
  const b = right(input).level;
  return { balance: a - b, level: (a + b) >> 1 };
};

/** @type {(first: Filter, second: Filter) => (input: Signal) => Signal} */
const chain = (first, second) => (input) => {
  const time = input.time + 1;
  return { level: second({ level: first(input).level, time }).level, time };
};

/** @type {(depth: number, seed: number) => Filter} */
function build(depth, seed) {
  if (depth === 0) return seed % 3 === 0 ? ramp(seed + 2) : amplify((seed % 5) + 1);
  const left = build(depth - 1, 2 * seed);
  const right = build(depth - 1, 2 * seed + 1);
  return seed % 3 === 0 ? chain(left, right) : mix(left, right);
}

/** @type {(filter: Filter, duration: number) => number} */
function play(filter, duration) {
  let total = 0;
  for (let time = duration; time > 0; time--) total += filter({ level: time % 256, time }).level;
  return total;
}

console.log(`${play(build(8, 1), 100_000)}`);
