// Cuts a vehicle into pieces, and takes all the memory that its frames will need.
#include <string.h>

#include "base/lanes.h"
#include "base/memory.h"
#include "render/cpu/vehicle.h"

static void release_model(CpuVehicle *vehicle) {
    for (size_t i = 0; i < vehicle->piece_count; i++) {
        free(vehicle->pieces[i].vertices);
        free(vehicle->pieces[i].lit);
        free(vehicle->pieces[i].triangles);
    }
    for (size_t i = 0; i < vehicle->texture_count; i++) vehicle_mips_release(&vehicle->textures[i]);
    free(vehicle->pieces);
    free(vehicle->textures);
    free(vehicle->textured_parts);
}

void cpu_vehicle_release(CpuVehicle *vehicle) {
    release_model(vehicle);
    cpu_texture_release(&vehicle->grime);
    color_row_destroy(&vehicle->shades);
    plane_destroy(vehicle->coverage);
    free(vehicle->strip_sums);
    free(vehicle->stale_strips);
}

// `places` holds 0 for each of the model's vertices, and is left so.
static void fill_piece(VehiclePiece *piece, const Vehicle *model, const uint32_t *indices,
                       uint16_t *places) {
    uint32_t used[PIECE_VERTEX_LIMIT] = {0};
    int count = 0;
    for (int i = 0; i < 3 * piece->triangle_count; i++) {
        if (!places[indices[i]]) {
            used[count++] = indices[i];
            places[indices[i]] = (uint16_t)count;
        }
        piece->corners[i] = (uint16_t)(places[indices[i]] - 1);
    }
    int length = piece->vertex_count = (count + WIDEST_LANES - 1) / WIDEST_LANES * WIDEST_LANES;
    piece->vertices = NEW(float, VERTEX_PLANES *(size_t)length);
    piece->lit = NEW(float, LIT_PLANES *(size_t)length);
    piece->triangles = NEW(VehicleTriangle, 2 * (size_t)piece->triangle_count);
    for (int i = 0; i < length; i++) {
        const VehicleVertex *vertex = &model->vertices[used[i < count ? i : 0]];
        for (int k = 0; k < 3; k++) {
            piece->vertices[(VERTEX_AT + k) * length + i] = vertex->at[k];
            piece->vertices[(VERTEX_NORMAL + k) * length + i] = vertex->normal[k];
            if (k < 2) piece->vertices[(VERTEX_UV + k) * length + i] = vertex->uv[k];
        }
    }
    for (int i = 0; i < count; i++) places[used[i]] = 0;
}

static void cut_into_pieces(CpuVehicle *vehicle, const VehicleImage *image) {
    const Vehicle *model = image->vehicle;
    uint16_t *places = NEW(uint16_t, model->vertex_count);
    vehicle->pieces =
        NEW(VehiclePiece, model->index_count / 3 / PIECE_TRIANGLE_LIMIT + model->part_count);
    vehicle->piece_count = 0;
    for (size_t i = 0; i < model->part_count; i++) {
        const uint32_t *indices = image->indices + model->parts[i].first_index;
        for (size_t left = model->parts[i].index_count / 3; left > 0;) {
            size_t count = left < PIECE_TRIANGLE_LIMIT ? left : PIECE_TRIANGLE_LIMIT;
            VehiclePiece *piece = &vehicle->pieces[vehicle->piece_count++];
            piece->part = i;
            piece->triangle_count = (int)count;
            fill_piece(piece, model, indices, places);
            indices += 3 * count, left -= count;
        }
    }
    free(places);
}

static void load_textures(CpuVehicle *vehicle, const VehicleImage *image) {
    const Vehicle *model = image->vehicle;
    vehicle->texture_count = model->texture_count;
    vehicle->textures = NEW(VehicleMips, model->texture_count);
    vehicle->textured_parts = NEW(TexturedPart, model->part_count);
    for (size_t i = 0; i < model->texture_count; i++)
        vehicle_mips_make(&vehicle->textures[i], &model->textures[i]);
    for (size_t i = 0; i < model->part_count; i++)
        if (model->parts[i].texture)
            vehicle->textured_parts[i] =
                (TexturedPart){&vehicle->textures[model->parts[i].texture - model->textures],
                               glms_vec3_mul(image->parts[i].reflectance, image->overcast_up),
                               glms_vec3_mul(image->parts[i].reflectance, image->overcast_down)};
}

static void load_grime(CpuVehicle *vehicle, const RearView *view) {
    _Static_assert(GRIME_SIDE == 1 << 8, "it has eight levels below its finest");
    SceneryTexture map = {GRIME_SIDE, GRIME_SIDE, false, 8,
                          NEW(uint8_t, 4 * COUNT_OF(view->grime))};
    for (size_t i = 0; i < COUNT_OF(view->grime); i++) {
        map.rgba[4 * i] = view->grime[i].shade;
        map.rgba[4 * i + 1] = view->grime[i].crust;
    }
    cpu_texture_make(&vehicle->grime, &map);
    free(map.rgba);
}

static void make_planes(CpuVehicle *vehicle, const View *view) {
    size_t strips = (size_t)view->height / VEHICLE_STRIP_ROWS + 1;
    vehicle->stride = view->width + WIDEST_LANES;
    vehicle->shades = color_row_create(vehicle->stride * view->height);
    vehicle->coverage = plane_create((size_t)vehicle->stride * (size_t)view->height);
    vehicle->strip_sums = NEW(VehicleSums, strips);
    vehicle->stale_strips = NEW(int, strips);
}

void cpu_vehicle_load(CpuVehicle *vehicle, const Frame *frame) {
    if (!vehicle->coverage) make_planes(vehicle, &frame->view);
    release_model(vehicle);
    cut_into_pieces(vehicle, &frame->vehicle);
    load_textures(vehicle, &frame->vehicle);
    load_grime(vehicle, frame->vehicle.rear_view);
    vehicle->rect = (PixelRect){0};
}

void vehicle_workspace_open(VehicleWorkspace *space, int width) {
    space->nearness = plane_create(VEHICLE_SAMPLES * (size_t)width);
    space->nearest = (int32_t *)plane_create(VEHICLE_SAMPLES * (size_t)width);
}

void vehicle_workspace_close(VehicleWorkspace *space) {
    plane_destroy(space->nearness);
    plane_destroy(space->nearest);
    free(space->triangles);
}
