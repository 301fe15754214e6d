// The digits of e, by a spigot: division and remainder over an array of integers.

#include <stdio.h>

enum { TERMS = 6000 };

// The fraction of e in the factorial base, where place `i` is worth 1/i! and each holds 1.
static long places[TERMS];

// Multiplies the fraction by ten. What carries out of it is the next digit.
static long shift(void) {
    long carry = 0;
    for (long place = TERMS - 1; place >= 2; place--) {
        long value = 10 * places[place] + carry;
        places[place] = value % place;
        carry = value / place;
    }
    return carry;
}

int main(void) {
    for (long place = 0; place < TERMS; place++) places[place] = 1;
    long checksum = 0;
    for (long digit = 0; digit < 20000; digit++) checksum = (10 * checksum + shift()) % 1000003;
    printf("%ld\n", checksum);
    return 0;
}
