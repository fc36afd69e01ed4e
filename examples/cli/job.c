#include "job.h"

#include "console.h"
#include "input.h"
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

packing_status require(const packing_solver *solver, packing_status status)
{
    if (status < 0) {
        fail("%s", solver ? packing_get_error_message(solver) : "there is not enough memory");
    }
    return status;
}

void require_on(const packing_data *data, packing_status status)
{
    if (status != PACKING_OK) {
        fail("%s", packing_data_get_error_message(data));
    }
}

void require_data(const job *self, packing_status status)
{
    require_on(self->data, status);
}

static void set_parameter(packing_solver *solver, const given_option *given)
{
    char name[64];
    const char *value = given->value;
    if (strcmp(given->name, "seed") == 0 || strcmp(given->name, "threads") == 0 ||
        strcmp(given->name, "clearance") == 0) {
        snprintf(name, sizeof name, "%s", given->name);
    } else if (strcmp(given->name, "wall-clearance") == 0) {
        snprintf(name, sizeof name, "wall_clearance");
    } else if (strcmp(given->name, "set") == 0) {
        const size_t length = strcspn(value, "=");
        if (!value[length]) {
            fail("--set needs NAME=VALUE, as in --set tolerance=1e-6, not '%s'", value);
        }
        snprintf(name, sizeof name, "%.*s", (int)length, value);
        value += length + 1;
    } else {
        return;
    }
    if (packing_set_parameter_text(solver, name, value) != PACKING_OK) {
        fail("--%s %s: %s", given->name, given->value, packing_get_error_message(solver));
    }
}

packing_solver *create_solver(const request *asked, int dimension, const char *objective)
{
    packing_solver *solver = NULL;
    require(NULL, packing_create(&solver, dimension));
    require(solver, packing_set_parameter(solver, "threads", 0));
    require(solver, packing_set_parameter_text(solver, "objective", objective));
    for (size_t i = 0; i < asked->option_count; i++) {
        set_parameter(solver, &asked->options[i]);
    }
    return solver;
}

double requested_parameter(const request *asked, const char *name)
{
    packing_solver *solver = create_solver(asked, 1, "none");
    double value = 0;
    require(solver, packing_get_parameter(solver, name, &value));
    packing_destroy(solver);
    return value;
}

static void set_file_option(job *self, const char *name)
{
    const char *value = option_text(self->asked, name);
    if (value) {
        require_data(self, packing_data_set_option(self->data, name, *value ? value : "yes"));
    }
}

job job_open(const request *asked)
{
    job self = {.asked = asked};
    /* Checks the parameters now, before a large file is read. */
    packing_destroy(create_solver(asked, 1, "none"));
    if (sets_parameter(asked, "objective=field") && !find_option(asked->command, "gravity")) {
        fail("--set objective=field gives the field no direction; packing settle FILE lets spheres "
             "come to rest under gravity");
    }
    require(NULL, packing_data_create(&self.data));
    require_data(&self, packing_data_set_option(self.data, "tilted", "yes"));
    set_file_option(&self, "keep-layout");
    set_file_option(&self, "voxels");
    self.shape = shapes_parse(asked, self.data);
    job_check_outputs(&self);
    self.room = container_parse(asked);
    self.room.shape_dimension = self.shape.dimension;
    return self;
}

void job_close(job *self)
{
    picture_destroy(self->frames);
    container_free(&self->room);
    shapes_free(&self->shape);
    packing_destroy(self->solver);
    packing_data_destroy(self->data);
}

void job_read(job *self, const char *path, bool walls)
{
    if (sets_parameter(self->asked, "diameter=")) {
        fail("--set diameter does not size the spheres of a file; --radius does");
    }
    for (const option *row = input_options.options; row->name; row++) {
        set_file_option(self, row->name);
    }
    require_data(self, read_input(self->data, path));
    show_notes(self->data, path);
    self->path = path;
    container_fit_file(&self->room, self->asked, walls, self->data);
    job_add_types(self);
    job_check_outputs(self);
}

void refuse_file_options(const request *asked)
{
    for (const option *row = input_options.options; row->name; row++) {
        if (option_given(asked, row->name) && strcmp(row->name, "radius") != 0 &&
            strcmp(row->name, "dimension") != 0) {
            fail("--%s describes a file, and --count reads none", row->name);
        }
    }
}

void job_create(job *self, int dimension, size_t count, const double *positions,
                const double *radii)
{
    require_data(self, packing_data_set_spheres(self->data, dimension, count, positions, radii));
    container_fit_file(&self->room, self->asked, false, self->data);
    job_add_types(self);
    job_check_outputs(self);
}

void job_start(job *self, const char *objective)
{
    packing_solver *solver = create_solver(self->asked, self->room.bounds.dimension, objective);
    self->solver = solver;
    container_set_on_solver(&self->room, solver);
    require(solver, packing_set_spheres(solver, packing_data_get_count(self->data),
                                        packing_data_get_positions(self->data),
                                        packing_data_get_radii(self->data)));
    job_shape(self);
    job_hold(self);
}

void job_adopt(job *self)
{
    const packing_solver *solver = self->solver;
    const int dimension = packing_get_dimension(solver);
    const size_t count = packing_get_sphere_count(solver);
    double *radii = allocate(count, (size_t)(1 + dimension) * sizeof *radii);
    require(solver, packing_get_property(solver, PACKING_RADIUS, count, NULL, radii));
    require(solver, packing_get_positions(solver, count, radii + count));
    require_data(self,
                 packing_data_set_spheres(self->data, dimension, count, radii + count, radii));
    free(radii);
    job_adopt_shapes(self);
    const box now = box_of_solver(solver);
    require_data(self, box_has_bounds(&now) ? box_set_on_data(&now, self->data) : PACKING_OK);
    self->own_box = true;
    job_add_types(self);
    job_check_outputs(self);
}

packing_status job_solve(job *self)
{
    packing_solver *solver = self->solver;
    packing_status status = PACKING_RUNNING;
    catch_interrupts();
    while (status == PACKING_RUNNING) {
        const int64_t iteration = packing_get_iterations(solver);
        job_record(self, solver, iteration);
        if (iteration > 0 && progress_is_due()) {
            progress_show("iteration %" PRId64 "   overlap %.1e   residual %.1e   %.1f s",
                          iteration, packing_get_max_overlap(solver), packing_get_residual(solver),
                          self->seconds);
        }
        if (interrupted()) {
            packing_cancel(solver);
        }
        const double started = seconds_now();
        status = packing_step(solver);
        self->seconds += seconds_now() - started;
    }
    progress_clear();
    return require(solver, status);
}

int job_conclude(job *self, packing_status status, const char *message)
{
    if (status == PACKING_CANCELLED) {
        print_error("not certified: interrupted");
    } else if (status != PACKING_OK) {
        print_error("not certified: %s", message);
    }
    if (!option_given(self->asked, "output") && !option_given(self->asked, "json")) {
        note("nothing was written; -o FILE saves the spheres or a picture");
    }
    job_close(self);
    return status == PACKING_OK ? EXIT_CERTIFIED : EXIT_NOT_CERTIFIED;
}

int job_conclude_empty(job *self, packing_status status, const char *message)
{
    report out = report_begin(self->asked);
    report_text(&out, "status", packing_status_name(status));
    report_integer(&out, "count", 0);
    if (out.json) {
        report_text(&out, "message", message);
    }
    report_end(&out);
    return job_conclude(self, status, message);
}

int job_finish(job *self, packing_status status)
{
    /* Later calls on the solver may replace its message. */
    char message[1024];
    snprintf(message, sizeof message, "%s", packing_get_error_message(self->solver));
    job_write(self, packing_status_name(status));
    report out = report_begin(self->asked);
    job_describe(self, &out, packing_status_name(status));
    job_describe_solve(self, &out);
    if (out.json && status != PACKING_OK) {
        report_text(&out, "message", message);
    }
    report_end(&out);
    return job_conclude(self, status, message);
}
