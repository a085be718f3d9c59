#include "os/windows/privacy.h"

#include <aclapi.h>
#include <sddl.h>
#include <stdio.h>
#include <stdlib.h>

#include "os/file.h"
#include "os/windows/system.h"

static char *user_id(void) {
    struct {
        TOKEN_USER user;
        BYTE room[SECURITY_MAX_SID_SIZE];
    } found;
    HANDLE token = NULL;
    DWORD size = 0;
    char *id = NULL;
    if (!OpenProcessToken(GetCurrentProcess(), TOKEN_QUERY, &token)) return NULL;
    if (GetTokenInformation(token, TokenUser, &found, sizeof found, &size))
        ConvertSidToStringSidA(found.user.User.Sid, &id);
    CloseHandle(token);
    return id;
}

// All access, handed down within a folder, for the user and for the system, which makes backups.
SECURITY_ATTRIBUTES privacy_for_owner(void) {
    SECURITY_ATTRIBUTES attributes = {.nLength = sizeof attributes};
    char *user = user_id(), rules[256];
    snprintf(rules, sizeof rules, "D:P(A;OICI;FA;;;%s)(A;OICI;FA;;;SY)", user ? user : "OW");
    ConvertStringSecurityDescriptorToSecurityDescriptorA(rules, SDDL_REVISION_1,
                                                         &attributes.lpSecurityDescriptor, NULL);
    LocalFree(user);
    return attributes;
}

// NULL where anyone may do anything, as on a memory stick.
static ACL *list_in(PSECURITY_DESCRIPTOR descriptor) {
    BOOL present = FALSE, by_default = FALSE;
    ACL *list = NULL;
    if (descriptor) GetSecurityDescriptorDacl(descriptor, &present, &list, &by_default);
    return present ? list : NULL;
}

static PSECURITY_DESCRIPTOR read_descriptor(const char *path) {
    PSECURITY_DESCRIPTOR descriptor = NULL;
    wchar_t *name = system_path(path);
    GetNamedSecurityInfoW(name, SE_FILE_OBJECT, DACL_SECURITY_INFORMATION, NULL, NULL, NULL, NULL,
                          &descriptor);
    free(name);
    return descriptor;
}

static void give_and_release(const char *path, PSECURITY_DESCRIPTOR descriptor) {
    wchar_t *name = system_path(path);
    // Protected, so that nothing is inherited from its folder.
    if (list_in(descriptor) &&
        SetSecurityDescriptorControl(descriptor, SE_DACL_PROTECTED, SE_DACL_PROTECTED))
        SetFileSecurityW(name, DACL_SECURITY_INFORMATION, descriptor);
    free(name);
    LocalFree(descriptor);
}

void os_make_private(const char *path) {
    give_and_release(path, privacy_for_owner().lpSecurityDescriptor);
}

void os_share_like(const char *path, const char *model) {
    give_and_release(path, read_descriptor(model));
}

static bool admits_everyone(ACCESS_ALLOWED_ACE *rule) {
    PSID who = &rule->SidStart;
    return rule->Header.AceType == ACCESS_ALLOWED_ACE_TYPE &&
           (IsWellKnownSid(who, WinWorldSid) || IsWellKnownSid(who, WinAuthenticatedUserSid) ||
            IsWellKnownSid(who, WinBuiltinUsersSid) || IsWellKnownSid(who, WinInteractiveSid));
}

bool os_is_open_to_all(const char *path) {
    PSECURITY_DESCRIPTOR descriptor = read_descriptor(path);
    ACL *list = list_in(descriptor);
    bool open = descriptor && !list;
    void *rule = NULL;
    for (DWORD i = 0; list && !open && GetAce(list, i, &rule); i++) open = admits_everyone(rule);
    LocalFree(descriptor);
    return open;
}
