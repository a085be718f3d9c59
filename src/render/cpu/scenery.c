#include "render/cpu/scenery.h"

#include "base/memory.h"

_Static_assert(LIMIT_IMAGE_SIDE_PX < UINT16_MAX, "rows are counted in sixteen bits");

typedef struct {
    CpuScenery *scenery;
    const SceneryTextures *textures;
} Loading;

// The largest is the last, and is begun first.
static void make_texture(void *context, int job, int worker) {
    const Loading *loading = context;
    const SceneryTexture *from = &loading->textures->named[TEXTURE_COUNT - 1 - job];
    CpuTexture *texture = &loading->scenery->textures[TEXTURE_COUNT - 1 - job];
    (void)worker;
    if (from->rgba && texture->count == 0) cpu_texture_make(texture, from);
}

void cpu_scenery_load(CpuScenery *scenery, const SceneryTextures *textures, Workers *workers) {
    enum { USUAL_CHUNK_LIMIT = 256 };
    RESERVE(scenery->chunks, scenery->chunk_capacity, USUAL_CHUNK_LIMIT);
    workers_start(workers, make_texture, &(Loading){scenery, textures}, TEXTURE_COUNT);
    workers_finish(workers);
}

void cpu_scenery_release(CpuScenery *scenery) {
    for (int i = 0; i < TEXTURE_COUNT; i++) cpu_texture_release(&scenery->textures[i]);
    free(scenery->chunks);
}

void cpu_scenery_begin(CpuScenery *scenery, const Frame *frame) {
    scenery->chunk_count = 0;
    for (size_t i = 0; frame->scenery && i < frame->scenery->batch_count; i++) {
        const SceneryBatch *batch = &frame->scenery->batches[i];
        for (size_t first = 0; first < batch->index_count; first += 3 * SCENERY_CHUNK_TRIANGLES) {
            RESERVE(scenery->chunks, scenery->chunk_capacity, scenery->chunk_count + 1);
            SceneryChunk *chunk = &scenery->chunks[scenery->chunk_count++];
            chunk->batch = batch;
            chunk->first_index = first;
        }
    }
}

mat4s deep_from_world(const FrameSetting *setting) {
    float x = 0.5F * setting->width_px, y = 0.5F * setting->height_px;
    mat4s deep_from_clip = {{{x, 0, 0, 0}, {0, y, 0, 0}, {0, 0, 0, 0}, {x, y, 1, 0}}};
    return glms_mat4_mul(deep_from_clip, setting->clip_from_world);
}

// The first row whose centre is at or above a height that is not negative.
static inline uint16_t row_from(float y) {
    int row = (int)y;
    return (uint16_t)(row + ((float)row + 0.5F < y));
}

void cpu_scenery_set_up(const CpuScenery *scenery, const Frame *frame, int number) {
    SceneryChunk *chunk = &scenery->chunks[number];
    const SceneryBatch *batch = chunk->batch;
    const SceneryVertex *vertices = frame->scenery->meshes[batch->mesh]->vertices;
    const TriangleTarget target = {frame->setting.width_px, frame->setting.height_px, 1, false};
    mat4s projection = deep_from_world(&frame->setting);
    size_t end = chunk->first_index + 3 * SCENERY_CHUNK_TRIANGLES;
    chunk->count = 0;
    chunk->all_rows = (RowRange){UINT16_MAX, 0};
    for (size_t i = chunk->first_index; i < end && i < batch->index_count; i += 3) {
        const SceneryVertex *corners[3];
        DeepPoint points[3];
        for (int k = 0; k < 3; k++) {
            corners[k] = &vertices[batch->indices[i + (size_t)k]];
            points[k] = glms_mat4_mulv3(projection, corners[k]->at, 0);
        }
        ScreenTriangle parts[2];
        for (int part = 0, count = triangle_set_up(points, &target, parts); part < count; part++) {
            RowRange rows = {row_from(parts[part].bottom), row_from(parts[part].top)};
            if (rows.first < chunk->all_rows.first) chunk->all_rows.first = rows.first;
            if (rows.end > chunk->all_rows.end) chunk->all_rows.end = rows.end;
            chunk->rows[chunk->count] = rows;
            chunk->triangles[chunk->count++] = (SceneryTriangle){
                parts[part], batch->material, {corners[0], corners[1], corners[2]}};
        }
    }
}

bool cpu_scenery_hides(const CpuScenery *scenery, const View *view, const float at[2],
                       float depth_m) {
    int column = (int)glm_clamp(at[0], 0, (float)view->width - 1);
    int row = (int)glm_clamp(at[1], 0, (float)view->height - 1);
    for (size_t i = 0; i < scenery->chunk_count; i++) {
        const SceneryChunk *chunk = &scenery->chunks[i];
        if (material_blends(chunk->batch->material)) break;
        if (row < chunk->all_rows.first || row >= chunk->all_rows.end) continue;
        for (int k = 0; k < chunk->count; k++)
            if (row >= chunk->rows[k].first && row < chunk->rows[k].end &&
                triangle_hides(&chunk->triangles[k].screen, (float)column + 0.5F, (float)row + 0.5F,
                               depth_m))
                return true;
    }
    return false;
}
