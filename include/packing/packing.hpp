/** @file
 *  The one header that a C++17 program needs. It includes packing.h too. */
#ifndef PACKING_PACKING_HPP
#define PACKING_PACKING_HPP

#include <packing/cpp/data.hpp>
#include <packing/cpp/generate.hpp>
#include <packing/cpp/search.hpp>
#include <packing/cpp/solver.hpp>
#include <packing/packing.h>

/** @namespace packing
 *  The C++ interface. Each call means what the C function of the like name means.
 *  - An error is thrown as an Error. The status of a solve is returned.
 *  - What a callback throws comes out of the call that reached the callback.
 *  - Enums and the structs of results are those of C. */

#endif
