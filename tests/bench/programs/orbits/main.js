// Bodies under gravity: arithmetic on small records that are passed, returned and kept in an array.

class Vector {
  /**
   * @param {number} x
   * @param {number} y
   * @param {number} z
   */
  constructor(x, y, z) {
    this.x = x;
    this.y = y;
    this.z = z;
  }

  /** @type {(other: Vector) => Vector} */
  add(other) {
    return new Vector(this.x + other.x, this.y + other.y, this.z + other.z);
  }

  /** @type {(other: Vector) => Vector} */
  subtract(other) {
    return new Vector(this.x - other.x, this.y - other.y, this.z - other.z);
  }

  /** @type {(factor: number) => Vector} */
  scale(factor) {
    return new Vector(factor * this.x, factor * this.y, factor * this.z);
  }

  /** @type {(other: Vector) => number} */
  dot(other) {
    return this.x * other.x + this.y * other.y + this.z * other.z;
  }
}

class Body {
  /**
   * @param {Vector} position
   * @param {Vector} velocity
   * @param {number} mass
   */
  constructor(position, velocity, mass) {
    this.position = position;
    this.velocity = velocity;
    this.mass = mass;
  }
}

const INTERVAL = 0.001;

/** @type {(n: number) => Body} */
function newBody(n) {
  return new Body(new Vector(n, n % 3, n % 5), new Vector(0, 0.1 * n, 0), 1 + n);
}

const bodies = Array.from({ length: 16 }, (_, index) => newBody(index));

/**
 * The added constant keeps the force finite, so that a body's pull on itself is zero.
 * @type {(point: Vector, body: Body) => Vector}
 */
function pull(point, body) {
  const offset = body.position.subtract(point);
  const square = offset.dot(offset) + 0.01;
  return offset.scale(body.mass / (square * Math.sqrt(square)));
}

/** @type {(point: Vector) => Vector} */
function field(point) {
  let total = new Vector(0, 0, 0);
  for (const body of bodies) total = total.add(pull(point, body));
  return total;
}

/** @type {(body: Body) => Body} */
function advance(body) {
  const velocity = body.velocity.add(field(body.position).scale(INTERVAL));
  return new Body(body.position.add(velocity.scale(INTERVAL)), velocity, body.mass);
}

for (let step = 0; step < 400_000; step++) {
  for (let index = 0; index < bodies.length; index++) bodies[index] = advance(bodies[index]);
}
for (const body of bodies) console.log(`${Math.floor(1000 * body.position.x)}`);
