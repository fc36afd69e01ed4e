/* LAMMPS data files of atom style sphere, and dumps. */
#include "io/formats.h"
#include "support/memory.h"

#include <string.h>

static packing_status number_spheres(pk_writer *writer)
{
    return pk_number_ids(writer->content, &writer->ids) &&
                   pk_number_types(writer->content, &writer->types)
               ? PACKING_OK
               : PK_NO_MEMORY(writer->error, "the ids and types");
}

static void put_bounds(pk_writer *writer, const char *const *ends)
{
    const pk_box box = pk_written_box(writer->content);
    for (int axis = 0; axis < 3; ++axis) {
        pk_put_number(writer, "", box.lower[axis]);
        pk_put_number(writer, " ", box.upper[axis]);
        pk_put(writer, ends[axis]);
    }
}

packing_status pk_write_lammps_dump(pk_writer *writer)
{
    PK_TRY(number_spheres(writer));
    const pk_numbering *ids = &writer->ids;
    const pk_numbering *types = &writer->types;
    const pk_content *content = writer->content;
    const pk_column *valid_ids = ids->changed ? NULL : ids->column;
    const pk_column *valid_types = types->changed ? NULL : types->column;
    pk_put_count(writer, "ITEM: TIMESTEP\n", content->timestep);
    pk_put_count(writer, "\nITEM: NUMBER OF ATOMS\n", content->count);
    pk_put(writer, "\nITEM: BOX BOUNDS");
    for (int axis = 0; axis < 3; ++axis) {
        pk_put(writer, content->box.periodic[axis] ? " pp" : " ff");
    }
    pk_put(writer, "\n");
    put_bounds(writer, (const char *const[]){"\n", "\n", "\n"});
    pk_put(writer, "ITEM: ATOMS id type x y z radius");
    for (size_t k = 0; k < content->column_count; ++k) {
        const pk_column *column = &content->columns[k];
        if (column != valid_ids && column != valid_types) {
            const bool renumbered = column == ids->column || column == types->column;
            pk_put_word(writer, renumbered ? " original_" : " ", column->name, "");
        }
    }
    pk_put(writer, "\n");
    for (size_t i = 0; i < content->count; ++i) {
        pk_put_count(writer, "", ids->numbers[i]);
        pk_put_count(writer, " ", types->numbers[i]);
        pk_put_xyz(writer, " ", i);
        pk_put_number(writer, " ", content->radii[i]);
        pk_put_words(writer, i, valid_ids, valid_types);
    }
    return PACKING_OK;
}

/* The kept columns that a data file has a place for. */
enum { DENSITY, IMAGE, VELOCITY = IMAGE + 3, SLOTS = VELOCITY + 6 };

static bool is_positive(const pk_column *column, size_t count)
{
    for (size_t i = 0; i < count; ++i) {
        const char *cell = pk_column_cell(column, i);
        double value = 0;
        if (!pk_parse_number(cell, strlen(cell), &value) || value <= 0) {
            return false;
        }
    }
    return true;
}

static void find_slots(pk_writer *writer, const pk_column **slots)
{
    static const char *const names[SLOTS] = {"density",    "ix",         "iy",         "iz",
                                             "vx|velo[1]", "vy|velo[2]", "vz|velo[3]", "omegax",
                                             "omegay",     "omegaz"};
    const pk_content *content = writer->content;
    pk_list left_out = {{0}};
    for (size_t k = 0; k < content->column_count; ++k) {
        const pk_column *column = &content->columns[k];
        int slot = 0;
        while (slot < SLOTS && !pk_string_is(column->name, names[slot])) {
            ++slot;
        }
        const pk_kind widest = slot >= IMAGE && slot < VELOCITY ? PK_INTEGERS : PK_REALS;
        if (slot < SLOTS && slots[slot] == NULL &&
            pk_column_kind(column, content->count) <= widest &&
            (slot != DENSITY || is_positive(column, content->count))) {
            slots[slot] = column;
        } else if (!pk_string_is(column->name, "id|type")) {
            pk_list_add(&left_out, column->name);
        }
    }
    pk_note_left_out(writer, "a LAMMPS data file", &left_out);
    if (slots[DENSITY] == NULL) {
        pk_note(&writer->notes, "the spheres have no density, so it is written as 1");
    }
}

static bool has_any(const pk_column *const *slots, int first, int end)
{
    while (first < end && slots[first] == NULL) {
        ++first;
    }
    return first < end;
}

static void put_slots(pk_writer *writer, const pk_column *const *slots, int first, int end,
                      size_t sphere)
{
    for (int slot = first; slot < end; ++slot) {
        pk_number_text buffer;
        pk_put(writer, " ");
        pk_put(writer, slots[slot] != NULL
                           ? pk_written_cell(writer->content, slots[slot], sphere, &buffer)
                       : slot == DENSITY ? "1"
                                         : "0");
    }
}

/* LAMMPS ignores these comments, and our reader takes the names back from them. */
static packing_status put_type_names(pk_writer *writer, const pk_numbering *types)
{
    size_t *sphere_of = pk_allocate(types->highest, sizeof *sphere_of);
    if (sphere_of == NULL) {
        return PK_NO_MEMORY(writer->error, "the types");
    }
    for (size_t i = 0; i < writer->content->count; ++i) {
        sphere_of[types->numbers[i] - 1] = i;
    }
    for (uint32_t type = 0; type < types->highest; ++type) {
        pk_put_count(writer, "# type ", type + 1);
        pk_put_word(writer, " stands for ", pk_column_cell(types->column, sphere_of[type]), "");
        pk_put(writer, "\n");
    }
    pk_put(writer, "\n");
    pk_free(sphere_of);
    return PACKING_OK;
}

packing_status pk_write_lammps_data(pk_writer *writer)
{
    PK_TRY(number_spheres(writer));
    const pk_numbering *ids = &writer->ids;
    const pk_numbering *types = &writer->types;
    const pk_content *content = writer->content;
    const pk_column *slots[SLOTS] = {NULL};
    find_slots(writer, slots);
    if (ids->changed) {
        pk_note(&writer->notes, "LAMMPS needs distinct ids above 0, so the spheres are numbered "
                                "from 1 in their order");
    }
    pk_put_count(writer, "LAMMPS data file written by libpacking\n\n", content->count);
    pk_put_count(writer, " atoms\n",
                 content->type_count > types->highest ? content->type_count : types->highest);
    pk_put(writer, " atom types\n\n");
    put_bounds(writer, (const char *const[]){" xlo xhi\n", " ylo yhi\n", " zlo zhi\n\n"});
    PK_TRY(types->changed ? put_type_names(writer, types) : PACKING_OK);
    pk_put(writer, "Atoms # sphere\n");
    for (size_t i = 0; i < content->count; ++i) {
        pk_put_count(writer, "\n", ids->numbers[i]);
        pk_put_count(writer, " ", types->numbers[i]);
        pk_put_number(writer, " ", 2 * content->radii[i]);
        put_slots(writer, slots, DENSITY, IMAGE, i);
        pk_put_xyz(writer, " ", i);
        put_slots(writer, slots, IMAGE, has_any(slots, IMAGE, VELOCITY) ? VELOCITY : IMAGE, i);
    }
    if (has_any(slots, VELOCITY, SLOTS)) {
        pk_put(writer, "\n\nVelocities\n");
        for (size_t i = 0; i < content->count; ++i) {
            pk_put_count(writer, "\n", ids->numbers[i]);
            put_slots(writer, slots, VELOCITY, SLOTS, i);
        }
    }
    pk_put(writer, "\n");
    return PACKING_OK;
}
