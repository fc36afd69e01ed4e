/* The threads of one handle, and whether they pay at present.

   A loop waits for its slowest thread. Where other programs hold the cores, that wait is a time
   slice of the system's, many times the loop itself. So the team keeps an account of the time that
   sharing has saved, and rests when that is overdrawn. Threads come back as cores fall idle.
   Results do not depend on it. */
#ifndef PK_KERNELS_TEAM_H
#define PK_KERNELS_TEAM_H

#include <stddef.h>

enum { PK_MOST_THREADS = 128 };

typedef struct pk_team {
    int wanted, threads;
    size_t working;   /* of those */
    double saved;     /* seconds */
    double rest;      /* the length of the last one; or 0 */
    double next_look; /* on the clock: for idle cores, while not all work */
    double next_try;  /* likewise, of all threads; 0 before the first look */
    const char *root; /* as in cores.h */
} pk_team;

/* 0 stands for every core that the process may use. */
void pk_team_resize(pk_team *team, int wanted);

/* The threads for a loop that begins now. NULL is a team of one. */
size_t pk_team_available(pk_team *team);

/* Takes what a shared loop saved against one thread; below 0 a loss. */
void pk_team_account(pk_team *team, double seconds);

#endif
