/* How much of the machine this process may really use. */
#pragma once

#include "base/basics.h"

#include <sys/types.h>

/* How many CPUs the affinity mask and the cgroup's quota allow. */
size_t usable_cpus(void);

/* What can still be filled before the process swaps or is killed: free memory, cgroup limit. */
size_t available_memory(void);

/* What can be filled before a cgroup slows the process down; SIZE_MAX if none would. */
size_t unthrottled_memory(void);

/* What can still be mapped under `ulimit -v` and `ulimit -d`; SIZE_MAX without either. */
size_t available_address_space(void);

size_t physical_memory(void);

/*
 * A user namespace shows an owner that it has no number for as "nobody". This tells whether the
 * owner or group may be such a stand-in.
 */
bool may_be_unmapped(uid_t owner, gid_t group);
