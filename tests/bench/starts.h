/* The benchmark's problems, by name. libpacking and its peers get the same ones. */
#ifndef BENCH_STARTS_H
#define BENCH_STARTS_H

#include "problem.h"

/* Ends the program, listing the names, if there is none such. */
problem make_start(const char *name, size_t count, uint64_t seed);

/* Throws the spheres of one ball, about 1,000 or a tenth of all, back into it at random. The
   problem is a 3D periodic cube from the origin. Returns how many were moved. */
size_t scramble_patch(problem *task, uint64_t seed);

#endif
