// Moves a colour toward a neutral of the same luminance until no channel passes the ceiling.
vec3 desaturated_under(vec3 color, vec3 neutral, float ceiling) {
    vec3 room = max(ceiling - neutral, 0.0) / max(color - neutral, 1e-6);
    room = mix(room, vec3(1.0), lessThanEqual(color, neutral));
    return mix(neutral, color, min(min(room.r, 1.0), min(room.g, room.b)));
}
