// Private to the store: the database's tables, and the way from each version to the next.
#pragma once

#include "store/store.h"

enum { SCHEMA_APPLICATION_ID = 0x504c4f57 }; // "PLOW"

typedef struct {
    int version;
    const char *const *steps; // steps[n] takes a file from version n to n + 1
} Schema;

Schema schema_current(void);
// Makes the tables of an empty file, or backs an older file up and then migrates it.
bool schema_apply(Store *store, Schema schema, Error *error);
// Dirties the file without changing it, so that the transaction's commit is written and synced.
void schema_touch(Store *store);

// store_open for any schema.
Store *store_open_as(const char *path, StoreAccess access, Schema schema, Error *error);
// Whether the file's first bytes are those of a plowlab database of any version.
bool store_recognises(const char *path);
