#include "store/database/text_list.h"

#include <string.h>

#include "base/memory.h"

void text_list_add(TextList *list, const char *text) {
    RESERVE(list->texts, list->capacity, list->count + 1);
    list->texts[list->count++] = text;
}

static int compare_texts(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

void text_list_sort_unique(TextList *list) {
    if (!list->count) return;
    qsort((void *)list->texts, list->count, sizeof *list->texts, compare_texts);
    size_t kept = 1;
    for (size_t i = 1; i < list->count; i++) {
        const char *text = list->texts[i];
        if (strcmp(text, list->texts[kept - 1]) != 0) list->texts[kept++] = text;
    }
    list->count = kept;
}

void text_list_release(TextList *list) {
    free((void *)list->texts);
    *list = (TextList){0};
}
