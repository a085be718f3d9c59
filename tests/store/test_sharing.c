// Two users of one group, whose own groups differ, share a database in a plain folder.
#include <grp.h>
#include <signal.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "disk.h"
#include "lab.h"

enum { LAB_GROUP = 64000, FIRST_USER, SECOND_USER };

static void share(const Lab *lab) {
    assert_int_equal(chown(lab->scratch.folder, 0, LAB_GROUP), 0);
    assert_int_equal(chown(lab->database, FIRST_USER, LAB_GROUP), 0);
    chmod(lab->scratch.folder, 0770);
}

static int die_on_writing_the_database(__attribute__((unused)) void *context,
                                       DiskOperation operation, bool of_journal) {
    if (operation == DISK_SYNC && !of_journal) raise(SIGKILL);
    return SQLITE_OK;
}

typedef enum { LEAVE, CRASH_BETWEEN_TRIALS, CRASH_IN_A_COMMIT } Ending;

// Saves one trial, and returns the status of the process that did.
static int visit_as(const Lab *lab, uid_t user, Ending ending) {
    pid_t child = fork();
    if (!child) {
        Visit visit;
        Error error = {0};
        SessionDef def = lab_session_def(lab, "007");
        umask(077);
        bool ok = setgroups(1, &(gid_t){LAB_GROUP}) == 0 && setgid(user) == 0 &&
                  setuid(user) == 0 && visit_begin(&visit, lab, &def, &error) &&
                  visit_show_trial(&visit);
        if (ending == CRASH_IN_A_COMMIT) disk_watch(die_on_writing_the_database, NULL);
        ok = ok && visit_save_trial(&visit, &error) == SAVE_DONE;
        if (ok && ending == CRASH_BETWEEN_TRIALS) raise(SIGKILL);
        if (ok) visit_end(&visit);
        print_error("%s", error.message);
        _exit(!ok);
    }
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    return status;
}

static Lab *shared_lab(mode_t mode) {
    if (geteuid() != 0) {
        print_message("skipped, because only root can act as two users\n");
        skip();
    }
    disk_watch(NULL, NULL);
    Lab *lab = lab_create_with_trials(4);
    lab_play(lab, "007", 1);
    share(lab);
    chmod(lab->database, mode);
    return lab;
}

TEST(a_crash_in_a_commit_does_not_keep_the_other_user_out) {
    Lab *lab = shared_lab(0660);
    assert_int_equal(visit_as(lab, FIRST_USER, CRASH_IN_A_COMMIT), SIGKILL);
    assert_int_equal(access(scratch_path(&lab->scratch, "lab.db-journal"), F_OK), 0);
    assert_int_equal(visit_as(lab, SECOND_USER, LEAVE), 0);
    assert_string_equal(lab_query(lab, lab->database, "SELECT trial, sitting FROM trials"),
                        "1|1\n2|3\n");
    lab_destroy(lab);
}

TEST(a_database_can_be_shared_after_the_crash) {
    Lab *lab = shared_lab(0600);
    assert_int_equal(visit_as(lab, FIRST_USER, CRASH_BETWEEN_TRIALS), SIGKILL);
    chmod(lab->database, 0660);
    assert_int_equal(visit_as(lab, SECOND_USER, LEAVE), 0);
    assert_int_equal(lab_count(lab, lab->database, "trials"), 3);
    lab_destroy(lab);
}

TEST(a_running_session_still_keeps_the_other_user_out) {
    Lab *lab = shared_lab(0660);
    Visit running = lab_visit(lab, "007");
    assert_int_not_equal(visit_as(lab, SECOND_USER, LEAVE), 0);
    visit_end(&running);
    assert_int_equal(visit_as(lab, SECOND_USER, LEAVE), 0);
    lab_destroy(lab);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_crash_in_a_commit_does_not_keep_the_other_user_out),
        cmocka_unit_test(a_database_can_be_shared_after_the_crash),
        cmocka_unit_test(a_running_session_still_keeps_the_other_user_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
