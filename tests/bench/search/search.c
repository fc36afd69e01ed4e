/* The figures of docs/densest.md, on one thread and in processor time. Exits 1 if a target is
   missed, and stops at any result that the checker refuses. */
#include "../measure.h"
#include "cases.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const double match = 1e-6;
static const double near_miss = 5e-3;

typedef struct trial {
    problem task;
    packing_solver *solver;
    packing_search *search;
    double started;
} trial;

static trial begin(problem task, packing_search_options options, uint64_t seed)
{
    trial self = {.task = task, .started = processor_seconds()};
    self.solver = problem_solver(&self.task);
    options.size = sizeof options;
    expect_ok(packing_set_parameter(self.solver, "seed", (double)seed), self.solver);
    expect_ok(packing_search_create(&self.search, self.solver, &options), self.solver);
    return self;
}

static void end(trial *self)
{
    const verdict checked = check_scaled(&self->task, self->solver, report_of(self->search).scale);
    if (!checked.certified) {
        give_up("the checker refuses a result", checked.text);
    }
    packing_search_destroy(self->search);
    packing_destroy(self->solver);
    problem_free(&self->task);
}

typedef struct outcome {
    double seconds, order;
    packing_summary summary;
} outcome;

static outcome compress(const char *name, problem task, packing_search_goal goal, double precision,
                        uint64_t seed)
{
    trial self = begin(task, (packing_search_options){.goal = goal, .precision = precision}, seed);
    expect_ok(packing_search_run(self.search), self.solver);
    outcome reached = {.seconds = processor_seconds() - self.started};
    reached.summary = summary_of(self.solver);
    expect_ok(packing_get_bond_order(self.solver, &reached.order), self.solver);
    printf("%-22s seed %llu  fraction %.5f  order %.3f  contacts %.3f  rattlers %4zu  %6lld "
           "evaluations  %5.2f s\n",
           name, (unsigned long long)seed, reached.summary.fraction, reached.order,
           reached.summary.backbone_contacts, reached.summary.rattlers,
           (long long)report_of(self.search).evaluations, reached.seconds);
    end(&self);
    return reached;
}

static bool judge(const char *target, bool met)
{
    printf("%s: %s\n", met ? "met" : "MISSED", target);
    return met;
}

static bool is_isostatic(const outcome *reached, int dimension)
{
    return fabs(reached->summary.backbone_contacts / (2 * dimension) - 1) <= 0.02;
}

static bool run_jamming(double fire_seconds, uint64_t seeds)
{
    const packing_search_goal fit = PACKING_SEARCH_FIT;
    const packing_search_goal jam = PACKING_SEARCH_JAM;
    double looser_seconds = 0;
    double denser_seconds = 0;
    double order = 0;
    double flat_fraction = 1;
    double deep_fraction = 1;
    bool isostatic = true;
    for (uint64_t seed = 1; seed <= seeds; seed++) {
        const outcome looser =
            compress("fit 10000 in 3D", scene_cube(3, 10000, 0.637, 1, true, seed), fit, 0, seed);
        const outcome denser =
            compress("fit 10000 in 3D", scene_cube(3, 10000, 0.645, 1, true, seed), fit, 0, seed);
        const outcome many =
            compress("jam 4000 in 2D, to 1e-5", case_two_sizes(4000, seed), jam, 1e-5, seed);
        const outcome flat = compress("jam 1000 in 2D", case_two_sizes(1000, seed), jam, 0, seed);
        const outcome solid =
            compress("jam 1000 in 3D", scene_cube(3, 1000, 0.5, 1, true, seed), jam, 0, seed);
        const outcome deep =
            compress("jam 1000 in 4D", scene_cube(4, 1000, 0.3, 1, true, seed), jam, 0, seed);
        looser_seconds = fmax(looser_seconds, looser.seconds);
        denser_seconds = fmax(denser_seconds, denser.seconds);
        order = fmax(order, denser.order);
        flat_fraction = fmin(flat_fraction, many.summary.fraction);
        deep_fraction = fmin(deep_fraction, deep.summary.fraction);
        isostatic &= is_isostatic(&flat, 2) && is_isostatic(&solid, 3) && is_isostatic(&deep, 4);
    }
    printf("the slowest seed took %.2f s to 0.637 and %.2f s to 0.645; LAMMPS FIRE takes %.2f s to "
           "remove overlap at 0.60\n",
           looser_seconds, denser_seconds, fire_seconds);
    bool met = judge("0.637 within 0.7 times FIRE's time", looser_seconds <= 0.7 * fire_seconds);
    met &= judge("0.645 with Q6 under 0.05 within 7 times FIRE's time",
                 denser_seconds <= 7 * fire_seconds && order < 0.05);
    met &= judge("0.84 with two sizes in 2D", flat_fraction >= 0.84);
    met &= judge("0.45 in 4D", deep_fraction >= 0.45);
    met &= judge("contacts within 2% of twice the dimension", isostatic);
    return met;
}

typedef struct tally {
    const char *name;
    double seconds; /* allowed for a case */
    uint64_t seed;
    size_t cases, matched;
    double worst, longest, total;
} tally;

static void keep_coordinates(const char *name, const trial *self)
{
    char path[64];
    (void)snprintf(path, sizeof path, "record-%s-%dd-%zu.txt", name, self->task.dimension,
                   self->task.count);
    FILE *file = fopen(path, "w");
    if (file == NULL) {
        give_up("cannot write", path);
    }
    double *positions = read_positions(self->solver);
    const size_t dimension = (size_t)self->task.dimension;
    for (size_t k = 0; k < problem_coordinates(&self->task); k++) {
        (void)fprintf(file, "%.17g%c", positions[k], (k + 1) % dimension == 0 ? '\n' : ' ');
    }
    free(positions);
    if (fclose(file) != 0) {
        give_up("cannot write", path);
    }
    printf("this beats the table; its coordinates are in %s\n", path);
}

/* W by the checker, or the container's scale. */
static double figure_of(const trial *self)
{
    if (self->task.objective == OBJECTIVE_NONE) {
        return report_of(self->search).scale;
    }
    double *positions = read_positions(self->solver);
    const double value = check_objective(&self->task, positions, NULL);
    free(positions);
    return value;
}

/* The best so far only improves, so a case may end as soon as it has matched the record. The search
   is never told the record. */
static void chase(tally *sum, problem task, double record)
{
    const packing_search_goal goal =
        task.objective == OBJECTIVE_NONE ? PACKING_SEARCH_SMALLEST : PACKING_SEARCH_LEAST;
    trial self =
        begin(task, (packing_search_options){.goal = goal, .max_iterations = INT64_MAX}, sum->seed);
    double excess = INFINITY;
    double seconds = 0;
    for (int64_t results = 0; excess > match && seconds < sum->seconds;) {
        if (packing_search_step(self.search) != PACKING_RUNNING) {
            give_up("a search stopped", packing_get_error_message(self.solver));
        }
        seconds = processor_seconds() - self.started;
        if (report_of(self.search).results > results && seconds <= sum->seconds) {
            results = report_of(self.search).results;
            excess = figure_of(&self) / record - 1;
        }
    }
    printf("%-8s %dD n = %3zu  excess %9.1e  %7lld minima  %8lld evaluations  %6.2f s\n", sum->name,
           task.dimension, task.count, excess, (long long)report_of(self.search).minima,
           (long long)report_of(self.search).evaluations, seconds);
    if (excess < -match) {
        keep_coordinates(sum->name, &self);
    }
    end(&self);
    sum->cases++;
    sum->matched += excess <= match;
    sum->worst = fmax(sum->worst, excess);
    sum->longest = fmax(sum->longest, seconds);
    sum->total += seconds;
}

static bool judge_tally(const tally *sum)
{
    printf("%s: %zu of %zu matched, the worst %.1e above; %.1f s in all, %.2f s at most\n",
           sum->name, sum->matched, sum->cases, sum->worst, sum->total, sum->longest);
    return judge("90% matched to 1e-6, and all within 0.5%",
                 sum->cases > 0 && 10 * sum->matched >= 9 * sum->cases && sum->worst <= near_miss);
}

/* The next line of three numbers; false at the end of the file. */
static bool read_row(FILE *file, double row[3])
{
    char line[256];
    while (fgets(line, sizeof line, file) != NULL) {
        char *cursor = line;
        for (size_t k = 0; k < 3; k++) {
            row[k] = strtod(cursor, &cursor);
        }
        if (row[2] > 0) {
            return true;
        }
    }
    return false;
}

static bool run_records(bool circles, const char *path, double seconds, uint64_t seed)
{
    FILE *file = fopen(path, "r");
    if (file == NULL) {
        give_up("cannot read", path);
    }
    tally round = {.name = circles ? "circle" : "cluster", .seconds = seconds, .seed = seed};
    tally square = {.name = "square", .seconds = seconds, .seed = seed};
    double row[3];
    while (read_row(file, row)) {
        if (circles) {
            chase(&round, case_container(2, (size_t)row[0], true), row[1]);
            chase(&square, case_container(2, (size_t)row[0], false), row[2] / 2);
        } else {
            chase(&round, scene_cluster((int)row[0], (size_t)row[1], seed), row[2]);
        }
    }
    (void)fclose(file);
    const bool met = judge_tally(&round);
    return (!circles || judge_tally(&square)) && met;
}

int main(int count, char **words)
{
    (void)setvbuf(stdout, NULL, _IOLBF, BUFSIZ);
    if (count == 4 && strcmp(words[1], "jamming") == 0) {
        return !run_jamming(strtod(words[2], NULL), whole_number(words[3]));
    }
    const bool circles = count == 5 && strcmp(words[1], "circles") == 0;
    if (circles || (count == 5 && strcmp(words[1], "clusters") == 0)) {
        return !run_records(circles, words[2], strtod(words[3], NULL), whole_number(words[4]));
    }
    give_up("usage",
            "bench_search jamming FIRE_SECONDS SEEDS | circles|clusters TABLE SECONDS SEED");
}
