/* A colony of cells that grow, divide and push each other aside, coloured by lineage.
   Usage: example_colony [CELLS]. Writes the animation colony.html and its last frame colony.svg. */
#include "picture.h"

#include <math.h>
#include <packing/packing.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_CELLS = 100000, LINEAGES = 8 };
static const double ripe_radius = 0.6;

static double radii[MOST_CELLS] = {0.5};
static size_t lineages[MOST_CELLS];

static void require(packing_status status, const packing_solver *solver)
{
    if (status != PACKING_OK) {
        (void)fprintf(stderr, "%s\n", packing_get_error_message(solver));
        exit(1);
    }
}

/* The mother becomes one daughter, and keeps her id and her contact forces. */
static void divide(packing_solver *solver, size_t mother)
{
    const size_t daughter = packing_get_sphere_count(solver);
    const double radius = radii[daughter] = radii[mother] *= sqrt(0.5);
    lineages[daughter] = daughter < LINEAGES ? daughter : lineages[mother];

    uint64_t id = 0;
    double at[2];
    require(packing_get_id(solver, mother, &id), solver);
    require(packing_get_property(solver, PACKING_POSITION, 1, &id, at), solver);
    const double turn = 2 * M_PI * drand48();
    const double dx = 0.5 * radius * cos(turn), dy = 0.5 * radius * sin(turn);
    const double one[] = {at[0] - dx, at[1] - dy}, other[] = {at[0] + dx, at[1] + dy};
    require(packing_set_property(solver, PACKING_POSITION, 1, &id, one), solver);
    require(packing_add_spheres(solver, 1, other, &radius, NULL), solver);
}

int main(int argc, char **argv)
{
    char *rest = "";
    const size_t wanted = argc > 1 ? strtoul(argv[1], &rest, 10) : 1500;
    if (argc > 2 || *rest != '\0' || wanted < 2 || wanted > MOST_CELLS) {
        (void)fprintf(stderr, "usage: %s [CELLS], from 2 to %d\n", argv[0], MOST_CELLS);
        return 2;
    }
    packing_solver *solver = NULL;
    require(packing_create(&solver, 2), solver);
    require(packing_set_spheres(solver, 1, (double[]){0, 0}, radii), solver);
    /* With no objective the cells wish to stay put, and move only when they are pushed. */
    require(packing_set_parameter_text(solver, "objective", "none"), solver);
    picture *film = picture_create(2, "A growing colony");
    picture_set_style(film, PICTURE_TYPE, false);

    size_t count = 1;
    int steps = 0;
    for (; count < wanted; ++steps) {
        for (size_t cell = 0, adults = count; cell < adults; ++cell) {
            radii[cell] *= 1 + 0.02 * drand48();
            if (radii[cell] > ripe_radius && count < wanted) {
                divide(solver, cell);
                ++count;
            }
        }
        require(packing_set_property(solver, PACKING_RADIUS, count, NULL, radii), solver);
        require(packing_advance(solver, 1, count, NULL), solver);
        picture_set_types(film, count, lineages, 0, NULL);
        picture_capture(film, solver, NULL);
    }
    printf("cells = %zu, steps = %d, overlap = %.1e\n", count, steps,
           packing_get_max_overlap(solver));

    const bool saved = picture_save(film, "colony.html") && picture_save(film, "colony.svg");
    if (!saved) {
        perror("colony.html and colony.svg");
    }
    picture_destroy(film);
    packing_destroy(solver);
    return saved ? 0 : 1;
}
