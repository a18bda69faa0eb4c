/*
 * MD5 (RFC 1321), which -R must use to shuffle as GNU sort does from the same random source. glibc
 * has none, and one more shared library would make every start slower than GNU sort's.
 */
#pragma once

#include "base/basics.h"

enum { MD5_SIZE = 16 };

typedef struct {
    uint32_t state[4];
    uint64_t size;
    char block[64];
} Md5;

Md5 md5_start(void);
void md5_add(Md5 *, Span bytes);
void md5_finish(Md5 *, char digest[MD5_SIZE]);
