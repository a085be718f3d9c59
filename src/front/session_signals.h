// Signals are the whole process's, so a front end settles them before it runs a session.
#pragma once

// A closed pipe or a limit on file size then ends no session, and a lost display ends the process
// with a word on how to resume.
void session_signals_install(void);
