// aardio-pattern for C. Generated from bindings/c/src: do not edit.
//
// - Patterns, texts and templates are a pointer and a length, of any bytes. Offsets are
//   zero-based, half-open bytes.
// - A null pointer is APAT_ERROR_ARGUMENT, except for `options`, `budget`, `count`, `context` and
//   `error`. Freeing null does nothing. Any other pointer must be valid during the call.
// - A failing call stores a new apat_error in `*error`, for the caller to free. A call that does
//   not fail leaves `*error` alone.
// - Threads can share a handle that they all pass as const. No handle depends on another, so they
//   can be freed in any order.

#ifndef APAT_H
#define APAT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Ignores ASCII case, or in character mode that of any script: 0 or 1.
#define APAT_OPTION_CASE_INSENSITIVE 1

// Makes a pattern with a warning an error: 0 or 1.
#define APAT_OPTION_DENY_WARNINGS 2

// The longest pattern, in bytes.
#define APAT_OPTION_MAX_LENGTH 3

// The deepest nesting.
#define APAT_OPTION_MAX_NESTING 4

// The most groups.
#define APAT_OPTION_MAX_GROUPS 5

// The largest number in `{n,m}`.
#define APAT_OPTION_MAX_COUNT 6

// The language of patterns and templates: one of APAT_SYNTAX_*.
#define APAT_OPTION_SYNTAX 7

// A regular expression is written `/source/flags`: 0 or 1.
#define APAT_OPTION_SLASHES 8

// In a regular expression, `^` and `$` also hold at line breaks: 0 or 1.
#define APAT_OPTION_MULTI_LINE 9

// In a regular expression, `.` also matches line breaks: 0 or 1.
#define APAT_OPTION_DOT_ALL 10

// In ECMAScript, a match starts where the search does: 0 or 1.
#define APAT_OPTION_STICKY 11

// Character mode, in which the unit is a UTF-8 character and no match splits one: 0 or 1.
#define APAT_OPTION_UNICODE 12

// In OX, only the whole text is a match: 0 or 1.
#define APAT_OPTION_WHOLE_TEXT 13

// aardio's patterns, the default.
#define APAT_SYNTAX_AARDIO 0

// ECMAScript's regular expressions.
#define APAT_SYNTAX_ECMASCRIPT 1

// OX's regular expressions.
#define APAT_SYNTAX_OX 2

// PCRE's regular expressions.
#define APAT_SYNTAX_PCRE 3

// How much a search may do. Each search, whole iteration or replacement gets all of it.
typedef struct apat_budget apat_budget;

// Bytes of any length, for results. A call that fills it replaces what it held.
typedef struct apat_buffer apat_buffer;

// The offsets of a match and its groups. It can be reused, with any pattern.
typedef struct apat_captures apat_captures;

// An iteration over the matches in one text, to which it keeps no pointer. The whole iteration
// has one budget and takes linear time, which repeated calls of apat_find do not promise.
typedef struct apat_cursor apat_cursor;

// Why a call failed.
typedef struct apat_error apat_error;

// Options for apat_compile.
typedef struct apat_options apat_options;

// A compiled pattern.
typedef struct apat_pattern apat_pattern;

// Many patterns, searched in one pass. Each is known by its index.
typedef struct apat_set apat_set;

// An iteration over the matches in a text that is given in chunks. They are those of the whole
// text, however it is cut, and each is given once later bytes cannot change it.
typedef struct apat_stream apat_stream;

// How a call ended. Every error is negative; later versions may add errors.
typedef int apat_status;

// Decides what replaces one match in `text`. It appends to `replacement`, which starts empty, and
// returns APAT_OK; or it returns APAT_KEEP. Anything else ends the call with APAT_ERROR_CALLBACK.
//
// It may call this library, with the same pattern too, but not change the text, use the outer
// call's `result`, or free what either call was given. It must return: to leave by longjmp or an
// exception, loop over a cursor instead.
typedef apat_status (*apat_callback)(void *context,
                                     const char *text,
                                     const struct apat_captures *captures,
                                     struct apat_buffer *replacement);

// Success, from a call that is not a search.
#define APAT_OK 0

// There is a match.
#define APAT_MATCH 1

// There is no match. A search that met its budget never says this.
#define APAT_NO_MATCH 2

// From a callback: leave this match as it is.
#define APAT_KEEP 3

// A null pointer, or a value out of range.
#define APAT_ERROR_ARGUMENT -1

// The pattern is wrong, or past a limit.
#define APAT_ERROR_PATTERN -2

// The template is wrong, or has a warning that is denied.
#define APAT_ERROR_TEMPLATE -3

// The budget's steps are used up.
#define APAT_ERROR_STEPS -4

// The budget's memory cap was reached, or the system refused an allocation.
#define APAT_ERROR_MEMORY -5

// The budget was cancelled.
#define APAT_ERROR_CANCELLED -6

// A cursor was given a text of another length than before.
#define APAT_ERROR_TEXT_CHANGED -7

// A callback ended the replacement.
#define APAT_ERROR_CALLBACK -8

// A bug in this library.
#define APAT_ERROR_INTERNAL -9

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The library's version, such as "0.1.0".
const char *apat_version(void);

// The default budget, which grows with the text so that ordinary input never meets it.
struct apat_budget *apat_budget_new(void);

// Sets the most steps. A step takes a few nanoseconds.
apat_status apat_budget_set_steps(struct apat_budget *budget, uint64_t steps);

// Sets the most bytes that a search may allocate, and the longest result of a replacement.
apat_status apat_budget_set_memory(struct apat_budget *budget, size_t bytes);

// With true, stops all searches under this budget, running or to come, until it is called with
// false. Any thread, or a signal handler, may call it while others search.
apat_status apat_budget_set_cancelled(const struct apat_budget *budget, bool cancelled);

// Frees a budget.
void apat_budget_free(struct apat_budget *budget);

// An empty buffer.
struct apat_buffer *apat_buffer_new(void);

// Its bytes, followed by a NUL; valid until it is changed or freed. Null for null.
const char *apat_buffer_data(const struct apat_buffer *buffer);

// Its length, without that NUL; 0 for null.
size_t apat_buffer_length(const struct apat_buffer *buffer);

// Adds bytes at its end. They must not be the buffer's own. After APAT_ERROR_MEMORY it is as it
// was; if it is a callback's `replacement`, that whole call fails too.
apat_status apat_buffer_append(struct apat_buffer *buffer, const char *data, size_t length);

// Frees a buffer.
void apat_buffer_free(struct apat_buffer *buffer);

// Captures that hold no match yet.
struct apat_captures *apat_captures_new(void);

// The number of groups, and one for the whole match; 0 if it holds no match, and for null.
size_t apat_captures_count(const struct apat_captures *captures);

// Gives APAT_MATCH and a group's offsets; group 0 is the whole match. A group of a regular
// expression that took no part is APAT_NO_MATCH, and one past the count APAT_ERROR_ARGUMENT.
apat_status apat_captures_get(const struct apat_captures *captures,
                              size_t group,
                              size_t *start,
                              size_t *end);

// Whether the group is a position capture `()`, whose offsets are both that position.
bool apat_captures_is_position(const struct apat_captures *captures, size_t group);

// Frees captures.
void apat_captures_free(struct apat_captures *captures);

// The message, in UTF-8 and ending in NUL; valid until the error is freed. For a pattern it has
// several lines, with a caret. For null it says that there is no error.
const char *apat_error_message(const struct apat_error *error);

// Where the fault starts in the pattern or the template; 0 for other errors, and for null.
size_t apat_error_offset(const struct apat_error *error);

// The number of bytes at fault; 0 for other errors, and for null.
size_t apat_error_length(const struct apat_error *error);

// The index of the pattern at fault in a set; SIZE_MAX for other errors, and for null.
size_t apat_error_pattern_index(const struct apat_error *error);

// Frees an error.
void apat_error_free(struct apat_error *error);

// The default options.
struct apat_options *apat_options_new(void);

// Sets one of APAT_OPTION_*. One that this version does not know is APAT_ERROR_ARGUMENT.
apat_status apat_options_set(struct apat_options *options, int option, size_t value);

// Frees options.
void apat_options_free(struct apat_options *options);

// Compiles a pattern into `*pattern`, which is null after a failure.
apat_status apat_compile(const char *source,
                         size_t source_length,
                         const struct apat_options *options,
                         struct apat_pattern **pattern,
                         struct apat_error **error);

// The number of groups, and one for the whole match; 0 for null.
size_t apat_pattern_captures_count(const struct apat_pattern *pattern);

// Whether its searches are promised to take time linear in the text; false for null.
bool apat_pattern_is_linear(const struct apat_pattern *pattern);

// Gives APAT_MATCH and the number of a regular expression's first group with this name, or else
// APAT_NO_MATCH.
apat_status apat_pattern_group_number(const struct apat_pattern *pattern,
                                      const char *name,
                                      size_t name_length,
                                      size_t *group);

// Fills `result` with messages about what the pattern probably does not mean, each ending in a
// line break. It is empty if there are none.
apat_status apat_pattern_warnings(const struct apat_pattern *pattern, struct apat_buffer *result);

// Frees a pattern.
void apat_pattern_free(struct apat_pattern *pattern);

// Fills `result` with an aardio pattern that matches the text and nothing else.
apat_status apat_escape(const char *text, size_t text_length, struct apat_buffer *result);

// Replaces the first `limit` matches (SIZE_MAX for all) by a template. With APAT_MATCH or
// APAT_NO_MATCH, `result` is the whole new text and `*count` the number of matches; after an
// error both are as they were. The text may be the data of `result`.
apat_status apat_replace(const struct apat_pattern *pattern,
                         const char *text,
                         size_t text_length,
                         const char *with,
                         size_t with_length,
                         size_t limit,
                         const struct apat_budget *budget,
                         struct apat_buffer *result,
                         size_t *count,
                         struct apat_error **error);

// As apat_replace, but asks a callback at each match. The count includes the matches it kept.
apat_status apat_replace_with(const struct apat_pattern *pattern,
                              const char *text,
                              size_t text_length,
                              apat_callback callback,
                              void *context,
                              size_t limit,
                              const struct apat_budget *budget,
                              struct apat_buffer *result,
                              size_t *count,
                              struct apat_error **error);

// Whether the pattern matches anywhere in the text: APAT_MATCH, APAT_NO_MATCH or an error.
apat_status apat_is_match(const struct apat_pattern *pattern,
                          const char *text,
                          size_t text_length,
                          const struct apat_budget *budget,
                          struct apat_error **error);

// Finds the leftmost match from the offset `start` on, which is where `^` holds. After anything
// but APAT_MATCH, `captures` holds no match.
apat_status apat_find(const struct apat_pattern *pattern,
                      const char *text,
                      size_t text_length,
                      size_t start,
                      const struct apat_budget *budget,
                      struct apat_captures *captures,
                      struct apat_error **error);

// Makes `*cursor` an iteration from the offset `start` on; it is null after a failure.
apat_status apat_cursor_new(const struct apat_pattern *pattern,
                            size_t start,
                            const struct apat_budget *budget,
                            struct apat_cursor **cursor,
                            struct apat_error **error);

// Finds the next match, as apat_find does. Each call must be given the same bytes, though they
// may have moved. Once the search has failed, every call repeats the error.
apat_status apat_cursor_next(struct apat_cursor *cursor,
                             const char *text,
                             size_t text_length,
                             struct apat_captures *captures,
                             struct apat_error **error);

// Which pattern of a set gave the cursor's last match; 0 for any other cursor, and for null.
size_t apat_cursor_pattern_index(const struct apat_cursor *cursor);

// Frees a cursor, at its end or before.
void apat_cursor_free(struct apat_cursor *cursor);

// Compiles `source_count` patterns into `*set`, which is null after a failure. Then
// apat_error_pattern_index tells which of them is wrong.
apat_status apat_set_compile(const char *const *sources,
                             const size_t *source_lengths,
                             size_t source_count,
                             const struct apat_options *options,
                             struct apat_set **set,
                             struct apat_error **error);

// Finds the earliest listed pattern that matches anywhere in the text. After APAT_MATCH, `*index`
// is its index and `captures` holds its leftmost match.
apat_status apat_set_first(const struct apat_set *set,
                           const char *text,
                           size_t text_length,
                           const struct apat_budget *budget,
                           size_t *index,
                           struct apat_captures *captures,
                           struct apat_error **error);

// Finds all the patterns that match anywhere in the text: APAT_MATCH if there are any. Their
// number goes to `*count`, and the first `capacity` of their indices, in order, to `indices`.
apat_status apat_set_matches(const struct apat_set *set,
                             const char *text,
                             size_t text_length,
                             const struct apat_budget *budget,
                             size_t *indices,
                             size_t capacity,
                             size_t *count,
                             struct apat_error **error);

// As apat_cursor_new. The leftmost match wins, and at one start the earliest pattern, which
// apat_cursor_pattern_index gives.
apat_status apat_set_cursor_new(const struct apat_set *set,
                                size_t start,
                                const struct apat_budget *budget,
                                struct apat_cursor **cursor,
                                struct apat_error **error);

// Frees a set.
void apat_set_free(struct apat_set *set);

// Makes `*stream` a search with no text yet; it is null after a failure. The budget is for the
// whole stream, and its memory also limits the bytes that are held: 128 MiB unless it is set.
apat_status apat_stream_new(const struct apat_pattern *pattern,
                            const struct apat_budget *budget,
                            struct apat_stream **stream,
                            struct apat_error **error);

// Adds a copy of the text's next bytes. Take the matches before feeding more. After
// apat_stream_finish it is APAT_ERROR_ARGUMENT.
apat_status apat_stream_feed(struct apat_stream *stream,
                             const char *chunk,
                             size_t chunk_length,
                             struct apat_error **error);

// Says that the text has ended, which decides the matches that are left.
apat_status apat_stream_finish(struct apat_stream *stream);

// Moves to the next match that is decided. APAT_NO_MATCH asks for more text or, after
// apat_stream_finish, says that there are no more. Once the search has failed, every call repeats
// the error.
apat_status apat_stream_next(struct apat_stream *stream, struct apat_error **error);

// Gives APAT_MATCH, and of a group of the current match its offsets in the stream and its
// `*end - *start` bytes, which are valid until the next apat_stream_next or apat_stream_free.
// Group 0 is the whole match. A group of a regular expression that took no part is APAT_NO_MATCH;
// one past the count, or any without a current match, is APAT_ERROR_ARGUMENT.
apat_status apat_stream_get(const struct apat_stream *stream,
                            size_t group,
                            uint64_t *start,
                            uint64_t *end,
                            const char **data);

// Whether this group of the current match is a position capture `()`.
bool apat_stream_is_position(const struct apat_stream *stream, size_t group);

// An offset before which no further match starts; 0 for null.
uint64_t apat_stream_settled(const struct apat_stream *stream);

// Frees a stream, at its end or before.
void apat_stream_free(struct apat_stream *stream);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* APAT_H */
