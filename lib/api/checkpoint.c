/* The frame of a checkpoint, and the clone that goes through one. docs/checkpoint.md has the
 * layout. */
#include "api/handle.h"
#include "api/parameter_table.h"
#include "contacts/archive.h"
#include "geometry/archive.h"
#include "support/file.h"
#include "support/memory.h"

#include <packing/checkpoint.h>
#include <packing/version.h>
#include <stdio.h>
#include <string.h>

enum { FORMAT = 2, WORD = 8, HEAD = 3 * WORD, LONGEST_NAME = 64 };

/* Raise this whenever anything after the build's name is laid out differently. */
enum { HISTORY_LAYOUT = 16 };
static const char magic[WORD] = {'P', 'A', 'C', 'K', 'C', 'K', 'P', 'T'};

/* Added to the dimension in the head, if bodies turn and if there are clumps. */
enum { TURNING = 1 << 8, CLUMPS = 1 << 9 };

/* By name, so that a later version may have more parameters. */
static void archive_settings(pk_archive *archive, pk_settings *settings, bool checked)
{
    size_t count = 0;
    while (pk_parameter_at(count) != NULL) {
        count++;
    }
    pk_archive_size(archive, &count, SIZE_MAX);
    for (size_t k = 0; k < count && archive->fault == NULL; k++) {
        const pk_parameter *parameter = pk_parameter_at(k);
        char name[LONGEST_NAME] = "";
        double value = 0;
        if (!pk_archive_reading(archive)) {
            (void)snprintf(name, sizeof name, "%s", parameter->info.name);
            value = pk_parameter_read(parameter, settings);
        }
        pk_archive_text(archive, name, sizeof name);
        pk_archive_items(archive, &value, 1, sizeof value);
        parameter = pk_parameter_named(name);
        if (!pk_archive_reading(archive) || parameter == NULL) {
            continue;
        }
        const bool open = isnan(parameter->info.initial) && (isnan(value) || !checked);
        if (pk_archive_check(archive, open || pk_parameter_allows(parameter, value),
                             "a parameter out of range")) {
            pk_parameter_write(parameter, settings, value);
        }
    }
}

static void archive_count(pk_archive *archive, int64_t *count)
{
    pk_archive_items(archive, count, 1, sizeof *count);
    pk_archive_check(archive, *count >= 0 && *count < INT64_MAX / 2, "a bad counter");
}

/* Only the same build can be trusted to make sense of the rest. */
static bool archive_build(pk_archive *archive, const pk_world *world)
{
    char own[LONGEST_NAME];
    char stored[LONGEST_NAME];
    (void)snprintf(own, sizeof own, "%d/%d/%s", PACKING_VERSION, HISTORY_LAYOUT,
                   world->kernels->name);
    memcpy(stored, own, sizeof own);
    pk_archive_text(archive, stored, sizeof stored);
    return archive->fault == NULL && strcmp(own, stored) == 0;
}

/* Writes nothing to a handle that is being saved. */
static void archive_handle(pk_archive *archive, uint64_t format, size_t contents,
                           packing_solver *solver)
{
    pk_problem *problem = solver->problem;
    if (contents & CLUMPS) {
        pk_archive_clumps(archive, &problem->world);
    }
    if ((contents & TURNING) && pk_archive_reading(archive)) {
        pk_archive_allocated(archive, pk_spheres_let_turn(&problem->world.spheres));
    }
    archive_settings(archive, &problem->settings, true);
    pk_archive_reals(archive, problem->field, problem->world.space.dimension);
    archive_count(archive, &problem->iterations);
    archive_count(archive, &problem->contacts.evaluations);
    pk_archive_word(archive, &problem->draws);
    pk_archive_reals(archive, &problem->peak_gradient, 1);
    pk_archive_flag(archive, &problem->outcome.failed);
    pk_archive_world(archive, format, &problem->world);
    pk_archive_forces(archive, format, &problem->contacts);
    if (pk_archive_reading(archive) && archive->fault == NULL) {
        problem->in_use = problem->settings;
        pk_problem_apply_settings(problem);
        problem->world.sizes = pk_problem_measure_sizes(solver->problem);
    }
    if (!archive_build(archive, &problem->world)) {
        return;
    }
    archive_settings(archive, &problem->in_use, false);
    pk_archive_flag(archive, &solver->under_way);
    archive_count(archive, &solver->first_iteration);
    pk_archive_reals(archive, &solver->seconds, 1);
    pk_archive_flag(archive, &problem->outcome.measured);
    pk_archive_items(archive, &problem->outcome.certificate.overlap, 1, sizeof(double));
    pk_archive_items(archive, &problem->outcome.certificate.residual, 1, sizeof(double));
    pk_archive_check(archive, !solver->under_way || pk_moderate(problem->in_use.max_iterations),
                     "a bad limit");
    pk_archive_lists(archive, &problem->contacts);
    pk_archive_solve(archive, problem, &solver->solve);
}

/* With `out` NULL it only counts, and `size` is not needed. */
static size_t write_checkpoint(const packing_solver *solver, unsigned char *out, size_t size)
{
    pk_archive archive = {.out = out};
    const pk_world *world = &solver->problem->world;
    const size_t contents =
        (pk_turns(&world->spheres) ? TURNING : 0) | (world->clumps.count > 0 ? CLUMPS : 0);
    uint64_t head[] = {FORMAT, size, world->space.dimension + contents};
    char letters[WORD];
    pk_archive_items(&archive, memcpy(letters, magic, WORD), WORD, 1);
    pk_archive_items(&archive, head, 3, WORD);
    archive_handle(&archive, FORMAT, contents, pk_handle_for_reading(solver));
    uint64_t checksum = out == NULL ? 0 : pk_archive_checksum(out, archive.at);
    pk_archive_word(&archive, &checksum);
    return archive.at;
}

packing_status packing_save(const packing_solver *solver, size_t capacity, void *buffer,
                            size_t *size)
{
    if (solver == NULL) {
        return PACKING_ERROR_ARGUMENT;
    }
    PK_NEED(solver, size);
    *size = write_checkpoint(solver, NULL, 0);
    if (buffer != NULL && capacity < *size) {
        return PK_REFUSE(solver, "the capacity is %zu bytes, but the checkpoint takes %zu",
                         capacity, *size);
    }
    if (buffer != NULL) {
        write_checkpoint(solver, buffer, *size);
    }
    return PACKING_OK;
}

static packing_status check_frame(pk_archive *archive, uint64_t *format, pk_error *error)
{
    const size_t size = archive->size;
    if (size > 0 && memcmp(archive->in, magic, pk_fewer(size, WORD)) != 0) {
        return PK_FAIL(error, PACKING_ERROR_FORMAT,
                       "this is not a checkpoint, or its start is damaged");
    }
    if (size < HEAD + WORD) {
        return PK_FAIL(error, PACKING_ERROR_FORMAT, "the checkpoint is cut short, at %zu bytes",
                       size);
    }
    uint64_t length = 0;
    uint64_t checksum = 0;
    archive->at = WORD;
    pk_archive_word(archive, format);
    pk_archive_word(archive, &length);
    pk_archive_word(&(pk_archive){.in = archive->in + size - WORD, .size = WORD}, &checksum);
    if (*format == 0 || *format > FORMAT) {
        return PK_FAIL(error, PACKING_ERROR_FORMAT,
                       "the checkpoint is damaged, or of format %llu, which needs a later version "
                       "of the library",
                       (unsigned long long)*format);
    }
    if (length != size) {
        return PK_FAIL(error, PACKING_ERROR_FORMAT,
                       "the checkpoint is %s: it has %zu bytes, and should have %llu",
                       length > size ? "cut short or damaged" : "damaged", size,
                       (unsigned long long)length);
    }
    if (checksum != pk_archive_checksum(archive->in, size - WORD)) {
        return PK_FAIL(error, PACKING_ERROR_FORMAT,
                       "the checkpoint is damaged: its checksum is wrong");
    }
    archive->size -= WORD;
    return PACKING_OK;
}

/* The two trade all that a checkpoint holds. */
static void exchange(packing_solver *solver, packing_solver *loaded)
{
    pk_problem *problem = solver->problem;
    const pk_solve solve = solver->solve;
    solver->problem = loaded->problem;
    solver->problem->error = solver->problem->world.error = &solver->error;
    solver->solve = loaded->solve;
    solver->under_way = loaded->under_way;
    solver->first_iteration = loaded->first_iteration;
    solver->seconds = loaded->seconds;
    solver->edits++;
    loaded->problem = problem;
    loaded->solve = solve;
    loaded->timestep = solver->timestep;
    solver->timestep = NULL;
}

packing_status packing_load(packing_solver *solver, size_t size, const void *buffer)
{
    PK_BEGIN_CHANGE(solver);
    PK_NEED(solver, buffer);
    pk_archive archive = {.in = buffer, .size = size};
    uint64_t format = 0;
    PK_TRY(check_frame(&archive, &format, &solver->error));
    size_t dimension = 1;
    pk_archive_size(&archive, &dimension, SIZE_MAX);
    const size_t contents = format < 2 ? 0 : dimension & (TURNING | CLUMPS);
    dimension -= contents;
    packing_solver *loaded = NULL;
    if (pk_archive_check(&archive,
                         contents != 0 ? dimension == 2 || dimension == 3
                                       : dimension > 0 && dimension <= PK_AXES,
                         "a bad dimension") &&
        pk_archive_allocated(&archive, packing_create(&loaded, (int)dimension) == PACKING_OK)) {
        archive_handle(&archive, format, contents, loaded);
        if (archive.fault == NULL) {
            exchange(solver, loaded);
        }
    }
    packing_destroy(loaded);
    return archive.fault == NULL   ? PACKING_OK
           : archive.out_of_memory ? PK_NO_MEMORY(&solver->error, "the checkpoint")
                                   : PK_FAIL(&solver->error, PACKING_ERROR_FORMAT,
                                             "the checkpoint is damaged: it has %s", archive.fault);
}

/* The caller frees `*bytes`. */
static packing_status save_to_heap(const packing_solver *solver, unsigned char **bytes,
                                   size_t *size)
{
    *size = write_checkpoint(solver, NULL, 0);
    *bytes = pk_allocate(*size, 1);
    if (*bytes == NULL) {
        return PK_NO_MEMORY(solver->problem->error, "the checkpoint");
    }
    write_checkpoint(solver, *bytes, *size);
    return PACKING_OK;
}

packing_status packing_save_file(const packing_solver *solver, const char *path)
{
    if (solver == NULL) {
        return PACKING_ERROR_ARGUMENT;
    }
    PK_NEED(solver, path);
    unsigned char *bytes = NULL;
    size_t size = 0;
    PK_TRY(save_to_heap(solver, &bytes, &size));
    const packing_status status = pk_file_replace(path, bytes, size, solver->problem->error);
    pk_free(bytes);
    return status;
}

packing_status packing_load_file(packing_solver *solver, const char *path)
{
    PK_BEGIN_CHANGE(solver);
    PK_NEED(solver, path);
    unsigned char *bytes = NULL;
    size_t size = 0;
    PK_TRY(pk_file_read(path, &bytes, &size, &solver->error));
    const packing_status status = packing_load(solver, size, bytes);
    pk_free(bytes);
    if (status != PACKING_OK) {
        const pk_error cause = solver->error;
        pk_error_write(&solver->error, "%.600s: %.400s", path, cause.text);
    }
    return status;
}

static void share_callbacks(const packing_solver *solver, packing_solver *copy)
{
    const pk_walls *walls = &solver->problem->world.walls;
    copy->progress = solver->progress;
    copy->progress_user = solver->progress_user;
    copy->problem->custom_objective = solver->problem->custom_objective;
    copy->problem->custom_constraint = solver->problem->custom_constraint;
    for (size_t k = 0; k < walls->count; k++) {
        copy->problem->world.walls.items[k].form = walls->items[k].form;
    }
}

packing_status packing_clone(const packing_solver *solver, packing_solver **copy)
{
    if (copy != NULL) {
        *copy = NULL;
    }
    if (solver == NULL) {
        return PACKING_ERROR_ARGUMENT;
    }
    PK_NEED(solver, copy);
    unsigned char *bytes = NULL;
    size_t size = 0;
    PK_TRY(save_to_heap(solver, &bytes, &size));
    packing_solver *made = NULL;
    packing_status status = packing_create(&made, 1);
    status = status == PACKING_OK ? packing_load(made, size, bytes) : status;
    pk_free(bytes);
    if (status != PACKING_OK) {
        pk_error_write(solver->problem->error, "the handle could not be cloned: %.900s",
                       made == NULL ? "out of memory" : made->error.text);
        packing_destroy(made);
        return status;
    }
    share_callbacks(solver, made);
    *copy = made;
    return PACKING_OK;
}
