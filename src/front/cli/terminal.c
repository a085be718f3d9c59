#include "front/cli/terminal.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include <utf8proc.h>

#include "base/buffer.h"
#include "os/process.h"

static const char CLEAR_LINE[] = "\r\033[K";

// C0 and C1 controls start escape sequences, and the direction overrides reorder what follows.
static bool is_control(utf8proc_int32_t c) {
    return (c < 0x20 && c != '\n' && c != '\t') || (c >= 0x7F && c <= 0x9F) ||
           (c >= 0x202A && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
}

static void write_harmless(FILE *stream, const char *text, size_t size) {
    for (const char *end = text + size; text < end;) {
        utf8proc_int32_t c = 0;
        utf8proc_ssize_t length = utf8proc_iterate((const utf8proc_uint8_t *)text, end - text, &c);
        bool ends_row = c == '\r' && text + 1 < end && text[1] == '\n';
        if (length < 1)
            fprintf(stream, "\\x%02x", (unsigned char)*text);
        else if (!is_control(c))
            fwrite(text, 1, (size_t)length, stream);
        else if (!ends_row)
            fprintf(stream, c < 0x100 ? "\\x%02x" : "\\u%04x", (unsigned)c);
        text += length < 1 ? 1 : length;
    }
}

PRINTF_LIKE(4, 0)
static void print_line(FILE *stream, const char *before, const char *after, const char *format,
                       va_list values) {
    Buffer line = {0};
    buffer_add(&line, before);
    buffer_vprintf(&line, format, values);
    buffer_add(&line, after);
    // A progress line may be standing there.
    if (os_is_terminal(stderr)) fputs(CLEAR_LINE, stderr);
    fflush(stderr);
    write_harmless(stream, line.bytes, line.length);
    fflush(stream);
    buffer_release(&line);
}

#define PRINT_LINE(stream, before, after)                                                          \
    do {                                                                                           \
        va_list values;                                                                            \
        va_start(values, format);                                                                  \
        print_line(stream, before, after, format, values);                                         \
        va_end(values);                                                                            \
    } while (0)

void terminal_result(const char *format, ...) {
    PRINT_LINE(stdout, "", "\n");
}

void terminal_message(const char *format, ...) {
    PRINT_LINE(stderr, "", "\n");
}

void terminal_warning(const char *format, ...) {
    PRINT_LINE(stderr, "warning: ", "\n");
}

void terminal_data(const char *bytes, size_t size) {
    if (os_is_terminal(stdout))
        write_harmless(stdout, bytes, size);
    else if (size)
        fwrite(bytes, 1, size, stdout);
}

void terminal_flush(void) {
    fflush(stdout);
}

void terminal_progress(const char *activity, size_t done, size_t total) {
    enum { UPDATES = 200 };
    bool finished = done >= total;
    if ((!finished && done % (total / UPDATES + 1) != 0) || !os_is_terminal(stderr)) return;
    fputs(CLEAR_LINE, stderr);
    if (!finished) {
        write_harmless(stderr, activity, strlen(activity));
        fprintf(stderr, ": %zu of %zu (%zu%%)", done, total, 100 * done / total);
    }
    fflush(stderr);
}

bool terminal_can_ask(void) {
    return os_is_terminal(stdin);
}

bool terminal_confirm(const char *format, ...) {
    if (!terminal_can_ask()) return false;
    PRINT_LINE(stderr, "", " [y/N] ");
    char answer[64], word[8] = "";
    if (!fgets(answer, sizeof answer, stdin) || sscanf(answer, "%7s", word) != 1) return false;
    return !strcasecmp(word, "y") || !strcasecmp(word, "yes");
}

static void show_finding(void *context, const Finding *finding) {
    (void)context;
    enum { TOPIC_WIDTH = 12 };
    if (finding->kind == FINDING_DATA) {
        terminal_data(finding->text, strlen(finding->text));
        terminal_flush();
    } else if (finding->kind == FINDING_WARNING || finding->kind == FINDING_PROBLEM) {
        terminal_warning("%s", finding->text);
    } else if (finding->kind != FINDING_RESULT) {
        terminal_message("%s", finding->text);
    } else if (finding->topic) {
        char label[64] = "";
        if (!finding->continues) snprintf(label, sizeof label, "%s:", finding->topic);
        terminal_result("%-*s %s", TOPIC_WIDTH - 1, label, finding->text);
    } else {
        terminal_result("%s", finding->text);
    }
}

static bool show_progress(void *context, const char *activity, size_t done, size_t total) {
    (void)context;
    terminal_progress(activity, done, total);
    return true;
}

static bool ask(void *context, const char *question) {
    (void)context;
    return terminal_confirm("%s", question);
}

Findings terminal_findings(void) {
    return (Findings){
        .show = show_finding, .progress = show_progress, .ask = terminal_can_ask() ? ask : NULL};
}

static bool show_progress_until_stopped(void *context, const char *activity, size_t done,
                                        size_t total) {
    (void)context;
    terminal_progress(activity, done, total);
    return !os_stop_is_waiting();
}

Findings terminal_stoppable_findings(void) {
    Findings findings = terminal_findings();
    findings.progress = show_progress_until_stopped;
    return findings;
}
