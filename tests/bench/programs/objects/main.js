// Objects of three widths, whose methods are called through one supertype.

/** @typedef {{record(sample: number): void, read(): number}} Meter */

class Total {
  sum = 0;

  /** @param {number} sample */
  record(sample) {
    this.sum += sample;
  }

  /** @returns {number} */
  read() {
    return this.sum;
  }
}

class Peak {
  highest = 0;

  /** @returns {void} */
  reset() {
    this.highest = 0;
  }

  /** @returns {number} */
  read() {
    return this.highest;
  }

  /** @param {number} sample */
  record(sample) {
    if (sample > this.highest) this.highest = sample;
  }
}

class Alarm {
  seen = 0;
  exceeded = 0;

  /** @param {number} limit */
  constructor(limit) {
    this.limit = limit;
  }

  /** @param {number} sample */
  record(sample) {
    this.seen++;
    if (sample > this.limit) this.exceeded++;
  }

  /** @returns {void} */
  reset() {
    this.seen = 0;
    this.exceeded = 0;
  }

  /** @returns {number} */
  read() {
    return this.exceeded;
  }
}

const total = new Total();
const peak = new Peak();
const alarm = new Alarm(90);

/** @type {(tick: number) => Meter} */
function meterFor(tick) {
  const turn = tick % 3;
  return turn === 0 ? total : turn === 1 ? peak : alarm;
}

/** @type {(ticks: number) => number} */
function simulate(ticks) {
  let checksum = 0;
  for (let tick = ticks; tick > 0; tick--) {
    const meter = meterFor(tick);
    meter.record(tick % 100);
    checksum = meter.read() - checksum;
  }
  return checksum;
}

console.log(`${simulate(100_000_000)}\n${alarm.seen}`);
