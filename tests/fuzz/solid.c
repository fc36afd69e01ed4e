/* Fuzzes the readers of STL, OBJ and polygons, which the content chooses between. */
#include "fuzz.h"

#include <math.h>
#include <packing/io.h>
#include <string.h>

/* Each side starts where the one before it ended, until the ring is back at its start. */
static void check_rings(const double *sides, size_t count)
{
    const double *start = sides;
    for (const double *side = sides; side < sides + 4 * count; side += 4) {
        REQUIRE(side[0] != side[2] || side[1] != side[3], "a side of no length");
        REQUIRE(side == start || (side[0] == side[-2] && side[1] == side[-1]), "a gap");
        start = side[2] == start[0] && side[3] == start[1] ? side + 4 : start;
    }
    REQUIRE(start == sides + 4 * count, "an open ring");
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static const char *const names[] = {"input", "input.stl", "input.obj"};
    enum { NAME_CYCLE = 8 }; /* most inputs get no extension */
    packing_data *data = NULL;
    (void)feclearexcept(TRAPS);
    REQUIRE(packing_data_create(&data) == PACKING_OK &&
                packing_data_set_option(data, "solid", "yes") == PACKING_OK,
            "solid");
    const char *name = names[size % NAME_CYCLE < 3 ? size % NAME_CYCLE : 0];
    const packing_status status = packing_data_read_bytes(data, name, bytes, size);
    const char *message = packing_data_get_error_message(data);
    const size_t axes = (size_t)packing_data_get_dimension(data);
    size_t count = 0;
    const double *vertices = packing_data_get_solid(data, &count);
    if (status == PACKING_OK) {
        REQUIRE(vertices != NULL && count > 0 && count < size && (axes == 2 || axes == 3), name);
        for (size_t k = 0; k < count * axes * axes; ++k) {
            REQUIRE(isfinite(vertices[k]), name);
        }
        if (axes == 2) {
            check_rings(vertices, count);
        }
    } else {
        REQUIRE(status == PACKING_ERROR_FORMAT && strncmp(message, name, strlen(name)) == 0,
                message);
        REQUIRE(strchr(message, '\033') == NULL && vertices == NULL, message);
    }
    REQUIRE(fetestexcept(TRAPS) == 0, "a floating-point exception");
    packing_data_destroy(data);
    return 0;
}
