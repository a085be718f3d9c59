// A pseudo-terminal stands in for the trigger box.
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "markers/markers.h"
#include "os/clock.h"
#include "support/check.h"
#include "support/scratch.h"

enum { PATIENCE_MS = 60000 };

static int plug_in(const char *link) {
    int box = posix_openpt(O_RDWR | O_NOCTTY);
    assert_true(box >= 0 && grantpt(box) == 0 && unlockpt(box) == 0);
    assert_int_equal(symlink(ptsname(box), link), 0);
    return box;
}

static void unplug(int box, const char *link) {
    assert_int_equal(unlink(link), 0);
    close(box);
}

static Markers *open_one(const char *destination, Error *error) {
    return markers_open(&(MarkersDef){.to = {{destination}}}, error);
}

static int next_byte(int box) {
    uint8_t byte = 0xFF;
    assert_int_equal(poll(&(struct pollfd){.fd = box, .events = POLLIN}, 1, PATIENCE_MS), 1);
    assert_int_equal(read(box, &byte, 1), 1);
    return byte;
}

static void await_loss(Markers *markers, bool lost) {
    for (int ms = 0; (markers_lost(markers) != NULL) != lost; ms++) {
        assert_true(ms < PATIENCE_MS);
        clock_sleep_until(clock_now_s() + 0.001);
    }
}

TEST(markers_that_come_together_each_get_their_own_byte_and_zero_in_order) {
    int box = plug_in("box");
    Error error;
    Markers *markers = open_one("serial:box@9600", &error);
    assert_ok(markers, &error);
    for (MarkerCode code = MARKER_TRIAL_START; code <= MARKER_TRIAL_END; code++)
        markers_send(markers, MARKER_TO_ALL, (Marker){.code = code});
    markers_send(markers, MARKER_TO_STREAMS, (Marker){.code = MARKER_RESPONSE});
    markers_send(markers, MARKER_TO_PORTS, (Marker){.code = MARKER_TRIAL_START});
    static const uint8_t expected[] = {1, 0, 2, 0, 3, 0, 4, 0, 1, 0};
    for (size_t i = 0; i < sizeof expected; i++) assert_int_equal(next_byte(box), expected[i]);
    markers_close(markers);
    unplug(box, "box");
}

TEST(the_zero_comes_no_sooner_than_ten_milliseconds_and_closing_waits_for_it) {
    int box = plug_in("box");
    Error error;
    Markers *markers = open_one("serial:box", &error);
    double sent_s = clock_now_s();
    markers_send(markers, MARKER_TO_ALL, (Marker){.code = MARKER_ONSET});
    markers_close(markers);
    assert_true(clock_now_s() - sent_s >= 0.010);
    assert_int_equal(next_byte(box), 2);
    assert_int_equal(next_byte(box), 0);
    unplug(box, "box");
}

TEST(a_box_that_is_unplugged_is_missed_though_nothing_is_sent_and_works_once_back) {
    int box = plug_in("box");
    Error error;
    Markers *markers = open_one("serial:box", &error);
    assert_null(markers_lost(markers));
    unplug(box, "box");
    await_loss(markers, true);
    assert_string_equal(markers_lost(markers), "serial:box");
    box = plug_in("box");
    await_loss(markers, false);
    markers_send(markers, MARKER_TO_ALL, (Marker){.code = MARKER_TRIAL_END});
    assert_int_equal(next_byte(box), 4);
    markers_close(markers);
    unplug(box, "box");
}

TEST(what_is_no_working_port_is_refused_with_the_cause) {
    int box = plug_in("box");
    fclose(fopen("notes.txt", "w"));
    static const char *const cases[][2] = {
        {"serial:absent", "Plug the trigger box in"},
        {"serial:notes.txt", "not a serial port"},
        {"serial:box@12", "that speed"},
        {"serial:box@fast", "that speed"},
        {"serial:", "not a destination"},
        {"parallel", "not a destination"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        Error error;
        assert_null(open_one(cases[i][0], &error));
        assert_contains(error.message, cases[i][1]);
    }
    unplug(box, "box");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(markers_that_come_together_each_get_their_own_byte_and_zero_in_order),
        cmocka_unit_test(the_zero_comes_no_sooner_than_ten_milliseconds_and_closing_waits_for_it),
        cmocka_unit_test(
            a_box_that_is_unplugged_is_missed_though_nothing_is_sent_and_works_once_back),
        cmocka_unit_test(what_is_no_working_port_is_refused_with_the_cause),
    };
    Scratch scratch = scratch_create();
    int failed = chdir(scratch.folder) != 0 || cmocka_run_group_tests(tests, NULL, NULL);
    scratch_destroy(&scratch);
    return failed;
}
