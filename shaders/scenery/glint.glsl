// The lamps' reflections in a wet road.
#include "scenery/surface.glsl"

uniform vec4 glints[LIGHT_LIMIT]; // as a Glint: its middle, half width, throw and light
uniform int glint_count;

// Microfacets with Beckmann's spread of slopes. At a glancing angle they draw a lamp out into a
// streak.
float glint_share(vec3 to_eye, vec3 travel, vec3 up, float pool) {
    vec3 halfway = to_eye - travel;
    float rise = max(dot(halfway, up), 1e-3);
    float slope_squared = max(dot(halfway, halfway) / (rise * rise) - 1.0, 0.0);
    float spread = mix(0.014, 0.006, pool);
    float fresnel = 0.02 + 0.98 * power(1.0 - 0.5 * length(halfway), 5.0); // Schlick's, for water
    return GLINT_WATER_SHARE * fresnel * exp(-slope_squared / spread) /
           (4.0 * PI * spread * max(dot(to_eye, up), 0.05));
}

vec3 glints_light(float pool) {
    vec3 sight = sight_line(2.0 * gl_FragCoord.xy / frame.size_px - 1.0), sum = vec3(0.0);
    vec3 up = vec3(more.xy, sqrt(max(1.0 - dot(more.xy, more.xy), 0.0)));
    for (int i = 0; i < glint_count; i++) {
        float inside = 1.0 - abs(gl_FragCoord.x - glints[i].x) / glints[i].y;
        if (inside <= 0.0) continue;
        vec3 travel;
        vec3 mirrored = light_illuminance(int(glints[i].w), sight / gl_FragCoord.w, travel);
        mirrored *= glints[i].z * more.w * inside * inside *
                    glint_share(-normalize(sight), travel, up, pool);
        // It levels off, so that a streak keeps its hue and never outshines its lamp.
        sum += mirrored / (1.0 + 3.0 * peak(mirrored) * frame.exposure);
    }
    return sum;
}
