#include "io/bodies/bodies.h"
#include "io/formats.h"
#include "io/lammps/lammps.h"

#include <string.h>

static void put_box(pk_writer *writer)
{
    const pk_source *source = &writer->content->source;
    const pk_lammps_box box = pk_lammps_header(writer);
    pk_put(writer, box.triclinic ? "\nITEM: BOX BOUNDS xy xz yz" : "\nITEM: BOX BOUNDS");
    for (int axis = 0; axis < 3; ++axis) {
        const char *own = source->boundaries[axis];
        pk_put(writer, " ");
        pk_put(writer, writer->content->box.periodic[axis] ? "pp" : own[0] != '\0' ? own : "ff");
    }
    for (int axis = 0; axis < 3; ++axis) {
        pk_put_number(writer, "\n", box.bounds[axis][0]);
        pk_put_number(writer, " ", box.bounds[axis][1]);
        if (box.triclinic) {
            pk_put_number(writer, " ", box.tilts[axis]);
        }
    }
}

static void put_head(pk_writer *writer)
{
    const pk_source *source = &writer->content->source;
    for (size_t k = 0; source->family == PK_LAMMPS_DUMP && k < source->keys.count; ++k) {
        const char *item = pk_column_cell(&source->keys, k) + strlen("ITEM");
        pk_put(writer, "ITEM"); /* it is read in any case, but detected in capitals alone */
        pk_output_write(writer->output, item, strcspn(item, "\r\n"));
        pk_put(writer, strrchr(item, '\n'));
        pk_put(writer, "\n");
    }
    pk_put_count(writer, "ITEM: TIMESTEP\n", source->timestep);
    pk_put_count(writer, "\nITEM: NUMBER OF ATOMS\n", writer->content->count);
    put_box(writer);
}

static packing_status put_file(pk_writer *writer)
{
    PK_TRY(pk_lammps_number(writer));
    const pk_numbering *ids = &writer->ids;
    const pk_numbering *types = &writer->types;
    const pk_content *content = writer->content;
    const pk_column *valid_ids = ids->changed ? NULL : ids->column;
    const pk_column *valid_types = types->changed ? NULL : types->column;
    put_head(writer);
    pk_put(writer, "\nITEM: ATOMS id type x y z radius");
    pk_announce_column(writer, valid_ids == NULL ? 0 : valid_ids->place);
    pk_announce_column(writer, valid_types == NULL ? 0 : valid_types->place);
    pk_announce_lengths(writer, 3);
    pk_bodies_choose_parts(writer, PK_LAMMPS_NAMES);
    pk_put_part_names(writer, " ");
    for (size_t k = 0; k < content->column_count; ++k) {
        const pk_column *column = &content->columns[k];
        if (column != valid_ids && column != valid_types) {
            const bool renumbered = column == ids->column || column == types->column;
            pk_put_word(writer,
                        renumbered                                  ? " original_"
                        : pk_is_named_as_part(writer, column->name) ? " kept_"
                                                                    : " ",
                        pk_name_of_mass(writer, column->name), "");
            pk_announce_column(writer, column->place);
        }
    }
    pk_put(writer, writer->images.in_positions ? " ix iy iz" : "");
    for (size_t i = 0; i < content->count; ++i) {
        pk_put_count(writer, "\n", ids->numbers[i]);
        pk_put_count(writer, " ", types->numbers[i]);
        pk_put_xyz(writer, " ", i);
        pk_put_number(writer, " ", content->radii[i]);
        pk_put_parts(writer, " ", i);
        pk_put_words(writer, i, valid_ids, valid_types);
        if (writer->images.in_positions) {
            pk_put_image_flags(writer, i);
        }
    }
    pk_put(writer, "\n");
    return PACKING_OK;
}

packing_status pk_write_lammps_dump(pk_writer *writer)
{
    return pk_lammps_write(writer, put_file);
}
