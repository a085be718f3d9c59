#include "render/gl/vehicle_mesh.h"

#include <stddef.h>

#include "base/memory.h"

bool vehicle_mesh_create(VehicleMesh *mesh, Error *error) {
    glGenVertexArrays(1, &mesh->array);
    glGenBuffers(1, &mesh->vertices);
    glGenBuffers(1, &mesh->indices);
    glBindVertexArray(mesh->array);
    glBindBuffer(GL_ARRAY_BUFFER, mesh->vertices);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, mesh->indices);
    gl_vertex_floats(0, 3, sizeof(VehicleVertex), offsetof(VehicleVertex, at));
    gl_vertex_floats(1, 3, sizeof(VehicleVertex), offsetof(VehicleVertex, normal));
    gl_vertex_floats(2, 2, sizeof(VehicleVertex), offsetof(VehicleVertex, uv));

    ProgramDef def = {.vertex = "vehicle_mesh.vert", .fragment = "vehicle_mesh.frag"};
    mesh->plain_program = gl_program_create(&def, error);
    def.defines = "#define TEXTURED\n";
    if (mesh->plain_program) mesh->textured_program = gl_program_create(&def, error);
    return mesh->textured_program != 0;
}

static void release_textures(VehicleMesh *mesh) {
    glDeleteTextures((GLsizei)mesh->texture_count, mesh->textures);
    free(mesh->textures);
    mesh->textures = NULL;
    mesh->texture_count = 0;
}

void vehicle_mesh_destroy(VehicleMesh *mesh) {
    release_textures(mesh);
    glDeleteBuffers(1, &mesh->vertices);
    glDeleteBuffers(1, &mesh->indices);
    glDeleteVertexArrays(1, &mesh->array);
    glDeleteProgram(mesh->plain_program);
    glDeleteProgram(mesh->textured_program);
}

static bool load_textures(VehicleMesh *mesh, const Vehicle *vehicle, Error *error) {
    release_textures(mesh);
    mesh->texture_count = vehicle->texture_count;
    mesh->textures = NEW(GLuint, mesh->texture_count);
    glGenTextures((GLsizei)mesh->texture_count, mesh->textures);
    GLint limit = 0;
    glGetIntegerv(GL_MAX_TEXTURE_SIZE, &limit);
    for (size_t i = 0; i < mesh->texture_count; i++) {
        const VehicleTexture *texture = &vehicle->textures[i];
        if (texture->width > limit || texture->height > limit)
            return FAIL(error, ERROR_FAILED,
                        "A texture of the vehicle is %dx%d pixels, and this graphics card takes "
                        "%d a side. Scale it down.",
                        texture->width, texture->height, limit);
        gl_texture_bind(0, mesh->textures[i]);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_SRGB8_ALPHA8, texture->width, texture->height, 0, GL_RGBA,
                     GL_UNSIGNED_BYTE, texture->rgba);
        glGenerateMipmap(GL_TEXTURE_2D);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    }
    return true;
}

bool vehicle_mesh_load(VehicleMesh *mesh, const VehicleImage *image, Error *error) {
    const Vehicle *vehicle = image->vehicle;
    glBindVertexArray(mesh->array);
    glBindBuffer(GL_ARRAY_BUFFER, mesh->vertices);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(vehicle->vertex_count * sizeof(VehicleVertex)),
                 vehicle->vertices, GL_STATIC_DRAW);
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, (GLsizeiptr)(vehicle->index_count * sizeof(uint32_t)),
                 image->indices, GL_STATIC_DRAW);
    return load_textures(mesh, vehicle, error);
}

static void draw_parts(GLuint program, const VehicleMesh *mesh, const VehicleImage *image) {
    const Vehicle *vehicle = image->vehicle;
    bool textured = program == mesh->textured_program;
    for (size_t i = 0; i < vehicle->part_count; i++) {
        const VehiclePart *part = &vehicle->parts[i];
        if ((part->texture != NULL) != textured) continue;
        if (textured) gl_texture_bind(0, mesh->textures[part->texture - vehicle->textures]);
        gl_set_mat4(program, "vehicle_from_part", image->parts[i].vehicle_from_part);
        gl_set_vec3(program, "reflectance", image->parts[i].reflectance);
        gl_set_float(program, "retroreflective", image->parts[i].shines);
        gl_set_float(program, "cover", 1 - (double)part->clearness / FULL_COVER);
        glDrawElements(GL_TRIANGLES, (GLsizei)part->index_count, GL_UNSIGNED_INT,
                       gl_buffer_offset(part->first_index * sizeof(uint32_t)));
    }
}

void vehicle_mesh_draw(const VehicleMesh *mesh, const VehicleImage *image,
                       mat4s clip_from_vehicle) {
    glBindVertexArray(mesh->array);
    glEnable(GL_DEPTH_TEST);
    if (image->rear_view->faces_outward) glEnable(GL_CULL_FACE);
    for (int textured = 0; textured <= (mesh->texture_count > 0); textured++) {
        GLuint program = textured ? mesh->textured_program : mesh->plain_program;
        glUseProgram(program);
        gl_set_mat4(program, "clip_from_vehicle", clip_from_vehicle);
        gl_set_mat4(program, "world_from_vehicle", floats_of_pose(&image->pose));
        gl_set_vec3(program, "overcast_up", image->overcast_up);
        gl_set_vec3(program, "overcast_down", image->overcast_down);
        draw_parts(program, mesh, image);
    }
    glDisable(GL_CULL_FACE);
    glDisable(GL_DEPTH_TEST);
}
