/* A LAMMPS data file of atom style sphere or ellipsoid, and molecular too for clumps. */
#include "io/formats.h"
#include "io/lammps/lammps.h"
#include "support/memory.h"

#include <math.h>
#include <string.h>

/* The kept columns that a data file has a place for, besides ids, types and image flags. */
enum { DENSITY, MASS, LABEL, VELOCITY, SLOTS = VELOCITY + 6 };

static double number_in(const pk_column *column, size_t sphere)
{
    const char *cell = pk_column_cell(column, sphere);
    double value = 0;
    return pk_parse_number(cell, strlen(cell), &value) ? value : 0;
}

/* LAMMPS multiplies by the volume of a ball, also in 2D, and takes a point's density for its mass.
 */
static double density_of(const pk_content *content, const pk_column *masses, size_t sphere)
{
    static const double ball = 4.18879020478639098; /* 4 pi / 3 */
    const double mass = number_in(masses, sphere);
    return content->radii[sphere] > 0 ? mass / ball / pk_lammps_semi_axis(content, sphere, 0) /
                                            pk_lammps_semi_axis(content, sphere, 1) /
                                            pk_lammps_semi_axis(content, sphere, 2)
                                      : mass;
}

static bool gives_densities(const pk_content *content, const pk_column *column, int slot)
{
    for (size_t i = 0; i < content->count; ++i) {
        const double density = slot == MASS ? density_of(content, column, i) : number_in(column, i);
        if (density <= 0 || isinf(density)) {
            return false;
        }
    }
    return true;
}

/* For each type, its first sphere, or `count` if it has none. NULL for lack of memory. */
static size_t *find_first_spheres(const pk_writer *writer)
{
    const size_t count = writer->content->count;
    size_t *first = pk_allocate(writer->types.highest, sizeof *first);
    for (size_t type = 0; first != NULL && type < writer->types.highest; ++type) {
        first[type] = count;
    }
    for (size_t i = count; first != NULL && i-- > 0;) {
        first[writer->types.numbers[i] - 1] = i;
    }
    return first;
}

/* LAMMPS needs a label of its own for every type: one word, which cannot be taken for a number. */
static bool gives_labels(const pk_writer *writer, const pk_column *column, const size_t *first)
{
    const pk_content *content = writer->content;
    const pk_numbering *types = &writer->types;
    if (content->source.type_labels.count > 0 || types->changed) {
        return !types->changed;
    }
    for (size_t type = 0; type < types->highest; ++type) {
        const char *label = pk_column_cell(column, first[type]);
        bool valid = first[type] < content->count && pk_is_letter(label[0]) &&
                     strpbrk(label, " \t\r\n\f\v#\"") == NULL;
        for (size_t other = 0; valid && other < type; ++other) {
            valid = strcmp(label, pk_column_cell(column, first[other])) != 0;
        }
        if (!valid) {
            return false;
        }
    }
    for (size_t i = 0; i < content->count; ++i) {
        if (strcmp(pk_column_cell(column, i),
                   pk_column_cell(column, first[types->numbers[i] - 1])) != 0) {
            return false;
        }
    }
    return content->source.type_count <= types->highest;
}

static bool fits_slot(const pk_writer *writer, const pk_column *column, int slot,
                      const size_t *first)
{
    const pk_content *content = writer->content;
    if (slot == LABEL) {
        return gives_labels(writer, column, first);
    }
    return pk_column_kind(column, content->count) <= PK_REALS &&
           (slot >= VELOCITY || gives_densities(content, column, slot));
}

static const pk_column *molecules(const pk_writer *writer)
{
    return writer->as_molecules ? pk_content_find(writer->content, "mol") : NULL;
}

static void find_slots(pk_writer *writer, const size_t *first, const pk_column **slots)
{
    const bool ellipsoids = writer->shapes != 0;
    const char *const names[SLOTS] = {"density",
                                      "mass|masses",
                                      "typelabel",
                                      "vx|velo[1]|vel[1]|velocities[1]",
                                      "vy|velo[2]|vel[2]|velocities[2]",
                                      "vz|velo[3]|vel[3]|velocities[3]",
                                      ellipsoids ? "angmomx" : "omegax",
                                      ellipsoids ? "angmomy" : "omegay",
                                      ellipsoids ? "angmomz" : "omegaz"};
    const pk_content *content = writer->content;
    pk_list left_out = {{0}};
    for (size_t k = 0; k < content->column_count; ++k) {
        const pk_column *column = &content->columns[k];
        const pk_follower follower = pk_follower_named(column->name, content->source.family);
        int slot = 0;
        while (slot < SLOTS && !pk_string_is(column->name, names[slot])) {
            ++slot;
        }
        const pk_kind widest = follower.form == PK_IMAGE_FLAG ? PK_INTEGERS : PK_REALS;
        if (slot < SLOTS && slots[slot] == NULL && fits_slot(writer, column, slot, first)) {
            slots[slot] = column;
        } else if (column != writer->ids.column && column != writer->types.column &&
                   column != molecules(writer) &&
                   (follower.form == PK_FOLLOWS_NOTHING ||
                    pk_column_kind(column, content->count) > widest)) {
            pk_list_add(&left_out, column->name);
        }
    }
    if (slots[DENSITY] != NULL && slots[MASS] != NULL) {
        pk_list_add(&left_out, slots[MASS]->name);
    } else if (slots[DENSITY] == NULL) {
        pk_note(&writer->notes,
                slots[MASS] == NULL
                    ? "the spheres have no density, so it is written as 1"
                    : "the masses are written as densities, which LAMMPS multiplies by the volume");
    }
    pk_note_left_out(writer, &left_out);
}

static void put_header(pk_writer *writer)
{
    static const char *const ends[] = {" xlo xhi\n", " ylo yhi\n", " zlo zhi\n"};
    const pk_source *source = &writer->content->source;
    const pk_lammps_box box = pk_lammps_header(writer);
    pk_put_count(writer, "LAMMPS data file written by libpacking\n\n", writer->content->count);
    pk_put(writer, " atoms\n");
    if (writer->shapes != 0) {
        pk_put_count(writer, "", pk_lammps_count_ellipsoids(writer->content));
        pk_put(writer, " ellipsoids\n");
    }
    pk_put_count(writer, "",
                 source->type_count > writer->types.highest ? source->type_count
                                                            : writer->types.highest);
    pk_put(writer, " atom types\n\n");
    for (int axis = 0; axis < 3; ++axis) {
        pk_put_number(writer, "", box.bounds[axis][0]);
        pk_put_number(writer, " ", box.bounds[axis][1]);
        pk_put(writer, ends[axis]);
    }
    for (int k = 0; box.triclinic && k < 3; ++k) {
        pk_put_number(writer, k == 0 ? "" : " ", box.tilts[k]);
    }
    pk_put(writer, box.triclinic ? " xy xz yz\n\n" : "\n");
}

/* Types that were text get comments, which any LAMMPS ignores and our reader takes back. */
static void put_type_names(pk_writer *writer, const pk_column *labels, const size_t *first)
{
    const pk_numbering *types = &writer->types;
    const pk_column *given = &writer->content->source.type_labels;
    if (types->changed) {
        for (uint32_t type = 0; type < types->highest; ++type) {
            pk_put_count(writer, "# type ", type + 1);
            pk_put_word(writer, " stands for ", pk_column_cell(types->column, first[type]), "");
            pk_put(writer, "\n");
        }
        pk_put(writer, "\n");
    } else if (labels != NULL) {
        pk_put(writer, "Atom Type Labels\n");
        for (size_t type = 0; type < (given->count > 0 ? given->count : types->highest); ++type) {
            pk_put_count(writer, "\n", type + 1);
            pk_put(writer, " ");
            pk_put(writer, given->count > 0 ? pk_column_cell(given, type)
                                            : pk_column_cell(labels, first[type]));
        }
        pk_put(writer, "\n\n");
    }
}

static void put_atoms(pk_writer *writer, const pk_column *const *slots)
{
    const pk_content *content = writer->content;
    const pk_column *mol = molecules(writer);
    pk_put(writer, mol != NULL ? "Atoms # hybrid " : "Atoms # ");
    pk_put(writer, writer->shapes != 0 ? "ellipsoid" : "sphere");
    pk_put(writer, mol != NULL ? " molecular\n" : "\n");
    for (size_t i = 0; i < content->count; ++i) {
        pk_put_count(writer, "\n", writer->ids.numbers[i]);
        pk_put_count(writer, " ", writer->types.numbers[i]);
        if (mol != NULL) {
            pk_put_xyz(writer, " ", i);
        }
        const double radius = content->radii[i];
        pk_put_number(writer, " ", writer->shapes != 0 ? (double)(radius > 0) : 2 * radius);
        if (slots[DENSITY] != NULL) {
            pk_put_word(writer, " ", pk_column_cell(slots[DENSITY], i), "");
        } else {
            pk_put_number(writer, " ",
                          slots[MASS] == NULL ? 1 : density_of(content, slots[MASS], i));
        }
        if (mol != NULL) {
            pk_put_word(writer, " ", pk_column_cell(mol, i), "");
        } else {
            pk_put_xyz(writer, " ", i);
        }
        if (writer->images.in_columns || writer->images.in_positions) {
            pk_put_image_flags(writer, i);
        }
    }
}

static void put_velocities(pk_writer *writer, const pk_column *const *slots)
{
    bool any = false;
    for (int slot = VELOCITY; slot < SLOTS; ++slot) {
        any = any || slots[slot] != NULL;
    }
    pk_put(writer, any ? "\n\nVelocities\n" : "");
    for (size_t i = 0; any && i < writer->content->count; ++i) {
        pk_put_count(writer, "\n", writer->ids.numbers[i]);
        for (int slot = VELOCITY; slot < SLOTS; ++slot) {
            pk_put(writer, " ");
            pk_put(writer, slots[slot] == NULL ? "0" : pk_column_cell(slots[slot], i));
        }
    }
}

static packing_status put_file(pk_writer *writer)
{
    PK_TRY(pk_lammps_number(writer));
    size_t *first = find_first_spheres(writer);
    if (first == NULL) {
        return PK_NO_MEMORY(writer->error, "the types");
    }
    const pk_column *slots[SLOTS] = {NULL};
    find_slots(writer, first, slots);
    if (writer->ids.changed) {
        pk_note(&writer->notes, "LAMMPS needs distinct ids above 0, so the spheres are numbered "
                                "from 1 in their order");
    }
    put_header(writer);
    put_type_names(writer, slots[LABEL], first);
    pk_free(first);
    put_atoms(writer, slots);
    if (writer->shapes != 0) {
        pk_lammps_put_ellipsoids(writer);
    }
    put_velocities(writer, slots);
    pk_put(writer, "\n");
    return PACKING_OK;
}

packing_status pk_write_lammps_data(pk_writer *writer)
{
    return pk_lammps_write(writer, put_file);
}
