/* Runs a command in a process that may not make its own memory executable, as on a hardened host. */

#include <errno.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <stddef.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

/* PR_SET_MDWE and PR_MDWE_REFUSE_EXEC_GAIN, which older headers lack. */
enum { SET_MDWE = 65, REFUSE_EXEC_GAIN = 1 };

/* Before Linux 6.3, a filter on system calls has the same effect. */
static int filter_mprotect(void) {
    struct sock_filter steps[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_mprotect, 0, 3),
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, args[2])),
        BPF_JUMP(BPF_JMP | BPF_JSET | BPF_K, PROT_EXEC, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | EACCES),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
    };
    struct sock_fprog filter = {sizeof steps / sizeof *steps, steps};
    return prctl(PR_SET_NO_NEW_PRIVS, 1L, 0L, 0L, 0L) ||
           prctl(PR_SET_SECCOMP, (long)SECCOMP_MODE_FILTER, &filter);
}

int main(int count, char **words) {
    if (count > 1 && (!prctl(SET_MDWE, (long)REFUSE_EXEC_GAIN, 0L, 0L, 0L) || !filter_mprotect()))
        execv(words[1], words + 1);
    perror("forbid_jit");
    return 127;
}
