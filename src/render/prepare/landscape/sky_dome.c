// The colours and the powers of `sunward` here were set by eye, against photographs of winter
// skies.
#include "render/prepare/landscape/sky_dome.h"

#include "base/maths.h"
#include "base/memory.h"

static const double RING_DEG[] = {0, 1.2, 2.3, 3.4, 4.7, 6.2, 8, 10, 13, 17, 23, 32, 45, 65, 90};
enum { RINGS = COUNT_OF(RING_DEG), SPOKES = 48, EVEN_RINGS = 2 };
// Up to 2.3 degrees, the sky has exactly the horizon's luminance: contrast is stated against it.
static const double EVEN_BELOW = 0.0402, FULL_ABOVE = 0.15;
static const float UNSEEN = 0.01F; // of a contrast, which is about one grey level

static Color color_step(Color from, Color along, double amount) {
    return color_add(from, color_scale(along, amount));
}

// A clear sky turns to the zenith's colour quickly, and least so over a low sun. There it goes from
// orange to blue by way of a pale yellow.
static Color open_sky(const Sky *sky, Vec3 toward, double sunward) {
    const Color PALE = {1, 1.05, 0.9};
    double scale = lerp(0.13, lerp(0.06, 0.2, pow(sunward, 4)), sky->twilight);
    Color low = color_mix(sky->horizon, PALE,
                          sky->twilight * (1 - sky->overcast) * (1 - exp(-toward.z / 0.07)));
    Color color =
        color_mix(low, sky->zenith, lerp(1 - exp(-toward.z / scale), toward.z, sky->overcast));
    color = color_step(color, sky->sunlight, 0.04 * pow(sunward, 30) + 0.1 * pow(sunward, 110));
    return color_step(color, sky->moonlight,
                      0.3 * pow(0.5 + 0.5 * vec3_dot(toward, sky->toward_moon), 200));
}

static Color light_on_cloud(const Sky *sky, double sunward) {
    const Color AFTERGLOW = {1.5, 0.5, 0.32};
    Color light = color_scale(sky->sunlight, 0.25 + 0.3 * pow(sunward, 12));
    light = color_step(light, sky->moonlight, 0.25);
    return color_step(light, AFTERGLOW,
                      sky->twilight * (1 - sky->overcast) * (0.25 + 0.75 * pow(sunward, 3)));
}

static SceneryVertex dome_vertex(const Stage *stage, const SceneryLook *look, Vec3 toward) {
    const Sky *sky = &stage->sky;
    double sunward = clamp(0.5 + 0.5 * vec3_dot(toward, sky->toward_sun), 0, 1);
    Color open = open_sky(sky, toward, sunward), sunlit = light_on_cloud(sky, sunward);
    Color cloud =
        color_step(color_scale(sky->ambient_up, 0.75), sky->horizon, 0.3 * (1 - sky->twilight));
    cloud = color_mix(color_step(cloud, sunlit, 0.85), open, sky->overcast);
    Color relief = color_step(color_scale(sunlit, 0.9), cloud, lerp(0.45, 0.7, sky->overcast));

    double above = smoothstep(EVEN_BELOW, FULL_ABOVE, toward.z);
    double clear = clouds_clearness(look, (float)toward.z);
    Color low = color_scale(open, 1 / color_luminance(open));
    open = color_mix(sky->horizon, color_mix(low, open, above), clear);
    cloud = color_mix(sky->horizon, color_mix(low, cloud, sqrt(above)), clear);
    return (SceneryVertex){
        .at = glms_vec3_scale(floats_of(toward), SKY_DOME_M),
        .light = glms_vec4(floats_of_color(open), 0),
        .place = glms_vec4(clouds_place(stage, floats_of(toward)), 0),
        .detail = glms_vec4(floats_of_color(cloud), 0),
        .more = glms_vec4(floats_of_color(color_scale(relief, sqrt(above) * clear)), 0)};
}

// Below this ring the sky is the horizon's colour.
static size_t first_ring_seen(const SceneryLook *look) {
    size_t ring = look->overcast == 1 ? EVEN_RINGS : 0;
    while (ring + 2 < RINGS &&
           clouds_clearness(look, (float)sin(radians(RING_DEG[ring + 1]))) < UNSEEN)
        ring++;
    return ring;
}

void sky_dome_add(SceneryMesh *mesh, IndexList *triangles, const Stage *stage,
                  const SceneryLook *look) {
    for (size_t first = first_ring_seen(look), ring = first; ring < RINGS; ring++)
        for (uint32_t spoke = 0; spoke < SPOKES; spoke++) {
            double up = radians(RING_DEG[ring]), round = 2 * M_PI * spoke / SPOKES;
            SceneryVertex vertex = dome_vertex(
                stage, look, (Vec3){cos(up) * cos(round), cos(up) * sin(round), sin(up)});
            uint32_t here = mesh_add(mesh, &vertex), beside = here - spoke + (spoke + 1) % SPOKES;
            if (ring == first) continue;
            index_list_add(triangles, here - SPOKES, beside - SPOKES, beside);
            index_list_add(triangles, here - SPOKES, beside, here);
        }
}
