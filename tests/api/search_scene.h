/* A search with its solver and its problem. */
#ifndef TESTS_API_SEARCH_SCENE_H
#define TESTS_API_SEARCH_SCENE_H

#include "../search/cases.h"
#include "solving.h"

typedef struct scene {
    problem task;
    packing_solver *solver;
    packing_search *search;
    packing_search_options options;
} scene;

static inline void close_scene(scene *at)
{
    packing_search_destroy(at->search);
    finish(&at->task, at->solver);
}

#endif
