#include "render/gl/scenery.h"

#include "base/memory.h"
#include "render/gl/gl.h"

static const struct {
    const char *shader, *defines;
    TextureName texture; // any, for one that reads none
} MATERIALS[MATERIAL_COUNT] = {
    [MATERIAL_ROAD] = {"scenery/road.frag", NULL, TEXTURE_ROAD},
    [MATERIAL_LAND] = {"scenery/land.frag", NULL, TEXTURE_LAND},
    [MATERIAL_PLAIN] = {.shader = "scenery/plain.frag"},
    [MATERIAL_WALL] = {.shader = "scenery/wall.frag"},
    [MATERIAL_SKY] = {"scenery/sky.frag", NULL, TEXTURE_CLOUDS},
    [MATERIAL_STAR] = {.shader = "scenery/star.frag"},
    [MATERIAL_DISC] = {"scenery/disc.frag", NULL, TEXTURE_CLOUDS},
    [MATERIAL_ROAD_FRINGE] = {"scenery/road.frag", "#define FRINGE\n", TEXTURE_ROAD},
    [MATERIAL_TINT] = {.shader = "scenery/tint.frag"},
    [MATERIAL_TREE] = {"scenery/tree.frag", NULL, TEXTURE_TREES},
    [MATERIAL_BAR] = {.shader = "scenery/bar.frag"},
};

struct SceneryPass {
    GLuint programs[MATERIAL_COUNT], textures[TEXTURE_COUNT];
    GLuint layouts[MESH_COUNT], vertices[MESH_COUNT], indices;
};

SceneryPass *scenery_pass_create(Error *error) {
    SceneryPass *pass = NEW(SceneryPass, 1);
    glGenVertexArrays(MESH_COUNT, pass->layouts);
    glGenBuffers(MESH_COUNT, pass->vertices);
    glGenBuffers(1, &pass->indices);
    for (int mesh = 0; mesh < MESH_COUNT; mesh++) {
        glBindVertexArray(pass->layouts[mesh]);
        glBindBuffer(GL_ARRAY_BUFFER, pass->vertices[mesh]);
        glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, pass->indices);
        for (GLuint i = 0; i < sizeof(SceneryVertex) / sizeof(vec4s); i++)
            gl_vertex_floats(i, 4, sizeof(SceneryVertex), i * sizeof(vec4s));
    }
    for (int i = 0; i < MATERIAL_COUNT; i++) {
        pass->programs[i] = gl_program_create(
            &(ProgramDef){"scenery/scenery.vert", MATERIALS[i].shader, MATERIALS[i].defines, NULL},
            error);
        if (pass->programs[i]) continue;
        scenery_pass_destroy(pass);
        return NULL;
    }
    return pass;
}

void scenery_pass_destroy(SceneryPass *pass) {
    if (!pass) return;
    for (int i = 0; i < MATERIAL_COUNT; i++) glDeleteProgram(pass->programs[i]);
    glDeleteTextures(TEXTURE_COUNT, pass->textures);
    glDeleteVertexArrays(MESH_COUNT, pass->layouts);
    glDeleteBuffers(MESH_COUNT, pass->vertices);
    glDeleteBuffers(1, &pass->indices);
    free(pass);
}

void scenery_pass_load(SceneryPass *pass, const SceneryTextures *textures) {
    for (int i = 0; i < TEXTURE_COUNT; i++) {
        const SceneryTexture *texture = &textures->named[i];
        if (pass->textures[i] || !texture->rgba) continue;
        glGenTextures(1, &pass->textures[i]);
        gl_texture_bind(0, pass->textures[i]);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, texture->width, texture->height, 0, GL_RGBA,
                     GL_UNSIGNED_BYTE, texture->rgba);
        GLint wrap = texture->tiled ? GL_REPEAT : GL_CLAMP_TO_EDGE;
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, wrap);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, wrap);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, texture->last_level);
        glGenerateMipmap(GL_TEXTURE_2D);
    }
}

static void set_look(GLuint program, const Scenery *scenery) {
    const SceneryLook *look = &scenery->look;
    glUseProgram(program);
    gl_set_float(program, "wetness", look->wetness);
    gl_set_float(program, "shoulder_snow", look->shoulder_snow);
    gl_set_float(program, "verge_from_m", look->verge_from_m);
    gl_set_float(program, "verge_snow", look->verge_snow);
    gl_set_float(program, "laden", look->laden);
    gl_set_float(program, "cloud_cover", look->cloud_cover);
    gl_set_float(program, "overcast", look->overcast);
    gl_set_float(program, "cloud_pattern", look->cloud_pattern);
    gl_set_float(program, "cloud_softness", look->cloud_softness);
    gl_set_float(program, "sky_haze_depth", look->sky_haze_depth);
}

static void set_glints(GLuint program, const Scenery *scenery) {
    vec4s glints[SCENE_LIGHT_LIMIT] = {0};
    for (size_t i = 0; i < scenery->glint_count; i++) {
        const Glint *glint = &scenery->glints[i];
        glints[i] = (vec4s){{glint->x_px, glint->half_px, glint->thrown, (float)glint->light}};
    }
    glUseProgram(program);
    glUniform4fv(glGetUniformLocation(program, "glints"), (GLsizei)scenery->glint_count,
                 glints->raw);
    glUniform1i(glGetUniformLocation(program, "glint_count"), (GLint)scenery->glint_count);
}

static void upload(const SceneryPass *pass, MeshName mesh, const SceneryVertex *vertices,
                   size_t count) {
    glBindBuffer(GL_ARRAY_BUFFER, pass->vertices[mesh]);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(count * sizeof *vertices), vertices, GL_STREAM_DRAW);
}

static void draw_batches(const SceneryPass *pass, const SceneryBatch *batches, size_t count) {
    glEnable(GL_DEPTH_TEST);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    for (const SceneryBatch *batch = batches; batch < batches + count; batch++) {
        if (material_blends(batch->material)) {
            glEnable(GL_BLEND);
            glDepthMask(GL_FALSE);
        }
        glUseProgram(pass->programs[batch->material]);
        gl_texture_bind(0, pass->textures[MATERIALS[batch->material].texture]);
        glBindVertexArray(pass->layouts[batch->mesh]);
        glBufferData(GL_ELEMENT_ARRAY_BUFFER, (GLsizeiptr)(batch->index_count * sizeof(uint32_t)),
                     batch->indices, GL_STREAM_DRAW);
        glDrawElements(GL_TRIANGLES, (GLsizei)batch->index_count, GL_UNSIGNED_INT, NULL);
    }
    glDisable(GL_BLEND);
    glDepthMask(GL_TRUE);
    glDisable(GL_DEPTH_TEST);
}

void scenery_pass_draw(const SceneryPass *pass, const Scenery *scenery) {
    for (MeshName mesh = 0; mesh < MESH_COUNT; mesh++)
        upload(pass, mesh, scenery->meshes[mesh]->vertices, scenery->meshes[mesh]->count);
    for (int i = 0; i < MATERIAL_COUNT; i++) set_look(pass->programs[i], scenery);
    set_glints(pass->programs[MATERIAL_ROAD], scenery);
    draw_batches(pass, scenery->batches, scenery->batch_count);
}

void scenery_pass_rehearse(const SceneryPass *pass) {
    static const uint32_t INDICES[3] = {0};
    SceneryBatch batches[MATERIAL_COUNT];
    for (Material i = 0; i < MATERIAL_COUNT; i++)
        batches[i] = (SceneryBatch){i, MESH_GROUND, INDICES, 3};
    upload(pass, MESH_GROUND, &(SceneryVertex){0}, 1);
    draw_batches(pass, batches, MATERIAL_COUNT);
}
