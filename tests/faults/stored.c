/* One description of the format serves both to read and to write. */
#include "stored.h"
#include "testing.h"

#include <string.h>

enum { WORD = 64 };

typedef struct text {
    FILE *file;
    bool writing;
} text;

/* Skips space and comments. Returns whether anything is left. */
static bool has_more(FILE *file)
{
    char first = 0;
    while (fscanf(file, " %c", &first) == 1) {
        if (first != '#') {
            return ungetc(first, file) != EOF;
        }
        for (int c = 0; c != '\n' && c != EOF;) {
            c = fgetc(file);
        }
    }
    return false;
}

static void read_word(FILE *file, char word[WORD])
{
    assert_true(has_more(file) && fscanf(file, "%63s", word) == 1);
}

/* A name that starts a line is given with its newline, and any other with its space. */
static void label(text io, const char *name)
{
    if (io.writing) {
        (void)fputs(name, io.file);
        return;
    }
    char word[WORD] = "";
    read_word(io.file, word);
    assert_string_equal(word, name + strspn(name, "\n "));
}

static void reals(text io, const char *name, size_t count, double *values)
{
    label(io, name);
    for (size_t k = 0; k < count; ++k) {
        if (io.writing) {
            (void)fprintf(io.file, " %.17g", values[k]);
            continue;
        }
        char word[WORD] = "";
        char *end = NULL;
        read_word(io.file, word);
        values[k] = strtod(word, &end);
        assert_string_equal(end, "");
    }
}

/* These two return the value, written or read. */
static size_t whole(text io, const char *name, size_t value, size_t highest)
{
    double real = (double)value;
    reals(io, name, 1, &real);
    assert_between(real, 0, (double)highest);
    return (size_t)real;
}

static size_t choice(text io, const char *name, const char *const *words, size_t value)
{
    label(io, name);
    if (io.writing) {
        (void)fprintf(io.file, " %s", words[value]);
        return value;
    }
    char word[WORD] = "";
    read_word(io.file, word);
    for (size_t k = 0; words[k] != NULL; ++k) {
        if (strcmp(word, words[k]) == 0) {
            return k;
        }
    }
    fail_msg("\"%s\" is no choice of%s", word, name);
    return 0;
}

static void settings(text io, trial *drawn)
{
    static const char *const objectives[] = {"quadratic", "nearest", "none",
                                             "field",     "quartic", NULL};
    problem *task = &drawn->task;
    drawn->algorithm = (algorithm_kind)choice(io, "\nalgorithm", algorithm_names, drawn->algorithm);
    drawn->constraint =
        (constraint_kind)choice(io, "\nconstraint", constraint_names, drawn->constraint);
    task->objective = (objective_kind)choice(io, "\nobjective", objectives, task->objective);
    if (task->objective == OBJECTIVE_FIELD) {
        reals(io, "\nfield", task->dimension, task->field);
    }
    reals(io, "\ntolerance", 1, &task->tolerance);
    reals(io, "\noverlap_tolerance", 1, &task->overlap_tolerance);
    reals(io, "\nregion", 1, &drawn->side);
    reals(io, " scale", 1, &drawn->scale);
    reals(io, " offset", 1, &drawn->offset);
}

static void walls(text io, trial *drawn)
{
    static const char *const shapes[] = {"half-space", "ball",     "cylinder",
                                         "facets",     "own-ball", NULL};
    problem *task = &drawn->task;
    const size_t dimension = (size_t)task->dimension;
    for (size_t axis = 0; axis < dimension; ++axis) {
        reals(io, "\naxis", 1, &task->lower[axis]);
        reals(io, " to", 1, &task->upper[axis]);
        task->periodic[axis] = (int)whole(io, " periodic", task->periodic[axis], 1);
    }
    task->wall_count = whole(io, "\nwalls", task->wall_count, MAX_WALLS);
    for (size_t k = 0; k < task->wall_count; ++k) {
        packing_wall *wall = &task->walls[k];
        wall->size = sizeof *wall;
        wall->shape = (packing_shape)choice(io, "\n  shape", shapes, wall->shape);
        if (wall->shape == PACKING_FACETS) {
            assert_in_range(dimension, 2, 3);
            wall->facet_count = whole(io, " count", wall->facet_count, MOST_FACETS);
            reals(io, " vertices", wall->facet_count * dimension * dimension, drawn->vertices);
            wall->vertices = drawn->vertices;
        } else {
            wall->inside = (int)whole(io, " inside", wall->inside, 1);
            reals(io, " radius", 1, &wall->radius);
            reals(io, " point", dimension, wall->point);
            reals(io, " direction", dimension, wall->direction);
        }
    }
}

static void spheres(text io, problem *task)
{
    const size_t dimension = (size_t)task->dimension;
    task->count = whole(io, "\nspheres", task->count, MOST_SPHERES);
    for (size_t i = 0; i < task->count; ++i) {
        reals(io, "\n  at", dimension, task->positions + i * dimension);
        reals(io, " radius", 1, task->radii + i);
        reals(io, " mobility", 1, task->mobilities + i);
        reals(io, " weight", 1, task->weights + i);
        reals(io, " group", 1, task->groups + i);
        if (task->objective == OBJECTIVE_NEAREST) {
            reals(io, " target", dimension, task->targets + i * dimension);
        }
    }
}

static void links(text io, problem *task)
{
    const size_t count = whole(io, "\nlinks", task->link_count, MOST_SPHERES);
    for (size_t k = 0; k < count; ++k) {
        if (!io.writing) {
            problem_add_link(task, 0, 0, 0, 0);
        }
        problem_link *link = &task->links[k];
        link->first = whole(io, "\n  from", link->first, task->count - 1);
        link->second = whole(io, " to", link->second, task->count - 1);
        reals(io, " length", 1, &link->length);
        link->flags = (unsigned)whole(io, " flags", link->flags, 3);
    }
}

/* The pairs of groups that pass through each other. */
static void exemptions(text io, problem *task)
{
    enum { GROUPS = PACKING_GROUP_COUNT };
    size_t pairs[GROUPS * GROUPS] = {0};
    size_t count = 0;
    for (size_t k = 0; k < COUNT_OF(pairs); ++k) {
        if (k / GROUPS <= k % GROUPS && (task->exempt[k / GROUPS] >> k % GROUPS & 1)) {
            pairs[count++] = k;
        }
    }
    count = whole(io, "\nexemptions", count, COUNT_OF(pairs));
    for (size_t k = 0; k < count; ++k) {
        const size_t first = whole(io, "\n  group", pairs[k] / GROUPS, GROUPS - 1);
        const size_t second = whole(io, " and", pairs[k] % GROUPS, GROUPS - 1);
        problem_exempt(task, (int)first, (int)second);
    }
}

static void exchange_trial(text io, trial *drawn)
{
    settings(io, drawn);
    walls(io, drawn);
    spheres(io, &drawn->task);
    links(io, &drawn->task);
    exemptions(io, &drawn->task);
}

static void exchange_call(text io, const problem *task, call *next)
{
    static const char *const kinds[] = {"run", "advance", NULL};
    next->by_time_step = choice(io, "\ncall", kinds, next->by_time_step);
    if (next->by_time_step) {
        reals(io, " dt", 1, &next->dt);
        for (size_t i = 0; i < task->count; ++i) {
            reals(io, "\n  wish", task->dimension, next->wishes + i * task->dimension);
        }
    }
}

void stored_write_trial(FILE *file, trial *drawn)
{
    const text io = {file, true};
    whole(io, "dimension", drawn->task.dimension, MAX_AXES);
    exchange_trial(io, drawn);
    (void)fputc('\n', file);
}

void stored_write_call(FILE *file, const trial *drawn, call *next)
{
    exchange_call((text){file, true}, &drawn->task, next);
    (void)fputc('\n', file);
}

void stored_read_trial(FILE *file, const char *name, trial *drawn)
{
    const text io = {file, false};
    trial_create(drawn, (int)whole(io, "dimension", 0, MAX_AXES));
    (void)snprintf(drawn->summary, sizeof drawn->summary, "%s", name);
    exchange_trial(io, drawn);
    trial_open(drawn);
}

bool stored_read_call(FILE *file, const trial *drawn, call *next)
{
    if (!has_more(file)) {
        return false;
    }
    *next = (call){0};
    exchange_call((text){file, false}, &drawn->task, next);
    return true;
}
