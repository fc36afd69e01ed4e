/* LAMMPS takes a tilted cell in one form: a along x, b in the plane of x and y, c above it, and no
   tilt beyond half a periodic side. Any other is written from a copy that is brought into it. */
#include "io/formats.h"
#include "io/lammps/lammps.h"
#include "support/memory.h"
#include "support/scalar.h"

#include <string.h>

static const double MOST_TILT = 0.5;  /* of the side that it runs along */
static const double ROUNDING = 1e-14; /* a tilt this little beyond that is cut, not turned over */

typedef struct cell {
    double origin[3];
    double edges[3][3];
    double pivot[3];
    double turn[3][3]; /* the new axes, if it is rotated */
    bool rotated;
    bool rebased; /* other edges span the same periodic space */
    pk_box box;
} cell;

/* An open side gets the extent of the spheres. */
static void close_side(const pk_content *content, int axis, cell *made)
{
    const pk_box *box = &content->box;
    double least = 0;
    double most = 0;
    double margin = 0;
    for (size_t i = 0; i < content->count; ++i) {
        const pk_point centre = pk_centre(content, i);
        const double along = pk_box_fraction(box, axis, &centre);
        least = i == 0 ? along : pk_min(least, along);
        most = i == 0 ? along : pk_max(most, along);
        margin = pk_max(margin, pk_reach_at(content, i));
    }
    margin = pk_margin(least, most, margin);
    for (int k = 0; k < 3; ++k) {
        made->origin[k] += (least - margin) * box->edges[axis].at[k];
        made->edges[axis][k] = (most - least + 2 * margin) * box->edges[axis].at[k];
    }
}

/* The same region, seen from the other end of an edge. */
static void reverse(cell *made, int axis)
{
    for (int k = 0; k < 3; ++k) {
        made->origin[k] += made->edges[axis][k];
        made->edges[axis][k] = 0 - made->edges[axis][k];
    }
    made->rebased = true;
}

static void cross(const double *a, const double *b, double *out)
{
    for (int k = 0; k < 3; ++k) {
        out[k] = a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3];
    }
}

/* A vector turns about 0, with `pivot` NULL. */
static void rotate(const cell *by, const double *pivot, double *point)
{
    double arm[3];
    for (int k = 0; k < 3; ++k) {
        arm[k] = point[k] - (pivot == NULL ? 0 : pivot[k]);
    }
    for (int k = 0; by->rotated && k < 3; ++k) {
        point[k] = pk_dot(3, by->turn[k], arm) + (pivot == NULL ? 0 : pivot[k]);
    }
}

/* A left-handed cell has an edge reversed, so that the packing is never mirrored. */
static void align(cell *made, int axes)
{
    double(*edges)[3] = made->edges;
    made->rotated = edges[0][1] != 0 || edges[0][2] != 0 || edges[1][2] != 0;
    if (made->rotated) {
        memcpy(made->turn[0], edges[0], sizeof edges[0]);
        cross(edges[0], edges[1], made->turn[2]);
        if (axes == 2) {
            memcpy(made->turn[2], (const double[3]){0, 0, 1}, sizeof edges[0]);
        }
        (void)pk_normalise(3, made->turn[0]);
        (void)pk_normalise(3, made->turn[2]);
        cross(made->turn[2], made->turn[0], made->turn[1]);
        memcpy(made->pivot, made->origin, (size_t)axes * sizeof *made->pivot);
        for (int axis = 0; axis < 3; ++axis) {
            rotate(made, NULL, edges[axis]);
        }
        edges[0][1] = edges[0][2] = edges[1][2] = 0;
    }
    for (int axis = 0; axis < 3; ++axis) {
        if (edges[axis][axis] < 0) {
            reverse(made, axis);
        }
    }
}

/* Takes whole periodic edges `along` out of a later edge. The side is as LAMMPS will compute it. */
static void reduce(cell *made, int axis, int along)
{
    double *edge = made->edges[axis];
    const double side = (made->origin[along] + made->edges[along][along]) - made->origin[along];
    if (side > 0 && fabs(edge[along]) > (MOST_TILT + ROUNDING) * side) {
        const double times = round(edge[along] / made->edges[along][along]);
        for (int k = 0; k <= along; ++k) {
            edge[k] -= times * made->edges[along][k];
        }
        made->rebased = true;
    }
    edge[along] = pk_clamp(edge[along], -MOST_TILT * side, MOST_TILT * side);
}

static packing_status plan(const pk_writer *writer, cell *made)
{
    static const int tilts[][2] = {{2, 1}, {2, 0}, {1, 0}}; /* yz first, as it changes xz */
    const pk_content *content = writer->content;
    const int axes = content->box.tilted;
    *made = (cell){.box = pk_written_box(content)};
    pk_box_get_edges(&made->box, 3, made->origin, made->edges[0]);
    bool usable = true;
    for (int axis = 0; usable && axis < axes; ++axis) {
        if (content->box.open[axis]) {
            close_side(content, axis, made);
            usable = pk_first_wild(3, made->edges[axis]) == 3;
        }
    }
    if (usable) {
        align(made, axes);
        for (size_t k = 0; k < sizeof tilts / sizeof *tilts; ++k) {
            if (tilts[k][0] < axes && content->box.periodic[tilts[k][1]]) {
                reduce(made, tilts[k][0], tilts[k][1]);
            }
        }
        double edges[3 * 3];
        for (int k = 0; k < axes * axes; ++k) {
            edges[k] = made->edges[k / axes][k % axes];
        }
        usable = pk_box_set_edges(&made->box, axes, made->origin, edges);
    }
    return usable ? PACKING_OK
                  : PK_FAIL(writer->error, PACKING_ERROR_ARGUMENT,
                            "%.700s: in the form that LAMMPS takes, the tilted cell " PK_BAD_CELL,
                            writer->path);
}

packing_status pk_check_lammps(const pk_writer *writer)
{
    cell made;
    return writer->content->box.tilted ? plan(writer, &made) : PACKING_OK;
}

/* The axis of a column that is a part of a known vector, or -1; and where its name says so. */
static int part_of_vector(const char *name, size_t *mark)
{
    static const char stems[] = "v|f|omega|angmom|tq|mu|sp|vel|velo|velocity|velocities|force|"
                                "forces|momenta|momentum|torque|dipole|dipoles";
    const size_t length = strlen(name);
    const bool indexed = length > 3 && name[length - 3] == '[' && name[length - 1] == ']';
    if (length < 2) {
        return -1;
    }
    *mark = length - (indexed ? 2 : 1);
    const int axis = pk_lower(name[*mark]) - (indexed ? '1' : 'x');
    const pk_text stem = {name, *mark - (indexed || name[*mark - 1] == '_'), false};
    return axis >= 0 && axis < 3 && pk_text_is(stem, stems) ? axis : -1;
}

/* Finds the columns of the vector that one is a part of, and returns its axis. -1 if it is none, or
   if a part is missing or no number. */
static int find_vector(const pk_content *content, const pk_column *column, const pk_column **parts)
{
    size_t mark = 0;
    const int own = part_of_vector(column->name, &mark);
    bool whole = own >= 0 && own < content->dimension;
    for (int axis = 0; whole && axis < content->dimension; ++axis) {
        char name[PK_NAME_SIZE];
        memcpy(name, column->name, sizeof name);
        name[mark] = (char)(name[mark] + axis - own);
        parts[axis] = pk_content_find(content, name);
        whole = parts[axis] != NULL && pk_column_kind(parts[axis], content->count) <= PK_REALS;
    }
    return whole ? own : -1;
}

static double rotated_part(const cell *by, const pk_column *const *parts, size_t sphere, int axis)
{
    double vector[3] = {0, 0, 0};
    for (int k = 0; k < 3 && parts[k] != NULL; ++k) {
        (void)pk_text_number(pk_text_of(pk_column_cell(parts[k], sphere)), '.', &vector[k]);
    }
    rotate(by, NULL, vector);
    return vector[axis];
}

/* An image flag, or an unwrapped or scaled coordinate, in the new cell. */
static double follow(const pk_writer *writer, const cell *by, const pk_content *copy, size_t sphere,
                     pk_follower follower)
{
    pk_point unwrapped = pk_unwrapped_centre(writer->content, &writer->images, sphere);
    rotate(by, by->pivot, unwrapped.at);
    const pk_point centre = pk_centre(copy, sphere);
    const pk_point wrapped = pk_written_centre(copy, sphere);
    switch (follower.form) {
    case PK_IMAGE_FLAG:
        return pk_nearest_flag(pk_box_span(&copy->box, follower.axis, &centre, &unwrapped));
    case PK_UNWRAPPED:
        return unwrapped.at[follower.axis];
    default:
        return pk_box_fraction(&copy->box, follower.axis,
                               follower.form == PK_SCALED ? &wrapped : &unwrapped);
    }
}

/* Gives a column of the copy cells of its own, if they change. False for lack of memory. */
static bool convert_column(const pk_writer *writer, const cell *by, pk_content *copy, size_t index,
                           pk_list *rotated)
{
    const pk_column *parts[3] = {NULL};
    pk_column *column = &copy->columns[index];
    const pk_follower follower = pk_follower_named(column->name, copy->source.family);
    const int axis = by->rotated ? find_vector(writer->content, column, parts) : -1;
    if (axis >= 0) {
        pk_list_add(rotated, column->name);
    } else if (follower.form == PK_FOLLOWS_NOTHING || follower.axis >= copy->dimension ||
               pk_column_kind(column, copy->count) > PK_REALS) {
        return true;
    }
    *column = (pk_column){.place = column->place};
    memcpy(column->name, writer->content->columns[index].name, sizeof column->name);
    bool filled = true;
    for (size_t i = 0; filled && i < copy->count; ++i) {
        const double value =
            axis >= 0 ? rotated_part(by, parts, i, axis) : follow(writer, by, copy, i, follower);
        filled = pk_column_put(column, i, pk_text_of(pk_format_number(value).text)) != NULL;
    }
    return filled;
}

/* Gives the copy bodies of its own. False for lack of memory. */
static bool turn_bodies(const pk_content *content, const cell *by, pk_content *copy)
{
    copy->bodies = NULL;
    if (!pk_content_add_bodies(copy, copy->count)) {
        return false;
    }
    double turn[4];
    pk_turn_onto_axes(by->turn[0], by->turn[1], by->turn[2], turn);
    for (size_t i = 0; i < content->count; ++i) {
        copy->bodies[i] = content->bodies[i];
        pk_turn_product(turn, content->bodies[i].turn, copy->bodies[i].turn);
    }
    return true;
}

static bool convert(pk_writer *writer, const cell *by, pk_content *copy)
{
    const pk_content *content = writer->content;
    const size_t axes = (size_t)content->dimension;
    for (size_t i = 0; i < content->count; ++i) {
        pk_point centre = pk_centre(content, i);
        rotate(by, by->pivot, centre.at);
        memcpy(copy->positions + i * axes, centre.at, axes * sizeof *centre.at);
    }
    copy->source.positions = NULL;
    copy->source.images_included = false;
    copy->source.box = by->box;
    memset(copy->source.bounds, 0, sizeof copy->source.bounds);
    pk_list rotated = {{0}};
    bool filled = !by->rotated || content->bodies == NULL || turn_bodies(content, by, copy);
    for (copy->column_count = 0; filled && copy->column_count < content->column_count;) {
        copy->columns[copy->column_count] = content->columns[copy->column_count];
        filled = convert_column(writer, by, copy, copy->column_count++, &rotated);
    }
    if (by->rotated) {
        pk_note(&writer->notes,
                "LAMMPS needs the first edge along x and the second in the plane of x and y, so "
                "the cell and the %s are rotated about the cell's origin, and %s%s",
                writer->shapes == 0 ? "centres" : "bodies",
                rotated.text[0] == '\0' ? "no other column" : "of the other columns only ",
                rotated.text);
    }
    if (by->rebased) {
        pk_note(&writer->notes, "LAMMPS needs right-handed edges that tilt by half a side at most, "
                                "so the same packing is written in a cell with other edges");
    }
    return filled;
}

packing_status pk_lammps_write(pk_writer *writer, packing_status (*write)(pk_writer *writer))
{
    const pk_content *content = writer->content;
    const pk_images images = writer->images;
    if (!content->box.tilted) {
        return write(writer);
    }
    cell made;
    PK_TRY(plan(writer, &made));
    pk_content copy = *content;
    copy.box = made.box;
    const bool changed = made.rotated || made.rebased;
    if (changed) {
        copy.positions = pk_allocate(copy.count, (size_t)copy.dimension * sizeof(double));
        copy.columns = pk_allocate(copy.column_count, sizeof(pk_column));
        copy.column_count = 0;
    }
    packing_status status = PACKING_OK;
    if (changed &&
        (copy.positions == NULL || copy.columns == NULL || !convert(writer, &made, &copy))) {
        status = PK_NO_MEMORY(writer->error, "the rotated spheres");
    } else {
        writer->content = &copy;
        writer->images = pk_images_find(&copy);
        status = write(writer);
        writer->content = content;
        writer->images = images;
    }
    for (size_t k = 0; changed && k < copy.column_count; ++k) {
        if (copy.columns[k].starts != content->columns[k].starts) {
            pk_column_free(&copy.columns[k]);
        }
    }
    pk_free(copy.bodies != content->bodies ? copy.bodies : NULL);
    pk_free(changed ? copy.positions : NULL);
    pk_free(changed ? copy.columns : NULL);
    return status;
}
