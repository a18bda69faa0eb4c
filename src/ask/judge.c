#include "ask/judge.h"

#include "base/message.h"
#include "order/decimal.h"
#include "order/take.h"

#include <errno.h>

#define PROTOCOL "for each two lines that it reads, it must write a line with <, =, > or a number"

void judge_start(Judge *judge, const char *program, char delimiter)
{
    *judge = (Judge){.child = {.program = program, .remedy = PROTOCOL}, .delimiter = delimiter};
    bool started = child_start(&judge->child, NULL);
    if (!started && (errno == ENOENT || errno == ENAMETOOLONG) && strpbrk(program, " \t\n")) {
        judge->child.is_command = true;
        started = child_start(&judge->child, NULL);
    }
    if (!started)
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

/* One that has failed may go on for ever, so it is not waited for. */
static _Noreturn void die_of_nonsense(Judge *judge, Span answer)
{
    child_stop(&judge->child);
    die("%s answered %s to question %lu; " PROTOCOL, QUOTE(judge->child.program), EXCERPT(answer),
        judge->asked);
}

int judge_ask(Judge *judge, Span a, Span b)
{
    enum { STEP = 256, ANSWERS_LIMIT = MIB };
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
        ssize_t got = child_pump(&judge->child, &unsent, buffer_reserve(answers, STEP), STEP);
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
    return order;
}

void judge_dismiss(Judge *judge)
{
    child_wait(&judge->child);
    buffer_free(&judge->question);
    buffer_free(&judge->answers);
}
