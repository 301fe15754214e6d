// Lines of comma-separated text are formatted, taken apart, parsed and hashed.

/** @type {(order: number) => string} */
function format(order) {
  return `item${order % 5000},${order % 12},${order % 9973}`;
}

/**
 * The first character must be a lower-case ASCII letter.
 * @type {(word: string) => string}
 */
function capitalize(word) {
  return String.fromCharCode(word.charCodeAt(0) - 32) + word.slice(1);
}

/** @type {(text: string) => number} */
function hash(text) {
  let code = 0;
  for (let index = 0; index < text.length; index++) {
    code = (31 * code + text.charCodeAt(index)) % 1_000_003;
  }
  return code;
}

/** @type {(line: string) => string} */
function invoice(line) {
  const [name, quantity, price] = line.split(",");
  return `${capitalize(name)} costs ${Number(quantity) * Number(price)}`;
}

let checksum = 0;
for (let order = 1_500_000; order > 0; order--) {
  checksum = (checksum + hash(invoice(format(order)))) % 1_000_003;
}
console.log(`${checksum}`);
