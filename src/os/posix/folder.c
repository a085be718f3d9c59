#include "os/folder.h"

#include <dirent.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "os/allocate.h"

static int is_named(const struct dirent *entry) {
    return strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0;
}

static int compare_bytes(const struct dirent **a, const struct dirent **b) {
    return strcmp((*a)->d_name, (*b)->d_name);
}

char **os_folder_list(const char *path) {
    struct dirent **entries = NULL;
    int count = scandir(path, &entries, is_named, compare_bytes);
    char **names = (char **)os_allocate(count > 0 ? (size_t)count + 1 : 1, sizeof *names);
    for (int i = 0; i < count; i++) {
        names[i] = os_copy_text(entries[i]->d_name);
        free(entries[i]);
    }
    free((void *)entries);
    return names;
}

bool os_folder_make(const char *path) {
    return mkdir(path, 0777) == 0;
}

bool os_folder_make_unique(char *path) {
    return mkdtemp(path) != NULL;
}

bool os_folder_remove_if_empty(const char *path) {
    return rmdir(path) == 0;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    remove(path);
    return 0;
}

void os_folder_remove_whole(const char *path) {
    enum { OPEN_FOLDERS = 8 };
    nftw(path, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
}

bool os_folder_free_bytes(const char *path, uint64_t *bytes) {
    struct statvfs disk;
    if (statvfs(path, &disk) != 0) return false;
    *bytes = (uint64_t)disk.f_bavail * disk.f_frsize;
    return true;
}
