#include "assets/roads/trace/csv_headings.h"

#include <string.h>

#include "assets/roads/trace/trace.h"

typedef struct {
    const char *words;
    double scale;
} Unit;

static const Unit LENGTHS[] = {
    {"m meter meters metre metres masl", 1},
    {"ft feet foot", M_PER_FOOT},
    {"km kilometer kilometers kilometre kilometres", 1000},
    {"cm", 0.01},
    {"mm", 0.001},
    {"mi mile miles", 1609.344},
    {"yd yards", 0.9144},
    {0},
};

static const Unit ANGLES[] = {
    {"deg degs degree degrees dd", 1},
    {"rad radian radians", 180 / M_PI},
    {"semicircle semicircles", 180 / 2147483648.0}, // Garmin's FIT files
    {"7", 1e-7},                                    // Google's "latitudeE7"
    {0},
};

// Words that say where a coordinate comes from, and not that it is something else.
static const char QUALIFIERS[] =
    "gps gnss pos position location loc coord coords coordinate point track wgs 84 utm local world "
    "global map center centre decimal in enhanced msl amsl asl above mean sea level ortho "
    "orthometric ellipsoid ellipsoidal baro barometric";
// Data loggers also record lateral and longitudinal forces, and each fix's accuracy.
static const char OTHER_QUANTITIES[] =
    "acc accel acceleration accuracy g force vel velocity speed err error sd std sigma dev delta "
    "diff offset slip dist distance dir direction hem hemi hemisphere ref indicator";

static double take_unit(Heading *heading, const Unit *units) {
    for (; units->words; units++)
        if (heading_take(heading, units->words)) return units->scale;
    return 0;
}

double length_unit_m(const char *text) {
    Heading unit = heading_of(text);
    double scale = take_unit(&unit, LENGTHS);
    heading_take(&unit, QUALIFIERS);
    return heading_is_empty(&unit) && !strchr(text, '%') ? scale : NAN;
}

static bool take_angle(Heading *heading, HeadingMeaning *meaning) {
    Heading rest = *heading;
    bool is_latitude = heading_take(
        &rest, "lat latitude latitud latitudine gpslat gpslatitude breitengrad breite");
    bool is_longitude = heading_take(
        &rest, "lon lng long longitude longitud longitudine gpslon gpslong gpslongitude ngengrad");
    if (is_latitude == is_longitude) return false;
    meaning->coordinate = is_latitude ? COORDINATE_LATITUDE : COORDINATE_LONGITUDE;
    meaning->scale = take_unit(&rest, ANGLES);
    bool positive = heading_take(&rest, is_latitude ? "n north" : "e east");
    meaning->is_negated = heading_take(&rest, is_latitude ? "s south" : "w west") && !positive;
    heading_take(&rest, "x y ns ew e");
    *heading = rest;
    return true;
}

static bool take_length(Heading *heading, HeadingMeaning *meaning) {
    if (heading_take(heading, "z ele elev elevation alt altitude altitud height hgt hoehe gpsalt "
                              "gpsaltitude msl"))
        meaning->coordinate = COORDINATE_HEIGHT;
    else if (heading_take(heading, "x easting east"))
        meaning->coordinate = COORDINATE_X;
    else if (heading_take(heading, "y northing north"))
        meaning->coordinate = COORDINATE_Y;
    else
        return false;
    meaning->scale = take_unit(heading, LENGTHS);
    return true;
}

HeadingMeaning heading_meaning(const char *text) {
    Heading heading = heading_of(text);
    HeadingMeaning meaning = {0};
    // A lone letter may as well be a count or an accelerometer's axis, so it yields to a name.
    bool is_letter = heading_is(&heading, "z e n");
    if (heading_is(&heading, "e em")) heading = heading_of("easting");
    if (heading_is(&heading, "n nm")) heading = heading_of("northing");
    if (heading_has(&heading, OTHER_QUANTITIES) ||
        !(take_angle(&heading, &meaning) || take_length(&heading, &meaning)))
        return meaning;
    bool qualified = heading_take(&heading, QUALIFIERS) || is_letter;
    meaning.match = !heading_is_empty(&heading) ? MATCH_NEAR
                    : qualified                 ? MATCH_QUALIFIED
                                                : MATCH_PLAIN;
    return meaning;
}
