// A ring of 503 async functions passes a token 20 million times. Each counts it down, and the one
// that gets 0 reports its place.

/** An unbounded queue, whose receivers wait in line. */
class Channel {
  /** @type {number[]} */
  #messages = [];
  /** @type {((message: number) => void)[]} */
  #receivers = [];

  /** @param {number} message */
  send(message) {
    const receiver = this.#receivers.shift();
    if (receiver === undefined) this.#messages.push(message);
    else receiver(message);
  }

  /** @returns {number | Promise<number>} */
  receive() {
    return this.#messages.shift() ?? new Promise((resolve) => this.#receivers.push(resolve));
  }
}

const winner = new Channel();

/** @type {(place: number, from: Channel, to: Channel) => Promise<void>} */
async function relay(place, from, to) {
  for (;;) {
    const token = await from.receive();
    if (token === 0) return winner.send(place);
    to.send(token - 1);
  }
}

/** @type {(size: number, passes: number) => Promise<number>} */
async function run(size, passes) {
  const first = new Channel();
  let from = first;
  for (let place = 1; place <= size; place++) {
    const to = place === size ? first : new Channel();
    void relay(place, from, to);
    from = to;
  }
  first.send(passes);
  return winner.receive();
}

void run(503, 20_000_000).then((place) => console.log(`${place}`));
