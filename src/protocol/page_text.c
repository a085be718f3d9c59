#include "protocol/page_text.h"

#include <string.h>

#include "base/key_marks.h"
#include "base/paths.h"

PageLine page_line_read(const char *line) {
    size_t size = strcspn(line, "\n");
    PageLine read = {PAGE_LINE_WORDS, line, size, line + size + (line[size] == '\n')};
    const char *start = line + strspn(line, " "), *end = line + size;
    while (end > start && (end[-1] == ' ' || end[-1] == '\r')) end--;
    const char *after_marks = start + strspn(start, "#"), *link = strstr(start, "](");
    if (end - start >= 3 && start + strspn(start, "-") == end) {
        read.kind = PAGE_LINE_BREAK;
    } else if (after_marks > start && after_marks < end && *after_marks == ' ') {
        read = (PageLine){PAGE_LINE_HEADING, after_marks + 1, (size_t)(end - after_marks - 1),
                          read.next};
    } else if (!strncmp(start, "![", 2) && link && link + 3 < end && end[-1] == ')') {
        read = (PageLine){PAGE_LINE_PICTURE, link + 2, (size_t)(end - link - 3), read.next};
    }
    return read;
}

void page_text_add_keyed(Buffer *out, const char *words, size_t size) {
    for (const char *end = words + size; words < end;) {
        const char *close = strncmp(words, "[[", 2) ? NULL : strstr(words + 3 - !words[2], "]]");
        if (!close || close + 2 > end) {
            buffer_add_char(out, *words++);
            continue;
        }
        // A role's key comes with its marks already.
        bool marked = !strncmp(words + 2, KEY_OPEN, strlen(KEY_OPEN));
        buffer_printf(out, marked ? "%.*s" : KEY_CAP("%.*s"), (int)(close - words - 2), words + 2);
        words = close + 2;
    }
}

const char *const *page_texts(Arena *arena, const Protocol *protocol) {
    const Ethics *ethics = &protocol->ethics;
    size_t room = PHRASE_COUNT + 3, count = 0;
    for (size_t i = 0; i < ethics->question_count; i++)
        room += 1 + ethics->questions[i].choice_count;
    const char **texts = ARENA_NEW(arena, const char *, room);
    if (ethics->consent_text) texts[count++] = ethics->consent_text;
    for (size_t i = 0; i < ethics->question_count; i++) {
        const Question *question = &ethics->questions[i];
        texts[count++] = question->text;
        for (size_t j = 0; j < question->choice_count; j++) texts[count++] = question->choices[j];
    }
    for (Phrase phrase = 0; phrase < PHRASE_COUNT; phrase++)
        texts[count++] = protocol->phrases[phrase];
    texts[count] = protocol->task.question;
    return texts;
}

static bool names_font_file(const char *name) {
    return path_has_extension(name, ".ttf") || path_has_extension(name, ".otf") ||
           path_has_extension(name, ".ttc") || strpbrk(name, "/\\");
}

static bool open_font(Protocol *protocol, FileSet *files, Error *error) {
    const Json *value = json_member(protocol->source, "font");
    const char *name = NULL;
    if (!json_label(&protocol->arena, value, &name, error)) return false;
    if (!name || !*name) return true;
    if (!names_font_file(name)) {
        protocol->look.font_family = name;
        return true;
    }
    protocol->look.font_file = file_set_open(files, FILE_FONT, name, error);
    if (!protocol->look.font_file) error_prefix(error, "%s:%d: ", value->file, value->line);
    return protocol->look.font_file != NULL;
}

static bool open_picture(Protocol *protocol, FileSet *files, PageLine line, Error *error) {
    PageLook *look = &protocol->look;
    const char *name = arena_text_part(&protocol->arena, line.content, line.content_size);
    for (size_t i = 0; i < look->picture_count; i++)
        if (!strcmp(look->picture_names[i], name)) return true;
    if (look->picture_count == PAGE_PICTURE_LIMIT)
        return FAIL_AT(error, protocol->source->file, 0,
                       "the pages have more than %d pictures. Leave some out.", PAGE_PICTURE_LIMIT);
    const SourceFile *file = file_set_open(files, FILE_PICTURE, name, error);
    if (!file) {
        error_prefix(error, "%s: ", protocol->source->file);
        return false;
    }
    look->picture_names[look->picture_count] = name;
    look->pictures[look->picture_count++] = file;
    return true;
}

bool page_files_open(Protocol *protocol, FileSet *files, Error *error) {
    for (const char *const *text = page_texts(&protocol->arena, protocol); *text; text++)
        for (PageLine line = {.next = *text}; *line.next;) {
            line = page_line_read(line.next);
            if (line.kind == PAGE_LINE_PICTURE && !open_picture(protocol, files, line, error))
                return false;
        }
    return open_font(protocol, files, error);
}
