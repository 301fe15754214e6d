// A stack machine, whose instructions are of three narrow kinds and run at their union.

/** @typedef {"push" | "load" | "store"} Transfer */
/** @typedef {"add" | "subtract" | "remainder"} Arithmetic */
/** @typedef {"jump" | "jumpIfZero" | "halt"} Control */

// One class for all keeps the loop's property accesses monomorphic.
class Instruction {
  /**
   * @param {Transfer | Arithmetic | Control} kind
   * @param {number} operand
   */
  constructor(kind, operand = 0) {
    this.kind = kind;
    this.operand = operand;
  }
}

/** @type {(kind: Transfer | Control) => (operand: number) => Instruction} */
const withOperand = (kind) => (operand) => new Instruction(kind, operand);

const push = withOperand("push");
const load = withOperand("load");
const store = withOperand("store");
const add = new Instruction("add");
const subtract = new Instruction("subtract");
const remainder = new Instruction("remainder");
const jump = withOperand("jump");
const jumpIfZero = withOperand("jumpIfZero");
const halt = new Instruction("halt");

// Sums gcd(n, 5040) as n counts down. Slot 0 is n, 1 and 2 are the pair of Euclid, and 3 the sum.
const program = [
  /*  0 */ push(3_500_000), store(0),
  /*  2 */ load(0), jumpIfZero(26), load(0), store(1), push(5040), store(2),
  /*  8 */ load(2), jumpIfZero(17), load(1), load(2), remainder,
  /* 13 */ load(2), store(1), store(2), jump(8),
  /* 17 */ load(3), load(1), add, store(3), load(0), push(1), subtract, store(0), jump(2),
  /* 26 */ load(3), halt,
];

/** @type {(code: Instruction[]) => number} */
function execute(code) {
  const stack = new Int32Array(16);
  const slots = new Int32Array(4);
  let address = 0;
  let top = 0;
  for (;;) {
    const { kind, operand } = code[address++];
    switch (kind) {
      case "push": stack[++top] = operand; break;
      case "load": stack[++top] = slots[operand]; break;
      case "store": slots[operand] = stack[top--]; break;
      case "add": top--; stack[top] += stack[top + 1]; break;
      case "subtract": top--; stack[top] -= stack[top + 1]; break;
      case "remainder": top--; stack[top] %= stack[top + 1]; break;
      case "jump": address = operand; break;
      case "jumpIfZero": if (stack[top--] === 0) address = operand; break;
      case "halt": return stack[top];
    }
  }
}

console.log(`${execute(program)}`);
