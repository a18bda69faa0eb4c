/* -R: by a salted hash, so that equal keys stay together. */
#include "order/key.h"
#include "order/md5.h"

/* Keys that collate as equal must hash as equal, so the hash takes their transformed strings. */
static void add_collated(Md5 *md5, Span text)
{
    SCRATCH(scratch);
    size_t size = order_collated.transform(text, scratch.stack, sizeof scratch.stack);
    char *transformed = scratch.stack;
    if (size >= sizeof scratch.stack)
        order_collated.transform(text, transformed = scratch_room(&scratch, size + 1), size + 1);
    md5_add(md5, (Span){transformed, size});
}

static NormalizedKey normalize(const Key *key, Span text, char *room, size_t wanted)
{
    (void)wanted;
    Md5 md5 = md5_start();
    md5_add(&md5, (Span){key->syntax->salt, sizeof key->syntax->salt});
    if (key->syntax->locale.named_collation)
        add_collated(&md5, text);
    else
        md5_add(&md5, text);
    md5_finish(&md5, room);
    return (NormalizedKey){room, MD5_SIZE};
}

static int compare(const Key *key, Span a, Span b)
{
    char x[MD5_SIZE], y[MD5_SIZE];
    return memcmp(normalize(key, a, x, sizeof x).at, normalize(key, b, y, sizeof y).at, MD5_SIZE);
}

const Order order_random = {
    .compare = compare,
    .normalize = normalize,
    .word = "random",
    .letter = 'R',
};
