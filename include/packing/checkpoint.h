/** @file
 *  Saving a handle and resuming from it. The rules in solver.h apply.
 *
 *  The same build on the same machine resumes with the same bits as an unbroken run. Any other
 * build or later version restores the problem, the positions and the forces, and starts the method
 * anew. */
#ifndef PACKING_CHECKPOINT_H
#define PACKING_CHECKPOINT_H

#include <packing/solver.h>

/** Writes a checkpoint into the caller's buffer. `size` receives its length in bytes. With `buffer`
 *  NULL that is all; else too small a capacity gives #PACKING_ERROR_ARGUMENT. */
PACKING_API packing_status packing_save(const packing_solver *solver, size_t capacity, void *buffer,
                                        size_t *size);

/** Replaces everything in the handle, its dimension too, with a checkpoint. The progress callback
 *  stays. A custom objective, constraint or distance must be attached again, with
 *  packing_set_objective(), packing_set_constraint() or packing_set_wall(), before the next solve.
 *  A checkpoint that is cut, damaged or of a later format gives #PACKING_ERROR_FORMAT. */
PACKING_API packing_status packing_load(packing_solver *solver, size_t size, const void *buffer);

/** packing_save() to a file, which is replaced atomically: after #PACKING_ERROR_FILE the old one is
 *  whole. */
PACKING_API packing_status packing_save_file(const packing_solver *solver, const char *path);

/** packing_load() from a file; #PACKING_ERROR_FILE if it cannot be read. */
PACKING_API packing_status packing_load_file(packing_solver *solver, const char *path);

#endif
