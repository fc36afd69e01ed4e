/* The checker's periodic images, by trying them all. */
#include "distances.h"

#include <string.h>

/* Gauss and Jordan's elimination. */
void dual_edge(const problem *task, int edge, double *dual)
{
    const int n = task->dimension;
    double rows[MAX_AXES][MAX_AXES + 1] = {{0}};
    for (int row = 0; row < n; ++row) {
        for (int axis = 0; axis < n; ++axis) {
            rows[row][axis] = problem_edge(task, row, axis);
        }
        rows[row][n] = row == edge;
    }
    for (int column = 0; column < n; ++column) {
        int pivot = column;
        for (int row = column; row < n; ++row) {
            pivot = fabs(rows[row][column]) > fabs(rows[pivot][column]) ? row : pivot;
        }
        double chosen[MAX_AXES + 1];
        memcpy(chosen, rows[pivot], sizeof chosen);
        memmove(rows[pivot], rows[column], sizeof chosen);
        for (int row = 0; row < n; ++row) {
            const double factor = rows[row][column] / chosen[column];
            for (int k = 0; k <= n; ++k) {
                rows[row][k] =
                    row == column ? chosen[k] / chosen[column] : rows[row][k] - factor * chosen[k];
            }
        }
    }
    for (int axis = 0; axis < n; ++axis) {
        dual[axis] = rows[axis][n];
    }
}

/* The cell is the same for very many calls in a row. */
static const double *dual_of(const problem *task, int edge)
{
    static _Thread_local struct {
        int dimension;
        double edges[MAX_AXES][MAX_AXES], duals[MAX_AXES][MAX_AXES];
    } known;
    bool same = known.dimension == task->dimension;
    for (int at = 0; at < task->dimension * task->dimension; ++at) {
        const double own = problem_edge(task, at / task->dimension, at % task->dimension);
        same = same && known.edges[at / task->dimension][at % task->dimension] == own;
        known.edges[at / task->dimension][at % task->dimension] = own;
    }
    known.dimension = task->dimension;
    for (int k = 0; k < task->dimension && !same; ++k) {
        dual_edge(task, k, known.duals[k]);
    }
    return known.duals[edge];
}

typedef struct imaging {
    const problem *task;
    double radius;
    double first[MAX_AXES], last[MAX_AXES]; /* how many of each edge may be added */
    image_visitor visit;
    void *context;
} imaging;

static void descend(const imaging *with, int edge, const double *vector)
{
    const problem *task = with->task;
    if (edge == task->dimension) {
        if (dot(edge, vector, vector) <= with->radius * with->radius) {
            with->visit(with->context, vector);
        }
        return;
    }
    for (long k = 0; with->first[edge] + (double)k <= with->last[edge]; ++k) {
        const double count = with->first[edge] + (double)k;
        double moved[MAX_AXES];
        for (int axis = 0; axis < task->dimension; ++axis) {
            moved[axis] = vector[axis] + (count == 0 ? 0 : count * problem_edge(task, edge, axis));
        }
        descend(with, edge + 1, moved);
    }
}

/* Gives how many times a vector holds a periodic edge, and how many times a length can. */
static double turns(const problem *task, int edge, const double *vector, double *per_length)
{
    if (!task->tilted) {
        *per_length = 1 / (task->upper[edge] - task->lower[edge]);
        return vector[edge] * *per_length;
    }
    const double *dual = dual_of(task, edge);
    *per_length = sqrt(dot(task->dimension, dual, dual));
    return dot(task->dimension, dual, vector);
}

void visit_images(const problem *task, const double *vector, double radius, image_visitor visit,
                  void *context)
{
    imaging with = {task, radius, .visit = visit, .context = context};
    for (int edge = 0; edge < task->dimension; ++edge) {
        double per_length = 0;
        const double held = task->periodic[edge] ? turns(task, edge, vector, &per_length) : 0;
        with.first[edge] = ceil(-held - radius * per_length);
        with.last[edge] = floor(-held + radius * per_length);
    }
    descend(&with, 0, vector);
}

typedef struct least {
    int dimension;
    double above; /* a squared length that does not count */
    double *vector;
} least;

static void keep_shortest(void *context, const double *image)
{
    const least *best = context;
    const double square = dot(best->dimension, image, image);
    if (square > best->above && square < dot(best->dimension, best->vector, best->vector)) {
        memcpy(best->vector, image, best->dimension * sizeof *image);
    }
}

void shorten(const problem *task, double *vector)
{
    double start[MAX_AXES];
    for (int edge = 0; edge < task->dimension; ++edge) {
        const double count =
            task->periodic[edge] ? round(turns(task, edge, vector, &(double){0})) : 0;
        for (int axis = 0; axis < task->dimension && count != 0; ++axis) {
            vector[axis] -= count * problem_edge(task, edge, axis);
        }
    }
    if (task->tilted) {
        memcpy(start, vector, task->dimension * sizeof *vector);
        visit_images(task, start, sqrt(dot(task->dimension, start, start)), keep_shortest,
                     &(least){task->dimension, -1, vector});
    }
}

double shortest_period(const problem *task)
{
    double length = HUGE_VAL;
    double best[MAX_AXES] = {0};
    least found = {task->dimension, 0, best};
    for (int edge = 0; edge < task->dimension; ++edge) {
        for (int axis = 0; axis < task->dimension && task->periodic[edge]; ++axis) {
            best[axis] = problem_edge(task, edge, axis);
        }
        length =
            task->periodic[edge] ? fmin(length, sqrt(dot(task->dimension, best, best))) : length;
    }
    if (!task->tilted || isinf(length)) {
        return length;
    }
    visit_images(task, (double[MAX_AXES]){0}, length, keep_shortest, &found);
    return fmin(length, sqrt(dot(task->dimension, best, best)));
}
