// An array of objects of four widths, seen through one supertype.

/** @typedef {{area(): number, reaches(distance: number): boolean}} Shape */

class Circle {
  /** @param {number} radius */
  constructor(radius) {
    this.radius = radius;
  }

  /** @type {() => number} */
  area() {
    return Math.PI * this.radius * this.radius;
  }

  /** @type {(distance: number) => boolean} */
  reaches(distance) {
    return distance <= this.radius;
  }
}

class Square {
  /** @param {number} side */
  constructor(side) {
    this.side = side;
  }

  /** @type {(distance: number) => boolean} */
  reaches(distance) {
    return 2 * distance <= this.side;
  }

  /** @type {() => number} */
  area() {
    return this.side * this.side;
  }
}

class Rectangle {
  /**
   * @param {number} width
   * @param {number} height
   */
  constructor(width, height) {
    this.width = width;
    this.height = height;
  }

  /** @type {() => number} */
  area() {
    return this.width * this.height;
  }

  /** @type {() => number} */
  perimeter() {
    return 2 * (this.width + this.height);
  }

  /** @type {(distance: number) => boolean} */
  reaches(distance) {
    return 2 * distance <= this.width || 2 * distance <= this.height;
  }
}

class Ring {
  /**
   * @param {number} inner
   * @param {number} outer
   */
  constructor(inner, outer) {
    this.inner = inner;
    this.outer = outer;
  }

  /** @type {() => number} */
  thickness() {
    return this.outer - this.inner;
  }

  /** @type {(distance: number) => boolean} */
  reaches(distance) {
    return distance <= this.outer;
  }

  /** @type {() => number} */
  area() {
    return Math.PI * (this.outer * this.outer - this.inner * this.inner);
  }
}

/** @type {(index: number) => Shape} */
function newShape(index) {
  const size = 1 + (index % 10);
  const kind = (index * index) % 7;
  if (kind === 0) return new Circle(size);
  if (kind === 1) return new Square(size);
  if (kind === 2) return new Rectangle(size, size + 2);
  return new Ring(size, size + 1);
}

const shapes = Array.from({ length: 1000 }, (_, index) => newShape(index));

/**
 * The total area of the shapes that reach as far as `distance`.
 * @type {(distance: number) => number}
 */
function areaReaching(distance) {
  let total = 0;
  for (const shape of shapes) {
    if (shape.reaches(distance)) total += shape.area();
  }
  return total;
}

let total = 0;
for (let round = 120_000; round > 0; round--) total += areaReaching(round % 8);
console.log(`${Math.floor(total)}`);
