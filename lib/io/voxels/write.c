/* A grid over the box, of one byte a voxel with x fastest: 1 where the voxel's centre is solid. */
#include "io/formats.h"
#include "io/voxels/chords.h"
#include "support/memory.h"
#include "support/scalar.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

enum { DEFAULT_VOXELS = 100 };

/* Each lap of a body round a periodic axis is painted in turn, so this bounds the time. */
enum { MOST_LAPS = 16 };

/* Voxels count as cubes while their sides agree to this share. */
static const double SAME_SIDE = 1e-9;

typedef struct grid {
    double counts[3]; /* whole, and perhaps beyond any size_t */
    double lower[3], spacing[3];
    bool periodic[3];
} grid;

/* Each axis gets the whole number of voxels that makes them most like cubes, so that a periodic
   grid tiles. A missing axis has one. */
static grid lay_out(const pk_writer *writer)
{
    const pk_box box = pk_written_box(writer->content);
    const double first = writer->voxels > 0 ? (double)writer->voxels : DEFAULT_VOXELS;
    const double width = box.upper[0] - box.lower[0];
    grid made;
    for (int axis = 0; axis < 3; ++axis) {
        const bool spanned = axis < writer->content->dimension;
        const double side = box.upper[axis] - box.lower[axis];
        made.counts[axis] = spanned ? fmax(round(first * (side / width)), 1) : 1;
        made.spacing[axis] = spanned ? side / made.counts[axis] : width / first;
        made.lower[axis] = spanned ? box.lower[axis] : axis == 2 ? writer->content->flat_z : 0;
        made.periodic[axis] = spanned && box.periodic[axis];
    }
    return made;
}

static double bytes_of(const grid *of)
{
    return of->counts[0] * of->counts[1] * of->counts[2];
}

static packing_status refuse_size(const pk_writer *writer, const grid *of)
{
    return PK_FAIL(writer->error, PACKING_ERROR_MEMORY,
                   "%.700s: %s x %s x %s voxels, of a byte each, are too many for the memory; give "
                   "a smaller --voxels",
                   writer->path, pk_format_number(of->counts[0]).text,
                   pk_format_number(of->counts[1]).text, pk_format_number(of->counts[2]).text);
}

static bool is_round(const pk_content *content, size_t index)
{
    return content->bodies == NULL ||
           (content->bodies[index].length == 0 && content->bodies[index].axes[0] == 0);
}

static packing_status check_laps(const pk_writer *writer, const grid *on)
{
    const pk_content *content = writer->content;
    for (size_t i = 0; i < content->count; ++i) {
        for (int axis = 0; axis < 3 && !is_round(content, i); ++axis) {
            if (on->periodic[axis] &&
                2 * pk_reach_at(content, i) > MOST_LAPS * on->counts[axis] * on->spacing[axis]) {
                return PK_FAIL(writer->error, PACKING_ERROR_ARGUMENT,
                               "%.700s: the body at index %zu is longer than %d periodic sides "
                               "along %s",
                               writer->path, i, MOST_LAPS, pk_axis_name(axis));
            }
        }
    }
    return PACKING_OK;
}

/* The system may grant more than it has, so that is asked too. */
packing_status pk_check_voxels(const pk_writer *writer)
{
    const grid planned = lay_out(writer);
    for (int axis = 0; axis < 3; ++axis) {
        if (planned.spacing[axis] < 1 / PK_LARGEST && isfinite(bytes_of(&planned))) {
            return PK_FAIL(writer->error, PACKING_ERROR_ARGUMENT,
                           "%.700s: the voxels would be thinner than 1e-100", writer->path);
        }
    }
    const double installed = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    const double most = fmin(installed > 0 ? installed : HUGE_VAL, (double)(SIZE_MAX / 2));
    void *trial = bytes_of(&planned) <= most ? pk_allocate((size_t)bytes_of(&planned), 1) : NULL;
    const bool granted = trial != NULL;
    pk_free(trial);
    return granted ? check_laps(writer, &planned) : refuse_size(writer, &planned);
}

/* The voxels along one axis whose centres are within a reach of a point, numbered on past periodic
   faces, where each is met once, by its nearest image. */
typedef struct run {
    int64_t first, last;
} run;

static run run_around(const grid *on, int axis, double centre, double reach)
{
    const double count = on->counts[axis];
    const double at = (centre - on->lower[axis]) / on->spacing[axis] - 0.5;
    const double half = fmin(reach / on->spacing[axis], PK_LARGEST);
    const double least = on->periodic[axis] ? ceil(at - count / 2) : 0;
    const double first = fmax(ceil(at - half), least);
    const double last = fmin(floor(at + half), least + count - 1);
    return first <= last ? (run){(int64_t)first, (int64_t)last} : (run){0, -1};
}

/* Those between two offsets from a point, which may go round a periodic axis more than once. */
static run run_between(const grid *on, int axis, double centre, double from, double to)
{
    const double count = on->counts[axis];
    const double beyond = on->periodic[axis] ? MOST_LAPS * count : 0;
    const double at = centre - on->lower[axis];
    const double first = fmax(ceil((at + from) / on->spacing[axis] - 0.5), -beyond);
    const double last = fmin(floor((at + to) / on->spacing[axis] - 0.5), count - 1 + beyond);
    return first <= last ? (run){(int64_t)first, (int64_t)last} : (run){0, -1};
}

static size_t wrapped(const grid *on, int axis, int64_t index)
{
    const int64_t count = (int64_t)on->counts[axis];
    return (size_t)((index % count + count) % count);
}

static double offset_of(const grid *on, int axis, int64_t index, double centre)
{
    return on->lower[axis] + ((double)index + 0.5) * on->spacing[axis] - centre;
}

static void paint_row(const grid *on, run along, int64_t j, int64_t k, unsigned char *voxels)
{
    const size_t width = (size_t)on->counts[0];
    unsigned char *row =
        voxels + (wrapped(on, 2, k) * (size_t)on->counts[1] + wrapped(on, 1, j)) * width;
    const size_t start = wrapped(on, 0, along.first);
    const size_t length = pk_fewer((size_t)(along.last - along.first + 1), width);
    const size_t before_face = pk_fewer(length, width - start);
    memset(row + start, 1, before_face);
    memset(row, 1, length - before_face);
}

/* The radius that is left of a ball in the layer of a voxel. */
static double narrowed(const grid *on, int axis, int64_t index, double centre, double reach)
{
    const double offset = fabs(offset_of(on, axis, index, centre));
    return sqrt(fmax(reach - offset, 0)) * sqrt(reach + offset);
}

static void paint_ball(const grid *on, const pk_content *content, size_t sphere,
                       unsigned char *voxels)
{
    double centre[3];
    for (int axis = 0; axis < 3; ++axis) {
        centre[axis] = pk_written_coordinate(content, sphere, axis);
    }
    const int dimension = content->dimension;
    const double radius = content->radii[sphere];
    const run layers = dimension < 3 ? (run){0, 0} : run_around(on, 2, centre[2], radius);
    for (int64_t k = layers.first; radius > 0 && k <= layers.last; ++k) {
        const double disc = dimension < 3 ? radius : narrowed(on, 2, k, centre[2], radius);
        const run rows = dimension < 2 ? (run){0, 0} : run_around(on, 1, centre[1], disc);
        for (int64_t j = rows.first; j <= rows.last; ++j) {
            const double chord = dimension < 2 ? disc : narrowed(on, 1, j, centre[1], disc);
            paint_row(on, run_around(on, 0, centre[0], chord), j, k, voxels);
        }
    }
}

static void paint_convex(const grid *on, const pk_content *content, size_t index,
                         unsigned char *voxels)
{
    const pk_point centre = pk_written_centre(content, index);
    const pk_convex_body body = pk_convex_body_of(&content->bodies[index], content->radii[index]);
    const double *extents = body.extents;
    const bool flat = content->dimension < 3;
    const run layers =
        flat ? (run){0, 0} : run_between(on, 2, centre.at[2], -extents[2], extents[2]);
    const run rows = run_between(on, 1, centre.at[1], -extents[1], extents[1]);
    for (int64_t k = layers.first; k <= layers.last; ++k) {
        for (int64_t j = rows.first; j <= rows.last; ++j) {
            /* Far from the origin, rounding may put a row beyond the body. */
            const double y = pk_clamp(offset_of(on, 1, j, centre.at[1]), -PK_LARGEST, PK_LARGEST);
            const double z =
                flat ? 0 : pk_clamp(offset_of(on, 2, k, centre.at[2]), -PK_LARGEST, PK_LARGEST);
            const pk_chord chord = pk_chord_through(&body, y, z);
            paint_row(on, run_between(on, 0, centre.at[0], chord.from, chord.to), j, k, voxels);
        }
    }
}

static packing_status put_voxels(pk_writer *writer, const grid *on)
{
    const size_t size = (size_t)bytes_of(on);
    unsigned char *voxels = pk_allocate_zeroed(size, 1);
    if (voxels == NULL) {
        return refuse_size(writer, on);
    }
    for (size_t i = 0; i < writer->content->count; ++i) {
        (is_round(writer->content, i) ? paint_ball : paint_convex)(on, writer->content, i, voxels);
    }
    pk_output_write(writer->output, voxels, size);
    pk_free(voxels);
    const double *side = on->spacing;
    const bool cubes = fabs(side[1] - side[0]) + fabs(side[2] - side[0]) <= SAME_SIDE * side[0];
    pk_note(&writer->notes, "%s x %s x %s voxels of side %s%s%s%s%s, from the corner %s %s %s",
            pk_format_number(on->counts[0]).text, pk_format_number(on->counts[1]).text,
            pk_format_number(on->counts[2]).text, pk_format_number(side[0]).text,
            cubes ? "" : " x ", cubes ? "" : pk_format_number(side[1]).text, cubes ? "" : " x ",
            cubes ? "" : pk_format_number(side[2]).text, pk_format_number(on->lower[0]).text,
            pk_format_number(on->lower[1]).text, pk_format_number(on->lower[2]).text);
    return PACKING_OK;
}

packing_status pk_write_raw(pk_writer *writer)
{
    const grid planned = lay_out(writer);
    return put_voxels(writer, &planned);
}

static void put_extent(pk_writer *writer, const char *before, const grid *on)
{
    for (int axis = 0; axis < 3; ++axis) {
        pk_put(writer, axis == 0 ? before : " ");
        pk_put_number(writer, "0 ", axis < writer->content->dimension ? on->counts[axis] : 0);
    }
}

static void put_triple(pk_writer *writer, const char *before, const double *values)
{
    for (int axis = 0; axis < 3; ++axis) {
        pk_put_number(writer, axis == 0 ? before : " ", values[axis]);
    }
}

/* VTK's image data, whose cells are the voxels. */
packing_status pk_write_vti(pk_writer *writer)
{
    const grid planned = lay_out(writer);
    pk_put(writer, "<?xml version=\"1.0\"?>\n<VTKFile type=\"ImageData\" version=\"1.0\" "
                   "byte_order=\"LittleEndian\" header_type=\"UInt64\">\n");
    put_extent(writer, "<ImageData WholeExtent=\"", &planned);
    put_triple(writer, "\" Origin=\"", planned.lower);
    put_triple(writer, "\" Spacing=\"", planned.spacing);
    put_extent(writer, "\">\n<Piece Extent=\"", &planned);
    pk_put(writer, "\">\n<CellData Scalars=\"solid\">\n"
                   "<DataArray type=\"UInt8\" Name=\"solid\" format=\"appended\" offset=\"0\"/>\n"
                   "</CellData>\n</Piece>\n</ImageData>\n<AppendedData encoding=\"raw\">\n_");
    for (unsigned byte = 0; byte < sizeof(uint64_t); ++byte) {
        const unsigned char part = (unsigned char)((uint64_t)bytes_of(&planned) >> 8 * byte);
        pk_output_write(writer->output, &part, 1);
    }
    PK_TRY(put_voxels(writer, &planned));
    pk_put(writer, "\n</AppendedData>\n</VTKFile>\n");
    return PACKING_OK;
}
