#include "kernels/team.h"

#include "support/clock.h"
#include "support/quota.h"
#include "support/scalar.h"

#ifdef _OPENMP
#include <omp.h>
#endif

/* In seconds. The savings bridge a few lost time slices, as even an idle machine has them. */
static const double most_saved = 0.02, overdraft = 0.005;

/* Each new try on a busy machine loses some time slices, so the rests grow. */
static const double first_rest = 0.05, rest_growth = 4, longest_rest = 3;

static size_t thread_count(int wanted)
{
#ifdef _OPENMP
    /* The first follows the affinity, and the second OMP_NUM_THREADS. */
    return wanted > 0
               ? (size_t)wanted
               : pk_fewer(pk_fewer((size_t)omp_get_num_procs(), (size_t)omp_get_max_threads()),
                          pk_core_quota(""));
#else
    (void)wanted;
    return 1;
#endif
}

void pk_team_resize(pk_team *team, int wanted)
{
    if (team->threads == 0 || wanted != team->wanted) {
        *team = (pk_team){wanted, (int)pk_fewer(thread_count(wanted), PK_MOST_THREADS), .saved = 0};
    }
}

size_t pk_team_available(pk_team *team)
{
    if (team == NULL || (team->rest_end > 0 && pk_clock() < team->rest_end)) {
        return 1;
    }
    team->rest_end = 0;
    return (size_t)team->threads;
}

void pk_team_account(pk_team *team, double seconds)
{
    team->saved = pk_min(team->saved + seconds, most_saved);
    team->rest = team->saved == most_saved ? 0 : team->rest;
    if (team->saved < -overdraft) {
        team->rest = pk_clamp(rest_growth * team->rest, first_rest, longest_rest);
        team->rest_end = pk_clock() + team->rest;
        team->saved = 0;
    }
}
