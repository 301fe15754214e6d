// Usage: launcher REPORT COMMAND [ARGUMENT...]
//
// Runs the command, and writes its nanoseconds and its peak resident bytes to the file REPORT.
//
// Linux carries a process's peak memory across `exec`, so a child never reports less than its
// parent held when it was spawned. This parent holds almost nothing.

#define _DEFAULT_SOURCE

#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#ifdef __APPLE__
enum { BYTES_PER_UNIT = 1 };
#else
enum { BYTES_PER_UNIT = 1024 };
#endif

static _Noreturn void fail(const char *subject) {
    perror(subject);
    exit(127);
}

// OCaml 4 and node recurse on the system's stack. This gives them what lsubc gives its programs.
static void enlarge_stack(void) {
    const rlim_t wanted = 1 << 30;
    struct rlimit limit;
    if (getrlimit(RLIMIT_STACK, &limit) != 0) fail("getrlimit");
    limit.rlim_cur = limit.rlim_max < wanted ? limit.rlim_max : wanted;
    if (setrlimit(RLIMIT_STACK, &limit) != 0) fail("setrlimit");
}

static long long nanoseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1000000000LL + now.tv_nsec;
}

static pid_t spawn(char **command) {
    pid_t child = fork();
    if (child < 0) fail("fork");
    if (child > 0) return child;
    execvp(command[0], command);
    fail(command[0]);
}

static void report(const char *path, long long elapsed, long long peak_bytes) {
    FILE *file = fopen(path, "w");
    if (!file) fail(path);
    fprintf(file, "%lld %lld", elapsed, peak_bytes);
    if (fclose(file) != 0) fail(path);
}

int main(int count, char **arguments) {
    if (count < 3) return 2;
    enlarge_stack();
    int status;
    struct rusage usage;
    long long start = nanoseconds();
    if (wait4(spawn(arguments + 2), &status, 0, &usage) < 0) fail("wait4");
    report(arguments[1], nanoseconds() - start, (long long)usage.ru_maxrss * BYTES_PER_UNIT);
    // As a shell reports a signal.
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}
