// This pixel's line of sight, in the vehicle's own coordinates.
#include "frame.glsl"

uniform mat4 world_from_vehicle;

struct Sight {
    vec3 eye, along;
    vec3 on_rear_face; // where it crosses that plane
    float from_behind; // 1 from behind, fading to 0 from the side
};

Sight pixel_sight() {
    mat3 rotation = mat3(world_from_vehicle);
    Sight sight;
    sight.eye = -world_from_vehicle[3].xyz * rotation;
    sight.along = sight_line(2.0 * gl_FragCoord.xy / frame.size_px - 1.0) * rotation;
    sight.on_rear_face = sight.eye - sight.along * (sight.eye.y / max(sight.along.y, 0.01));
    sight.from_behind = smoothstep(0.8, 0.95, -sight.eye.y / (length(sight.eye) + 0.01));
    return sight;
}
