// A list of texts that belong to someone else. It starts as {0}.
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    const char **texts;
    size_t count, capacity;
} TextList;

void text_list_add(TextList *list, const char *text);
void text_list_sort_unique(TextList *list);
void text_list_release(TextList *list);
