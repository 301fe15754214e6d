// A stack machine.

#include <stdio.h>

typedef struct {
    enum { PUSH, LOAD, STORE, ADD, SUBTRACT, REMAINDER, JUMP, JUMP_IF_ZERO, HALT } kind;
    long operand;
} Instruction;

// Sums gcd(n, 5040) as n counts down. Slot 0 is n, 1 and 2 are the pair of Euclid, and 3 the sum.
static const Instruction PROGRAM[] = {
    /*  0 */ {PUSH, 3500000}, {STORE, 0},
    /*  2 */ {LOAD, 0}, {JUMP_IF_ZERO, 26}, {LOAD, 0}, {STORE, 1}, {PUSH, 5040}, {STORE, 2},
    /*  8 */ {LOAD, 2}, {JUMP_IF_ZERO, 17}, {LOAD, 1}, {LOAD, 2}, {REMAINDER, 0},
    /* 13 */ {LOAD, 2}, {STORE, 1}, {STORE, 2}, {JUMP, 8},
    /* 17 */ {LOAD, 3}, {LOAD, 1}, {ADD, 0}, {STORE, 3},
    /* 21 */ {LOAD, 0}, {PUSH, 1}, {SUBTRACT, 0}, {STORE, 0}, {JUMP, 2},
    /* 26 */ {LOAD, 3}, {HALT, 0},
};

static long execute(const Instruction *code) {
    long stack[16] = {0};
    long slots[4] = {0};
    long address = 0;
    long top = 0;
    for (;;) {
        Instruction instruction = code[address++];
        switch (instruction.kind) {
        case PUSH: stack[++top] = instruction.operand; break;
        case LOAD: stack[++top] = slots[instruction.operand]; break;
        case STORE: slots[instruction.operand] = stack[top--]; break;
        case ADD: top--; stack[top] += stack[top + 1]; break;
        case SUBTRACT: top--; stack[top] -= stack[top + 1]; break;
        case REMAINDER: top--; stack[top] %= stack[top + 1]; break;
        case JUMP: address = instruction.operand; break;
        case JUMP_IF_ZERO: if (stack[top--] == 0) address = instruction.operand; break;
        case HALT: return stack[top];
        }
    }
}

int main(void) {
    printf("%ld\n", execute(PROGRAM));
    return 0;
}
