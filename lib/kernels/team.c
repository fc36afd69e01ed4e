#include "kernels/team.h"

#include "support/clock.h"
#include "support/cores.h"
#include "support/scalar.h"

#ifdef _OPENMP
#include <omp.h>
#endif

/* In seconds. The savings bridge a few lost time slices, as even an idle machine has them. */
static const double most_saved = 0.02, overdraft = 0.005;

/* A core can seem idle and not be ours, and each try then loses some time slices. So the rests
 * grow. */
static const double first_rest = 0.01, rest_growth = 4, longest_rest = 3;

/* A look for idle cores takes about a hundredth of this. */
static const double look_interval = 0.002;

/* A core can also seem busy with a thread that waits for our work. So after this many rests, all
   threads are tried whatever the count says. */
static const double rests_per_try = 25;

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
        const size_t threads = pk_fewer(thread_count(wanted), PK_MOST_THREADS);
        /* A number that was asked for is tried at once. */
        *team = (pk_team){wanted, (int)threads, wanted > 0 ? threads : 1, .root = ""};
    }
}

size_t pk_team_available(pk_team *team)
{
    if (team == NULL) {
        return 1;
    }
    const size_t missing = (size_t)team->threads - team->working;
    const double now = missing > 0 ? pk_clock() : 0;
    if (missing > 0 && now >= team->next_look) {
        if (team->next_try == 0) {
            team->next_try =
                now + pk_min(rests_per_try * pk_max(team->rest, first_rest), longest_rest);
        }
        team->working +=
            now >= team->next_try ? missing : pk_fewer(missing, pk_idle_cores(team->root));
        team->next_look = now + look_interval * (double)team->working;
    }
    return team->working;
}

void pk_team_account(pk_team *team, double seconds)
{
    team->saved = pk_min(team->saved + seconds, most_saved);
    team->rest = team->saved == most_saved ? 0 : team->rest;
    if (team->saved < -overdraft) {
        team->rest = pk_clamp(rest_growth * team->rest, first_rest, longest_rest);
        team->next_look = pk_clock() + team->rest;
        team->next_try = 0;
        team->working = 1;
        team->saved = 0;
    }
}
