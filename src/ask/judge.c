#include "ask/judge.h"

#include "base/message.h"
#include "order/decimal.h"
#include "order/take.h"

#include <unistd.h>

#define PROTOCOL "for each two lines that it reads, it must write a line with <, =, > or a number"

enum { READ_STEP = 256, ANSWERS_LIMIT = MIB };

void judge_start(Judge *judge, const char *program)
{
    /*
     * A shell command is told by its characters, unless a file has that name. errno is no guide:
     * one directory on the PATH that cannot be searched turns "not found" into "permission denied".
     */
    const bool may_be_command = strpbrk(program, " \t\n|&;<>$") && access(program, F_OK) != 0;
    judge->child = (Child){.program = program, .remedy = PROTOCOL};
    if (child_start(&judge->child, NULL, PUMPED))
        return;
    judge->child.is_command = true;
    if (!may_be_command || !child_start(&judge->child, NULL, PUMPED))
        die("cannot start %s: %m; give --compare-program an executable or a shell command",
            QUOTE(program));
}

static bool read_answer(Span text, int *order)
{
    text = trimmed(text);
    if (text.size == 1 && *text.at >= '<' && *text.at <= '>') {
        *order = *text.at - '=';
        return true;
    }
    bool negative = take_byte(&text, '-');
    take(&text, !negative && byte_at(text, 0) == '+');
    Decimal number = decimal_read_unsigned(text.at, span_end(text), '.', NO_GROUPS);
    decimal_read_exponent(&number, span_end(text));
    *order = decimal_is_zero(&number) ? 0 : negative ? -1 : 1;
    return number.has_digits && number.end == span_end(text);
}

/* A program that answers nonsense may never end, so it is killed. */
static _Noreturn void die_of_nonsense(Judge *judge, Span answer)
{
    child_stop(&judge->child);
    die("%s answered %s to question %lu; " PROTOCOL, QUOTE(judge->child.program), EXCERPT(answer),
        judge->asked);
}

/* After one answer too many, each later one would be taken for that of the wrong question. */
static void refuse_surplus(Judge *judge, Span unasked)
{
    for (int order; unasked.size;)
        if (read_answer(take_until(&unasked, '\n'), &order)) {
            child_stop(&judge->child);
            die("%s gave more answers than the %lu that it was asked for; " PROTOCOL,
                QUOTE(judge->child.program), judge->asked);
        }
}

int judge_ask(Judge *judge, Span a, Span b)
{
    Buffer *answers = &judge->answers;
    judge->asked++;
    buffer_assign(&judge->question, a);
    buffer_append(&judge->question, (Span){&judge->delimiter, 1});
    buffer_append(&judge->question, b);
    buffer_append(&judge->question, (Span){&judge->delimiter, 1});

    const char *end;
    for (Span unsent = buffer_span(&judge->question);
         !(end = memchr(buffer_span(answers).at, '\n', answers->size)) || unsent.size;) {
        if (answers->size > ANSWERS_LIMIT)
            die_of_nonsense(judge, buffer_span(answers));
        ssize_t got =
            child_pump(&judge->child, &unsent, buffer_reserve(answers, READ_STEP), READ_STEP);
        if (got < 0)
            child_abandon(&judge->child,
                          string_printf("ended before it answered question %lu", judge->asked));
        answers->size += (size_t)got;
    }
    int order;
    Span answer = span_between(buffer_span(answers).at, end);
    if (!read_answer(answer, &order))
        die_of_nonsense(judge, answer);
    buffer_drop_front(answers, answer.size + 1);
    refuse_surplus(judge, buffer_span(answers));
    return order;
}

void judge_dismiss(Judge *judge)
{
    Buffer *rest = &judge->answers;
    child_end_input(&judge->child);
    for (size_t got = 1; got && rest->size <= ANSWERS_LIMIT; rest->size += got)
        got = child_last_output(&judge->child, buffer_reserve(rest, READ_STEP), READ_STEP);
    refuse_surplus(judge, buffer_span(rest));
    child_wait(&judge->child);
    buffer_free(&judge->question);
    buffer_free(&judge->answers);
}
