// Sizes past which input is refused. Each is well above real use.
#pragma once

enum {
    LIMIT_TEXT_FILE_BYTES = 4 << 20,   // protocols, light configurations, photometer readings
    LIMIT_DATA_FILE_BYTES = 128 << 20, // roads, models, height maps, wind fields
    LIMIT_JSON_DEPTH = 32,
    LIMIT_JSON_KEYS = 1000, // of one object
    LIMIT_JSON_KEY_BYTES = 512,
    LIMIT_JSON_VALUES = 4000000,    // roads and wind fields
    LIMIT_PROTOCOL_VALUES = 200000, // protocols and light configurations
    LIMIT_TABLE_ROWS = 2000000,
    LIMIT_TABLE_COLUMNS = 1000,
    LIMIT_FACTORS = 16,
    LIMIT_LEVELS = 1000,   // of one factor, and rows in a table of conditions
    LIMIT_ROW_LABELS = 16, // columns of that table
    LIMIT_TRIALS = 100000,
    LIMIT_PRACTICE = 1000,
    LIMIT_QUESTIONS = 32,
    LIMIT_LAMPS = 64,
    LIMIT_ROAD_M = 500000,
    LIMIT_IMAGE_SIDE_PX = 8192,
    LIMIT_TEXTURE_PIXELS = 128 << 20, // of one model
    LIMIT_TRIANGLES = 1000000,
    LIMIT_FLAKES = 5000000,
    LIMIT_DISPLAYS = 64,
    LIMIT_SESSION_NUMBER = 9999,
    LIMIT_NTH_SUBJECT = 1000000,
};
