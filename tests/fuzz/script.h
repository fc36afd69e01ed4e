/* Reads a fuzzer's input as a sequence of calls on one handle. */
#ifndef TESTS_FUZZ_SCRIPT_H
#define TESTS_FUZZ_SCRIPT_H

#include "fuzz.h"

#include <packing/packing.h>

/* Makes a handle and plays the calls on it, checking each. The caller destroys it. With the
   environment variable FUZZ_TRACE set, each call and its outcome are printed. */
packing_solver *play_script(const uint8_t *bytes, size_t size);

/* After PACKING_OK: no two spheres of group 0 overlap. */
void check_pairs(const packing_solver *solver);

/* Calls every getter. */
void read_everything(const packing_solver *solver);

/* A checkpoint, which the caller frees. */
uint8_t *save(const packing_solver *solver, size_t *size);

#endif
