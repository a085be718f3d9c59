#include "render/prepare/scenery.h"

#include <assert.h>

#include "base/memory.h"

uint32_t mesh_add(SceneryMesh *mesh, const SceneryVertex *vertex) {
    if (mesh->count == mesh->capacity) RESERVE(mesh->vertices, mesh->capacity, mesh->count + 1);
    mesh->vertices[mesh->count] = *vertex;
    return (uint32_t)mesh->count++;
}

void index_list_add(IndexList *list, uint32_t a, uint32_t b, uint32_t c) {
    if (list->count + 3 > list->capacity) RESERVE(list->items, list->capacity, list->count + 3);
    list->items[list->count++] = a;
    list->items[list->count++] = b;
    list->items[list->count++] = c;
}

void index_list_add_polygon(IndexList *list, const SceneryMesh *mesh, uint32_t corner_count) {
    assert(corner_count <= mesh->count);
    uint32_t first = (uint32_t)mesh->count - corner_count;
    for (uint32_t i = 2; i < corner_count; i++)
        index_list_add(list, first, first + i - 1, first + i);
}

void scenery_add(Scenery *scenery, Material material, MeshName mesh, const IndexList *list,
                 size_t first, size_t end) {
    if (first == end) return;
    assert(scenery->batch_count < SCENERY_BATCH_LIMIT && end <= list->count);
    assert(material_blends(material) || scenery->batch_count == 0 ||
           !material_blends(scenery->batches[scenery->batch_count - 1].material));
    scenery->batches[scenery->batch_count++] =
        (SceneryBatch){material, mesh, list->items + first, end - first};
}
