// Private to the store: the database's tables, and the way from each version to the next.
#pragma once

#include "store/store.h"

enum { SCHEMA_APPLICATION_ID = 0x504c4f57 }; // "PLOW"

typedef struct {
    int version;
    const char *const *steps; // steps[n] takes a file from version n to n + 1
} Schema;

Schema schema_current(void);
int schema_stored_version(Store *store);
void schema_set_version(Store *store, int version);
// Dirties the file without changing it, so that the transaction's commit is written and synced.
void schema_touch(Store *store);

// store_open for any schema.
Store *store_open_as(const char *path, StoreAccess access, Schema schema, Error *error);
// A connection to a file of any version, with nothing checked.
Store *store_connect(const char *path, Error *error);
// Whether the file's first bytes are those of a plowlab database of any version.
bool store_recognises(const char *path);
