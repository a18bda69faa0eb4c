/* How much of the machine this process may really use. */
#pragma once

#include "base/basics.h"

#include <sys/types.h>

/* By the affinity mask and the cgroup's quota. */
size_t usable_cpus(void);

/* What can still be filled before the process swaps or is killed: free memory, cgroup limit. */
size_t available_memory(void);

/* What can be filled before a cgroup slows the process down; SIZE_MAX if none would. */
size_t unthrottled_memory(void);

/* What can still be mapped under `ulimit -v` and `ulimit -d`; SIZE_MAX without either. */
size_t available_address_space(void);

size_t physical_memory(void);

/* Whether these may only stand in for an owner that the user namespace has no number for. */
bool may_be_unmapped(uid_t owner, gid_t group);
