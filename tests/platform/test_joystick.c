#include <SDL.h>

#include "os/clock.h"
#include "platform/input.h"
#include "support/check.h"

enum { AXES = 7, BUTTONS = 40, PEDAL = 6 }; // more than a real device that is plugged in has

typedef struct {
    Window *window;
    SDL_Joystick *device;
    Input *input;
    char log[64];
} Box;

static void plug_in(Box *box) {
    box->device =
        SDL_JoystickOpen(SDL_JoystickAttachVirtual(SDL_JOYSTICK_TYPE_UNKNOWN, AXES, BUTTONS, 0));
    assert_non_null(box->device);
}

static void unplug(Box *box) {
    SDL_JoystickClose(box->device);
    assert_int_equal(SDL_JoystickDetachVirtual(SDL_NumJoysticks() - 1), 0);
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
        }
    box->log[length] = '\0';
    return box->log;
}

static const char *press(Box *box, int button, bool down) {
    SDL_JoystickSetVirtualButton(box->device, button, down);
    return happened(box);
}

static const char *move(Box *box, double position) {
    SDL_JoystickSetVirtualAxis(box->device, PEDAL, (Sint16)(position * 32767));
    return happened(box);
}

static Box open_box(InputBinding first, InputBinding second, double rest) {
    Error error;
    Box box = {.window = window_create(&(WindowDef){.kind = WINDOW_OFFSCREEN}, &error)};
    assert_ok(box.window, &error);
    assert_int_equal(SDL_InitSubSystem(SDL_INIT_JOYSTICK), 0);
    plug_in(&box);
    SDL_JoystickSetVirtualAxis(box.device, PEDAL, (Sint16)(rest * 32767));
    box.input = input_create(box.window, &(InputDef){.bindings = {first, second}}, &error);
    assert_ok(box.input, &error);
    assert_string_equal(happened(&box), "");
    return box;
}

static void close_box(Box *box) {
    input_destroy(box->input);
    unplug(box);
    SDL_QuitSubSystem(SDL_INIT_JOYSTICK);
    window_destroy(box->window);
}

static InputBinding button(int index) {
    return (InputBinding){.kind = BIND_BUTTON, .index = index};
}

static InputBinding axis(double threshold) {
    return (InputBinding){.kind = BIND_AXIS, .index = PEDAL, .threshold = threshold};
}

TEST(a_button_responds_once_as_it_goes_down_and_others_never) {
    Box box = open_box(button(38), button(39), 0);
    assert_string_equal(press(&box, 39, true), "1");
    assert_string_equal(happened(&box), "");
    assert_string_equal(press(&box, 39, false), "");
    assert_string_equal(press(&box, 3, true), "");
    assert_string_equal(press(&box, 38, true), "0");
    close_box(&box);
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
        close_box(&box);
    }
}

TEST(the_two_ends_of_a_wheel_give_the_two_responses) {
    Box box = open_box(axis(-0.5), axis(0.5), 0);
    assert_string_equal(move(&box, 0.6), "1");
    assert_string_equal(move(&box, -0.6), "0");
    close_box(&box);
}

TEST(unplugging_is_reported_and_is_no_response_and_the_device_works_once_back) {
    Box box = open_box(axis(-0.5), button(39), -1);
    assert_string_equal(move(&box, -0.8), "");
    unplug(&box);
    assert_string_equal(happened(&box), "L");
    plug_in(&box);
    SDL_JoystickSetVirtualAxis(box.device, PEDAL, -32767);
    assert_string_equal(happened(&box), "B");
    assert_string_equal(press(&box, 39, true), "1");
    close_box(&box);
}

TEST(a_button_that_no_device_has_is_refused) {
    Box box = open_box(button(38), button(39), 0);
    Error error;
    assert_null(
        input_create(box.window, &(InputDef){.bindings = {button(0), button(200)}}, &error));
    assert_contains(error.message, "Plug it in");
    close_box(&box);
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
    close_box(&box);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_button_responds_once_as_it_goes_down_and_others_never),
        cmocka_unit_test(a_pedal_responds_on_passing_its_threshold_from_either_resting_end),
        cmocka_unit_test(the_two_ends_of_a_wheel_give_the_two_responses),
        cmocka_unit_test(unplugging_is_reported_and_is_no_response_and_the_device_works_once_back),
        cmocka_unit_test(a_button_that_no_device_has_is_refused),
        cmocka_unit_test(the_device_is_polled_while_the_drawing_is_busy),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
