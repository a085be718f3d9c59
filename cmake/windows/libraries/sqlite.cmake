# SQLite's own makefile joins its sources into one, with the build machine's compiler and Tcl.
set(joined ${PROJECT_BINARY_DIR}/sqlite3)
file(MAKE_DIRECTORY ${joined})
execute_process(WORKING_DIRECTORY ${joined} OUTPUT_QUIET
  COMMAND make -f ${SOURCES}/sqlite3/Makefile.linux-gcc TOP=${SOURCES}/sqlite3 "BCC=gcc -w" sqlite3.c)
library(sqlite3 FILES ${joined}/sqlite3.c HEADERS ${joined}/sqlite3.h
  DEFINES SQLITE_THREADSAFE=1 SQLITE_ENABLE_MATH_FUNCTIONS SQLITE_OMIT_LOAD_EXTENSION)
