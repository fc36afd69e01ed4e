#include "frames.h"

#include "console.h"
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_TYPES = 256,    /* Bounds the linear search for a type's name. */
    MAX_CHAINED = 5000, /* Force chains between more discs are too fine to see. */
    MAX_SMALL = 20000,  /* Frames of more spheres are costly, so there are fewer. */
    /* A frame at iteration n is followed by one at n + 1 + n / divisor, as most motion is early. */
    SMALL_DIVISOR = 16,
    LARGE_DIVISOR = 3
};

picture_colouring frames_colouring(const request *asked)
{
    static const char *const names[] = {"auto", "overlap", "pressure", "type", "size", NULL};
    return (picture_colouring)option_choice(asked, "colour", names, PICTURE_AUTO);
}

/* Numbers the types in the order met. Those beyond MOST_TYPES share the last number. */
static void set_types(job *self)
{
    const size_t count = packing_data_get_count(self->data);
    if (!packing_data_get_cell(self->data, "type", 0)) {
        if (frames_colouring(self->asked) == PICTURE_TYPE) {
            note("the spheres have no column of types, so all get one colour");
        }
        return;
    }
    const char *names[MAX_TYPES];
    size_t name_count = 0;
    size_t *types = allocate(count, sizeof *types);
    for (size_t i = 0; i < count; i++) {
        const char *name = packing_data_get_cell(self->data, "type", i);
        while (types[i] < name_count && strcmp(names[types[i]], name) != 0) {
            types[i]++;
        }
        if (types[i] == name_count && name_count < MAX_TYPES) {
            names[name_count++] = name;
        }
    }
    picture_set_types(self->frames, count, types, name_count, names);
    free(types);
}

void frames_begin(job *self)
{
    const int dimension = packing_data_get_dimension(self->data);
    const size_t count = packing_data_get_count(self->data);
    const char *slash = self->path ? strrchr(self->path, '/') : NULL;
    const char *name = slash ? slash + 1 : self->path;
    char title[256];
    snprintf(title, sizeof title, "%s%s%zu %s%s", name ? name : "", name ? ": " : "", count,
             shapes_noun(&self->shape, dimension), count == 1 ? "" : "s");
    self->frames = picture_create(dimension, title);
    if (!self->frames) {
        fail("there is not enough memory for a picture");
    }
    const bool chains = option_given(self->asked, "chains") ||
                        (dimension == 2 && !self->shape.text && count <= MAX_CHAINED);
    picture_set_style(self->frames, frames_colouring(self->asked),
                      chains && !option_given(self->asked, "no-chains"));
    set_types(self);
}

static void add_frame(job *self, const packing_solver *solver, int64_t iteration,
                      const char *status)
{
    const double overlap = packing_get_max_overlap(solver);
    char caption[128];
    if (iteration > 0 || !status) {
        snprintf(caption, sizeof caption, "Iteration %" PRId64 ", worst overlap %.2g%s%s",
                 iteration, overlap, status ? ", status " : "", status ? status : "");
    } else {
        snprintf(caption, sizeof caption, "Worst overlap %.2g", overlap);
    }
    picture_capture(self->frames, solver, caption);
    if (self->animated) {
        picture_add_progress(self->frames, (double)iteration, overlap,
                             packing_get_residual(solver));
    }
}

void job_record(job *self, const packing_solver *solver, int64_t iteration)
{
    if (!self->animated || iteration < self->next_frame) {
        return;
    }
    /* Skips the start of a large job: measuring crowded spheres takes quadratic time. */
    const bool small = packing_get_sphere_count(solver) <= MAX_SMALL;
    if (small || iteration > 0) {
        add_frame(self, solver, iteration, NULL);
    }
    self->next_frame = iteration + 1 + iteration / (small ? SMALL_DIVISOR : LARGE_DIVISOR);
}

void frames_end(job *self, const char *status)
{
    add_frame(self, self->solver, packing_get_iterations(self->solver), status);
}
