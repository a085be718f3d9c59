// What the land's surface is made of. The vertex shader uses it for land too far to show a texture.

const vec3 SNOW = vec3(0.9, 0.91, 0.93), GRASS = vec3(0.27, 0.21, 0.12);

float share(float x) {
    return clamp(x, 0.0, 1.0);
}

// `shade` is 0.5 on average. Wet soil is half as light as dry.
vec3 soil_color(float shade, float wetness) {
    return GRASS * ((0.2 + 1.6 * shade) * (1.0 - 0.5 * wetness));
}
