#include <stdio.h>
#include <string.h>

#include "apat.h"

int main(void) {
    const char *source = "(\\a+)=(\\d+)", *text = "width=80 height=24";
    apat_pattern *pattern = NULL;
    apat_cursor *cursor = NULL;
    apat_error *error = NULL;
    apat_captures *captures = apat_captures_new();

    apat_status status = apat_compile(source, strlen(source), NULL, &pattern, &error);
    if (status == APAT_OK) status = apat_cursor_new(pattern, 0, NULL, &cursor, &error);
    while (status >= 0) {
        status = apat_cursor_next(cursor, text, strlen(text), captures, &error);
        if (status != APAT_MATCH) break;
        size_t key, key_end, value, value_end;
        apat_captures_get(captures, 1, &key, &key_end);
        apat_captures_get(captures, 2, &value, &value_end);
        printf("%.*s is %.*s\n", (int)(key_end - key), text + key, (int)(value_end - value),
               text + value);
    }
    if (status < 0) fprintf(stderr, "%s\n", apat_error_message(error));

    apat_error_free(error);
    apat_captures_free(captures);
    apat_cursor_free(cursor);
    apat_pattern_free(pattern);
    return status < 0;
}
