#include "parse/scan.h"

#include "base/pipeline.h"

typedef struct {
    Scan *scan;
    const Consumer *consumer;
    void *context;
    atomic_bool paused;
} Pass;

static bool claim(void *context, void *block)
{
    Pass *pass = context;
    return !pass->paused && input_claim(pass->scan->input, block, pass->scan->block_size);
}

/*
 * The block size suits the workspace, so only a long line can need more than a thread's share. It
 * is held once in the thread's block, and once more if it has to wait for the next batch.
 */
static size_t need(void *context, void *block)
{
    return ((const Block *)block)->text.size * (2 + ((Pass *)context)->scan->workspace.line_copies);
}

static void work(void *context, void *state)
{
    Pass *pass = context;
    Block *block = state;
    block_load(block);
    if (block->text.size)
        pass->consumer->parse(pass->context, block);
}

static void commit(void *context, void *state)
{
    Pass *pass = context;
    Block *block = state;
    parser_pass(pass->scan->parser, block, &pass->scan->next);
    pass->scan->progress->done += block->text.size;
    if (block->text.size && !pass->consumer->accept(pass->context, block))
        pass->paused = true;
}

static void finish(void *context, void *state)
{
    Pass *pass = context;
    Block *block = state;
    if (block->text.size && pass->consumer->finish)
        pass->consumer->finish(pass->context, block);
}

static void release(void *context, void *state)
{
    Block *block = state;
    const Consumer *consumer = ((Pass *)context)->consumer;
    if (consumer->release)
        consumer->release(block);
    input_recycle(((Pass *)context)->scan->input, &block->text);
    buffer_free(&block->text);
}

bool scan(Scan *scan, const Consumer *consumer, void *context)
{
    enum { TOO_FEW_FOR_THREADS = 4 };
    Pass pass = {.scan = scan, .consumer = consumer, .context = context};
    Pipeline steps = {.claim = claim,
                      .need = need,
                      .work = work,
                      .commit = commit,
                      .finish = finish,
                      .release = release,
                      .state_size = consumer->size,
                      .memory = scan->workspace.size,
                      .solo =
                          scan->next.path || scan->input->source.size ? 0 : TOO_FEW_FOR_THREADS};
    pipeline_run(&steps, scan->team, &pass);
    return !pass.paused;
}
