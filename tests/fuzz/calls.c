/* Fuzzes sequences of calls on a solver, in a host that traps floating-point exceptions. */
#include "script.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    (void)feclearexcept(TRAPS);
    (void)feenableexcept(TRAPS);
    packing_solver *solver = play_script(bytes, size);
    read_everything(solver);
    packing_destroy(solver);
    (void)fedisableexcept(TRAPS);
    return 0;
}
