// Half a million long-lived accounts, into which young records and lists are stored.

/** @typedef {Link | null} List */

class Link {
  /**
   * @param {number} first
   * @param {List} rest
   */
  constructor(first, rest) {
    this.first = first;
    this.rest = rest;
  }
}

class Account {
  /**
   * @param {number} balance
   * @param {List} recent
   */
  constructor(balance, recent) {
    this.balance = balance;
    this.recent = recent;
  }

  /** @type {(amount: number) => Account} */
  deposit(amount) {
    return new Account(this.balance + amount, new Link(amount, take(2, this.recent)));
  }
}

const SIZE = 524_288;

/** @type {Account[]} */
const accounts = new Array(SIZE).fill(new Account(0, null));

/** @type {(count: number, amounts: List) => List} */
function take(count, amounts) {
  if (amounts === null || count === 0) return null;
  return new Link(amounts.first, take(count - 1, amounts.rest));
}

/** @type {(amounts: List) => number} */
function sum(amounts) {
  return amounts === null ? 0 : amounts.first + sum(amounts.rest);
}

/**
 * The indices visit every account, in a scattered order.
 * @type {(deposits: number) => void}
 */
function trade(deposits) {
  let index = 0;
  for (let remaining = deposits; remaining > 0; remaining--) {
    accounts[index] = accounts[index].deposit(remaining % 100);
    index = (1021 * index + 12345) % SIZE;
  }
}

/** @type {(checksum: number, account: Account) => number} */
function audit(checksum, account) {
  return (3 * checksum + account.balance + sum(account.recent)) % 1_000_003;
}

trade(1_600_000);
console.log(`${accounts.reduce(audit, 0)}`);
