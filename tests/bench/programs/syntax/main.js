// Syntax trees of a small language are evaluated by the evaluator of a larger one.

/**
 * @typedef {{kind: "number", value: number} | {kind: "variable"}} Leaf
 * @typedef {Leaf | {kind: "add", left: Sum, right: Sum}} Sum
 * @typedef {Leaf | {kind: "add" | "multiply", left: Term, right: Term}
 *   | {kind: "negate", operand: Term}} Term
 */

/** @type {(depth: number, seed: number) => Sum} */
function generate(depth, seed) {
  if (depth === 0) {
    return seed % 3 === 0 ? { kind: "variable" } : { kind: "number", value: seed % 10 };
  }
  return { kind: "add", left: generate(depth - 1, seed * 2), right: generate(depth - 1, seed + 7) };
}

/** @type {(term: Term, x: number) => number} */
function evaluate(term, x) {
  switch (term.kind) {
    case "number":
      return term.value;
    case "variable":
      return x;
    case "add":
      return evaluate(term.left, x) + evaluate(term.right, x);
    case "multiply":
      return (evaluate(term.left, x) * evaluate(term.right, x)) % 1_000_003;
    case "negate":
      return -evaluate(term.operand, x);
  }
}

const first = generate(12, 1);
const second = generate(11, 2);

let checksum = 0;
for (let round = 15_000; round > 0; round--) {
  /** @type {Term} */
  const right = { kind: "negate", operand: { kind: "negate", operand: second } };
  checksum = (checksum + evaluate({ kind: "multiply", left: first, right }, round)) % 1_000_003;
}
console.log(`${checksum}`);
