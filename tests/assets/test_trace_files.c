// The files that roads come in from loggers, planners, maps and spreadsheets.
#include "support/check.h"

#include "base/buffer.h"
#include "base/maths.h"
#include "base/memory.h"
#include "support/road_fixture.h"
#include "support/scratch.h"

#define ROAD_FILE(name) SAMPLE_FILE("roads/" name)
// Metres in a hundredth of a degree at 45 degrees north, on WGS 84.
#define NORTH_M 1111.318
#define EAST_M 788.468

static Vec3 end_of(const Road *road) {
    return road_point_at(road, road_length_m(road)).at;
}

// A quarter circle of 800 m that turns left from north, and rises 20 m above its ends.
static void assert_reference(const char *path, double middle_z_m, const char *note) {
    Road *road = road_named(path, "");
    assert_near(road_length_m(road), 400 * M_PI, 1);
    assert_near(end_of(road).x, -800, 1);
    assert_near(end_of(road).y, 800, 1);
    assert_near(road_point_at(road, 200 * M_PI).at.z, middle_z_m, 0.2);
    assert_contains(road_note(road), note);
    road_destroy(road);
}

TEST(every_sample_of_the_reference_road_gives_it) {
    static const char *const WITH_HEIGHTS[] = {
        ROAD_FILE("reference-road.csv"),    ROAD_FILE("heading-alt-m.csv"),
        ROAD_FILE("heading-degrees.csv"),   ROAD_FILE("heading-meters.csv"),
        ROAD_FILE("heights-with-unit.csv"), ROAD_FILE("one-empty-height.csv"),
        ROAD_FILE("hemisphere-columns.csv")};
    static const char *const FLAT[] = {ROAD_FILE("prefixed-headings.csv"),
                                       ROAD_FILE("qgis-xy-and-latlon.csv"),
                                       ROAD_FILE("google-earth-path.kml"),
                                       ROAD_FILE("line.geojson"), ROAD_FILE("garmin-route.gpx")};
    for (size_t i = 0; i < COUNT_OF(WITH_HEIGHTS); i++) assert_reference(WITH_HEIGHTS[i], 220, "");
    for (size_t i = 0; i < COUNT_OF(FLAT); i++) assert_reference(FLAT[i], 0, "it is flat");
    assert_reference(ROAD_FILE("no-data-heights.gpx"), 0,
                     "9999 m on line 28 are taken for missing");
    assert_reference(ROAD_FILE("two-segments-far-apart.gpx"), 220, "The points jump 1");
}

#define KML(body) "<kml xmlns:gx='g'><Document><Folder>" body "</Folder></Document></kml>"
#define PATH(points)                                                                               \
    "<Placemark><LineString><coordinates>" points "</coordinates></LineString></Placemark>"
#define LINE(points) "{\"type\": \"LineString\", \"coordinates\": " points "}"
#define FEATURE(geometry)                                                                          \
    "{\"type\": \"Feature\", \"properties\": null, \"geometry\": " geometry "}"

// Each goes a hundredth of a degree south and west from 45 S, 93 W, at a height of 30.48 m.
TEST(hemispheres_units_and_formats_are_read_in_each_way_of_writing_them) {
    static const char *const FILES[][2] = {
        {"a.csv", "LATITUDE N/S,LONGITUDE E/W,HEIGHT\n45.0S,093.0W,30.48\n45.01S,093.01W,30.48\n"},
        {"a.csv", "lat;lon;alt\nS 45,0;W 93,0;100 ft\nS 45,01;W 93,01;100ft\n"},
        {"a.csv",
         "Lat,Long,Elevation (feet)\n45°00'00\"S,93°0'0\"W,100\n45°00'36\"S,93°0.6'W,100\n"},
        {"a.csv", "lat,lon,h,NS,EW,z_ft\n45,93,1,South,West,100\n45.01,93.01,1,South,West,100\n"},
        {"a.csv", "lat,ns,lon,ew,alt\n4500.0,S,09300.0,W,30.48\n4500.6,S,09300.6,W,30.48\n"},
        {"a.csv", "lat,ns,lon,ew,alt\n-45,S,-93,W,30.48\n-45.01,S,-93.01,W,30.48\n"},
        {"a.csv", "Latitude (°S),Longitude (°W),Altitude\n45,93,30.48\n45.01,93.01,30.48\n"},
        {"a.csv", "latitudeE7,longitudeE7,altitude\n-450000000,-930000000,30.48\n"
                  "-450100000,-930100000,-9999\n"},
        {"a.csv",
         "Log,Latitude, longitude and height\nLat Acc,GPS Lat,GPS Long,GPSAlt,Alt accuracy\n"
         "g,deg,deg,ft,m\n0.1,,,,\n0.1,-45,-93,100,5\n0.2,-45.01,-93.01,NaN,5\n"},
        {"a.csv",
         "x,y,z,lat,lon,ele\n0.1,0.2,9.8,-45,-93,30.48\n0.3,0.1,9.7,-45.01,-93.01,30.48\n"},
        {"a.csv", "X (km),Y (km),Z (ft)\n0,0,100\n-0.78847,-1.11132,100\n"},
        {"a.kml", KML(PATH("7,7 7,7.001") PATH("\n-93, -45, 30.48\n\t-93.01,-45.01,30.48 "))},
        {"a.kml", KML("<Placemark><gx:Track><when/><gx:coord>-93 -45 30.48</gx:coord>"
                      "<gx:coord>-93.01 -45.01 30.48</gx:coord></gx:Track></Placemark>")},
        {"a.geojson", "{\"properties\": {\"name\": 1, \"NAME\": 2}, \"crs\": {\"properties\": "
                      "{\"name\": \"urn:ogc:def:crs:EPSG::32715\"}}, \"geometry\": " LINE(
                          "[[0,0,30.48],[-788.47,-1111.32]]") "}"},
        {"a.csv", "lat,lon,alt\nS45 00.0,W093 00.0,\nS45 00.6,W093 00.6,30.48\n"},
        {"a.json", LINE("[[-93,-45,30.48,1700000000],[-93.01,-45.01,null]]")},
        {"a.geojson",
         "{\"type\": \"FeatureCollection\", \"features\": [" FEATURE("null") "," FEATURE(
             "{\"type\": \"MultiLineString\", \"coordinates\": [[[-93,-45,30.48], "
             "[-93.005,-45.005]], [[-93.005,-45.005], [-93.01,-45.01]]]}") "]}"},
    };
    for (size_t i = 0; i < COUNT_OF(FILES); i++) {
        Road *road = road_from_text(FILES[i][0], FILES[i][1]);
        assert_near(end_of(road).x, -EAST_M, 0.5);
        assert_near(end_of(road).y, -NORTH_M, 0.5);
        assert_near(end_of(road).z, 30.48, 1e-6);
        road_destroy(road);
    }
}

TEST(metres_that_agree_with_the_degrees_beside_them_are_kept) {
    Road *road =
        road_from_text("a.csv", "x,y,lat,lon\n500000,4982950,45,-93\n500000,4984061,45.01,-93\n");
    assert_near(end_of(road).y, 4984061, 0.01);
    road_destroy(road);
    // The web's Mercator stretches by 1 / cos(latitude).
    road = road_from_text("a.csv", "x,y,lat,lon\n0,5621521,45,0\n0,5623096,45.01,0\n");
    assert_near(road_length_m(road), NORTH_M, 0.5);
    road_destroy(road);
}

static void assert_length(const char *csv, double length_m, const char *note) {
    Road *road = road_from_text("a.csv", csv);
    assert_near(road_length_m(road), length_m, 1);
    assert_contains(road_note(road), note);
    road_destroy(road);
}

#define POSTS "x,y\n0,0\n100,0\n200,0\n300,0\n400,0\n500,0\n"

TEST(a_row_of_totals_is_no_part_of_the_road) {
    Road *road = road_named(ROAD_FILE("total-row.csv"), "");
    assert_near(road_length_m(road), 1006.6, 0.5); // the parabola y = x^2 / 10000
    assert_contains(road_note(road), "totals from line 13");
    road_destroy(road);
    assert_length(POSTS "Sum,0\nMean,0\n", 500, "totals from line 8");
    assert_length(POSTS "1500,0\n", 500, "Line 8 is a total");
    assert_length(POSTS "250,0\n", 500, "Line 8 is a total");
}

TEST(a_jump_is_cut_or_else_owned_up_to) {
    assert_length(POSTS "500,9000\n600,9000\n700,9000\n", 500, "jump 9000 m at line 8");
    assert_length("x,y\n0,9000\n0,0\n100,0\n200,0\n300,0\n", 300, "lines 3 to 6");
    assert_length(POSTS "2000,0\n2100,0\n", 2100, "A jump of 1500 m at line 8, 500 m from");
    Scratch scratch = scratch_create();
    scratch_write(&scratch, "a.csv", POSTS "500,9000\n600,9000\n700,9000\n");
    Road *road = road_named(
        scratch_write(&scratch, "a.json", "{\"points\": \"a.csv\", \"join_jumps\": true}"), "");
    assert_near(road_length_m(road), 9700, 100);
    road_destroy(road);
    scratch_destroy(&scratch);
}

TEST(what_is_not_understood_is_named) {
    assert_length("x,y,z (fathoms)\n0,0,1\n90,0,2\n", 90, "\"z (fathoms)\" is not understood");
    assert_road_refused("a.csv", "t;phi;lambda\n1;45,1;7\n",
                        ":1: the headings that were found are "
                        "\"t\", \"phi\", \"lambda\"");
    assert_road_refused("a.csv", "45,7\n45.1,7\n", ":1: no header row");
    assert_road_refused("a.csv", "x,y,x_m\n1,2,3\n", "\"x\" and \"x_m\" could be the same");
    assert_road_refused("a.csv", "lat,lon\n45 E,7\n",
                        ":2: column \"lat\": \"45 E\" is not a latitude");
    assert_road_refused("a.csv", "lat,lon\n45,7\n45.1,\n", ":3: column \"lon\"");
    assert_road_refused("a.csv", "x,y\n0,0\n9 rods,0\n", ":3: column \"x\": \"rods\" is no unit");
    assert_road_refused("a.kml", KML(PATH("7,45\n7;45.1")), ":2: \"7;45.1\" does not begin with");
    assert_road_refused("a.kml", KML("<Placemark><Point/></Placemark>"), "no path");
    assert_road_refused("a.csv", "lat,lon\n45,(93.1)\n", "\"(93.1)\" is not a longitude");
    assert_road_refused("a.csv", "lat,lon,E/W\n45,93,O\n",
                        ":2: column \"E/W\": give the hemisphere");
    assert_road_refused("a.kmz", "PK", "Save the path as KML");
    assert_road_refused("a.geojson", LINE("[[7, 45],\n7]"), ":2: each point of a line");
    assert_road_refused("a.geojson", LINE("[[500000, 4982950], [500000, 4984061]]"), "WGS 84");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_sample_of_the_reference_road_gives_it),
        cmocka_unit_test(hemispheres_units_and_formats_are_read_in_each_way_of_writing_them),
        cmocka_unit_test(metres_that_agree_with_the_degrees_beside_them_are_kept),
        cmocka_unit_test(a_row_of_totals_is_no_part_of_the_road),
        cmocka_unit_test(a_jump_is_cut_or_else_owned_up_to),
        cmocka_unit_test(what_is_not_understood_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
