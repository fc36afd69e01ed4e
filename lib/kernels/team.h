/* The threads of one handle, and whether they pay at present.

   A loop waits for its slowest thread. Where other programs hold the cores, that wait is a time
   slice of the system's, many times the loop itself. So the team keeps an account of the time that
   sharing has saved, and rests when that is overdrawn. Results do not depend on it. */
#ifndef PK_KERNELS_TEAM_H
#define PK_KERNELS_TEAM_H

#include <stddef.h>

enum { PK_MOST_THREADS = 128 };

typedef struct pk_team {
    int wanted, threads;
    double saved;          /* seconds */
    double rest, rest_end; /* the length of the last rest, and its end on the clock; or 0 */
} pk_team;

/* 0 stands for every core that the process may use. */
void pk_team_resize(pk_team *team, int wanted);

/* The threads for a loop that begins now. NULL is a team of one. */
size_t pk_team_available(pk_team *team);

/* Takes what a shared loop saved against one thread; below 0 a loss. */
void pk_team_account(pk_team *team, double seconds);

#endif
