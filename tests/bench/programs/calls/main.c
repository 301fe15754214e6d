// Calls that are not tail calls, and little else.

#include <stdio.h>

static long fibonacci(long n) {
    return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
}

// Pascal's rule.
static long choose(long n, long k) {
    return k == 0 || k == n ? 1 : choose(n - 1, k - 1) + choose(n - 1, k);
}

int main(void) {
    printf("%ld\n%ld\n", fibonacci(40), choose(30, 15));
    return 0;
}
