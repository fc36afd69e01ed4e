#include "job.h"

static int run(const request *asked)
{
    job task = job_open(asked);
    job_read(&task, asked->operands[0], false);
    job_start(&task, option_given(asked, "nearest") ? "nearest" : "none");
    return job_finish(&task, job_solve(&task));
}

static const option options[] = {
    {"nearest", NULL, "Move the spheres as little as possible, by total squared distance."},
    {0},
};

const subcommand separate_command = {
    .name = "separate",
    .usage = "FILE [--nearest]",
    .summary = "remove the overlaps from a file of spheres",
    .description = "Moves the spheres until none overlaps another or a wall. Radii, the order of "
                   "the rows and all other columns stay as they are.",
    .min_operands = 1,
    .max_operands = 1,
    .options = options,
    .groups = {&input_options, &shape_options, &container_options, &hold_options, &solver_options,
               &output_options, &general_options},
    .examples = {{"Remove overlap, and see how it went",
                  "packing separate grains.csv -o apart.csv -o apart.html"},
                 {"Measured centres, moved as little as possible",
                  "packing separate centres.txt --radius 0.5 --nearest -o apart.csv"},
                 {"A beeswarm: only y changes",
                  "packing separate dots.csv --nearest --lock x -o swarm.svg"},
                 {"A periodic cell, for LAMMPS",
                  "packing separate grains.csv --box 0:9,0:9,0:9 --periodic xyz -o in.data"}},
    .run = run,
};
