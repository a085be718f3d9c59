// Also run under ThreadSanitizer.
#include "box.h"
#include "os/clock.h"

static InputBinding button(int index) {
    return (InputBinding){.kind = BIND_BUTTON, .index = index};
}

static InputBinding axis(double threshold) {
    return (InputBinding){.kind = BIND_AXIS, .index = PEDAL, .threshold = threshold};
}

// What has happened since the last call: a binding's number, L for lost, B for back.
static const char *happened(Box *box) {
    size_t length = 0;
    // SDL may end a round of polling before it looks at the device again.
    for (int round = 0; round < 2; round++)
        for (InputEvent event; input_next(box->input, &event);) {
            if (event.kind == INPUT_RESPONSE) box->log[length++] = (char)('0' + event.binding);
            if (event.kind == INPUT_DEVICE_LOST) box->log[length++] = 'L';
            if (event.kind == INPUT_DEVICE_BACK) box->log[length++] = 'B';
            if (event.kind <= INPUT_MOVE) box->last[event.binding] = event;
        }
    box->log[length] = '\0';
    return box->log;
}

static const char *press(Box *box, int button, bool down) {
    SDL_JoystickSetVirtualButton(box->device, button, down);
    return happened(box);
}

static const char *move(Box *box, double position) {
    set_axis(box->device, PEDAL, position);
    return happened(box);
}

static void bind(Box *box, InputBinding first, InputBinding second) {
    Error error;
    box->input = input_create(box->window, &(InputDef){{first, second}, .count = 2}, &error);
    assert_ok(box->input, &error);
    assert_string_equal(happened(box), "");
}

static Box open_box(InputBinding first, InputBinding second, double opening) {
    Box box = box_open();
    set_axis(box.device, PEDAL, opening);
    bind(&box, first, second);
    return box;
}

TEST(a_button_responds_once_as_it_goes_down_and_others_never) {
    Box box = open_box(button(38), button(39), 0);
    assert_string_equal(press(&box, 39, true), "1");
    assert_string_equal(happened(&box), "");
    assert_string_equal(press(&box, 39, false), "");
    assert_string_equal(press(&box, 3, true), "");
    assert_string_equal(press(&box, 38, true), "0");
    box_close(&box);
}

TEST(a_pedal_responds_on_passing_its_threshold_from_either_resting_end) {
    for (int rest = -1; rest <= 1; rest += 2) {
        Box box = open_box(axis(0.2 * rest), button(39), rest);
        assert_string_equal(move(&box, 0.25 * rest), "");
        assert_string_equal(move(&box, 0.19 * rest), "0");
        assert_string_equal(move(&box, 0.21 * rest), ""); // a tremor
        assert_string_equal(move(&box, 0.1 * rest), "");
        assert_string_equal(move(&box, rest), "");
        assert_string_equal(move(&box, -rest), "0");
        box_close(&box);
    }
}

TEST(pedals_that_read_wrongly_until_their_first_report_respond_only_when_pressed) {
    for (int stale = -1; stale <= 0; stale++) {
        InputBinding other = axis(0.5);
        other.index = OTHER_PEDAL;
        Box box = box_open();
        set_axis(box.device, PEDAL, stale);
        set_axis(box.device, OTHER_PEDAL, stale);
        bind(&box, axis(0.5), other);
        set_axis(box.device, OTHER_PEDAL, 1);
        assert_string_equal(move(&box, 0.97), "");
        assert_string_equal(move(&box, 0.4), "0");
        assert_string_equal(move(&box, -1), "");
        assert_string_equal(move(&box, 1), "");
        assert_int_equal(box.last[0].kind, INPUT_RELEASE);
        assert_string_equal(move(&box, -1), "0");
        box_close(&box);
    }
}

TEST(a_switch_that_poses_as_an_axis_is_understood_after_one_press) {
    Box box = open_box(axis(0.5), button(39), 0);
    assert_string_equal(move(&box, 1), "");
    assert_string_equal(move(&box, 0), "");
    assert_string_equal(move(&box, 1), "0");
    box_close(&box);
}

TEST(a_learned_pedal_gives_its_level_over_its_own_travel_and_none_before_it_reports) {
    InputBinding pedal = axis(0.5);
    pedal.rest = 0.9;
    pedal.full = -0.7;
    Box box = open_box(pedal, button(39), 0);
    assert_near(box.last[0].level, 0, 0);
    assert_string_equal(move(&box, 0.7), "");
    assert_int_equal(box.last[0].kind, INPUT_MOVE);
    assert_near(box.last[0].level, 0.125, 0.02);
    assert_string_equal(move(&box, 0.1), "0");
    assert_near(box.last[0].level, 0.5, 0.02);
    move(&box, -1);
    assert_near(box.last[0].level, 1, 0);
    unplug(box.device);
    assert_string_equal(happened(&box), "L");
    assert_near(box.last[0].level, 0, 0);
    box.device = plug_in("Box");
    box_close(&box);
}

TEST(controls_may_lie_on_several_devices_and_all_must_be_back_to_go_on) {
    Box box = box_open();
    SDL_Joystick *twin = plug_in("Box"), *pedals = plug_in("Pedals");
    InputBinding on_twin = button(1), on_pedals = button(1);
    on_twin.device = (DeviceId){"Box", 1};
    on_pedals.device = (DeviceId){"Pedals", 0};
    bind(&box, on_twin, on_pedals);
    assert_string_equal(input_device_name(box.input, 1), "Pedals");
    assert_string_equal(press(&box, 1, true), "");
    SDL_JoystickSetVirtualButton(pedals, 1, true);
    assert_string_equal(happened(&box), "1");
    unplug(pedals);
    unplug(twin);
    assert_string_equal(happened(&box), "LL");
    twin = plug_in("Box");
    assert_string_equal(happened(&box), "");
    pedals = plug_in("Pedals");
    assert_string_equal(happened(&box), "B");
    SDL_JoystickSetVirtualButton(twin, 1, true);
    assert_string_equal(happened(&box), "0");
    unplug(twin);
    unplug(pedals);
    Error error;
    assert_null(input_create(box.window, &(InputDef){{on_pedals}, .count = 1}, &error));
    assert_contains(error.message, "\"Pedals\", which is not plugged in");
    box_close(&box);
}

TEST(of_two_devices_that_fit_both_the_one_taken_and_the_other_are_named) {
    Box box = box_open();
    SDL_Joystick *pedals = plug_in("Pedals");
    bind(&box, button(38), button(39));
    assert_string_equal(input_device_name(box.input, 0), "Box");
    assert_string_equal(input_device_passed_over(box.input), "Pedals");
    unplug(pedals);
    box_close(&box);
}

TEST(the_two_ends_of_a_wheel_give_the_two_responses) {
    Box box = open_box(axis(-0.5), axis(0.5), 0);
    assert_string_equal(move(&box, 0.6), "1");
    assert_string_equal(move(&box, -0.6), "0");
    box_close(&box);
}

TEST(unplugging_is_reported_and_is_no_response_and_the_device_works_once_back) {
    Box box = open_box(axis(-0.5), button(39), -1);
    assert_string_equal(move(&box, -0.8), "");
    unplug(box.device);
    assert_string_equal(happened(&box), "L");
    box.device = plug_in("Box");
    SDL_JoystickSetVirtualAxis(box.device, PEDAL, -32767);
    assert_string_equal(happened(&box), "B");
    assert_string_equal(press(&box, 39, true), "1");
    box_close(&box);
}

TEST(a_button_that_no_device_has_is_refused) {
    Box box = open_box(button(38), button(39), 0);
    Error error;
    assert_null(
        input_create(box.window, &(InputDef){{button(0), button(200)}, .count = 2}, &error));
    assert_contains(error.message, "Plug it in");
    box_close(&box);
}

// Stands for a frame that takes for ever: it goes on only once the press has been seen elsewhere.
static void press_in_the_middle_of_a_frame(void *context) {
    Box *box = context;
    SDL_JoystickSetVirtualButton(box->device, 39, true);
    double give_up_s = clock_now_s() + 60;
    while (!SDL_JoystickGetButton(box->device, 39) && clock_now_s() < give_up_s) SDL_Delay(1);
    box->log[0] = SDL_JoystickGetButton(box->device, 39) ? 'y' : 'n';
}

TEST(the_device_is_polled_while_the_drawing_is_busy) {
    Box box = open_box(button(38), button(39), 0);
    input_attend(box.input, press_in_the_middle_of_a_frame, &box);
    double frame_over_s = clock_now_s();
    assert_int_equal(box.log[0], 'y');
    InputEvent event;
    do assert_true(input_next(box.input, &event));
    while (event.kind != INPUT_RESPONSE);
    assert_true(event.time_s < frame_over_s);
    box_close(&box);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_button_responds_once_as_it_goes_down_and_others_never),
        cmocka_unit_test(a_pedal_responds_on_passing_its_threshold_from_either_resting_end),
        cmocka_unit_test(
            pedals_that_read_wrongly_until_their_first_report_respond_only_when_pressed),
        cmocka_unit_test(a_switch_that_poses_as_an_axis_is_understood_after_one_press),
        cmocka_unit_test(
            a_learned_pedal_gives_its_level_over_its_own_travel_and_none_before_it_reports),
        cmocka_unit_test(controls_may_lie_on_several_devices_and_all_must_be_back_to_go_on),
        cmocka_unit_test(of_two_devices_that_fit_both_the_one_taken_and_the_other_are_named),
        cmocka_unit_test(the_two_ends_of_a_wheel_give_the_two_responses),
        cmocka_unit_test(unplugging_is_reported_and_is_no_response_and_the_device_works_once_back),
        cmocka_unit_test(a_button_that_no_device_has_is_refused),
        cmocka_unit_test(the_device_is_polled_while_the_drawing_is_busy),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
