// Bodies under gravity: arithmetic on small records that are passed, returned and kept in an array.

#include <math.h>
#include <stdio.h>

typedef struct {
    double x, y, z;
} Vector;

typedef struct {
    Vector position, velocity;
    double mass;
} Body;

enum { COUNT = 16 };
static const double INTERVAL = 0.001;
static Body bodies[COUNT];

static Vector add(Vector a, Vector b) {
    return (Vector){a.x + b.x, a.y + b.y, a.z + b.z};
}

static Vector subtract(Vector a, Vector b) {
    return (Vector){a.x - b.x, a.y - b.y, a.z - b.z};
}

static Vector scale(double factor, Vector a) {
    return (Vector){factor * a.x, factor * a.y, factor * a.z};
}

static double dot(Vector a, Vector b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static Body new_body(int n) {
    return (Body){.position = {n, n % 3, n % 5}, .velocity = {0, 0.1 * n, 0}, .mass = 1 + n};
}

// The added constant keeps the force finite, so that a body's pull on itself is zero.
static Vector pull(Vector point, const Body *body) {
    Vector offset = subtract(body->position, point);
    double square = dot(offset, offset) + 0.01;
    return scale(body->mass / (square * sqrt(square)), offset);
}

static Vector field(Vector point) {
    Vector total = {0, 0, 0};
    for (int index = 0; index < COUNT; index++) total = add(total, pull(point, &bodies[index]));
    return total;
}

static void advance(Body *body) {
    body->velocity = add(body->velocity, scale(INTERVAL, field(body->position)));
    body->position = add(body->position, scale(INTERVAL, body->velocity));
}

int main(void) {
    for (int index = 0; index < COUNT; index++) bodies[index] = new_body(index);
    for (int step = 0; step < 400000; step++) {
        for (int index = 0; index < COUNT; index++) advance(&bodies[index]);
    }
    for (int index = 0; index < COUNT; index++) {
        printf("%ld\n", (long)floor(1000 * bodies[index].position.x));
    }
    return 0;
}
