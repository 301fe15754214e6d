// The sieve of Eratosthenes: loops over an array of Booleans, here a byte each.

/** @type {(limit: number) => number} */
function countPrimes(limit) {
  const isPrime = new Uint8Array(limit).fill(1);
  let count = 0;
  for (let candidate = 2; candidate < limit; candidate++) {
    if (!isPrime[candidate]) continue;
    count++;
    for (let multiple = 2 * candidate; multiple < limit; multiple += candidate) {
      isPrime[multiple] = 0;
    }
  }
  return count;
}

let total = 0;
for (let round = 150; round > 0; round--) total += countPrimes(1_000_000 + round);
console.log(`${total}`);
