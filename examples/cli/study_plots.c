/* The paper's figures: the sweep over c, the error curves and the snapshots. */
#include "study.h"

#include "console.h"
#include "svg.h"
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum { SWEEP_POINTS = 40, SWEEP_LIMIT = 5000, MEAN_ITERATIONS = 400, DAMPINGS = 5, FORMS = 2 };
enum { SNAPSHOT_COUNT = 2000, SNAPSHOT_ROWS = 3, SNAPSHOT_COLUMNS = 4 };

static const double epsilon = 1e-6;
static const double sweep_step = 0.25;

static plot_panel new_panel(const char *x_label, const char *y_label, size_t curve_count)
{
    return (plot_panel){.x_label = x_label,
                        .y_label = y_label,
                        .curve_count = curve_count,
                        .curves = allocate(curve_count, sizeof(plot_curve))};
}

static void free_panels(size_t count, plot_panel *panels)
{
    for (size_t i = 0; i < count; i++) {
        for (size_t c = 0; c < panels[i].curve_count; c++) {
            free(panels[i].curves[c].values);
        }
        free(panels[i].curves);
    }
}

/* The most and the mean iterations over the starts, for each c. */
static plot_panel sweep(const study *self, method config)
{
    plot_panel panel = new_panel("damping c", "iterations", 2);
    snprintf(panel.title, sizeof panel.title, "%s, stopped at %d", config.name, SWEEP_LIMIT);
    panel.curves[0] = (plot_curve){"most", sweep_step, SWEEP_POINTS, .values = NULL};
    panel.curves[1] = (plot_curve){"mean", sweep_step, SWEEP_POINTS, .values = NULL};
    double *most = panel.curves[0].values = allocate(SWEEP_POINTS, sizeof *most);
    double *mean = panel.curves[1].values = allocate(SWEEP_POINTS, sizeof *mean);
    for (size_t k = 0; k < SWEEP_POINTS; k++) {
        config.damping = (double)(k + 1) * sweep_step;
        for (size_t start = 0; start < self->starts && !interrupted(); start++) {
            const outcome run =
                trial_run(self, &(trial){&config, STUDY_COUNT, start, epsilon, SWEEP_LIMIT}, NULL);
            const double iterations = run.converged ? run.iterations : SWEEP_LIMIT;
            most[k] = fmax(most[k], iterations);
            mean[k] += iterations / (double)self->starts;
        }
    }
    return panel;
}

/* The relative step for a few c, as the geometric mean over the starts that have not diverged. */
static plot_panel mean_errors(const study *self, method config)
{
    static const double dampings[DAMPINGS] = {0, 0.5, 1, 2, 5};
    plot_panel panel = new_panel("iteration", "relative step", DAMPINGS);
    snprintf(panel.title, sizeof panel.title, "%s, geometric mean", config.name);
    panel.legend_left = true;
    for (size_t c = 0; c < DAMPINGS; c++) {
        double *mean = allocate(MEAN_ITERATIONS, sizeof *mean), runs[MEAN_ITERATIONS] = {0};
        panel.curves[c] = (plot_curve){.x_step = 1, .count = MEAN_ITERATIONS, .values = mean};
        snprintf(panel.curves[c].label, sizeof panel.curves[c].label, "c = %g", dampings[c]);
        config.damping = dampings[c];
        for (size_t start = 0; start < self->starts && !interrupted(); start++) {
            plot_curve errors;
            trial_run(self, &(trial){&config, STUDY_COUNT, start, 0, MEAN_ITERATIONS}, &errors);
            for (size_t k = 0; errors.count == MEAN_ITERATIONS && k < errors.count; k++) {
                mean[k] += log(fmax(errors.values[k], 1e-16));
                runs[k]++;
            }
            free(errors.values);
        }
        for (size_t k = 0; k < MEAN_ITERATIONS; k++) {
            mean[k] = runs[k] > 0 ? exp(mean[k] / runs[k]) : 0;
        }
    }
    return panel;
}

static bool write_sweep(const void *content, FILE *file)
{
    const plot_panel *panels = content;
    fputs("c,daha_ns_most,daha_ns_mean,daha_s_most,daha_s_mean\n", file);
    for (size_t k = 0; k < SWEEP_POINTS; k++) {
        fprintf(file, "%g", (double)(k + 1) * sweep_step);
        for (size_t form = 0; form < FORMS; form++) {
            fprintf(file, ",%g,%g", panels[form].curves[0].values[k],
                    panels[form].curves[1].values[k]);
        }
        fputc('\n', file);
    }
    return true;
}

void study_damping(study *self)
{
    /* The paper sweeps DAHA-S at a smaller alpha than it uses elsewhere. */
    method smooth = methods_for_7[1];
    smooth.alpha = 0.3;
    plot_panel panels[2 * FORMS];
    panels[0] = sweep(self, methods_for_7[0]);
    panels[1] = sweep(self, smooth);
    panels[2] = mean_errors(self, methods_for_7[0]);
    panels[3] = mean_errors(self, methods_for_7[1]);
    study_save(self, "damping.csv", write_sweep, panels);
    study_save(self, "damping.svg", plot_write,
               &(plot_sheet){"The damping c, N = 7", FORMS, 2 * (size_t)FORMS, panels});
    free_panels(2 * (size_t)FORMS, panels);
}

static void plot_errors(study *self, const char *name, const method *methods, trial plan,
                        size_t starts)
{
    plot_panel panels[STUDY_METHODS];
    for (size_t m = 0; m < STUDY_METHODS; m++) {
        size_t converged = 0;
        double overlap = 0;
        panels[m] = new_panel("iteration", "relative step", starts);
        plan.config = &methods[m];
        for (plan.start = 0; plan.start < starts && !interrupted(); plan.start++) {
            const outcome run = trial_run(self, &plan, &panels[m].curves[plan.start]);
            converged += run.converged ? 1 : 0;
            overlap = fmax(overlap, run.converged ? run.max_overlap : 0);
        }
        snprintf(panels[m].title, sizeof panels[m].title, "%s: %zu of %zu stop, overlap %.1g",
                 methods[m].name, converged, starts, overlap);
    }
    char title[64];
    snprintf(title, sizeof title, "The relative step, N = %zu, epsilon = 1e-6", plan.count);
    study_save(self, name, plot_write, &(plot_sheet){title, 3, STUDY_METHODS, panels});
    free_panels(STUDY_METHODS, panels);
}

void study_errors(study *self)
{
    plot_errors(self, "errors-7.svg", methods_for_7,
                (trial){.count = STUDY_COUNT, .epsilon = epsilon, .limit = 2000}, self->starts);
    plot_errors(self, "errors-100.svg", methods_for_100,
                (trial){.count = 100, .epsilon = epsilon, .limit = 100000}, (self->starts + 3) / 4);
}

/* 2.236... is the square root of 5. */
static const method snapshot_methods[SNAPSHOT_ROWS] = {
    {"DAHA-S, the paper's parameters", "daha", "smooth", 0.0035 * 2.23606797749979, 1.4, 0.7, 0, 0,
     2},
    {"DAHA-S, the library's parameters", "daha", "smooth", 0, 0, 0, 0, 0, 2},
    {"auto", "auto", "nonsmooth", 0, 0, 0, 0, 0, 2},
};

static bool write_snapshots(const void *content, FILE *file)
{
    picture *const *shots = content;
    svg_begin(file, SNAPSHOT_COLUMNS * SVG_WIDTH, SNAPSHOT_ROWS * SVG_HEIGHT);
    for (int i = 0; i < SNAPSHOT_ROWS * SNAPSHOT_COLUMNS; i++) {
        fprintf(file, "<g transform=\"translate(%d %d)\">\n", i % SNAPSHOT_COLUMNS * SVG_WIDTH,
                i / SNAPSHOT_COLUMNS * SVG_HEIGHT);
        if (!picture_write_svg(shots[i], file)) {
            return false;
        }
        fputs("</g>\n", file);
    }
    fputs("</svg>\n", file);
    return true;
}

static picture *take_snapshot(const trial *plan, const packing_solver *solver,
                              packing_status status)
{
    char title[128], caption[128];
    snprintf(title, sizeof title, "%s, n = %" PRId64, plan->config->name,
             packing_get_iterations(solver));
    snprintf(caption, sizeof caption, "W = %.6g, worst overlap %.2g, status %s",
             packing_get_objective_value(solver), packing_get_max_overlap(solver),
             packing_status_name(status));
    picture *shot = picture_create(STUDY_DIMENSION, title);
    picture_set_style(shot, PICTURE_OVERLAP, false);
    picture_capture(shot, solver, caption);
    return shot;
}

void study_snapshots(study *self)
{
    static const int64_t iterations[SNAPSHOT_COLUMNS] = {1, 101, 1001, 10001};
    picture *shots[SNAPSHOT_ROWS * SNAPSHOT_COLUMNS];
    for (size_t row = 0; row < SNAPSHOT_ROWS; row++) {
        const trial plan = {&snapshot_methods[row], SNAPSHOT_COUNT, 0, 0, 100000};
        packing_solver *solver = trial_solver(self, &plan);
        packing_status status = PACKING_RUNNING;
        for (size_t k = 0; k < SNAPSHOT_COLUMNS; k++) {
            while (status == PACKING_RUNNING && packing_get_iterations(solver) < iterations[k]) {
                status = trial_step(&plan, solver);
            }
            shots[row * SNAPSHOT_COLUMNS + k] = take_snapshot(&plan, solver, status);
        }
        packing_destroy(solver);
    }
    study_save(self, "snapshots.svg", write_snapshots, shots);
    for (int i = 0; i < SNAPSHOT_ROWS * SNAPSHOT_COLUMNS; i++) {
        picture_destroy(shots[i]);
    }
}
