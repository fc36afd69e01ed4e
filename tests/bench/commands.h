/* The subcommands of the `bench` program. Each prints its records, and returns whether the checker
   accepted every result. */
#ifndef BENCH_COMMANDS_H
#define BENCH_COMMANDS_H

#include "problem.h"

typedef struct request {
    const char *start;
    size_t count;
    uint64_t seed;
    char *const *settings; /* NAME=VALUE, ending with NULL */
} request;

/* A handle that holds the problem, with the request's settings. */
packing_solver *prepare_solver(problem *task, const request *asked);

bool bench_solve(const request *asked);
bool bench_patch(const request *asked);
bool bench_tiny(const request *asked);
bool bench_crowd(const request *asked);
bool bench_crowd_with_uzawa(const request *asked);
bool bench_colony(const request *asked);
bool bench_tumour(const request *asked);
bool bench_chains(const request *asked);
bool bench_piston(const request *asked);
bool bench_mesh(const request *asked);
bool bench_aspect(const request *asked);
bool bench_fluid(const request *asked);
bool bench_fill_bodies(const request *asked);
bool bench_densest_bodies(const request *asked);
bool bench_evaluation(const request *asked);
bool bench_bacteria(const request *asked);

#endif
