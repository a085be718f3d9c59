#include "world/motion/car.h"

#include <assert.h>

#include "base/maths.h"

// Round figures for a mid-size saloon.
static const double MASS_KG = 1500, POWER_W = 90e3, DRAG_AREA_M2 = 0.65, ROLLING_RESISTANCE = 0.012;
static const double WHEELBASE_M = 2.7, STEERING_RATIO = 15, TIGHTEST_TURN_M = 5.5;
static const double DRIVEN_SHARE = 0.55;         // of its weight, on the front wheels
static const double UNDERSTEER_RAD_MPS2 = 0.003; // 1.7 degrees of extra lock for each g
static const double ENGINE_BRAKING_MPS2 = 0.3;   // in top gear, with the throttle shut
static const double AIR_KG_M3 = 1.29;            // at 0 degrees Celsius
// By feel: a tap of a key corrects a drift, and holding it takes any bend of a highway.
static const double KEY_TURN_MPS2 = 2.5;
// The tyres and the body take about this long to settle into a turn.
static const double TURN_LAG_S = 0.15;

static double grip_mps2(const CarSetting *setting) {
    return setting->friction * GRAVITY_MPS2 / sqrt(1 + setting->grade * setting->grade);
}

// What the tyres pass on, forward. The brake overrides the throttle.
static double traction_mps2(double speed_mps, const CarControls *controls,
                            const CarSetting *setting) {
    double engine =
        fmin(POWER_W / (MASS_KG * fmax(speed_mps, 1)), DRIVEN_SHARE * grip_mps2(setting));
    return lerp(lerp(-ENGINE_BRAKING_MPS2, engine, controls->throttle), -grip_mps2(setting),
                controls->brake);
}

// Drag gives way to the brake, so that full braking on the level is exactly friction times g.
double car_acceleration_mps2(double speed_mps, const CarControls *controls,
                             const CarSetting *setting) {
    if (controls->holds_speed) return 0;
    double drag = ROLLING_RESISTANCE * GRAVITY_MPS2 +
                  AIR_KG_M3 * DRAG_AREA_M2 * speed_mps * speed_mps / (2 * MASS_KG);
    double slope = GRAVITY_MPS2 * setting->grade / sqrt(1 + setting->grade * setting->grade);
    return traction_mps2(speed_mps, controls, setting) - drag * (1 - controls->brake) - slope;
}

// The bicycle model's steady turn: the wheels' angle is (wheelbase + understeer v^2) / radius.
double car_steady_curvature_per_m(double speed_mps, const CarControls *controls,
                                  const CarSetting *setting) {
    double squared = speed_mps * speed_mps;
    double full_per_m = controls->steers_by_key ? KEY_TURN_MPS2 / fmax(squared, 1)
                                                : radians(setting->wheel_deg) / STEERING_RATIO /
                                                      (WHEELBASE_M + UNDERSTEER_RAD_MPS2 * squared);
    return clamp(controls->steer * full_per_m, -1 / TIGHTEST_TURN_M, 1 / TIGHTEST_TURN_M);
}

// The friction circle: what the pedals use of the grip is not there for turning.
static double held_curvature_per_m(const Car *car, const CarControls *controls,
                                   const CarSetting *setting) {
    double grip = grip_mps2(setting);
    double used = controls->holds_speed ? 0 : traction_mps2(car->speed_mps, controls, setting);
    double most =
        sqrt(fmax(grip * grip - used * used, 0)) / fmax(car->speed_mps * car->speed_mps, 1e-6);
    return clamp(car->curvature_per_m, -most, most);
}

static void turn(Car *car, const CarControls *controls, const CarSetting *setting, double step_s,
                 double path_m) {
    double wanted = car_steady_curvature_per_m(car->speed_mps, controls, setting);
    car->curvature_per_m = lerp(wanted, car->curvature_per_m, exp(-step_s / TURN_LAG_S));
    // On the inside of a bend, the lane's middle passes faster than the car moves.
    double along_m =
        path_m * cos(car->heading_rad) / fmax(1 - car->offset_m * setting->curvature_per_m, 0.1);
    double turned_rad =
        held_curvature_per_m(car, controls, setting) * path_m - setting->curvature_per_m * along_m;
    car->travel_m += along_m;
    car->offset_m += path_m * sin(car->heading_rad + turned_rad / 2);
    car->heading_rad += turned_rad;
}

void car_step(Car *car, const CarControls *controls, const CarSetting *setting, double step_s) {
    assert(step_s >= 0 && car->speed_mps >= 0);
    double before_mps = car->speed_mps;
    double acceleration = car_acceleration_mps2(before_mps, controls, setting);
    // It never rolls backward.
    double moving_s = acceleration < 0 ? fmin(step_s, before_mps / -acceleration) : step_s;
    car->speed_mps = clamp(before_mps + acceleration * step_s, 0, CAR_TOP_SPEED_MPS);
    double path_m = (before_mps + car->speed_mps) / 2 * moving_s;
    if (setting->steers)
        turn(car, controls, setting, step_s, path_m);
    else
        car->travel_m += path_m;
}
