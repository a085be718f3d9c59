// This process and what surrounds it. Each char * is released with free(), and is NULL, like each
// const char *, when the system has none.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

// First of all, with main's arguments. It leaves them in UTF-8, and the streams ready for it.
void os_process_begin(int *count, char ***words);
// Started from the desktop, with no arguments. Nobody then sees what is printed, but only os_alert.
bool os_was_double_clicked(void);
void os_alert(const char *message); // returns once it has been read

const char *os_environment(const char *name);
char *os_program_path(void);
char *os_settings_folder(void); // the user's, in which each program keeps its own
#ifdef _WIN32                   // as help texts write it
#define OS_SETTINGS_FOLDER_NAME "%LOCALAPPDATA%"
#else
#define OS_SETTINGS_FOLDER_NAME "~/.config"
#endif
char *os_home_folder(void);
bool os_change_folder(const char *path); // the working one; sets errno when it fails
long os_process_id(void);
bool os_random_bytes(void *bytes, size_t size); // at most 256; sets errno when it fails
bool os_is_terminal(FILE *stream);

// From now on a write to a closed pipe, or past a limit on file size, fails and ends nothing.
void os_survive_failed_writes(void);
// Ends the process at once, from any thread or a signal's handler, with a message on stderr.
_Noreturn void os_exit_at_once(const char *message, int exit_code);

// Between the first and the last of these, Ctrl-C and the like wait, and then take effect.
void os_stops_hold(void);
bool os_stop_is_waiting(void);
void os_stops_release(void);
