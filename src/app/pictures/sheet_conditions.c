#include "app/pictures/sheet_conditions.h"

#include <string.h>

static void describe_still(Buffer *out, const Design *design, size_t index) {
    Params params = design_condition(design, index).typical;
    params.plow_speed_mph = params.speed_delta_mph = params.ramp_s = 0;
    params.own_speed_mph = params.accel_mps2 = 0;
    params.speed_waves = "none";
    params.foreperiod_s = params.timeout_s = 0;
    params_to_json(out, &params);
}

// `stride` is how far apart in the design two neighbouring levels of the factor are.
static bool shows_in_a_still(const Design *design, const Factor *factor, size_t stride) {
    bool differs = false;
    for (size_t level = 1; level < factor->level_count && !differs; level++) {
        Buffer first = {0}, other = {0};
        describe_still(&first, design, 0);
        describe_still(&other, design, level * stride);
        differs = strcmp(buffer_text(&first), buffer_text(&other)) != 0;
        buffer_release(&first);
        buffer_release(&other);
    }
    return differs;
}

static const char *kept(Arena *arena, Buffer *buffer) {
    const char *text = arena_text(arena, buffer_text(buffer));
    buffer_release(buffer);
    return text;
}

static const char *caption_of(Arena *arena, const Protocol *protocol, const bool *shown,
                              bool summary) {
    Buffer text = {0};
    buffer_add(&text, protocol->title && *protocol->title ? protocol->title : protocol->name);
    for (size_t i = 0; i < protocol->factor_count; i++) {
        const Factor *factor = &protocol->factors[i];
        if (shown[i]) continue;
        buffer_printf(&text, "\nEach with %s", factor->name);
        for (size_t level = 0; level < factor->level_count; level++)
            buffer_printf(&text, "%s%s", level ? ", " : " = ", factor->labels[level]);
    }
    if (summary) buffer_add(&text, "\nAny flashing or braking lamps are shown lit.");
    return kept(arena, &text);
}

// NULL for a condition that is past the first level of a factor left out.
static const char *label_of(Arena *arena, const Protocol *protocol, const Condition *condition,
                            const bool *shown) {
    for (size_t i = 0; i < protocol->factor_count; i++)
        if (!shown[i] && condition->levels[i]) return NULL;
    Buffer label = {0};
    for (size_t i = 0; i < protocol->factor_count; i++)
        if (shown[i])
            buffer_printf(&label, "%s%s = %s", label.length ? ", " : "", protocol->factors[i].name,
                          protocol->factors[i].labels[condition->levels[i]]);
    if (!label.length) buffer_add(&label, "every trial");
    return kept(arena, &label);
}

Tiles sheet_conditions(Arena *arena, const Study *study, bool summary) {
    const Protocol *protocol = study->protocol;
    size_t count = design_condition_count(study->design), stride = count;
    Tiles tiles = {.tiles = ARENA_NEW(arena, Tile, count), .run = 1};
    bool shown[LIMIT_FACTORS] = {0};
    for (size_t i = 0; i < protocol->factor_count; i++) {
        const Factor *factor = &protocol->factors[i];
        stride /= factor->level_count;
        shown[i] = !summary || shows_in_a_still(study->design, factor, stride);
        if (shown[i]) tiles.run = factor->level_count;
    }
    for (size_t i = 0; i < count; i++) {
        Condition condition = design_condition(study->design, i);
        const char *label = label_of(arena, protocol, &condition, shown);
        if (label) tiles.tiles[tiles.count++] = (Tile){label, condition.typical};
    }
    tiles.caption = caption_of(arena, protocol, shown, summary);
    return tiles;
}

Lights sheet_lights_all_lit(Lights lights) {
    for (Lamp *lamp = lights.lamps; lamp < lights.lamps + lights.count; lamp++) {
        lamp->flash.shape = FLASH_STEADY;
        lamp->only_when_braking = false;
        if (lamp->source != SOURCE_BEACON) continue;
        lamp->source = SOURCE_SPOT;
        lamp->aim_right_deg = 0;
    }
    return lights;
}
