/* Rod-shaped bacteria that lengthen, divide and push each other aside, coloured by lineage.
   Usage: example_bacteria [CELLS]. Writes bacteria.html, and its last frame bacteria.svg. */
#include "picture.h"

#include <math.h>
#include <packing/packing.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_CELLS = 100000, LINEAGES = 8, STEPS_PER_FRAME = 4 };
static const double radius = 0.5, ripe_length = 3;

/* Between the centres of each cell's caps. */
static double lengths[MOST_CELLS] = {1};
static size_t lineages[MOST_CELLS];

static void require(packing_status status, const packing_solver *solver)
{
    if (status != PACKING_OK) {
        (void)fprintf(stderr, "%s\n", packing_get_error_message(solver));
        exit(1);
    }
}

/* The daughters lie tip to tip where the mother lay, with a slight kink. */
static void divide(packing_solver *solver, size_t mother)
{
    const size_t daughter = packing_get_sphere_count(solver);
    lengths[daughter] = lengths[mother] = lengths[mother] / 2 - radius;
    lineages[daughter] = daughter < LINEAGES ? daughter : lineages[mother];

    uint64_t id = 0;
    double at[2];
    double angle = 0;
    require(packing_get_id(solver, mother, &id), solver);
    require(packing_get_property(solver, PACKING_POSITION, 1, &id, at), solver);
    require(packing_get_property(solver, PACKING_ORIENTATION, 1, &id, &angle), solver);
    const double shift = lengths[mother] / 2 + radius;
    const double dx = shift * cos(angle), dy = shift * sin(angle);
    const double one[] = {at[0] - dx, at[1] - dy}, other[] = {at[0] + dx, at[1] + dy};
    require(packing_set_property(solver, PACKING_POSITION, 1, &id, one), solver);
    require(packing_add_spheres(solver, 1, other, &radius, &id), solver);
    angle += 0.1 * (drand48() - 0.5);
    require(packing_set_property(solver, PACKING_ORIENTATION, 1, &id, &angle), solver);
}

int main(int argc, char **argv)
{
    char *rest = "";
    const size_t wanted = argc > 1 ? strtoul(argv[1], &rest, 10) : 600;
    if (argc > 2 || *rest != '\0' || wanted < 2 || wanted > MOST_CELLS) {
        (void)fprintf(stderr, "usage: %s [CELLS], from 2 to %d\n", argv[0], MOST_CELLS);
        return 2;
    }
    packing_solver *solver = NULL;
    require(packing_create(&solver, 2), solver);
    require(packing_set_spheres(solver, 1, (double[]){0, 0}, &radius), solver);
    require(packing_set_parameter_text(solver, "objective", "none"), solver);
    require(packing_set_parameter(solver, "overlap_tolerance", 1e-3), solver);
    picture *film = picture_create(2, "A colony of bacteria");
    picture_set_style(film, PICTURE_TYPE, false);

    size_t count = 1;
    int steps = 0;
    while (count < wanted) {
        for (size_t cell = 0, adults = count; cell < adults; ++cell) {
            lengths[cell] += 0.02 * drand48() * (lengths[cell] + 2 * radius);
            if (lengths[cell] > ripe_length && count < wanted) {
                divide(solver, cell);
                ++count;
            }
        }
        require(packing_set_property(solver, PACKING_LENGTH, count, NULL, lengths), solver);
        require(packing_advance(solver, 1, count, NULL), solver);
        if (++steps % STEPS_PER_FRAME == 0 || count == wanted) {
            picture_set_types(film, count, lineages, 0, NULL);
            picture_capture(film, solver, NULL);
        }
    }
    double order = 0;
    require(packing_get_orientation_tensor(solver, NULL, &order), solver);
    printf("cells = %zu, steps = %d, overlap = %.1e, nematic order = %.2f\n", count, steps,
           packing_get_max_overlap(solver), order);

    const bool saved = picture_save(film, "bacteria.html") && picture_save(film, "bacteria.svg");
    if (!saved) {
        perror("bacteria.html and bacteria.svg");
    }
    picture_destroy(film);
    packing_destroy(solver);
    return saved ? 0 : 1;
}
