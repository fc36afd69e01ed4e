/* Writes what --pair-correlation names. */
#ifndef CLI_CORRELATION_H
#define CLI_CORRELATION_H

#include "job.h"

void correlation_check_outputs(const job *task);
void correlation_write(const job *task);

#endif
