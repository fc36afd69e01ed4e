/* The box in a LAMMPS header: two bounds an axis, and three tilts. The bounds of a data file are
   those before tilting, and those of a dump enclose the tilted cell. */
#include "io/formats.h"
#include "io/lammps/lammps.h"

#include <math.h>
#include <string.h>

/* How far the tilts move a dump's lower or upper bound. */
static double overhang(const double *tilts, int axis, bool upper)
{
    double (*const outer)(double, double) = upper ? fmax : fmin;
    return axis == 0 ? outer(tilts[0], 0) + outer(tilts[1], 0) : axis == 1 ? outer(tilts[2], 0) : 0;
}

packing_status pk_lammps_tilt(pk_reader *reader, const char *at, const double *tilts)
{
    pk_box *box = &reader->content.box;
    double origin[3] = {0, 0, 0};
    double edges[9] = {[3] = tilts[0], [6] = tilts[1], [7] = tilts[2]};
    bool periodic[3];
    PK_TRY(pk_reader_allow_tilt(reader, at));
    for (int axis = 0; axis < 3; ++axis) {
        double *bounds = reader->content.source.bounds[axis];
        const bool dumped = reader->family == PK_LAMMPS_DUMP;
        bounds[0] = box->lower[axis];
        bounds[1] = box->upper[axis];
        periodic[axis] = box->periodic[axis];
        if (axis == 2 && !pk_box_has_side(box, axis)) {
            break; /* a file in 2D needs no z */
        }
        origin[axis] = bounds[0] - (dumped ? overhang(tilts, axis, false) : 0);
        const double side = bounds[1] - (dumped ? overhang(tilts, axis, true) : 0) - origin[axis];
        if (isinf(side) || side <= 0) {
            return PK_REFUSE(reader, at, "the tilted box has no %s along %s",
                             isinf(side) ? "bounds" : "room", pk_axis_name(axis));
        }
        edges[3 * axis + axis] = side;
    }
    return pk_reader_set_cell(reader, at, edges, origin, periodic);
}

pk_lammps_box pk_lammps_header(pk_writer *writer)
{
    const pk_source *source = &writer->content->source;
    const pk_box box = pk_written_box(writer->content);
    double origin[3];
    double edges[9];
    pk_box_get_edges(&box, 3, origin, edges);
    pk_lammps_box header = {{{0}}, {edges[3], edges[6], edges[7]}, box.tilted || source->triclinic};
    const bool dumped = writer->format->family == PK_LAMMPS_DUMP;
    /* Edges are rounded differences of bounds, so a cell that was read keeps the file's own. */
    const bool as_read = source->family == writer->format->family &&
                         source->bounds[0][0] < source->bounds[0][1] &&
                         pk_same_sides(&box, &source->box, box.tilted);
    for (int axis = 0; axis < 3; ++axis) {
        double *bounds = header.bounds[axis];
        if (axis >= box.tilted) {
            bounds[0] = box.lower[axis];
            bounds[1] = box.upper[axis];
        } else if (as_read) {
            memcpy(bounds, source->bounds[axis], sizeof source->bounds[axis]);
        } else {
            bounds[0] = origin[axis] + (dumped ? overhang(header.tilts, axis, false) : 0);
            bounds[1] = origin[axis] + edges[3 * axis + axis] +
                        (dumped ? overhang(header.tilts, axis, true) : 0);
        }
    }
    if ((2 * fmax(fabs(edges[3]), fabs(edges[6])) > edges[0] && !box.periodic[0]) ||
        (2 * fabs(edges[7]) > edges[4] && !box.periodic[1])) {
        pk_note(&writer->notes, "a tilt exceeds half a side that is not periodic; if LAMMPS takes "
                                "it as periodic, older versions need: box tilt large");
    }
    pk_note_strays(writer, &box);
    return header;
}
