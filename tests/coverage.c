/* qxsort ends with _exit, which loses the counts of gcov. `make coverage` links this instead. */
#include <sys/resource.h>
#include <unistd.h>

/* These names are set by gcc and by the --wrap option of ld. */
void __gcov_dump(void);
_Noreturn void __real__exit(int status);
_Noreturn void __wrap__exit(int status);

void __wrap__exit(int status)
{
    /* A test may have taken away the descriptors, the rights or the room to write the counts. */
    close(STDERR_FILENO);
    struct rlimit file_size;
    if (getrlimit(RLIMIT_FSIZE, &file_size) == 0 && file_size.rlim_cur == RLIM_INFINITY)
        __gcov_dump();
    __real__exit(status);
}
