#include "geometry/pairs.h"

#include "kernels/images.h"
#include "kernels/specialise.h"
#include "support/memory.h"

PK_INLINE bool visit_images(size_t axes, const pk_grid_input *input, uint32_t first,
                            uint32_t second, pk_pair_visitor visit, void *context)
{
    const pk_space *space = input->space;
    const double range = pk_grid_extent(input, first) + pk_grid_extent(input, second);
    double offset[PK_AXES] = {0};
    UNROLL
    for (size_t axis = 0; axis < axes; axis++) {
        offset[axis] =
            input->positions[first * axes + axis] - input->positions[second * axes + axis];
    }
    if (!space->periodic || 2 * range < space->shortest) {
        if (pk_dot(axes, offset, offset) > range * range) {
            pk_shorten(space, offset);
        }
        return pk_dot(axes, offset, offset) > range * range ||
               visit(context, first, second, offset);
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
        going = pk_grid_search(&search->grid, sphere, sphere + 1, SIZE_MAX, &search->found);
        for (size_t k = 0; going && k < search->found.count; k++) {
            PK_WITH_AXES(
                input->space->dimension,
                going = visit_images(axes, input, sphere, search->found.second[k], visit, context));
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
