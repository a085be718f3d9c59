// Private to the store. SQLite gives its journal the database's mode, but the group of whoever
// writes. One left by a crash would then keep the database's other users out.
#pragma once

// The name of an SQLite file system that gives each journal to the database's group.
const char *journal_sharing_file_system(void);
