#include "support/select.h"

#include "support/random.h"

void pk_select(uint32_t *items, size_t count, size_t rank, const double *keys, size_t stride)
{
    ptrdiff_t begin = 0;
    ptrdiff_t last = (ptrdiff_t)count - 1;
    pk_random pivots = {count};
    while (begin < last) {
        const size_t drawn = (size_t)(pk_random_bits(&pivots) % (uint64_t)(last - begin + 1));
        const double pivot = keys[items[(size_t)begin + drawn] * stride];
        ptrdiff_t low = begin;
        ptrdiff_t high = last;
        while (low <= high) {
            while (keys[items[low] * stride] < pivot) {
                low++;
            }
            while (keys[items[high] * stride] > pivot) {
                high--;
            }
            if (low <= high) {
                const uint32_t held = items[low];
                items[low++] = items[high];
                items[high--] = held;
            }
        }
        if ((ptrdiff_t)rank <= high) {
            last = high;
        } else if ((ptrdiff_t)rank >= low) {
            begin = low;
        } else {
            return;
        }
    }
}
