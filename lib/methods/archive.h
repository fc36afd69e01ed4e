/* The method's part of a checkpoint: what it takes to go on with the same bits. */
#ifndef PK_METHODS_ARCHIVE_H
#define PK_METHODS_ARCHIVE_H

#include "methods/solve.h"
#include "support/archive.h"

/* Raise this with any change to what pk_archive_solve or pk_archive_lists store. A checkpoint with
   another number still opens, without that part. */
enum { PK_HISTORY_LAYOUT = 8 };

void pk_archive_solve(pk_archive *archive, pk_problem *problem, pk_solve *solve);

#endif
