#include "render/gl/vehicle_sampler.h"

#include "render/gl/vehicle_lattice.h"

bool vehicle_sampler_create(VehicleSampler *sampler, int width, int height, Error *error) {
    glGenVertexArrays(1, &sampler->empty_array);
    if (!gl_target_create(&sampler->samples, LARGEST_SAMPLE_SIDE, LARGEST_SAMPLE_SIDE, GL_RGBA16F,
                          true, error))
        return false;
    if (!gl_target_create(&sampler->pixels, width, height, GL_RGBA16F, false, error)) return false;
    sampler->daylight = gl_texture_create(width, height, GL_RG32F);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, GL_TEXTURE_2D, sampler->daylight,
                           0);
    glDrawBuffers(2, (GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1});
    sampler->grime = gl_texture_create(GRIME_SIDE, GRIME_SIDE, GL_RG8);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    sampler->resolve_program = gl_program_create(
        &(ProgramDef){.vertex = "screen.vert", .fragment = "vehicle_resolve.frag"}, error);
    return sampler->resolve_program != 0;
}

void vehicle_sampler_destroy(VehicleSampler *sampler) {
    gl_target_destroy(&sampler->samples);
    gl_target_destroy(&sampler->pixels);
    glDeleteTextures(1, &sampler->daylight);
    glDeleteTextures(1, &sampler->grime);
    glDeleteProgram(sampler->resolve_program);
    glDeleteVertexArrays(1, &sampler->empty_array);
}

void vehicle_sampler_load(const VehicleSampler *sampler, const VehicleImage *image) {
    const RearView *view = image->rear_view;
    gl_texture_bind(0, sampler->grime);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, GRIME_SIDE, GRIME_SIDE, GL_RG, GL_UNSIGNED_BYTE,
                    view->grime);
    glGenerateMipmap(GL_TEXTURE_2D);

    GLuint program = sampler->resolve_program;
    gl_program_set_sampler(program, "grime_map", 1);
    gl_set_vec2(program, "grime_low", view->grime_low.x, view->grime_low.z);
    gl_set_vec2(program, "grime_high", view->grime_high.x, view->grime_high.z);
    gl_set_float(program, "upright_daylight", image->upright_daylight);
}

// A linear function of a place on the vehicle. The samples are so fine that it takes doubles.
typedef struct {
    Vec3 slope;
    double offset;
} Linear;

static Linear linear_sum(Linear a, double j, Linear b, double k) {
    return (Linear){vec3_step(vec3_scale(a.slope, j), b.slope, k), a.offset * j + b.offset * k};
}

// How far a place on the vehicle lies from the eye along a direction.
static Linear distance_along(const Pose *vehicle, Vec3 direction) {
    return (Linear){{vec3_dot(vehicle->right, direction), vec3_dot(vehicle->forward, direction),
                     vec3_dot(vehicle->up, direction)},
                    vec3_dot(vehicle->at, direction)};
}

// Every quantity here is multiplied by the depth w, which keeps it linear.
static mat4s tile_projection(const SampleTile *tile, const VehicleImage *image, const View *view) {
    double m = M, n = N;
    Linear w = distance_along(&image->pose, view->eye.forward);
    Linear x_px = linear_sum(distance_along(&image->pose, view->eye.right), view->focal_px, w,
                             0.5 * view->width - tile->rect.x);
    Linear y_px = linear_sum(distance_along(&image->pose, view->eye.up), view->focal_px, w,
                             0.5 * view->height - tile->rect.y);
    Linear column =
        linear_sum(linear_sum(x_px, n, y_px, 1.0 / LEAN_ROWS), 1, w, tile->lean_columns - 0.5);
    Linear row = linear_sum(y_px, n, w, -0.5);
    Linear i = linear_sum(column, m / n, row, 1 / n), j = linear_sum(row, m / n, column, -1 / n);

    double to_clip = 2.0 / tile->side;
    double near = fmax(image->nearest_m - 1, VIEW_NEAR_M), far = image->farthest_m + 1;
    Linear z = linear_sum(w, (far + near) / (far - near), (Linear){.offset = 1},
                          -2 * far * near / (far - near));
    const Linear clip[4] = {linear_sum(i, to_clip, w, 0.5 * to_clip - 1),
                            linear_sum(j, to_clip, w, (tile->j_origin + 0.5) * to_clip - 1), z, w};
    mat4s rows;
    for (int k = 0; k < 4; k++)
        rows.col[k] = glms_vec4(floats_of(clip[k].slope), (float)clip[k].offset);
    return glms_mat4_transpose(rows);
}

// The pixels that the lean adds to a tile's width, with room to spare.
static int lean_px(int height) {
    return 2 + height / (LEAN_ROWS * N);
}

static SampleTile tile_of(PixelRect rect) {
    int j_origin = rect.width + lean_px(rect.height);
    return (SampleTile){
        .rect = rect,
        .side = 1 + (int)fmax(M * j_origin + rect.height, j_origin + M * rect.height),
        // The lean is fixed to the screen, so that it stands still as the rectangle moves.
        .lean_columns = (double)(rect.y % LEAN_ROWS) / LEAN_ROWS,
        .j_origin = j_origin};
}

// The side of the fewest equal tiles that the largest target can hold.
static int tile_side(int whole_px) {
    int longest = LARGEST_TILE_PX - lean_px(LARGEST_TILE_PX);
    int count = (whole_px + longest - 1) / longest;
    return (whole_px + count - 1) / count;
}

static void draw_tile(const VehicleSampler *sampler, PixelRect rect, const VehicleMesh *mesh,
                      const VehicleImage *image, const View *view) {
    SampleTile tile = tile_of(rect);
    gl_target_bind(&sampler->samples);
    gl_viewport((PixelRect){0, 0, tile.side, tile.side});
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, 0, tile.side, tile.side);
    glClearColor(0, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glDisable(GL_SCISSOR_TEST);
    vehicle_mesh_draw(mesh, image, tile_projection(&tile, image, view));

    GLuint program = sampler->resolve_program;
    gl_target_bind(&sampler->pixels);
    gl_viewport(rect);
    glUseProgram(program);
    glBindVertexArray(sampler->empty_array);
    gl_texture_bind(0, sampler->samples.color);
    gl_texture_bind(1, sampler->grime);
    gl_set_mat4(program, "world_from_vehicle", floats_of_pose(&image->pose));
    gl_set_vec2(program, "tile_corner", rect.x, rect.y);
    gl_set_vec2(program, "lean", tile.lean_columns, 1.0 / LEAN_ROWS);
    gl_set_float(program, "j_origin", tile.j_origin);
    gl_draw_screen();
}

void vehicle_sampler_draw(const VehicleSampler *sampler, const VehicleMesh *mesh,
                          const VehicleImage *image, const View *view) {
    PixelRect all = image->rect;
    int width = tile_side(all.width), height = tile_side(all.height);
    for (int y = 0; y < all.height; y += height)
        for (int x = 0; x < all.width; x += width) {
            PixelRect rect = {all.x + x, all.y + y, (int)fmin(width, all.width - x),
                              (int)fmin(height, all.height - y)};
            draw_tile(sampler, rect, mesh, image, view);
        }
}
