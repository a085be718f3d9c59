#include "render/vehicle/sampler.h"

#include <stdio.h>

#include "base/maths.h"
#include "base/memory.h"
#include "world/vehicle/rear_view.h"

// Software OpenGL clears a whole target far faster than a part of one, so there are several.
static const int SAMPLE_SIDES[SAMPLE_TARGET_COUNT] = {384, 576, 704, 832, LARGEST_SAMPLE_SIDE};

static GLuint create_resolve_program(bool summed, Error *error) {
    char defines[64];
    snprintf(defines, sizeof defines, "#define M %d\n#define SUMMED %d\n", M, summed);
    return gl_program_create(&(ProgramDef){"screen.vert", "vehicle_resolve.frag", defines, NULL},
                             error);
}

bool vehicle_sampler_create(VehicleSampler *sampler, int width, int height, bool on_processor,
                            Error *error) {
    glGenVertexArrays(1, &sampler->empty_array);
    for (size_t i = 0; i < SAMPLE_TARGET_COUNT; i++)
        if (!gl_target_create(&sampler->samples[i], SAMPLE_SIDES[i], SAMPLE_SIDES[i], GL_RGBA16F,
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
    sampler->resolve_program = create_resolve_program(false, error);
    if (!sampler->resolve_program || !on_processor) return sampler->resolve_program != 0;
    sampler->raster = cpu_raster_create();
    sampler->corners = NEW(LitCorner, 3 * (size_t)RASTER_TRIANGLE_LIMIT);
    sampler->sums = gl_texture_create(2 * LARGEST_TILE_PX, LARGEST_TILE_PX, GL_RGBA32F);
    sampler->summed_program = create_resolve_program(true, error);
    return sampler->summed_program != 0;
}

void vehicle_sampler_destroy(VehicleSampler *sampler) {
    for (size_t i = 0; i < SAMPLE_TARGET_COUNT; i++) gl_target_destroy(&sampler->samples[i]);
    gl_target_destroy(&sampler->pixels);
    glDeleteTextures(1, &sampler->daylight);
    glDeleteTextures(1, &sampler->grime);
    glDeleteProgram(sampler->resolve_program);
    cpu_raster_destroy(sampler->raster);
    free(sampler->corners);
    glDeleteTextures(1, &sampler->sums);
    glDeleteProgram(sampler->summed_program);
    glDeleteVertexArrays(1, &sampler->empty_array);
}

static void prepare_program(GLuint program, const VehicleMesh *mesh, const RearView *view) {
    gl_program_set_sampler(program, "grime_map", 1);
    gl_set_vec2(program, "grime_low", view->grime_low.x, view->grime_low.z);
    gl_set_vec2(program, "grime_high", view->grime_high.x, view->grime_high.z);
    gl_set_float(program, "crust_reflectance", CRUST_REFLECTANCE);
    Color upright = color_mix(mesh->overcast.ambient_down, mesh->overcast.ambient_up, 0.5);
    gl_set_float(program, "upright_daylight", color_luminance(upright));
}

void vehicle_sampler_prepare(const VehicleSampler *sampler, const VehicleMesh *mesh,
                             const Stage *stage) {
    const RearView *view = stage->rear_view;
    gl_texture_bind(0, sampler->grime);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, GRIME_SIDE, GRIME_SIDE, GL_RG, GL_UNSIGNED_BYTE,
                    view->grime);
    glGenerateMipmap(GL_TEXTURE_2D);

    prepare_program(sampler->resolve_program, mesh, view);
    if (sampler->raster) prepare_program(sampler->summed_program, mesh, view);
}

static Linear linear_sum(Linear a, double j, Linear b, double k) {
    return (Linear){vec3_step(vec3_scale(a.slope, j), b.slope, k), a.offset * j + b.offset * k};
}

// How far a place on the vehicle lies from the eye along a direction.
static Linear distance_along(const Scene *scene, Vec3 direction) {
    const Pose *vehicle = &scene->vehicle;
    return (Linear){{vec3_dot(vehicle->right, direction), vec3_dot(vehicle->forward, direction),
                     vec3_dot(vehicle->up, direction)},
                    vec3_dot(vec3_sub(vehicle->at, scene->eye.at), direction)};
}

// Every quantity here is multiplied by the depth w, which keeps it linear.
static Projection tile_projection(const Tile *tile, const Scene *scene, const View *view,
                                  const VehicleBounds *bounds) {
    double m = M, n = N;
    Linear w = distance_along(scene, view->eye.forward);
    Linear x_px = linear_sum(distance_along(scene, view->eye.right), view->focal_px, w,
                             0.5 * view->width - tile->rect.x);
    Linear y_px = linear_sum(distance_along(scene, view->eye.up), view->focal_px, w,
                             0.5 * view->height - tile->rect.y);
    Linear column =
        linear_sum(linear_sum(x_px, n, y_px, 1.0 / LEAN_ROWS), 1, w, tile->lean_columns - 0.5);
    Linear row = linear_sum(y_px, n, w, -0.5);
    Linear i = linear_sum(column, m / n, row, 1 / n), j = linear_sum(row, m / n, column, -1 / n);

    double to_clip = 2.0 / tile->side;
    double near = fmax(bounds->nearest_m - 1, VIEW_NEAR_M), far = bounds->farthest_m + 1;
    Linear z = linear_sum(w, (far + near) / (far - near), (Linear){.offset = 1},
                          -2 * far * near / (far - near));
    return (Projection){linear_sum(i, to_clip, w, 0.5 * to_clip - 1),
                        linear_sum(j, to_clip, w, (tile->j_origin + 0.5) * to_clip - 1), z, w};
}

// The pixels that the lean adds to a tile's width, with room to spare.
static int lean_px(int height) {
    return 2 + height / (LEAN_ROWS * N);
}

static Tile tile_of(PixelRect rect) {
    int j_origin = rect.width + lean_px(rect.height);
    return (Tile){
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

// Each of these two returns the texture that it has filled.
static GLuint sample_by_opengl(const VehicleSampler *sampler, Tile *tile, const VehicleMesh *mesh,
                               const Scene *scene, const View *view, const VehicleBounds *bounds) {
    const Target *samples = sampler->samples;
    while (samples->width < tile->side) samples++;
    tile->side = samples->width;
    Projection projection = tile_projection(tile, scene, view, bounds);
    gl_target_bind(samples);
    glClearColor(0, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    vehicle_mesh_draw(mesh, scene, &projection);
    return samples->color;
}

static GLuint sample_on_processor(const VehicleSampler *sampler, const Tile *tile,
                                  const VehicleMesh *mesh, const Scene *scene, const View *view,
                                  const VehicleBounds *bounds) {
    Projection projection = tile_projection(tile, scene, view, bounds);
    gl_target_bind(&sampler->pixels);
    vehicle_mesh_capture(mesh, scene, &projection, sampler->corners);
    const PixelSum *sums =
        cpu_raster_draw(sampler->raster, tile, sampler->corners, mesh->vehicle->index_count / 3,
                        scene->stage->rear_view->faces_outward);
    gl_texture_bind(0, sampler->sums);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 2 * tile->rect.width, tile->rect.height, GL_RGBA,
                    GL_FLOAT, sums);
    return sampler->sums;
}

// The processor neither reads textures nor cuts triangles that reach past the eye.
static bool suits_processor(const Vehicle *vehicle, const VehicleBounds *bounds) {
    return vehicle->texture_count == 0 && vehicle->index_count / 3 <= RASTER_TRIANGLE_LIMIT &&
           bounds->nearest_m > VIEW_NEAR_M;
}

static void draw_tile(const VehicleSampler *sampler, PixelRect rect, const VehicleMesh *mesh,
                      const Scene *scene, const View *view, const VehicleBounds *bounds) {
    Tile tile = tile_of(rect);
    bool summed = sampler->raster && suits_processor(mesh->vehicle, bounds);
    GLuint samples = summed ? sample_on_processor(sampler, &tile, mesh, scene, view, bounds)
                            : sample_by_opengl(sampler, &tile, mesh, scene, view, bounds);

    GLuint program = summed ? sampler->summed_program : sampler->resolve_program;
    gl_target_bind(&sampler->pixels);
    gl_viewport(rect);
    glUseProgram(program);
    glBindVertexArray(sampler->empty_array);
    gl_texture_bind(0, samples);
    gl_texture_bind(1, sampler->grime);
    gl_set_pose(program, "world_from_vehicle", &scene->vehicle, scene->eye.at);
    gl_set_vec2(program, "tile_corner", rect.x, rect.y);
    gl_set_vec2(program, "lean", tile.lean_columns, 1.0 / LEAN_ROWS);
    gl_set_float(program, "j_origin", tile.j_origin);
    gl_draw_screen();
}

void vehicle_sampler_draw(const VehicleSampler *sampler, const VehicleMesh *mesh,
                          const Scene *scene, const View *view, const VehicleBounds *bounds) {
    PixelRect all = bounds->rect;
    int width = tile_side(all.width), height = tile_side(all.height);
    for (int y = 0; y < all.height; y += height)
        for (int x = 0; x < all.width; x += width) {
            PixelRect rect = {all.x + x, all.y + y, (int)fmin(width, all.width - x),
                              (int)fmin(height, all.height - y)};
            draw_tile(sampler, rect, mesh, scene, view, bounds);
        }
}
