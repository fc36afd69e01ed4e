/* Checks and writes what -o names. */
#include "frames.h"

#include "console.h"
#include "input.h"
#include "save.h"
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef enum output_kind { SPHERES, SVG_PICTURE, HTML_PAGE } output_kind;

typedef struct output {
    const char *path;
    const char *format; /* NULL: by the extension. */
    output_kind kind;
} output;

/* The solver measures all but the last. */
enum { MEASURED_COLUMNS = 4, TYPE_BIT = 1 << MEASURED_COLUMNS };
static const char *const column_names[] = {"overlap", "pressure", "contacts",
                                           "rattler", "type",     NULL};
static const packing_property column_properties[] = {PACKING_OVERLAP, PACKING_PRESSURE,
                                                     PACKING_CONTACTS, PACKING_RATTLER};

static output_kind kind_of(const char *format)
{
    if (strcasecmp(format, "svg") == 0) {
        return SVG_PICTURE;
    }
    return strcasecmp(format, "html") == 0 || strcasecmp(format, "htm") == 0 ? HTML_PAGE : SPHERES;
}

/* Finds the next -o from `*cursor` on. A picture's extension wins over --output-format. */
static bool next_output(const request *asked, size_t *cursor, output *found)
{
    while (*cursor < asked->option_count) {
        const given_option *given = &asked->options[(*cursor)++];
        if (strcmp(given->name, "output") != 0) {
            continue;
        }
        const char *dot = strrchr(given->value, '.');
        *found = (output){given->value, option_text(asked, "output-format"),
                          dot ? kind_of(dot + 1) : SPHERES};
        if (found->kind == SPHERES && found->format) {
            found->kind = kind_of(found->format);
        }
        return true;
    }
    return false;
}

void job_check_outputs(job *self)
{
    const int dimension = packing_data_get_dimension(self->data);
    bool has_picture = false;
    size_t streams = option_given(self->asked, "json") ? 1 : 0;
    output out;
    (void)frames_colouring(self->asked);
    if (option_set(self->asked, "add", column_names, 0) &&
        option_given(self->asked, "keep-layout")) {
        fail("--keep-layout changes only the coordinates, so it does not go with --add");
    }
    for (size_t cursor = 0; next_output(self->asked, &cursor, &out);) {
        if (is_standard_output(out.path) && streams++ > 0) {
            fail("%s: only one of --json and the outputs can have standard output", out.path);
        }
        if (out.kind == SPHERES) {
            require_data(self, packing_data_check_output(self->data, out.path, out.format));
            continue;
        }
        if (dimension > PICTURE_MAX_DIMENSION) {
            fail("%s: a picture shows at most %d axes, not %d", out.path, PICTURE_MAX_DIMENSION,
                 dimension);
        }
        require_data(self, packing_data_check_output(self->data, out.path, "table"));
        has_picture = true;
        self->animated = self->animated || out.kind == HTML_PAGE;
    }
    if (has_picture && dimension > 0 && !self->frames) {
        frames_begin(self);
    }
}

bool job_outputs_need_solver(const job *self)
{
    return self->frames || (option_set(self->asked, "add", column_names, 0) & ~(unsigned)TYPE_BIT);
}

static int compare_radii(const void *first, const void *second)
{
    const double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

void job_add_types(job *self)
{
    /* More are a continuous distribution, and LAMMPS wants coefficients for each two types. */
    enum { MOST_SIZES = 100 };
    if (!(option_set(self->asked, "add", column_names, 0) & TYPE_BIT)) {
        return;
    }
    const size_t count = packing_data_get_count(self->data);
    const double *radii = packing_data_get_radii(self->data);
    double sizes[MOST_SIZES];
    size_t kinds = 0;
    for (size_t i = 0; i < count; i++) {
        if (bsearch(&radii[i], sizes, kinds, sizeof *sizes, compare_radii)) {
            continue;
        }
        if (kinds == MOST_SIZES) {
            fail("--add type gives each size a type, but there are more than %d sizes", MOST_SIZES);
        }
        sizes[kinds++] = radii[i];
        qsort(sizes, kinds, sizeof *sizes, compare_radii);
    }
    double *types = allocate(count, sizeof *types);
    for (size_t i = 0; i < count; i++) {
        const double *size = bsearch(&radii[i], sizes, kinds, sizeof *sizes, compare_radii);
        types[i] = size ? (double)(size - sizes + 1) : 0;
    }
    if (packing_data_get_cell(self->data, "type", 0)) {
        note("--add type replaces the file's types");
    }
    require_data(self, packing_data_set_column(self->data, "type", count, types));
    free(types);
    for (size_t k = 0; k < kinds; k++) {
        note("type %zu has radius %.15g", k + 1, sizes[k]);
    }
}

static void copy_spheres(job *self)
{
    const packing_solver *solver = self->solver;
    const size_t count = packing_get_sphere_count(solver);
    const unsigned columns = option_set(self->asked, "add", column_names, 0);
    double *values = allocate(count, (size_t)packing_get_dimension(solver) * sizeof *values);
    require(solver, packing_get_positions(solver, count, values));
    require_data(self, packing_data_set_positions(self->data, count, values));
    job_adopt_orientations(self);
    for (unsigned k = 0; k < MEASURED_COLUMNS; k++) {
        if (columns >> k & 1U) {
            require(solver,
                    packing_get_property(solver, column_properties[k], count, NULL, values));
            require_data(self, packing_data_set_column(self->data, column_names[k], count, values));
        }
    }
    free(values);
}

/* A file's own box is in place already, unless a search has scaled it. */
static void copy_box(job *self)
{
    const box now = box_of_solver(self->solver);
    if (self->own_box && box_has_bounds(&now)) {
        require_data(self, box_set_on_data(&now, self->data));
    }
}

static void copy_contacts(job *self)
{
    const size_t count = packing_get_contact_count(self->solver);
    size_t *pairs = allocate(count, 2 * sizeof *pairs);
    double *forces = allocate(count, sizeof *forces);
    require(self->solver, packing_get_contacts(self->solver, count, pairs, pairs + count, forces));
    require_data(self, packing_data_set_contacts(self->data, count, pairs, pairs + count, forces));
    free(pairs);
    free(forces);
}

/* Returns false with the cause in `message`. */
static bool write_output(job *self, const output *out, char *message, size_t size)
{
    if (out->kind == SPHERES) {
        if (packing_data_write(self->data, out->path, out->format) == PACKING_OK) {
            show_notes(self->data, out->path);
            return true;
        }
        snprintf(message, size, "%s", packing_data_get_error_message(self->data));
        return false;
    }
    const save_writer writer = out->kind == HTML_PAGE ? save_html : save_svg;
    if (save_file(out->path, writer, self->frames)) {
        return true;
    }
    snprintf(message, size, "%s: cannot write: %s", out->path, strerror(errno));
    return false;
}

void job_write(job *self, const char *status)
{
    if (!option_given(self->asked, "output")) {
        return;
    }
    catch_interrupts();
    if (self->solver) {
        copy_spheres(self);
        copy_box(self);
        copy_contacts(self);
    }
    if (self->frames) {
        frames_end(self, status);
    }
    char failure[2048] = "";
    output out;
    for (size_t cursor = 0; next_output(self->asked, &cursor, &out);) {
        char message[sizeof failure];
        if (write_output(self, &out, message, sizeof message)) {
            continue;
        }
        if (failure[0]) {
            print_error("%s", failure);
        }
        memcpy(failure, message, sizeof failure);
    }
    if (failure[0]) {
        fail("%s", failure);
    }
}
