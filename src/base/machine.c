#include "base/machine.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#define UNLIMITED SIZE_MAX

typedef char SmallFile[8192];

static bool read_small_file(SmallFile text, const char *directory, const char *name)
{
    char path[PATH_MAX];
    if ((size_t)snprintf(path, sizeof path, "%s/%s", directory, name) >= sizeof path)
        return false;
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return false;
    ssize_t size = TEMP_FAILURE_RETRY(read(fd, text, sizeof(SmallFile) - 1));
    close(fd);
    text[size < 0 ? 0 : size] = '\0';
    return size > 0;
}

/* The number that follows `label` in a file. "max", -1 and anything missing give `otherwise`. */
static size_t read_number(const char *directory, const char *name, const char *label,
                          size_t otherwise)
{
    SmallFile text;
    const char *at = read_small_file(text, directory, name) ? strstr(text, label) : NULL;
    if (!at)
        return otherwise;
    at += strlen(label);
    at += strspn(at, " \t");
    return is_digit(*at) ? strtoul(at, NULL, 10) : otherwise;
}

static bool lists_controller(char *list, const char *controller)
{
    for (const char *name; (name = strsep(&list, ","));)
        if (strcmp(name, controller) == 0)
            return true;
    return false;
}

/* The least that limit_of() finds in this process's cgroup and those above it, version 1 or 2. */
static size_t tightest_cgroup_limit(const char *controller, size_t (*limit_of)(const char *))
{
    SmallFile groups;
    size_t tightest = UNLIMITED;
    if (!read_small_file(groups, "/proc/self", "cgroup"))
        return tightest;

    for (char *lines = groups, *line; (line = strsep(&lines, "\n"));) {
        (void)strsep(&line, ":");
        char *controllers = strsep(&line, ":"), directory[PATH_MAX];
        bool unified = controllers && !*controllers;
        if (!line || !(unified || lists_controller(controllers, controller)))
            continue;
        int root = sprintf(directory, "/sys/fs/cgroup/%s", unified ? "." : controller);
        (void)snprintf(directory + root, sizeof directory - (size_t)root, "%s/", line);
        for (char *slash; (slash = strrchr(directory + root, '/'));) {
            *slash = '\0';
            tightest = min_size(tightest, limit_of(directory));
        }
    }
    return tightest;
}

static size_t cpu_quota(const char *group)
{
    size_t quota = read_number(group, "cpu.max", "", 0);
    size_t period = quota ? read_number(group, "cpu.max", " ", 0) : 0;
    if (!quota) {
        quota = read_number(group, "cpu.cfs_quota_us", "", 0);
        period = quota ? read_number(group, "cpu.cfs_period_us", "", 0) : 0;
    }
    return period ? divide_up(quota, period) : UNLIMITED;
}

size_t usable_cpus(void)
{
    cpu_set_t allowed;
    long cpus = sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed)
                                                                    : sysconf(_SC_NPROCESSORS_ONLN);
    return cpus > 1 ? min_size((size_t)cpus, tightest_cgroup_limit("cpu", cpu_quota)) : 1;
}

/* The page cache does not count as used, as the kernel gives it up before it kills. */
static size_t memory_used(const char *group)
{
    return read_number(group, "memory.stat", "anon ", 0) +
           read_number(group, "memory.stat", "\nshmem ", 0);
}

static size_t memory_room(const char *group)
{
    size_t limit = read_number(group, "memory.max", "", UNLIMITED);
    if (limit != UNLIMITED)
        return less_or_zero(limit, memory_used(group));

    /* Version 1. The second limit covers the groups above, which a container cannot see. */
    limit = read_number(group, "memory.limit_in_bytes", "", UNLIMITED);
    if (limit == UNLIMITED)
        return UNLIMITED;
    limit = min_size(limit, read_number(group, "memory.stat", "hierarchical_memory_limit ", limit));
    if (limit >= physical_memory())
        return UNLIMITED;
    return less_or_zero(limit, read_number(group, "memory.stat", "total_rss ", 0) +
                                   read_number(group, "memory.stat", "total_shmem ", 0));
}

/*
 * A group that reaches memory.high is slowed down and has memory reclaimed, but is not killed. So a
 * quarter of that amount counts as free, however much is in use.
 */
static size_t unthrottled_room(const char *group)
{
    size_t mark = read_number(group, "memory.high", "", UNLIMITED);
    return mark == UNLIMITED ? mark : max_size(less_or_zero(mark, memory_used(group)), mark / 4);
}

size_t unthrottled_memory(void)
{
    return tightest_cgroup_limit("memory", unthrottled_room);
}

bool may_be_unmapped(uid_t owner, gid_t group)
{
    enum { NOBODY = 65534 };
    SmallFile map;
    return (owner == read_number("/proc/sys/kernel", "overflowuid", "", NOBODY) ||
            group == read_number("/proc/sys/kernel", "overflowgid", "", NOBODY)) &&
           read_small_file(map, "/proc/self", "uid_map") && !strstr(map, " 4294967295");
}

size_t physical_memory(void)
{
    return (size_t)sysconf(_SC_PHYS_PAGES) * (size_t)sysconf(_SC_PAGESIZE);
}

size_t available_memory(void)
{
    size_t free_kib = read_number("/proc", "meminfo", "MemAvailable:", physical_memory() / 2 / KIB);
    return min_size(free_kib * KIB, tightest_cgroup_limit("memory", memory_room));
}

static size_t rlimit_room(__rlimit_resource_t resource, const char *usage_label)
{
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
        return UNLIMITED;
    return less_or_zero(limit.rlim_cur, read_number("/proc/self", "status", usage_label, 0) * KIB);
}

size_t available_address_space(void)
{
    return min_size(rlimit_room(RLIMIT_AS, "VmSize:"), rlimit_room(RLIMIT_DATA, "VmData:"));
}
