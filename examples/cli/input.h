/* Reads a file of spheres, which may be compressed with gzip. */
#ifndef CLI_INPUT_H
#define CLI_INPUT_H

#include <packing/io.h>

/* As packing_data_read(). Damaged compressed data ends the program through fail(). */
packing_status read_input(packing_data *data, const char *path);

/* Shows what the latest read or write assumed or left out. */
void show_notes(const packing_data *data, const char *path);

#endif
