// Binary trees of many depths are built, walked and dropped, while one large tree stays alive.

/** @typedef {{left: Tree, right: Tree} | null} Tree */

/** @type {(depth: number) => Tree} */
function build(depth) {
  return depth === 0 ? null : { left: build(depth - 1), right: build(depth - 1) };
}

/** @type {(tree: Tree) => number} */
function count(tree) {
  return tree === null ? 0 : 1 + count(tree.left) + count(tree.right);
}

/** @type {(depth: number, times: number) => number} */
function churn(depth, times) {
  let total = 0;
  for (let round = 0; round < times; round++) total += count(build(depth));
  return total;
}

const deepest = 20;
const survivor = build(deepest);
for (let depth = 4, times = 1_048_576; depth <= deepest; depth += 4, times /= 16) {
  console.log(`${churn(depth, times)}`);
}
console.log(`${count(survivor)}`);
