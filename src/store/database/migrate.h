// Private to the store: what is done with a file of an older format.
#pragma once

#include "store/database/schema.h"

// Makes the tables of an empty file, or backs an older file up and then migrates it.
bool migrate_file(Store *store, Schema schema, Error *error);
// Leaves the file as it is, and lets this connection read it as if it had been migrated.
bool migrate_in_view(Store *store, Schema schema, Error *error);
// Whether `path` is named as a backup that migrating this store's file made.
bool migrate_made_backup(const Store *store, const char *path);
