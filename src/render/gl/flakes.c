#include "render/gl/flakes.h"

#include "base/memory.h"
#include "render/gl/sort.h"

enum { FLURRY_BINDING = GL_FRAME_BLOCK_BINDING + 1, MOVED_TEXELS = 3, TEXEL_BYTES = 16 };
enum { UNIT_IMAGE, UNIT_MOVED, UNIT_SPRITES, UNIT_CLOUD };
enum { MOVE, MARK, MARK_SORTED, SORT_KEYS, RESOLVE, COUNT, PROGRAM_COUNT };

struct GpuFlakes {
    Snow *snow;
    GLuint programs[PROGRAM_COUNT];
    GLuint setting, clusters, moved; // buffers
    GLuint cluster_array, empty_array, query;
    GLuint moved_texture, sprites, cloud;
    Target sums, layer; // half floats would drop a faint flake from a sum
    GpuSort *sort;
    FlakeBlending blending;
    size_t room;
    int count; // of the last frame's flakes, seen or not
};

static bool create_programs(GpuFlakes *gpu, Error *error) {
    static const char *const outputs[] = {"place_and_move_px", "color_and_area_px",
                                          "width_depth_and_look", NULL};
    static const ProgramDef defs[PROGRAM_COUNT] = {
        [MOVE] = {"flakes/move.vert", NULL, NULL, outputs},
        [MARK] = {"flakes/mark.vert", "flakes/mark.frag", NULL, NULL},
        [MARK_SORTED] = {"flakes/mark.vert", "flakes/mark.frag", "#define SORTED\n", NULL},
        [SORT_KEYS] = {"screen.vert", "flakes/sort_keys.frag", NULL, NULL},
        [RESOLVE] = {"screen.vert", "flakes/resolve.frag", NULL, NULL},
        [COUNT] = {"flakes/count.vert", "flakes/count.frag", NULL, NULL},
    };
    for (int i = 0; i < PROGRAM_COUNT; i++) {
        GLuint program = gpu->programs[i] = gl_program_create(&defs[i], error);
        if (!program) return false;
        GLuint block = glGetUniformBlockIndex(program, "Flurry");
        if (block != GL_INVALID_INDEX) glUniformBlockBinding(program, block, FLURRY_BINDING);
        gl_program_set_sampler(program, "moved", UNIT_MOVED);
        gl_program_set_sampler(program, "sprites", UNIT_SPRITES);
        gl_program_set_sampler(program, "cloud", UNIT_CLOUD);
    }
    return true;
}

// In the order of shaders/flakes/place.glsl.
static void describe_clusters(const GpuFlakes *gpu) {
    glBindVertexArray(gpu->cluster_array);
    glBindBuffer(GL_ARRAY_BUFFER, gpu->clusters);
    gl_vertex_floats(0, 3, sizeof(Cluster), offsetof(Cluster, at));
    gl_vertex_floats(1, 4, sizeof(Cluster), offsetof(Cluster, extent_m));
    gl_vertex_floats(2, 4, sizeof(Cluster), offsetof(Cluster, velocity_mps));
    gl_vertex_floats(3, 4, sizeof(Cluster), offsetof(Cluster, smallest_m));
    gl_vertex_floats(4, 1, sizeof(Cluster), offsetof(Cluster, hop_m));
    glVertexAttribIPointer(5, 1, GL_UNSIGNED_INT, sizeof(Cluster),
                           gl_buffer_offset(offsetof(Cluster, key)));
    glVertexAttribIPointer(6, 1, GL_UNSIGNED_INT, sizeof(Cluster),
                           gl_buffer_offset(offsetof(Cluster, solids)));
    for (GLuint attribute = 0; attribute <= 6; attribute++) {
        glEnableVertexAttribArray(attribute);
        glVertexAttribDivisor(attribute, 1);
    }
}

static void filter_linearly(GLenum kind) {
    glTexParameteri(kind, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexParameteri(kind, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
}

static void create_textures(GpuFlakes *gpu) {
    const Cloud *cloud = snow_cloud(gpu->snow);
    gpu->cloud = gl_texture_create(cloud->levels[0].width, cloud->levels[0].high, GL_RGBA32F);
    filter_linearly(GL_TEXTURE_2D);
    glGenTextures(1, &gpu->moved_texture);
    glGenTextures(1, &gpu->sprites);
    glBindTexture(GL_TEXTURE_2D_ARRAY, gpu->sprites);
    glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_R16F, FLAKE_SPRITE_SIDE, FLAKE_SPRITE_SIDE,
                 FLAKE_SPRITE_COUNT, 0, GL_RED, GL_FLOAT, cloud->sprites->flakes);
    filter_linearly(GL_TEXTURE_2D_ARRAY);
}

GpuFlakes *gpu_flakes_create(Snow *snow, int width, int height, Error *error) {
    GpuFlakes *gpu = NEW(GpuFlakes, 1);
    gpu->snow = snow;
    glGenBuffers(1, &gpu->setting);
    glGenBuffers(1, &gpu->clusters);
    glGenBuffers(1, &gpu->moved);
    glGenVertexArrays(1, &gpu->cluster_array);
    glGenVertexArrays(1, &gpu->empty_array);
    glGenQueries(1, &gpu->query);
    glBindBuffer(GL_UNIFORM_BUFFER, gpu->setting);
    glBufferData(GL_UNIFORM_BUFFER, sizeof(FlurrySetting), NULL, GL_DYNAMIC_DRAW);
    describe_clusters(gpu);
    create_textures(gpu);
    gpu->sort = gpu_sort_create(error);
    if (gpu->sort && create_programs(gpu, error) &&
        gl_target_create(&gpu->sums, width, height, GL_RGBA32F, false, error) &&
        gl_target_create(&gpu->layer, width, height, GL_RGBA16F, false, error))
        return gpu;
    gpu_flakes_destroy(gpu);
    return NULL;
}

void gpu_flakes_destroy(GpuFlakes *gpu) {
    if (!gpu) return;
    for (int i = 0; i < PROGRAM_COUNT; i++) glDeleteProgram(gpu->programs[i]);
    glDeleteBuffers(3, (const GLuint[]){gpu->setting, gpu->clusters, gpu->moved});
    glDeleteVertexArrays(2, (const GLuint[]){gpu->cluster_array, gpu->empty_array});
    glDeleteTextures(3, (const GLuint[]){gpu->moved_texture, gpu->sprites, gpu->cloud});
    glDeleteQueries(1, &gpu->query);
    gl_target_destroy(&gpu->sums);
    gl_target_destroy(&gpu->layer);
    gpu_sort_destroy(gpu->sort);
    free(gpu);
}

static bool reserve(GpuFlakes *gpu, size_t flakes, Error *error) {
    if (flakes > gpu->room) {
        GLint limit = 0;
        glGetIntegerv(GL_MAX_TEXTURE_BUFFER_SIZE, &limit);
        if (flakes * MOVED_TEXELS > (size_t)limit)
            return FAIL(error, ERROR_FAILED,
                        "This graphics driver cannot hold so many flakes. Lower the budget, or "
                        "use --backend cpu.");
        gpu->room = flakes;
        glBindBuffer(GL_ARRAY_BUFFER, gpu->clusters);
        glBufferData(GL_ARRAY_BUFFER,
                     (GLsizeiptr)(flakes / (size_t)snow_cluster_size(gpu->snow) * sizeof(Cluster)),
                     NULL, GL_STREAM_DRAW);
        glBindBuffer(GL_TEXTURE_BUFFER, gpu->moved);
        glBufferData(GL_TEXTURE_BUFFER, (GLsizeiptr)(flakes * MOVED_TEXELS * TEXEL_BYTES), NULL,
                     GL_DYNAMIC_COPY);
        glBindTexture(GL_TEXTURE_BUFFER, gpu->moved_texture);
        glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA32F, gpu->moved);
    }
    return gpu->blending != BLENDING_SORTED || gpu_sort_reserve(gpu->sort, (int)gpu->room, error);
}

bool gpu_flakes_prepare(GpuFlakes *gpu, FlakeBlending blending, Error *error) {
    gpu->blending = blending;
    return reserve(gpu, snow_flake_room(gpu->snow), error);
}

static void bind_shared(const GpuFlakes *gpu) {
    glBindBufferBase(GL_UNIFORM_BUFFER, FLURRY_BINDING, gpu->setting);
    glActiveTexture(GL_TEXTURE0 + UNIT_MOVED);
    glBindTexture(GL_TEXTURE_BUFFER, gpu->moved_texture);
    glActiveTexture(GL_TEXTURE0 + UNIT_SPRITES);
    glBindTexture(GL_TEXTURE_2D_ARRAY, gpu->sprites);
}

static void move(const GpuFlakes *gpu, const Flurry *flurry) {
    glBindBuffer(GL_ARRAY_BUFFER, gpu->clusters);
    glBufferSubData(GL_ARRAY_BUFFER, 0, (GLsizeiptr)(flurry->cluster_count * sizeof(Cluster)),
                    flurry->clusters);
    glUseProgram(gpu->programs[MOVE]);
    glUniform3fv(glGetUniformLocation(gpu->programs[MOVE], "sky"), 1, flurry->lighting.sky);
    glBindVertexArray(gpu->cluster_array);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, gpu->moved);
    glEnable(GL_RASTERIZER_DISCARD);
    glBeginTransformFeedback(GL_POINTS);
    glDrawArraysInstanced(GL_POINTS, 0, flurry->setting.cluster_size,
                          (GLsizei)flurry->cluster_count);
    glEndTransformFeedback();
    glDisable(GL_RASTERIZER_DISCARD);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, 0);
}

static void sort_by_depth(const GpuFlakes *gpu) {
    gpu_sort_begin(gpu->sort, gpu->count);
    glUseProgram(gpu->programs[SORT_KEYS]);
    glUniform1i(glGetUniformLocation(gpu->programs[SORT_KEYS], "count"), gpu->count);
    gl_draw_screen();
    gl_texture_bind(UNIT_IMAGE, gpu_sort_end(gpu->sort));
}

static void draw_marks(const GpuFlakes *gpu) {
    bool is_sorted = gpu->blending == BLENDING_SORTED;
    glBindVertexArray(gpu->empty_array);
    if (is_sorted) sort_by_depth(gpu);
    gl_target_bind(&gpu->sums);
    glUseProgram(gpu->programs[is_sorted ? MARK_SORTED : MARK]);
    glEnable(GL_BLEND);
    GLenum kept = is_sorted ? GL_ONE_MINUS_SRC_ALPHA : GL_ONE;
    glBlendFuncSeparate(GL_ONE, kept, gpu->blending == BLENDING_ADDITIVE ? GL_ZERO : GL_ONE, kept);
    glDrawArrays(GL_TRIANGLES, 0, 6 * gpu->count);
    glDisable(GL_BLEND);
}

static void resolve(const GpuFlakes *gpu) {
    const Cloud *cloud = snow_cloud(gpu->snow);
    const Strip *grid = &cloud->levels[0];
    GLuint program = gpu->programs[RESOLVE];
    gl_texture_bind(UNIT_CLOUD, gpu->cloud);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, grid->width, grid->high, GL_RGBA, GL_FLOAT,
                    grid->pixels);
    gl_texture_bind(UNIT_IMAGE, gpu->sums.color);
    gl_target_bind(&gpu->layer);
    glUseProgram(program);
    gl_set_vec2(program, "cloud_per_px", 1.0 / (grid->width * cloud->cell_px),
                1.0 / (grid->high * cloud->cell_px));
    gl_set_float(program, "cloud_share", !cloud->is_empty);
    gl_set_float(program, "is_sorted", gpu->blending == BLENDING_SORTED);
    glBindVertexArray(gpu->empty_array);
    gl_draw_screen();
}

const Target *gpu_flakes_draw(GpuFlakes *gpu, const Flurry *flurry) {
    size_t count = flurry->cluster_count * (size_t)flurry->setting.cluster_size;
    // Only a free camera sees more than the stage made room for.
    Error unused;
    gpu->count = count <= gpu->room || reserve(gpu, count + count / 4, &unused) ? (int)count : 0;
    gl_target_bind(&gpu->sums);
    glClearBufferfv(GL_COLOR, 0, (const float[4]){0});
    if (gpu->count > 0) {
        bind_shared(gpu);
        glBufferSubData(GL_UNIFORM_BUFFER, 0, sizeof flurry->setting, &flurry->setting);
        move(gpu, flurry);
        draw_marks(gpu);
    }
    glFlush(); // the GPU works while the processor draws the cloud
    snow_draw_cloud(gpu->snow);
    resolve(gpu);
    return &gpu->layer;
}

int gpu_flakes_in_view(const GpuFlakes *gpu) {
    GLint framebuffer = 0, viewport[4], count = 0;
    glGetIntegerv(GL_FRAMEBUFFER_BINDING, &framebuffer);
    glGetIntegerv(GL_VIEWPORT, viewport);
    gl_target_bind(&gpu->sums);
    bind_shared(gpu);
    glUseProgram(gpu->programs[COUNT]);
    glBindVertexArray(gpu->empty_array);
    glBeginQuery(GL_SAMPLES_PASSED, gpu->query);
    glDrawArrays(GL_POINTS, 0, gpu->count);
    glEndQuery(GL_SAMPLES_PASSED);
    glGetQueryObjectiv(gpu->query, GL_QUERY_RESULT, &count);
    glBindFramebuffer(GL_FRAMEBUFFER, (GLuint)framebuffer);
    glViewport(viewport[0], viewport[1], viewport[2], viewport[3]);
    return count;
}
