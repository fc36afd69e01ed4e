#include "geometry/pairs.h"

#include "kernels/images.h"
#include "support/memory.h"

static bool visit_images(const pk_grid_input *input, uint32_t first, uint32_t second,
                         pk_pair_visitor visit, void *context)
{
    const pk_space *space = input->space;
    const double range = pk_grid_extent(input, first) + pk_grid_extent(input, second);
    double offset[PK_AXES];
    const double nearest = pk_offset(space, input->positions + first * space->dimension,
                                     input->positions + second * space->dimension, offset);
    if (!space->periodic || nearest + range < space->shortest) {
        return nearest > range || visit(context, first, second, offset);
    }
    pk_image_walk walk;
    (void)pk_images_begin(&walk, space, offset, range);
    bool going = true;
    while (going && pk_images_next(&walk)) {
        going = visit(context, first, second, walk.offset);
    }
    return going;
}

bool pk_visit_pairs(pk_pair_search *search, const pk_grid_input *input, pk_pair_visitor visit,
                    void *context)
{
    bool going = pk_grid_build(&search->grid, input);
    for (uint32_t sphere = 0; going && sphere < input->count; sphere++) {
        search->found.count = 0;
        going = pk_grid_search(&search->grid, sphere, &search->found);
        for (size_t k = 0; going && k < search->found.count; k++) {
            going = visit_images(input, sphere, search->found.second[k], visit, context);
        }
    }
    return going;
}

void pk_pair_search_release(pk_pair_search *search)
{
    pk_grid_release(&search->grid);
    pk_free(search->found.first);
    pk_free(search->found.second);
}
