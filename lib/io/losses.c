/* Tells the user what a write loses or changes. */
#include "io/formats.h"

#include <string.h>

void pk_announce_column(pk_writer *writer, size_t place)
{
    ++writer->place;
    writer->moved |= place != 0 && place != writer->place;
}

void pk_announce_lengths(pk_writer *writer, int axes)
{
    const size_t *places = writer->content->source.places;
    for (int axis = 0; axis < axes; ++axis) {
        pk_announce_column(writer, places[axis]);
    }
    pk_announce_column(writer, places[PK_ROLE_RADIUS]);
}

void pk_note_left_out(pk_writer *writer, const pk_list *names)
{
    if (names->text[0] != '\0') {
        pk_note(&writer->notes, "%s has no place for the columns %s", writer->format->title,
                names->text);
    }
}

static bool lies_beyond(const pk_content *content, size_t sphere, const pk_box *box, int axis)
{
    if (axis < box->tilted) {
        const pk_point centre = pk_written_centre(content, sphere);
        const double fraction = pk_box_fraction(box, axis, &centre);
        return fraction < 0 || fraction >= 1;
    }
    const double value = pk_written_coordinate(content, sphere, axis);
    return value < box->lower[axis] || value >= box->upper[axis];
}

void pk_note_strays(pk_writer *writer, const pk_box *box)
{
    const pk_content *content = writer->content;
    pk_list axes = {{0}};
    size_t count = 0;
    bool on[3] = {false, false, false};
    for (size_t i = 0; i < content->count; ++i) {
        bool strays = false;
        for (int axis = 0; axis < 3; ++axis) {
            const bool beyond = !box->periodic[axis] && lies_beyond(content, i, box, axis);
            on[axis] |= beyond;
            strays |= beyond;
        }
        count += strays;
    }
    for (int axis = 0; axis < 3; ++axis) {
        if (on[axis]) {
            pk_list_add(&axes, pk_axis_name(axis));
        }
    }
    if (count > 0) {
        pk_note(&writer->notes,
                "%zu of the centres lie outside the box along %s, where LAMMPS loses atoms unless "
                "the axis is periodic; --periodic wraps them, and --walls keeps them in",
                count, axes.text);
    }
}

static void note_box(pk_writer *writer)
{
    const pk_content *content = writer->content;
    const pk_source *source = &content->source;
    const pk_family family = writer->format->family;
    const char *title = writer->format->title;
    const bool lammps = family == PK_LAMMPS_DATA || family == PK_LAMMPS_DUMP;
    const bool *periodic = content->box.periodic;
    const bool tilted = content->box.tilted > 0;
    if ((tilted || (pk_box_is_given(&source->box) && pk_box_is_given(&content->box))) && !lammps &&
        family != PK_XYZ) {
        pk_note(&writer->notes, "%s has no place for the box", title);
    } else if (source->triclinic && !lammps && !tilted) {
        pk_note(&writer->notes, "%s has no place for the mark that the box may tilt", title);
    }
    if (family == PK_LAMMPS_DATA && source->family != family &&
        (tilted || pk_box_is_given(&source->box)) && !(periodic[0] && periodic[1] && periodic[2])) {
        pk_note(&writer->notes,
                "%s does not say which axes are periodic; tell LAMMPS: boundary %c %c %c", title,
                periodic[0] ? 'p' : 'f', periodic[1] ? 'p' : 'f',
                periodic[2] || content->dimension < 3 ? 'p' : 'f');
    }
    const bool carried =
        lammps ? writer->images.in_columns || writer->images.in_positions
               : writer->unwrapped || (writer->images.in_columns && family != PK_XYZD);
    const size_t wrapped =
        (source->outside || source->unwrapped) && !carried ? pk_count_wrapped(content) : 0;
    if (wrapped > 0) {
        pk_note(&writer->notes, "%zu of the centres were wrapped into the periodic box%s", wrapped,
                source->unwrapped ? "; .xyz, .dump and .data keep unwrapped positions" : "");
    }
}

static void note_header(pk_writer *writer)
{
    const pk_source *source = &writer->content->source;
    const char *title = writer->format->title;
    pk_list names = {{0}};
    if (source->timestep != 0) {
        pk_list_add(&names, "TIMESTEP");
    }
    for (size_t k = 0; k < source->keys.count; ++k) {
        const char *key = pk_column_cell(&source->keys, k);
        key += source->family == PK_LAMMPS_DUMP ? strlen("ITEM: ") : 0;
        pk_list_add(&names, pk_excerpt((pk_text){key, strcspn(key, "=\r\n"), false}).text);
    }
    if (names.text[0] != '\0') {
        pk_note(&writer->notes, "%s has no place for the header's %s", title, names.text);
    }
}

void pk_note_losses(pk_writer *writer)
{
    const pk_source *source = &writer->content->source;
    const pk_family family = writer->format->family;
    if (family == PK_VOXELS || family == PK_GMSH) {
        return; /* they hold the solid, not the spheres */
    }
    note_box(writer);
    if (family != source->family) {
        note_header(writer);
    } else if (writer->moved || (source->reworded && family != PK_LAMMPS_DATA)) {
        pk_note(&writer->notes, "the columns are not laid out as in the input; --keep-layout keeps "
                                "them for programs that read by position");
    }
}
