#include <packing/status.h>
#include <packing/version.h>

int packing_version(void)
{
    return PACKING_VERSION;
}

const char *packing_status_name(packing_status status)
{
    static const char *const names[] = {
        "error_format",   "error_file", "error_callback", "error_memory", "error_state",
        "error_argument", "ok",         "running",        "limit",        "infeasible",
        "diverged",       "stalled",    "small_step",     "cancelled"};
    return status >= PACKING_ERROR_FORMAT && status <= PACKING_CANCELLED
               ? names[status - PACKING_ERROR_FORMAT]
               : "unknown";
}
