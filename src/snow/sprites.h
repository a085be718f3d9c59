// The shapes of near flakes and of puffs of cloud. Each has a mean of 1 and an empty border.
#pragma once

enum { FLAKE_SPRITE_COUNT = 8, FLAKE_SPRITE_BITS = 5, FLAKE_SPRITE_SIDE = 1 << FLAKE_SPRITE_BITS };
enum { PUFF_SPRITE_COUNT = 6, PUFF_SPRITE_BITS = 6, PUFF_SPRITE_SIDE = 1 << PUFF_SPRITE_BITS };

typedef struct {
    float flakes[FLAKE_SPRITE_COUNT][FLAKE_SPRITE_SIDE * FLAKE_SPRITE_SIDE];
    float puffs[PUFF_SPRITE_COUNT][PUFF_SPRITE_SIDE * PUFF_SPRITE_SIDE];
} Sprites;

void sprites_make(Sprites *sprites);
