// The digits of e, by a spigot: division and remainder over an array of integers.

const TERMS = 6000;

// The fraction of e in the factorial base, where place `i` is worth 1/i! and each holds 1.
const places = new Int32Array(TERMS).fill(1);

/**
 * Multiplies the fraction by ten. What carries out of it is the next digit.
 * @type {() => number}
 */
function shift() {
  let carry = 0;
  for (let place = TERMS - 1; place >= 2; place--) {
    const value = 10 * places[place] + carry;
    places[place] = value % place;
    carry = (value / place) | 0;
  }
  return carry;
}

let checksum = 0;
for (let digit = 0; digit < 20_000; digit++) checksum = (10 * checksum + shift()) % 1_000_003;
console.log(`${checksum}`);
