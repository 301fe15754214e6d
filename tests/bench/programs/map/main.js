// One persistent AVL tree serves two maps, with different types of keys and of values.

/**
 * @template K, V
 * @typedef {{ left: Tree<K, V>, key: K, value: V, right: Tree<K, V>, height: number } | null} Tree
 */

/** @typedef {<K, V>(left: Tree<K, V>, key: K, value: V, right: Tree<K, V>) => Tree<K, V>} Join */

/** @type {<K, V>(tree: Tree<K, V>) => number} */
const height = (tree) => (tree === null ? 0 : tree.height);

/** @type {Join} */
function node(left, key, value, right) {
  return { left, key, value, right, height: 1 + Math.max(height(left), height(right)) };
}

/** @type {Join} */
function rotateRight(left, key, value, right) {
  if (left === null) return node(left, key, value, right);
  return node(left.left, left.key, left.value, node(left.right, key, value, right));
}

/** @type {Join} */
function rotateLeft(left, key, value, right) {
  if (right === null) return node(left, key, value, right);
  return node(node(left, key, value, right.left), right.key, right.value, right.right);
}

/** @type {Join} */
function balance(left, key, value, right) {
  const lean = height(left) - height(right);
  if (lean > 1 && left !== null) {
    const isInner = height(left.left) < height(left.right);
    const turned = isInner ? rotateLeft(left.left, left.key, left.value, left.right) : left;
    return rotateRight(turned, key, value, right);
  }
  if (lean < -1 && right !== null) {
    const isInner = height(right.right) < height(right.left);
    const turned = isInner ? rotateRight(right.left, right.key, right.value, right.right) : right;
    return rotateLeft(left, key, value, turned);
  }
  return node(left, key, value, right);
}

/** @type {<K, V>(less: (a: K, b: K) => boolean, key: K, value: V, tree: Tree<K, V>) => Tree<K, V>} */
function insert(less, key, value, tree) {
  if (tree === null) return node(null, key, value, null);
  const { left, right } = tree;
  if (less(key, tree.key)) return balance(insert(less, key, value, left), tree.key, tree.value, right);
  if (less(tree.key, key)) return balance(left, tree.key, tree.value, insert(less, key, value, right));
  return node(left, key, value, right);
}

/** @type {<K, V>(less: (a: K, b: K) => boolean, key: K, absent: V, root: Tree<K, V>) => V} */
function find(less, key, absent, root) {
  let tree = root;
  while (tree !== null) {
    if (less(key, tree.key)) tree = tree.left;
    else if (less(tree.key, key)) tree = tree.right;
    else return tree.value;
  }
  return absent;
}

/** @type {(a: number, b: number) => boolean} */
const less = (a, b) => a < b;
/** @type {Tree<number, number>} */
let totals = null;
/** @type {Tree<number, number>} */
let counts = null;
for (let step = 800000; step > 0; step--) {
  const key = (step * 7919) % 5003;
  totals = insert(less, key, find(less, key, 0, totals) + step / 2, totals);
  counts = insert(less, key / 4, find(less, key / 4, 0, counts) + 1, counts);
}
console.log(String(Math.floor(find(less, 1, 0, totals)) + find(less, 0.25, 0, counts)));
