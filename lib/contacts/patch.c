/* Confines the work to where the overlaps are, when they are few. */
#include "contacts/order.h"
#include "contacts/wall_link_rows.h"

#include <string.h>

/* Consecutive slots are close together, so runs of RUN of them serve as the cells. */
enum { RUN = 32 };

/* Finding a patch costs several evaluations of the whole. It pays for many spheres, when the patch
   ends as at most half of them, and the runs with overlaps are at most a quarter of that. */
enum { FEWEST_SPHERES = 20000, PATCH_DIVISOR = 2, SEED_DIVISOR = 4 };

/* The layers of runs about an overlap that move at first, and how often they are doubled. */
enum { FIRST_LAYERS = 3, MOST_ATTEMPTS = 4 };

typedef struct marking {
    uint32_t *layer; /* of each run: 1 with an overlap, rising outward, 0 if not reached */
    size_t marked, most;
    double tolerance;
} marking;

static void mark(marking *marks, uint32_t slot, uint32_t layer)
{
    if (marks->layer[slot / RUN] == 0) {
        marks->layer[slot / RUN] = layer;
        marks->marked++;
    }
}

static packing_status mark_overlaps(void *context, const pk_batch *pairs)
{
    marking *marks = context;
    for (size_t k = 0; k < pairs->count; k++) {
        if (pairs->gap[k] < -marks->tolerance * pairs->reach[k]) {
            mark(marks, pairs->first[k], 1);
            mark(marks, pairs->second[k], 1);
        }
    }
    return marks->marked > marks->most / SEED_DIVISOR ? PACKING_LIMIT : PACKING_OK;
}

static void mark_next_layer(const pk_contacts *contacts, marking *marks, uint32_t layer)
{
    for (size_t b = 0; b < contacts->pairs.block_count; b++) {
        const pk_found *pairs = &contacts->pairs.blocks[b].pairs;
        for (size_t k = 0; k < pairs->count; k++) {
            if (marks->layer[pairs->first[k] / RUN] == layer) {
                mark(marks, pairs->second[k], layer + 1);
            } else if (marks->layer[pairs->second[k] / RUN] == layer) {
                mark(marks, pairs->first[k], layer + 1);
            }
        }
    }
}

/* Appends the slots whose layer is in [lowest, highest]. */
static size_t collect(const marking *marks, size_t slots, uint32_t lowest, uint32_t highest,
                      uint32_t *order, size_t count)
{
    for (size_t begin = 0; begin < slots; begin += RUN) {
        const uint32_t layer = marks->layer[begin / RUN];
        for (size_t slot = begin;
             layer >= lowest && layer <= highest && slot < pk_fewer(begin + RUN, slots); slot++) {
            order[count++] = (uint32_t)slot;
        }
    }
    return count;
}

packing_status pk_contacts_focus(pk_contacts *contacts, double tolerance, unsigned attempt)
{
    pk_world *world = contacts->world;
    const size_t count = world->spheres.count;
    if (count < FEWEST_SPHERES || attempt >= MOST_ATTEMPTS || !contacts->listed ||
        world->links.count > 0 || pk_turns(&world->spheres)) {
        return PACKING_OK;
    }
    uint32_t *order = pk_world_scratch(world, 3);
    if (order == NULL) {
        return PK_NO_MEMORY(world->error, "the method's vectors");
    }
    const size_t runs = count / RUN + 1;
    marking marks = {order + 2 * count, 0, runs / PATCH_DIVISOR, tolerance};
    memset(marks.layer, 0, runs * sizeof *marks.layer);
    if (pk_contacts_visit_pairs(contacts, world->spheres.position, mark_overlaps, &marks) !=
        PACKING_OK) {
        return PACKING_OK;
    }
    for (size_t k = 0; k < contacts->rows.count; k++) {
        if (pk_row_overlap(&contacts->rows.items[k]) > marks.tolerance) {
            mark(&marks, contacts->rows.items[k].sphere, 1);
        }
    }
    const uint32_t rim = ((unsigned)FIRST_LAYERS << attempt) + 1;
    for (uint32_t layer = 1; layer < rim && marks.marked <= marks.most; layer++) {
        mark_next_layer(contacts, &marks, layer);
    }
    if (marks.marked == 0 || marks.marked > marks.most) {
        return PACKING_OK;
    }
    const size_t moving = collect(&marks, count, 1, rim - 1, order, 0);
    const size_t awake = collect(&marks, count, rim, rim, order, moving);
    collect(&marks, count, 0, 0, order, awake);
    PK_TRY(pk_order_apply(contacts, order, order + count));
    contacts->moving = moving;
    contacts->awake = awake;
    return PACKING_OK;
}
