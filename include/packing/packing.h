/** @file
 *  The one header that a program needs: it includes all the others. */
#ifndef PACKING_PACKING_H
#define PACKING_PACKING_H

#include <packing/bodies.h>
#include <packing/checkpoint.h>
#include <packing/generate.h>
#include <packing/io.h>
#include <packing/links.h>
#include <packing/modules.h>
#include <packing/parameters.h>
#include <packing/results.h>
#include <packing/search.h>
#include <packing/solver.h>
#include <packing/spheres.h>
#include <packing/status.h>
#include <packing/version.h>
#include <packing/walls.h>

#endif
