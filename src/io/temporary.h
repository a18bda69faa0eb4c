/* Private files that have no name, and so vanish however the program ends. */
#pragma once

#include "base/basics.h"

typedef struct {
    int fd;     /* -1, with errno set, if there is no file */
    char *path; /* NULL while it has no name */
} Temporary;

/* Where the file system has no nameless files, the file is named at once. */
Temporary temporary_create(const char *directory);

/* Links the file there, unless the path is taken. */
bool temporary_link(const Temporary *, const char *path);

/* Gives the file a fresh name in its directory, if it has none. */
bool temporary_name(Temporary *, const char *directory);

void temporary_unname(Temporary *);
