/* Fuzzes the reader of FUZZ_FORMAT, or with "" the detection of formats. Whatever is read must come
   back the same from a writer. */
#include "fuzz.h"

#include <math.h>
#include <packing/bodies.h>
#include <packing/io.h>
#include <stdbool.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

/* An input may start with pairs of the byte 1 and the number of an option. */
static size_t take_options(packing_data *data, const uint8_t *bytes, size_t size, bool *keeping)
{
    static const char *const options[][2] = {{"radius", "0.5"},
                                             {"columns", "id,x,y,z,r"},
                                             {"columns", "_,type,d,_,x,y"},
                                             {"dimension", "1"},
                                             {"dimension", "2"},
                                             {"dimension", "3"},
                                             {"frame", "1"},
                                             {"frame", "-2"},
                                             {"separator", "space"},
                                             {"separator", "semicolon"},
                                             {"decimal", "comma"},
                                             {"decimal", "point"},
                                             {"encoding", "utf-8"},
                                             {"encoding", "utf-16be"},
                                             {"encoding", "windows-1252"},
                                             {"keep-layout", "yes"},
                                             {"tilted", "no"},
                                             {"shape", "capsule"},
                                             {"shape", "ellipsoid"},
                                             {"shape", "capsule,ellipsoid,clump"},
                                             {"shape", "capsule:2"},
                                             {"shape", "ellipsoid:2:1:0.5"}};
    size_t used = 0;
    for (; used + 2 <= size && bytes[used] == 1; used += 2) {
        const char *const *option = options[bytes[used + 1] % (sizeof options / sizeof *options)];
        REQUIRE(packing_data_set_option(data, option[0], option[1]) == PACKING_OK, option[0]);
        *keeping |= strcmp(option[0], "keep-layout") == 0;
    }
    return used;
}

/* Through standard output, redirected to a scratch file, which spares a sync for each input. */
static char *write_to_memory(packing_data *data, const char *format, size_t *size)
{
    static FILE *scratch = NULL;
    if (scratch == NULL) {
        scratch = tmpfile();
        REQUIRE(scratch != NULL && dup2(fileno(scratch), STDOUT_FILENO) >= 0, "no scratch file");
    }
    REQUIRE(lseek(STDOUT_FILENO, 0, SEEK_SET) == 0, "cannot rewind");
    REQUIRE(packing_data_write(data, "-", format) == PACKING_OK,
            packing_data_get_error_message(data));
    *size = (size_t)lseek(STDOUT_FILENO, 0, SEEK_CUR);
    char *bytes = malloc(*size);
    REQUIRE(bytes != NULL && pread(STDOUT_FILENO, bytes, *size, 0) == (ssize_t)*size, "no read");
    return bytes;
}

static bool is_ascii(const char *text)
{
    while (*text > 0) {
        ++text;
    }
    return *text == '\0';
}

/* A tilted cell moves centres across several axes, and LAMMPS may get it rotated. XYZ must keep the
   cell itself, and the others the volume of one that is closed and not too thin to measure. */
static void compare_cells(const packing_data *data, const packing_data *copy, const char *format)
{
    static const double least_share = 1e-3, tolerance = 1e-6;
    const int axes = packing_data_get_dimension(data);
    double edges[2][9] = {{0}};
    double origins[2][3] = {{0}};
    (void)packing_data_get_edges(data, origins[0], edges[0], NULL);
    const bool tilted = packing_data_get_edges(copy, origins[1], edges[1], NULL);
    double volumes[2];
    double scale = 0;
    for (int k = 0; k < 9; ++k) {
        REQUIRE(strcmp(format, "xyz") != 0 || !tilted || edges[0][k] == edges[1][k], format);
        scale = fmax(scale, fmax(fabs(edges[0][k]), fabs(origins[0][k % 3])));
    }
    for (int k = 0; k < 2; ++k) {
        const double *e = edges[k];
        volumes[k] = fabs(axes == 2 ? e[0] * e[3] - e[1] * e[2]
                                    : e[0] * (e[4] * e[8] - e[5] * e[7]) -
                                          e[1] * (e[3] * e[8] - e[5] * e[6]) +
                                          e[2] * (e[3] * e[7] - e[4] * e[6]));
    }
    REQUIRE(!tilted || volumes[0] <= least_share * pow(scale, axes) ||
                fabs(volumes[1] - volumes[0]) <= tolerance * volumes[0],
            format);
}

/* The caller frees them. */
static double *property_of(packing_data *data, packing_property property)
{
    const size_t count = packing_data_get_count(data);
    double *values = calloc(count, PACKING_MAX_DIMENSION * sizeof *values);
    REQUIRE(values != NULL &&
                packing_data_get_property(data, property, count, values) == PACKING_OK,
            "a property");
    return values;
}

/* A bit for each packing_body_kind but the sphere. */
static unsigned shapes_of(packing_data *data)
{
    double *kinds = property_of(data, PACKING_KIND);
    unsigned shapes = 0;
    for (size_t i = 0; i < packing_data_get_count(data); ++i) {
        shapes |= kinds[i] > 0 ? 1U << (unsigned)kinds[i] : 0;
    }
    free(kinds);
    return shapes;
}

/* A flat clump of two spheres. */
static bool add_clump(packing_data *data)
{
    return packing_data_add_clump(data, 2, 2, (const double[]){0.5, 0, -1, 0.25},
                                  (const double[]){1, 0.5}, NULL) == PACKING_OK;
}

/* Orientations are rounded where a format has another convention. */
static void compare_bodies(packing_data *data, packing_data *copy, bool exact, const char *format)
{
    static const packing_property properties[] = {PACKING_LENGTH, PACKING_SEMI_AXES, PACKING_CLUMP,
                                                  PACKING_ORIENTATION};
    const size_t length = packing_data_get_count(data) * PACKING_MAX_DIMENSION;
    for (size_t p = 0; p < sizeof properties / sizeof *properties - !exact; ++p) {
        double *before = property_of(data, properties[p]);
        double *after = property_of(copy, properties[p]);
        for (size_t k = 0; k < length; ++k) {
            REQUIRE(after[k] == before[k] || (before[k] == 0 && strcmp(format, "data") == 0),
                    format);
        }
        free(before);
        free(after);
    }
}

static void compare(const packing_data *data, const packing_data *copy, const char *format)
{
    const size_t dimension = (size_t)packing_data_get_dimension(data);
    const bool keeps_types = strcmp(format, "xyzd") != 0;
    double lower[PACKING_MAX_DIMENSION];
    double upper[PACKING_MAX_DIMENSION];
    int periodic[PACKING_MAX_DIMENSION];
    (void)packing_data_get_box(data, lower, upper, periodic);
    const bool tilted = packing_data_get_edges(data, NULL, NULL, NULL);
    if (tilted) {
        compare_cells(data, copy, format);
    }
    REQUIRE(packing_data_get_count(copy) == packing_data_get_count(data), format);
    for (size_t i = 0; i < packing_data_get_count(data); ++i) {
        const double radius = packing_data_get_radii(data)[i];
        REQUIRE(radius >= 0 && packing_data_get_radii(copy)[i] == radius, format);
        for (size_t axis = 0; axis < dimension; ++axis) {
            const double before = packing_data_get_positions(data)[i * dimension + axis];
            const double after = packing_data_get_positions(copy)[i * dimension + axis];
            REQUIRE(isfinite(before), format);
            const bool may_stay = !periodic[axis] || strcmp(format, "xyz") == 0;
            REQUIRE(tilted || (may_stay && after == before) ||
                        (periodic[axis] && after >= lower[axis] && after < upper[axis]),
                    format);
        }
        const char *type = packing_data_get_cell(data, "type", i);
        const char *again = packing_data_get_cell(copy, "type", i);
        if (keeps_types && type != NULL && is_ascii(type)) {
            REQUIRE(again != NULL && strcmp(type, again) == 0, format);
        }
    }
}

/* A table may be refused as ambiguous if its text looks like more rows or like another header. */
static bool imitates_a_table(const packing_data *data)
{
    const char *name = NULL;
    for (size_t k = 0; (name = packing_data_get_column_name(data, k)) != NULL; ++k) {
        bool imitates = strpbrk(name, "\n\t,;| ") != NULL || strspn(name, "-0123456789") > 0;
        for (size_t i = 0; i < packing_data_get_count(data); ++i) {
            const char *cell = packing_data_get_cell(data, name, i);
            imitates = imitates || strchr(cell, '\n') != NULL || strcasecmp(cell, "total") == 0;
        }
        if (imitates) {
            return true;
        }
    }
    return false;
}

/* Rotation may lengthen a coordinate by the root of 3. */
static bool may_turn_past_limit(const packing_data *data)
{
    static const double safe = 5e299;
    const size_t length = packing_data_get_count(data) * (size_t)packing_data_get_dimension(data);
    bool far = false;
    for (size_t k = 0; k < length; ++k) {
        far = far || fabs(packing_data_get_positions(data)[k]) > safe;
    }
    return far && packing_data_get_edges(data, NULL, NULL, NULL);
}

static void round_trip(packing_data *data, size_t choice)
{
    enum { TABLE_FORMATS = 3, ALL_FORMATS = 8 };
    static const char *const formats[ALL_FORMATS] = {"csv",  "tsv",  "txt",  "xyz",
                                                     "data", "dump", "xyzd", "vtk"};
    const int dimension = packing_data_get_dimension(data);
    const size_t index = choice % (dimension == 2 || dimension == 3 ? ALL_FORMATS : TABLE_FORMATS);
    const char *format = formats[index];
    if (packing_data_check_output(data, "-", format) != PACKING_OK) {
        const char *message = packing_data_get_error_message(data);
        REQUIRE(strstr(message, "form that LAMMPS takes") != NULL ||
                    strstr(message, "cannot hold") != NULL,
                format);
        return;
    }
    size_t size = 0;
    char *bytes = write_to_memory(data, format, &size);
    static const char *const shape_options[] = {
        NULL,    "capsule",       "ellipsoid",       "capsule,ellipsoid",
        "clump", "capsule,clump", "ellipsoid,clump", "capsule,ellipsoid,clump"};
    const unsigned shapes = shapes_of(data);
    const bool whole = index < TABLE_FORMATS || shapes >> PACKING_BODY_CLUMP == 0;
    if (strcmp(format, "vtk") != 0 && whole) {
        const char axes[] = {(char)('0' + dimension), '\0'};
        const bool binary = strcmp(format, "xyzd") == 0;
        packing_data *copy = NULL;
        REQUIRE(
            packing_data_create(&copy) == PACKING_OK &&
                packing_data_set_option(copy, "dimension", axes) == PACKING_OK &&
                packing_data_set_option(copy, "tilted", "yes") == PACKING_OK && add_clump(copy) &&
                packing_data_set_option(copy, "shape", shape_options[shapes >> 1]) == PACKING_OK &&
                packing_data_set_option(copy, "format", binary ? format : NULL) == PACKING_OK,
            format);
        if (packing_data_read_bytes(copy, format, bytes, size) == PACKING_OK) {
            compare(data, copy, format);
            if (shapes != 0) {
                compare_bodies(data, copy, index < TABLE_FORMATS, format);
            }
        } else {
            REQUIRE(index < TABLE_FORMATS ? imitates_a_table(data) : may_turn_past_limit(data),
                    packing_data_get_error_message(copy));
        }
        packing_data_destroy(copy);
    }
    free(bytes);
}

/* Either may be refused, for its size or its axes. */
static void write_solids(packing_data *data)
{
    static const double widest_ratio = 50;
    double lower[PACKING_MAX_DIMENSION];
    double upper[PACKING_MAX_DIMENSION];
    size_t size = 0;
    bool small = packing_data_get_box(data, lower, upper, NULL);
    for (int axis = 0; small && axis < packing_data_get_dimension(data); ++axis) {
        small =
            upper[axis] - lower[axis] < widest_ratio * (upper[0] - lower[0]) && isfinite(lower[0]);
    }
    REQUIRE(packing_data_set_option(data, "voxels", "3") == PACKING_OK, "voxels");
    if (small && packing_data_check_output(data, "-", "vti") == PACKING_OK) {
        free(write_to_memory(data, "vti", &size));
    }
    if (packing_data_check_output(data, "-", "geo") == PACKING_OK) {
        free(write_to_memory(data, "geo", &size));
    }
}

static void move_and_write(packing_data *data)
{
    const size_t count = packing_data_get_count(data);
    const size_t length = count * (size_t)packing_data_get_dimension(data);
    double *moved = malloc(length * sizeof *moved);
    REQUIRE(moved != NULL, "no memory");
    for (size_t k = 0; k < length; ++k) {
        moved[k] = 0.5 * packing_data_get_positions(data)[k] - 0.75;
    }
    REQUIRE(packing_data_set_positions(data, count, moved) == PACKING_OK, "positions");
    double *turns = property_of(data, PACKING_ORIENTATION);
    turns[0] += 2;
    REQUIRE(shapes_of(data) == 0 ||
                packing_data_set_property(data, PACKING_ORIENTATION, count, turns) == PACKING_OK,
            "orientations");
    free(turns);
    size_t size = 0;
    if (packing_data_check_output(data, "-", NULL) == PACKING_OK) {
        free(write_to_memory(data, NULL, &size));
    } else {
        REQUIRE(strstr(packing_data_get_error_message(data), "orientations") != NULL,
                packing_data_get_error_message(data));
    }
    free(moved);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    packing_data *data = NULL;
    (void)feclearexcept(TRAPS);
    REQUIRE(packing_data_create(&data) == PACKING_OK && add_clump(data) &&
                packing_data_set_option(data, "tilted", "yes") == PACKING_OK &&
                packing_data_set_option(data, "format", *FUZZ_FORMAT ? FUZZ_FORMAT : NULL) ==
                    PACKING_OK,
            FUZZ_FORMAT);
    bool keeping = false;
    const size_t used = take_options(data, bytes, size, &keeping);
    const packing_status status = packing_data_read_bytes(data, "input", bytes + used, size - used);
    const char *message = packing_data_get_error_message(data);
    if (status == PACKING_OK) {
        write_solids(data);
        if (keeping) {
            move_and_write(data);
            REQUIRE(packing_data_set_option(data, "keep-layout", NULL) == PACKING_OK,
                    "keep-layout");
        }
        REQUIRE(packing_data_set_option(data, "shape", NULL) == PACKING_OK, "shape");
        round_trip(data, size);
    } else {
        REQUIRE(status == PACKING_ERROR_FORMAT && strncmp(message, "input:", 6) == 0, message);
        REQUIRE(strchr(message, '\033') == NULL && packing_data_get_count(data) == 0, message);
    }
    REQUIRE(fetestexcept(TRAPS) == 0, "a floating-point exception");
    packing_data_destroy(data);
    return 0;
}
