/* glibc locks a compiled expression while it searches, so each thread compiles its own copy. */
#include "base/regex.h"

#include "base/memory.h"
#include "base/message.h"

#include <ctype.h>
#include <limits.h>
#include <pthread.h>
#include <regex.h>
#include <stdio.h>

struct Regex {
    char *text, *expression; /* with and without the slashes */
    pthread_key_t compiled;
};

static int compile(regex_t *compiled, const char *expression)
{
    int error = regcomp(compiled, expression, REG_EXTENDED | REG_NEWLINE);
    if (error == REG_ESPACE)
        out_of_memory();
    return error;
}

static void free_compiled(void *compiled)
{
    if (compiled)
        regfree(compiled);
    free(compiled);
}

/* Returns the ] that ends the bracket expression at `at`, in an expression that has compiled. */
static const char *bracket_end(const char *at)
{
    at += 1 + (at[1] == '^');
    for (at += *at == ']'; *at != ']'; at++)
        if (*at == '[' && strchr(":.=", at[1]))
            at = strstr(at + 2, (char[]){at[1], ']', '\0'}) + 1;
    return at;
}

static const char *problem_with_escape(char escaped)
{
    if (escaped >= '1' && escaped <= '9')
        return "a back-reference can take exponential time; write the expression without one";
    if (escaped == 'd' || escaped == 'D')
        return "a POSIX regular expression has no \\d or \\D; write [0-9] or [^0-9]";
    if (isalpha((uint8_t)escaped) && !strchr("bBsSwW", escaped))
        return "a backslash can go before no letter but b, B, s, S, w, W, n, r and t; write the "
               "character itself, or a class such as [[:alpha:]]";
    return NULL;
}

static bool has_escaped_class(const char *brackets, const char *end)
{
    for (const char *at = brackets; at < end; at++)
        if (*at == '\\' && strchr("dDsSwW", *++at))
            return true;
    return false;
}

/* glibc compiles much that is written for Perl, and gives it another meaning without a word. */
static const char *problem_with_dialect(const char *at)
{
    for (const char *problem; *at; at++) {
        const char *start = at;
        if (*at == '[' && has_escaped_class(start, at = bracket_end(start)))
            return "\\d, \\s and \\w are no classes between brackets; write 0-9, [:space:] or "
                   "[:alnum:]_ there";
        if ((*at == '*' || *at == '+') && at[1] == '?')
            return "a POSIX regular expression has no *? or +?; leave out of the repeat what ends "
                   "it, as in [^;]*";
        if (*at == '\\' && (problem = problem_with_escape(*++at)))
            return problem;
    }
    return NULL;
}

/* \t, \n and \r become those characters, between brackets too, as in awk. To be freed. */
static char *with_control_characters(Span expression)
{
    static const char letters[] = "tnr", controls[] = "\t\n\r";
    char *result = allocate(expression.size + 1, 1), *out = result;
    for (const char *at = expression.at, *end = span_end(expression); at < end; at++) {
        const bool escapes = *at == '\\' && at + 1 < end;
        const char *letter = escapes ? strchr(letters, *++at) : NULL;
        if (escapes && !letter)
            *out++ = '\\';
        *out++ = *(letter ? &controls[letter - letters] : at);
    }
    return result;
}

static const char *problem_with(const char *expression)
{
    static char message[200];
    regex_t compiled;
    int error = compile(&compiled, expression);
    if (!error) {
        regfree(&compiled);
        return problem_with_dialect(expression);
    }
    char *end = stpcpy(message, "mend the regular expression: ");
    regerror(error, &compiled, end, (size_t)(message + sizeof message - end));
    return message;
}

Regex *regex_create(const char *between_slashes, const char **problem)
{
    const size_t size = strlen(between_slashes);
    if (size < 3 || *between_slashes != '/' || between_slashes[size - 1] != '/') {
        *problem = "write a regular expression between two slashes, and a colon before the letters "
                   "of a key";
        return NULL;
    }
    Regex *regex = allocate(1, sizeof *regex);
    regex->text = string_printf("%s", between_slashes);
    regex->expression = with_control_characters((Span){between_slashes + 1, size - 2});
    if (pthread_key_create(&regex->compiled, free_compiled) != 0)
        die("there are too many regular expressions; give at most %d", PTHREAD_KEYS_MAX / 2);
    if (!(*problem = problem_with(regex->expression)))
        return regex;
    regex_free(regex);
    return NULL;
}

void regex_free(Regex *regex)
{
    if (!regex)
        return;
    free_compiled(pthread_getspecific(regex->compiled));
    pthread_key_delete(regex->compiled);
    free(regex->text);
    free(regex->expression);
    free(regex);
}

const char *regex_text(const Regex *regex)
{
    return regex->text;
}

static regex_t *compiled_for_this_thread(const Regex *regex)
{
    regex_t *compiled = pthread_getspecific(regex->compiled);
    if (compiled)
        return compiled;
    compiled = allocate(1, sizeof *compiled);
    if (compile(compiled, regex->expression) || pthread_setspecific(regex->compiled, compiled))
        out_of_memory();
    compiled->regs_allocated = REGS_FIXED;
    return compiled;
}

/* Unlike regexec(), re_search() needs no NUL after the text, and tells failure from no match. */
static bool search(const Regex *regex, Span text, struct re_registers *groups)
{
    if (text.size >= INT_MAX)
        die("a line of %zu bytes is too long for a regular expression; give a key by its fields",
            text.size);
    const regoff_t size = (regoff_t)text.size;
    regoff_t found = re_search(compiled_for_this_thread(regex), text.at, size, 0, size, groups);
    if (found < -1)
        out_of_memory();
    return found >= 0;
}

Span regex_find(const Regex *regex, Span text)
{
    const unsigned group = compiled_for_this_thread(regex)->re_nsub > 0;
    regoff_t start[2], end[2];
    if (!search(regex, text, &(struct re_registers){group + 1, start, end}) || start[group] < 0)
        return (Span){0};
    return span_between(text.at + start[group], text.at + end[group]);
}

bool regex_matches(const Regex *regex, Span text)
{
    return search(regex, text, NULL);
}
