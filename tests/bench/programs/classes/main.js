// Classes with open recursion.

class Counter {
  value = 0;

  /** @type {() => number} */
  get() {
    return this.value;
  }

  /** @type {(value: number) => void} */
  set(value) {
    this.value = value;
  }

  /** @type {() => void} */
  increment() {
    this.set(this.get() + 1);
  }
}

class Audited extends Counter {
  writes = 0;

  /** @type {(value: number) => void} */
  set(value) {
    this.writes++;
    super.set(value);
  }
}

class Cyclic extends Audited {
  laps = 0;

  /** @param {number} period */
  constructor(period) {
    super();
    this.period = period;
  }

  /** @type {(value: number) => void} */
  set(value) {
    if (value < this.period) {
      super.set(value);
    } else {
      this.laps++;
      super.set(0);
    }
  }
}

/** @type {(counter: Counter, times: number) => number} */
function exercise(counter, times) {
  for (let done = 0; done < times; done++) counter.increment();
  return counter.get();
}

/** @type {(rounds: number) => number} */
function run(rounds) {
  let total = 0;
  for (let round = rounds; round > 0; round--) {
    const times = round % 100;
    const audited = new Audited();
    const cyclic = new Cyclic(2 + (round % 7));
    total += exercise(new Counter(), times) + exercise(audited, times) + exercise(cyclic, times);
    total += audited.writes + cyclic.writes + cyclic.laps;
  }
  return total;
}

console.log(`${run(600_000)}`);
