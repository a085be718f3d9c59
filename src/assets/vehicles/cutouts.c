// Cuts faces along the edges in their texture's alpha. A hole is then a real one: its edge is as
// smooth as any other, and the vehicle's contrast counts only what is there.
#include "assets/vehicles/alpha_map.h"
#include "assets/vehicles/draft.h"
#include "base/memory.h"

// A pixel of a 1280-pixel screen at 18 m. It is doubled while cutting would pass either limit.
static const double FINEST_CUT_M = 0.01;
enum { MOST_NEW_FACES = 50000, MOST_SPLITS = 1000000, UNEVEN = -1 };

typedef struct {
    VehicleVertex corners[3];
    int cover;
    size_t face; // that it was cut from
} Shard;

typedef struct {
    const Draft *draft;
    AlphaMap *maps; // for each material; with no texture where its alpha does not vary
    double finest_m;
    size_t splits, count, capacity;
    Shard *shards;
} Cutter;

static VehicleVertex halfway(const VehicleVertex *a, const VehicleVertex *b) {
    VehicleVertex middle;
    for (int i = 0; i < 3; i++) {
        middle.at[i] = (a->at[i] + b->at[i]) / 2;
        middle.normal[i] = (a->normal[i] + b->normal[i]) / 2;
        if (i < 2) middle.uv[i] = (a->uv[i] + b->uv[i]) / 2;
    }
    return middle;
}

static int cover_throughout(const DraftMaterial *material, const AlphaMap *map,
                            const Shard *shard) {
    const VehicleVertex *corners = shard->corners;
    float low[2], high[2];
    for (int i = 0; i < 2; i++) {
        low[i] = fminf(corners[0].uv[i], fminf(corners[1].uv[i], corners[2].uv[i]));
        high[i] = fmaxf(corners[0].uv[i], fmaxf(corners[1].uv[i], corners[2].uv[i]));
    }
    AlphaRange range = alpha_map_range(map, low, high);
    int cover = material_cover(material, range.least / 255.0);
    return cover == material_cover(material, range.most / 255.0) ? cover : UNEVEN;
}

static int cover_in_middle(const DraftMaterial *material, const AlphaMap *map, const Shard *shard) {
    float uv[2];
    for (int i = 0; i < 2; i++)
        uv[i] = (shard->corners[0].uv[i] + shard->corners[1].uv[i] + shard->corners[2].uv[i]) / 3;
    return material_cover(material, alpha_map_at(map, uv));
}

static double edge_m(const Shard *shard, int from) {
    return vec3_length(vec3_sub(draft_vector(shard->corners[from].at),
                                draft_vector(shard->corners[(from + 1) % 3].at)));
}

static bool is_over_budget(const Cutter *cutter) {
    return cutter->splits > MOST_SPLITS || cutter->count > MOST_NEW_FACES;
}

// Halves it across its longest edge until each piece is even, and joins halves that come out alike.
// Returns its cover if it is even. Else its pieces have been listed.
static int cut(Cutter *cutter, const Shard *shard) {
    unsigned index = cutter->draft->faces[shard->face].material;
    const DraftMaterial *material = &cutter->draft->materials[index];
    int cover = cover_throughout(material, &cutter->maps[index], shard), from = 0;
    if (cover != UNEVEN) return cover;
    for (int i = 1; i < 3; i++)
        if (edge_m(shard, i) > edge_m(shard, from)) from = i;
    if (edge_m(shard, from) < cutter->finest_m || is_over_budget(cutter))
        return cover_in_middle(material, &cutter->maps[index], shard);
    cutter->splits++;
    Shard halves[] = {*shard, *shard};
    halves[0].corners[from] = halves[1].corners[(from + 1) % 3] =
        halfway(&shard->corners[from], &shard->corners[(from + 1) % 3]);
    for (int i = 0; i < 2; i++) halves[i].cover = cut(cutter, &halves[i]);
    if (halves[0].cover == halves[1].cover) return halves[0].cover;
    for (int i = 0; i < 2; i++) {
        if (halves[i].cover <= 0) continue;
        RESERVE(cutter->shards, cutter->capacity, cutter->count + 1);
        cutter->shards[cutter->count++] = halves[i];
    }
    return UNEVEN;
}

static void cut_faces(Cutter *cutter) {
    const Draft *draft = cutter->draft;
    cutter->count = cutter->splits = 0;
    for (size_t i = 0; i < draft->face_count && !is_over_budget(cutter); i++) {
        Face *face = &draft->faces[i];
        if (!cutter->maps[face->material].texture) continue;
        Shard whole = {.face = i};
        for (int j = 0; j < 3; j++) whole.corners[j] = draft->vehicle->vertices[face->corners[j]];
        int cover = cut(cutter, &whole);
        face->cover = cover == UNEVEN ? 0 : cover;
    }
}

// The shards stand in for the faces that they were cut from, which now cover nothing.
static void replace_faces(Draft *draft, const Cutter *cutter) {
    Vehicle *vehicle = draft->vehicle;
    Face *faces = ARENA_NEW(&draft->arena, Face, draft->face_count + cutter->count);
    size_t count = 0, capacity = vehicle->vertex_count;
    for (size_t i = 0; i < draft->face_count; i++)
        if (draft->faces[i].cover > 0) faces[count++] = draft->faces[i];
    RESERVE(vehicle->vertices, capacity, vehicle->vertex_count + 3 * cutter->count);
    for (size_t i = 0; i < cutter->count; i++) {
        Face *face = &faces[count++];
        *face = draft->faces[cutter->shards[i].face];
        face->cover = cutter->shards[i].cover;
        for (int j = 0; j < 3; j++) {
            face->corners[j] = (uint32_t)vehicle->vertex_count;
            vehicle->vertices[vehicle->vertex_count++] = cutter->shards[i].corners[j];
        }
    }
    draft->faces = faces;
    draft->face_count = count;
}

static bool make_map(Draft *draft, AlphaMap *maps, unsigned index, Error *error) {
    const VehicleTexture *texture = draft_texture(draft, draft->materials[index].texture, error);
    if (!texture) return false;
    for (unsigned i = 0; i < draft->scene->mNumMaterials && !maps[index].texture; i++)
        if (maps[i].texture == texture) maps[index] = maps[i];
    if (!maps[index].texture) maps[index] = alpha_map_create(&draft->arena, texture);
    return true;
}

bool draft_cut_out(Draft *draft, Error *error) {
    Cutter cutter = {draft, ARENA_NEW(&draft->arena, AlphaMap, draft->scene->mNumMaterials),
                     .finest_m = FINEST_CUT_M};
    bool any = false;
    for (const Face *face = draft->faces; face < draft->faces + draft->face_count; face++) {
        const DraftMaterial *material = &draft->materials[face->material];
        if (!material->texture || material->alpha_mode == ALPHA_OPAQUE ||
            cutter.maps[face->material].texture)
            continue;
        if (!make_map(draft, cutter.maps, face->material, error)) return false;
        any = true;
    }
    if (!any) return true;
    for (cut_faces(&cutter); is_over_budget(&cutter); cut_faces(&cutter)) cutter.finest_m *= 2;
    replace_faces(draft, &cutter);
    free(cutter.shards);
    return draft->face_count > 0 ||
           FAIL_AT(error, draft->description.model->path, 0,
                   "its textures make all of it transparent. Export its materials as opaque.");
}
