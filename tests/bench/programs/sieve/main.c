// The sieve of Eratosthenes: loops over an array of Booleans.

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static long count_primes(long limit) {
    bool *is_composite = calloc(limit, sizeof(bool));
    if (!is_composite) abort();
    long count = 0;
    for (long candidate = 2; candidate < limit; candidate++) {
        if (is_composite[candidate]) continue;
        count++;
        for (long multiple = 2 * candidate; multiple < limit; multiple += candidate) {
            is_composite[multiple] = true;
        }
    }
    free(is_composite);
    return count;
}

int main(void) {
    long total = 0;
    for (long round = 150; round > 0; round--) total += count_primes(1000000 + round);
    printf("%ld\n", total);
    return 0;
}
