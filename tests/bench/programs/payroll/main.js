// Arrays of records are built and filtered, then used at narrower element types.

/** @typedef {{salary: number, bonus: number}} Paid */
/** @typedef {{age: number}} Aged */

class Employee {
  /** @param {number} number */
  constructor(number) {
    this.number = number;
    this.age = 20 + (number % 45);
    this.department = number % 7;
    this.salary = 3000 + (number % 1000);
    this.bonus = number % 300;
  }
}

/** @type {(first: number, count: number) => Employee[]} */
function recruit(first, count) {
  const staff = [];
  for (let index = 0; index < count; index++) staff.push(new Employee(first + index));
  return staff;
}

/** @type {(people: Paid[]) => number} */
function cost(people) {
  return people.reduce((total, person) => total + person.salary + person.bonus, 0);
}

/** @type {(people: Aged[]) => number} */
function oldest(people) {
  return people.reduce((age, person) => Math.max(age, person.age), 0);
}

/** @type {(person: Aged) => boolean} */
function isSenior(person) {
  return person.age >= 40;
}

/** @type {(round: number) => number} */
function review(round) {
  const staff = recruit(round, 500);
  const seniors = staff.filter(isSenior);
  const team = staff.filter((employee) => employee.department === round % 7);
  return cost(staff) - cost(seniors) + cost(team) + oldest(team) + oldest(seniors);
}

let checksum = 0;
for (let round = 50_000; round > 0; round--) checksum = (checksum + review(round)) % 1_000_003;
console.log(`${checksum}`);
