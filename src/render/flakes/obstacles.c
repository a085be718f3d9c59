#include "render/flakes/obstacles.h"

#include "base/memory.h"

struct Obstacles {
    GLuint program, empty_array;
    Vec3 eye;
};

Obstacles *obstacles_create(Error *error) {
    ProgramDef def = {.vertex = "flakes/obstacle.vert", .fragment = "flakes/obstacle.frag"};
    GLuint program = gl_program_create(&def, error);
    if (!program) return NULL;
    Obstacles *obstacles = NEW(Obstacles, 1);
    obstacles->program = program;
    glGenVertexArrays(1, &obstacles->empty_array);
    return obstacles;
}

void obstacles_destroy(Obstacles *obstacles) {
    if (!obstacles) return;
    glDeleteProgram(obstacles->program);
    glDeleteVertexArrays(1, &obstacles->empty_array);
    free(obstacles);
}

void obstacles_set_eye(Obstacles *obstacles, Vec3 eye) {
    obstacles->eye = eye;
}

void obstacles_draw(const Obstacles *obstacles, const AirFlow *flow) {
    const WindField *field = &flow->field;
    if (field->obstacle_count == 0) return;
    glUseProgram(obstacles->program);
    glBindVertexArray(obstacles->empty_array);
    gl_set_pose(obstacles->program, "site", &flow->site, obstacles->eye);
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_CULL_FACE);
    for (const Box *box = field->obstacles; box < field->obstacles + field->obstacle_count; box++) {
        gl_set_vec3(obstacles->program, "low", box->low);
        gl_set_vec3(obstacles->program, "high", box->high);
        glDrawArrays(GL_TRIANGLES, 0, 36);
    }
    glDisable(GL_CULL_FACE);
    glDisable(GL_DEPTH_TEST);
}
