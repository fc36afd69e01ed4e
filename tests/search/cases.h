/* Problems for the searches, shared by their tests and their benchmark. */
#ifndef TESTS_SEARCH_CASES_H
#define TESTS_SEARCH_CASES_H

#include "checker.h"
#include "scenes.h"

/* Spheres of radius 1 at random in a ball or a cube about the origin, whose radius or half side
   is 1. The search sizes it. */
problem case_container(int dimension, size_t count, bool ball);

/* A periodic square of discs, half of radius 0.5 and half of radius 0.7. */
problem case_two_sizes(size_t count, uint64_t seed);

packing_search_report report_of(const packing_search *search);
packing_summary summary_of(const packing_solver *solver);

/* The checker's verdict on the solver's spheres, in the problem's container times `scale`. */
verdict check_scaled(const problem *task, const packing_solver *solver, double scale);

/* Replaces a problem's spheres with the solver's. */
void adopt_spheres(problem *task, const packing_solver *solver);

#endif
