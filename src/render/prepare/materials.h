// What the scenery is made of. Both back ends shade from these numbers: the shaders get them as
// macros. Colours are reflectances, chosen by eye against photographs of winter roads.
#pragma once

#define SNOW_COLOR 0.9F, 0.91F, 0.93F
#define GRASS_COLOR 0.27F, 0.21F, 0.12F
#define GRIT_COLOR 0.5F, 0.47F, 0.43F
#define ASPHALT_COLOR 0.115F, 0.115F, 0.12F
#define PACKED_SNOW_COLOR 0.6F, 0.6F, 0.61F
#define YELLOW_LINE_COLOR 0.78F, 0.5F, 0.04F
#define WHITE_LINE_COLOR 0.8F, 0.8F, 0.8F
#define NEEDLE_COLOR 0.06F, 0.105F, 0.06F
#define BOUGH_SNOW_COLOR 0.88F, 0.9F, 0.94F
#define BARK_COLOR 0.3F, 0.225F, 0.155F
#define WALL_COLOR 0.24F, 0.13F, 0.10F
#define GLASS_COLOR 0.05F, 0.06F, 0.07F
#define ROOF_SNOW_COLOR 0.85F, 0.85F, 0.85F

// The metres that one repeat of a texture covers, across the road and along it.
#define ROAD_TEXTURE_M 6.1F, 61.0F
#define LAND_TEXTURE_M 11.0F, 26.0F
// A fringe is too thin to know how far its texture is foreshortened, so it is blurred by this many
// mipmap levels.
#define FRINGE_BLUR 3.0F

#define HALF_LINE_M 0.06F
#define DASH_M 3.05F // 10 ft in every 40, as on United States highways
#define DASH_PERIOD_M 12.2F
#define RUT_M 0.88F // from the middle of a lane: half a car's track

// A lamp's reflection in a wet road. Stones stand out of all but this share of the water.
#define GLINT_WATER_SHARE 0.35F

// The sun's and the moon's aureole ends at this many of their radii.
#define AUREOLE_RADII 12.0F
// A Gaussian this wide sums to the same wherever it falls among the pixels, so no star twinkles.
#define STAR_SHARPNESS 1.3F

// Vehicles. Sheeting dulled by road dirt returns this many cd/m2 for each lux and each unit of
// reflectance, but shows at no more than a share of white, so that lamps outshine it.
#define TAPE_RETURN 60.0F
#define BRIGHTEST_TAPE 0.55F
#define FULL_SHADOW 0.6F // by eye: the share of the road's light that the body keeps off it
// A lamp's housing keeps all but this share of its light off the vehicle.
#define LAMP_SPILL 0.025F
#define LAMP_STANDOFF_M 0.3F
#define BRIGHTEST_SPILL 0.25F // of the display's white
