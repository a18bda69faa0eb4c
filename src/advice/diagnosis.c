#include "advice/diagnosis.h"

#include "advice/remainder.h"
#include "order/take.h"

/* A key that had to be unquoted or filtered is copied, so that it outlasts the scratch. */
static Span lasting_text(Diagnosis *diagnosis, Span line)
{
    SCRATCH(scratch);
    Span text = text_of(diagnosis->key, line, &scratch);
    if (text.size == 0)
        return (Span){line.at, 0};
    return span_holds(line, text.at) ? text : copy_into(&diagnosis->texts, text);
}

/* A short line, such as the total of ls -l, has no such field, and so none is misread. */
static bool lacks_key(const Key *key, Span line)
{
    const Span text = key_text(key, line);
    if (text.at == absent_key.at ||
        (key->syntax->format->empty_rows_last && is_empty_row(key->syntax, line)))
        return true;
    return text.size == 0 && line.size && !is_aligned(key->syntax) &&
           count_fields(key->syntax, line) <= key->start.field;
}

void diagnosis_open(Diagnosis *diagnosis, const Advisor *advisor, const Key *key)
{
    const Sample *sample = &advisor->sample;
    *diagnosis = (Diagnosis){advisor, key, allocate(sample->count, sizeof(Reading))};
    const int separator = separator_in_keys(key->syntax);
    for (size_t i = 0; i < sample->count; i++) {
        if (lacks_key(key, sample->lines[i].line))
            continue;
        Span text = lasting_text(diagnosis, sample->lines[i].line);
        Reading *r = &diagnosis->readings[diagnosis->count++];
        r->source = &sample->lines[i];
        r->whole = text;
        r->own = is_text(key) ? (ParseResult){NO_VALUE, text.at} : key->order->parse(key, text);
        r->text = separator == BLANK_SEPARATED ? text : take_until(&text, (char)separator);
        r->missing = r->own.kind == NO_VALUE && is_missing_for(key, r->text);
        r->crosses = r->own.end > span_end(r->text) + 1 && r->text.size;
    }
}

void diagnosis_close(Diagnosis *diagnosis)
{
    free(diagnosis->readings);
    arena_free(&diagnosis->texts);
}

bool reads_further(const Reading *r, const char *end)
{
    return r->own.kind != HAS_VALUE ||
           remainder_of(r->text, end).at > remainder_of(r->text, r->own.end).at;
}

static size_t size_before_digit(Span text)
{
    size_t size = 0;
    while (size < text.size && !is_digit(text.at[size]))
        size++;
    return size;
}

bool has_digit(Span text)
{
    return size_before_digit(text) < text.size;
}

bool starts_as_name(Span text)
{
    const size_t before = size_before_digit(text);
    for (size_t i = 0; i < before; i++)
        if (is_letter(text.at[i]))
            return true;
    return before == text.size;
}

Span shown(const Reading *r)
{
    Span text = r->text;
    if (r->taken) /* up to the end of the word in which the value ends */
        text = span_between(text.at, span_end(token_at(remainder_of(text, r->candidate_end))));
    while (text.size && (*text.at == ' ' || *text.at == '\t'))
        take(&text, 1);
    return text;
}

OptionName name_of(const Key *key)
{
    return key->order->word ? option_of_order(key->order) : (OptionName){"the order of text"};
}
