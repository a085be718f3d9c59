// Who may use a file. This part of os/file.h is in privacy.c.
#pragma once

#include <windows.h>

// For a new file or folder of this user's alone. Release its lpSecurityDescriptor with LocalFree.
SECURITY_ATTRIBUTES privacy_for_owner(void);
