#include "palette.h"

#include "scene.h"

enum { RAMP_STOPS = 5 };

/* The ramps change steadily in lightness, so they read in grey and with colour blindness. */
static const unsigned overlap_ramp[RAMP_STOPS] = {0xfdf0b0, 0xfbc668, 0xf28b44, 0xd6452f, 0x8c1230};
static const unsigned pressure_ramp[RAMP_STOPS] = {0xf4f1c8, 0xa9dab4, 0x52b5c0, 0x2f7bb5,
                                                   0x2b3d8f};
static const unsigned size_ramp[RAMP_STOPS] = {0xf7dfa5, 0xe9b07c, 0xcf8073, 0x9d5c7e, 0x5d4679};
static const unsigned type_colours[PALETTE_TYPES] = {0x3f83bd, 0xec9a3c, 0x4aa885, 0xd35d55,
                                                     0x9479bf, 0x555d68, 0xe591bd, 0xc9c04a,
                                                     0x7cc8e3, 0x9b7258};
static const unsigned clear_of_overlap = 0xb4c9dc;

static unsigned along_ramp(const unsigned *ramp, size_t shade)
{
    const unsigned place = (unsigned)shade * (RAMP_STOPS - 1);
    const unsigned stop = place / (SCENE_TOP_SHADE + 1), past = place % (SCENE_TOP_SHADE + 1);
    unsigned colour = 0;
    for (unsigned shift = 0; shift < 24; shift += 8) {
        const unsigned from = ramp[stop] >> shift & 0xffU, to = ramp[stop + 1] >> shift & 0xffU;
        colour |= (from * (SCENE_TOP_SHADE - past) + to * past) / SCENE_TOP_SHADE << shift;
    }
    return colour;
}

unsigned palette_colour(picture_colouring colouring, size_t shade)
{
    switch (colouring) {
    case PICTURE_TYPE:
        return type_colours[shade % PALETTE_TYPES];
    case PICTURE_PRESSURE:
        return along_ramp(pressure_ramp, shade);
    case PICTURE_SIZE:
        return along_ramp(size_ramp, shade);
    default:
        return shade ? along_ramp(overlap_ramp, shade) : clear_of_overlap;
    }
}

unsigned palette_chains(picture_colouring colouring)
{
    return colouring == PICTURE_PRESSURE ? 0xb3202c : 0x16202a;
}

const char *palette_name(picture_colouring colouring)
{
    static const char *const names[] = {"auto", "overlap", "pressure", "type", "size"};
    return names[colouring];
}
