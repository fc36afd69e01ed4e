/* The paper's problem in 2D for Ipopt, with exact derivatives: minimise 1/2 sum |x_i|^2 subject to
   |x_i - x_j| >= 1 for all pairs. The minimisers are those of W that are centred on the origin.
   With squared distances Ipopt is slower, and often ends with two discs on top of each other.
   It reads its options from ipopt.opt in the working directory. */
#include "checker.h"
#include "measure.h"
#include "scenes.h"

#include <IpStdCInterface.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Ipopt's signatures are not ours to choose. */
#pragma GCC diagnostic ignored "-Wunused-parameter"
/* NOLINTBEGIN(misc-unused-parameters) */

/* For each pair, the places of the two first coordinates. */
typedef struct pair_places {
    Index first, second;
} pair_places;

static Bool objective(Index n, Number *x, Bool moved, Number *value, UserDataPtr user)
{
    *value = 0;
    for (Index k = 0; k < n; ++k) {
        *value += x[k] * x[k] / 2;
    }
    return TRUE;
}

static Bool gradient(Index n, Number *x, Bool moved, Number *slopes, UserDataPtr user)
{
    memcpy(slopes, x, (size_t)n * sizeof *x);
    return TRUE;
}

static double separation(const Number *x, pair_places pair, double *normal)
{
    const double dx = x[pair.first] - x[pair.second];
    const double dy = x[pair.first + 1] - x[pair.second + 1];
    const double distance = sqrt(dx * dx + dy * dy);
    normal[0] = dx / distance;
    normal[1] = dy / distance;
    return distance;
}

static Bool constraints(Index n, Number *x, Bool moved, Index m, Number *values, UserDataPtr user)
{
    const pair_places *pairs = user;
    for (Index p = 0; p < m; ++p) {
        double normal[2];
        values[p] = separation(x, pairs[p], normal);
    }
    return TRUE;
}

static Bool jacobian(Index n, Number *x, Bool moved, Index m, Index entries, Index *rows,
                     Index *columns, Number *values, UserDataPtr user)
{
    const pair_places *pairs = user;
    for (Index p = 0; p < m; ++p) {
        if (values == NULL) {
            for (Index k = 0; k < 4; ++k) {
                rows[4 * p + k] = p;
                columns[4 * p + k] = (k < 2 ? pairs[p].first : pairs[p].second) + k % 2;
            }
        } else {
            double *row = values + 4 * p;
            separation(x, pairs[p], row);
            row[2] = -row[0];
            row[3] = -row[1];
        }
    }
    return TRUE;
}

/* The lower triangle in 2 by 2 blocks: xx, xy and yy for each disc, then four entries a pair. */
static void hessian_pattern(Index n, Index m, const pair_places *pairs, Index *rows, Index *columns)
{
    for (Index place = 0; place < n; place += 2) {
        for (Index k = 0; k < 3; ++k) {
            *rows++ = place + (k > 0);
            *columns++ = place + (k > 1);
        }
    }
    for (Index p = 0; p < m; ++p) {
        for (Index k = 0; k < 4; ++k) {
            *rows++ = pairs[p].second + k / 2;
            *columns++ = pairs[p].first + k % 2;
        }
    }
}

static Bool hessian(Index n, Number *x, Bool moved, Number factor, Index m, Number *multipliers,
                    Bool changed, Index entries, Index *rows, Index *columns, Number *values,
                    UserDataPtr user)
{
    const pair_places *pairs = user;
    if (values == NULL) {
        hessian_pattern(n, m, pairs, rows, columns);
        return TRUE;
    }
    double *next = values;
    for (Index k = 0; k < n / 2 * 3; ++k) {
        *next++ = k % 3 == 1 ? 0 : factor;
    }
    for (Index p = 0; p < m; ++p) {
        double u[2];
        const double weight = multipliers[p] / separation(x, pairs[p], u);
        const double block[] = {weight * u[1] * u[1], -weight * u[0] * u[1], weight * u[0] * u[0]};
        for (Index k = 0; k < 3; ++k) {
            values[pairs[p].first / 2 * 3 + k] += block[k];
            values[pairs[p].second / 2 * 3 + k] += block[k];
        }
        for (Index k = 0; k < 4; ++k) {
            *next++ = -block[k / 2 + k % 2];
        }
    }
    return TRUE;
}

/* NOLINTEND(misc-unused-parameters) */

int main(int argc, char **argv)
{
    if (argc != 3 || whole_number(argv[1]) > 10000) {
        give_up("usage", "bench_ipopt COUNT SEED, with at most 10,000 discs");
    }
    problem task = scene_cluster(2, whole_number(argv[1]), whole_number(argv[2]));
    const Index n = (Index)problem_coordinates(&task);
    pair_places *pairs = allocate_zeroed(task.count * task.count / 2, sizeof *pairs);
    Index m = 0;
    for (Index a = 0; a < n; a += 2) {
        for (Index b = a + 2; b < n; b += 2) {
            pairs[m++] = (pair_places){a, b};
        }
    }
    double *lowest = filled((size_t)n, -1e20);
    double *highest = filled((size_t)n + (size_t)m, 1e20);
    double *ones = filled((size_t)m, 1);

    const double began = wall_seconds();
    IpoptProblem peer =
        CreateIpoptProblem(n, lowest, highest, m, ones, highest, 4 * m, n / 2 * 3 + 4 * m, 0,
                           objective, constraints, gradient, jacobian, hessian);
    if (peer == NULL) {
        give_up("ipopt", "refuses the problem");
    }
    const enum ApplicationReturnStatus status =
        IpoptSolve(peer, task.positions, NULL, NULL, NULL, NULL, NULL, pairs);
    const double seconds = wall_seconds() - began;

    record_open("ipopt");
    record_number("finished", status == Solve_Succeeded || status == Solved_To_Acceptable_Level);
    record_number("seconds", seconds);
    record_number("objective", check_objective(&task, task.positions, NULL));
    record_number("overlap", check_overlap(&task, task.positions));
    record_close();
    FreeIpoptProblem(peer);
    free(ones);
    free(highest);
    free(lowest);
    free(pairs);
    problem_free(&task);
    return 0;
}
