// The linker sends calls of these two here, where Windows' C library would serve badly.
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "os/windows/system.h"

// NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses the names

typedef int (*Compare)(const void *a, const void *b);

static void merge_sort(char *items, char *spare, size_t count, size_t size, Compare compare) {
    if (count < 2) return;
    char *left = items, *middle = items + count / 2 * size, *right = middle;
    char *end = items + count * size, *out = spare;
    merge_sort(left, spare, count / 2, size, compare);
    merge_sort(right, spare, count - count / 2, size, compare);
    for (; left < middle; out += size) {
        char **next = right < end && compare(left, right) > 0 ? &right : &left;
        memcpy(out, *next, size);
        *next += size;
    }
    memcpy(items, spare, (size_t)(out - spare));
}

// Equal items keep their order, as with glibc, so that both systems give the same tables.
void __wrap_qsort(void *items, size_t count, size_t size, Compare compare) {
    char *spare = os_allocate(count, size);
    merge_sort(items, spare, count, size, compare);
    free(spare);
}

const char *__real_strerror(int cause);

const char *__wrap_strerror(int cause) {
    switch (cause) {
    case EBUSY:
    case EWOULDBLOCK: return "Another program has it open";
    case EILSEQ: return "Windows allows none of < > : \" | ? * in a name";
    case EIO: return "The disk or the device failed, or has gone";
    default: return __real_strerror(cause);
    }
}

// NOLINTEND(bugprone-reserved-identifier)
