// Every part of the interface as C sees it, run under valgrind.

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "apat.h"

#define TEXT(literal) (literal), (sizeof(literal) - 1)
#define CHECK(condition) check((condition), #condition, __LINE__)

static int passed, failed;

static void check(bool holds, const char *what, int line) {
    if (!holds) fprintf(stderr, "tour.c:%d: %s\n", line, what);
    *(holds ? &passed : &failed) += 1;
}

static apat_pattern *compile(const char *source, const apat_options *options) {
    apat_pattern *pattern;
    CHECK(apat_compile(source, strlen(source), options, &pattern, NULL) == APAT_OK);
    return pattern;
}

static bool spans(const apat_captures *captures, size_t group, size_t start, size_t end) {
    size_t from, to;
    return apat_captures_get(captures, group, &from, &to) == APAT_MATCH && from == start && to == end;
}

static bool holds(const apat_buffer *buffer, const char *text) {
    return apat_buffer_length(buffer) == strlen(text) && !strcmp(apat_buffer_data(buffer), text);
}

static void searching(void) {
    apat_pattern *pattern = compile("(\\z+)()", NULL);
    apat_captures *captures = apat_captures_new();
    CHECK(apat_pattern_captures_count(pattern) == 3 && apat_pattern_is_linear(pattern));
    CHECK(apat_is_match(pattern, TEXT("a\0"), NULL, NULL) == APAT_MATCH);
    CHECK(apat_is_match(pattern, TEXT(""), NULL, NULL) == APAT_NO_MATCH);
    CHECK(apat_find(pattern, TEXT("\0a\0\0"), 1, NULL, captures, NULL) == APAT_MATCH);
    CHECK(spans(captures, 0, 2, 4) && spans(captures, 1, 2, 4) && spans(captures, 2, 4, 4));
    CHECK(apat_captures_is_position(captures, 2) && !apat_captures_is_position(captures, 1));
    CHECK(apat_find(pattern, TEXT("\0"), SIZE_MAX, NULL, captures, NULL) == APAT_NO_MATCH);
    CHECK(apat_captures_count(captures) == 0);
    apat_captures_free(captures);
    apat_pattern_free(pattern);
}

static void a_cursor_outlives_its_pattern_budget_and_text(void) {
    apat_pattern *pattern = compile("\\d+", NULL);
    apat_budget *budget = apat_budget_new();
    apat_captures *captures = apat_captures_new();
    apat_cursor *cursor;
    CHECK(apat_cursor_new(pattern, 1, budget, &cursor, NULL) == APAT_OK);
    apat_pattern_free(pattern);
    apat_budget_free(budget);
    for (size_t start = 2; start <= 6; start += 2) {
        char *moved = malloc(5);
        if (!moved) abort();
        memcpy(moved, "1 2 3", 5);
        apat_status status = apat_cursor_next(cursor, moved, 5, captures, NULL);
        free(moved);
        CHECK(start < 6 ? spans(captures, 0, start, start + 1) : status == APAT_NO_MATCH);
    }
    apat_cursor_free(cursor);
    apat_captures_free(captures);
}

// Turns the innermost parentheses into `!`, by searching with the same pattern.
static apat_status mark_innermost(void *pattern, const char *text, const apat_captures *captures,
                                  apat_buffer *replacement) {
    size_t start, end;
    apat_captures_get(captures, 0, &start, &end);
    if (apat_is_match(pattern, text + start + 1, end - start - 2, NULL, NULL) == APAT_MATCH) {
        return APAT_KEEP;
    }
    return apat_buffer_append(replacement, TEXT("!"));
}

static void replacing(void) {
    apat_pattern *pattern = compile("%()", NULL);
    apat_buffer *result = apat_buffer_new();
    size_t count;
    CHECK(holds(result, ""));
    CHECK(apat_replace(pattern, TEXT("(a)(b)"), TEXT("(\\0)"), 1, NULL, result, &count, NULL) == APAT_MATCH);
    CHECK(holds(result, "((a))(b)") && count == 1);
    CHECK(apat_replace_with(pattern, apat_buffer_data(result), apat_buffer_length(result),
                            mark_innermost, pattern, SIZE_MAX, NULL, result, &count, NULL) == APAT_MATCH);
    CHECK(holds(result, "((a))!") && count == 2);
    CHECK(apat_replace(pattern, apat_buffer_data(result), 2, TEXT(""), SIZE_MAX, NULL, result, NULL,
                       NULL) == APAT_NO_MATCH);
    CHECK(holds(result, "(("));
    CHECK(apat_escape(TEXT("a.b"), result) == APAT_OK && holds(result, "a\\.b"));
    apat_buffer_free(result);
    apat_pattern_free(pattern);
}

static void errors_and_warnings(void) {
    apat_pattern *pattern;
    apat_error *error = NULL;
    apat_buffer *warnings = apat_buffer_new();
    CHECK(apat_compile(TEXT("x[z-a]"), NULL, &pattern, &error) == APAT_ERROR_PATTERN && !pattern);
    CHECK(apat_error_offset(error) == 2 && apat_error_length(error) == 3);
    CHECK(strstr(apat_error_message(error), "ends before it starts") != NULL);
    pattern = compile("%d+", NULL);
    CHECK(apat_pattern_warnings(pattern, warnings) == APAT_OK);
    CHECK(strstr(apat_buffer_data(warnings), "\\d+") != NULL);
    apat_buffer_free(warnings);
    apat_pattern_free(pattern);
    apat_error_free(error);
}

static void regular_expressions(void) {
    apat_options *options = apat_options_new();
    apat_captures *captures = apat_captures_new();
    size_t group = 0, start, end;
    CHECK(apat_options_set(options, APAT_OPTION_SYNTAX, APAT_SYNTAX_ECMASCRIPT) == APAT_OK);
    CHECK(apat_options_set(options, APAT_OPTION_SLASHES, 1) == APAT_OK);
    apat_pattern *pattern = compile("/(a)|(?<second>b)/i", options);
    apat_options_free(options);
    CHECK(apat_pattern_group_number(pattern, TEXT("third"), &group) == APAT_NO_MATCH);
    CHECK(apat_pattern_group_number(pattern, TEXT("second"), &group) == APAT_MATCH);
    CHECK(apat_find(pattern, TEXT("xB"), 0, NULL, captures, NULL) == APAT_MATCH);
    CHECK(group == 2 && spans(captures, group, 1, 2));
    CHECK(apat_captures_get(captures, 1, &start, &end) == APAT_NO_MATCH);
    apat_captures_free(captures);
    apat_pattern_free(pattern);
}

static void *cancel(void *budget) {
    apat_budget_set_cancelled(budget, true);
    return NULL;
}

static void another_thread_cancels_an_endless_search(void) {
    apat_pattern *pattern = compile("(.*)(.*)(.*)(.*)\\4\\3\\2\\1\\d", NULL);
    apat_budget *budget = apat_budget_new();
    char text[1000];
    pthread_t thread;
    memset(text, 'a', sizeof text);
    memcpy(text + sizeof text - 2, "b1", 2);
    CHECK(!apat_pattern_is_linear(pattern) && apat_budget_set_steps(budget, UINT64_MAX) == APAT_OK);
    if (pthread_create(&thread, NULL, cancel, budget)) abort();
    CHECK(apat_is_match(pattern, text, sizeof text, budget, NULL) == APAT_ERROR_CANCELLED);
    pthread_join(thread, NULL);
    CHECK(apat_budget_set_cancelled(budget, false) == APAT_OK);
    CHECK(apat_is_match(pattern, TEXT("1"), budget, NULL) == APAT_MATCH);
    apat_budget_free(budget);
    apat_pattern_free(pattern);
}

static void streaming(void) {
    apat_pattern *pattern = compile("(\\w+)%()()", NULL);
    apat_budget *budget = apat_budget_new();
    apat_stream *stream;
    apat_error *error = NULL;
    uint64_t start, end;
    const char *data;
    char unclosed[2000];
    CHECK(apat_stream_new(pattern, NULL, &stream, NULL) == APAT_OK);
    CHECK(apat_stream_feed(stream, TEXT("x = max(a, (b"), NULL) == APAT_OK);
    CHECK(apat_stream_next(stream, NULL) == APAT_NO_MATCH && apat_stream_settled(stream) == 4);
    CHECK(apat_stream_get(stream, 0, &start, &end, &data) == APAT_ERROR_ARGUMENT);
    CHECK(apat_stream_feed(stream, TEXT(")) f(g()"), NULL) == APAT_OK);
    CHECK(apat_stream_next(stream, NULL) == APAT_MATCH && apat_stream_finish(stream) == APAT_OK);
    CHECK(apat_stream_get(stream, 1, &start, &end, &data) == APAT_MATCH);
    CHECK(start == 4 && end == 7 && !memcmp(data, "max", 3));
    CHECK(apat_stream_is_position(stream, 2) && !apat_stream_is_position(stream, 1));
    CHECK(apat_stream_get(stream, 3, &start, &end, &data) == APAT_ERROR_ARGUMENT);
    CHECK(apat_stream_feed(stream, TEXT(")"), NULL) == APAT_ERROR_ARGUMENT);
    CHECK(apat_stream_next(stream, NULL) == APAT_MATCH);
    CHECK(apat_stream_get(stream, 0, &start, &end, &data) == APAT_MATCH && start == 18 && end == 21);
    CHECK(apat_stream_next(stream, NULL) == APAT_NO_MATCH);
    apat_stream_free(stream);

    memset(unclosed, '(', sizeof unclosed);
    unclosed[0] = 'f';
    CHECK(apat_budget_set_memory(budget, 1000) == APAT_OK);
    CHECK(apat_stream_new(pattern, budget, &stream, NULL) == APAT_OK);
    apat_budget_free(budget);
    apat_pattern_free(pattern);
    CHECK(apat_stream_feed(stream, unclosed, sizeof unclosed, NULL) == APAT_OK);
    CHECK(apat_stream_next(stream, &error) == APAT_ERROR_MEMORY && error);
    apat_error_free(error);
    apat_stream_free(stream);
    CHECK(apat_stream_new(NULL, NULL, &stream, NULL) == APAT_ERROR_ARGUMENT && !stream);
    CHECK(apat_stream_next(NULL, NULL) == APAT_ERROR_ARGUMENT);
}

static void sets(void) {
    const char *sources[] = {"b(\\d)", "a", "\\d", "(c"};
    const size_t lengths[] = {5, 1, 2, 2};
    apat_set *set;
    apat_error *error = NULL;
    CHECK(apat_set_compile(sources, lengths, 4, NULL, &set, &error) == APAT_ERROR_PATTERN && !set);
    CHECK(apat_error_pattern_index(error) == 3 && strstr(apat_error_message(error), "pattern 3"));
    CHECK(apat_error_pattern_index(NULL) == SIZE_MAX);
    apat_error_free(error);
    CHECK(apat_set_compile(NULL, lengths, 0, NULL, &set, NULL) == APAT_ERROR_ARGUMENT);
    CHECK(apat_set_compile(sources, lengths, 3, NULL, &set, NULL) == APAT_OK);

    apat_captures *captures = apat_captures_new();
    size_t index, count, indices[] = {9, 9, 9};
    CHECK(apat_set_first(set, TEXT("a b1"), NULL, &index, captures, NULL) == APAT_MATCH);
    CHECK(index == 0 && spans(captures, 1, 3, 4));
    CHECK(apat_set_first(set, TEXT("b"), NULL, &index, captures, NULL) == APAT_NO_MATCH);
    CHECK(apat_set_first(set, TEXT("a"), NULL, NULL, captures, NULL) == APAT_ERROR_ARGUMENT);
    CHECK(apat_set_matches(set, TEXT("a b1"), NULL, indices, 2, &count, NULL) == APAT_MATCH);
    CHECK(count == 3 && indices[0] == 0 && indices[1] == 1 && indices[2] == 9);
    CHECK(apat_set_matches(set, TEXT("b"), NULL, indices, 3, &count, NULL) == APAT_NO_MATCH && !count);

    apat_cursor *cursor;
    CHECK(apat_set_cursor_new(set, 1, NULL, &cursor, NULL) == APAT_OK);
    apat_set_free(set);
    CHECK(apat_cursor_next(cursor, TEXT("7a b1"), captures, NULL) == APAT_MATCH);
    CHECK(apat_cursor_pattern_index(cursor) == 1 && apat_captures_count(captures) == 1);
    CHECK(apat_cursor_next(cursor, TEXT("7a b1"), captures, NULL) == APAT_MATCH);
    CHECK(apat_cursor_pattern_index(cursor) == 0 && spans(captures, 0, 3, 5));
    CHECK(apat_cursor_next(cursor, TEXT("7a b1"), captures, NULL) == APAT_NO_MATCH);
    apat_cursor_free(cursor);
    apat_captures_free(captures);
}

int main(void) {
    searching();
    a_cursor_outlives_its_pattern_budget_and_text();
    replacing();
    streaming();
    sets();
    errors_and_warnings();
    regular_expressions();
    another_thread_cancels_an_endless_search();
    printf("apat %s\n%d passed, %d failed\n", apat_version(), passed, failed);
    return failed > 0;
}
