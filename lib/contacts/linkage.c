#include "contacts/linkage.h"

#include "contacts/wall_link_rows.h"
#include "kernels/specialise.h"
#include "support/memory.h"

#include <string.h>

/* A factorisation may take this many block products a bond, and a few: as long as some tens of
   sweeps. */
enum { PRODUCTS_PER_BOND = 64, FEW_PRODUCTS = 20000 };

/* A spring is `firmness / error` times as stiff as the drag on its ends. Stiffer ones would turn
   the second-order mismatch of redundant links into large stresses (Wright's stabilised SQP). The
   firmness grows while the error falls by less than the share. */
static const double first_firmness = 10, firmness_growth = 4, good_share = 0.3;

/* The stiffness before any error is known, and the most that leaves digits for the drag. */
static const double first_stiffness = 1e6, most_stiffness = 1e12;

/* Forces are aimed anew in the first steps of a correction, unless the error is as small as this.
 */
enum { AIMED_STEPS = 6 };
static const double settled_error = 1e-6;

/* The offset of the first end from the second at the origin, its direction now, the force on the
   first end, and the direction of the spring. */
typedef enum bond_vector { START, HEADING, FORCE, AXIS, BOND_VECTORS } bond_vector;

/* The velocities that were last solved for, and the right-hand side that becomes their change. */
typedef enum node_vector { SOLVED, CHANGE, NODE_VECTORS } node_vector;

PK_INLINE double *of_bond(size_t axes, const pk_linkage *linkage, size_t k, bond_vector which)
{
    return linkage->bond_vectors + (k * BOND_VECTORS + which) * axes;
}

static double *of_nodes(const pk_linkage *linkage, node_vector which)
{
    return linkage->node_vectors + which * linkage->matrix.node_count * linkage->matrix.width;
}

static bool is_bond(const pk_linkage *linkage, const pk_row *row)
{
    return row->kind == PK_LINK && row->least > 0 && linkage->band >= 0 &&
           row->reach - row->least <= linkage->band * row->least;
}

void pk_linkage_mute_rows(pk_contacts *contacts)
{
    for (size_t k = 0; k < contacts->rows.count; k++) {
        pk_row *row = &contacts->rows.items[k];
        if (is_bond(&contacts->linkage, row)) {
            row->tangent = (pk_plane){.gap = (row->reach - row->least) / 2};
            row->force = row->multiplier = 0;
            row->curved = false;
        }
    }
}

static bool reserve(pk_linkage *linkage, size_t bonds, size_t dimension)
{
    return pk_reserve(&linkage->bonds, &linkage->capacity, 0, bonds, sizeof *linkage->bonds) &&
           pk_reserve(&linkage->slots, &linkage->slot_capacity, 0, 2 * bonds, sizeof(uint32_t)) &&
           pk_reserve(&linkage->bond_vectors, &linkage->bond_vector_capacity, 0,
                      bonds * BOND_VECTORS * dimension, sizeof(double)) &&
           pk_reserve(&linkage->node_vectors, &linkage->node_vector_capacity, 0,
                      2 * bonds * NODE_VECTORS * dimension, sizeof(double));
}

/* Returns the number of nodes. */
static size_t list_bonds(pk_contacts *contacts, const double *origin, uint32_t *node_of)
{
    const pk_world *world = contacts->world;
    const size_t dimension = world->space.dimension;
    pk_linkage *linkage = &contacts->linkage;
    uint32_t nodes = 0;
    memset(node_of, 0xff, world->spheres.used * sizeof *node_of);
    for (size_t k = 0; k < contacts->rows.count; k++) {
        const pk_row *row = &contacts->rows.items[k];
        if (!is_bond(linkage, row)) {
            continue;
        }
        pk_bond bond = {.slot = {row->sphere, row->part}, .least = row->least, .most = row->reach};
        for (size_t end = 0; end < 2; end++) {
            const uint32_t slot = bond.slot[end];
            if (node_of[slot] == PK_NONE && !pk_is_held(contacts, slot)) {
                linkage->slots[nodes] = slot;
                node_of[slot] = nodes++;
            }
            bond.node[end] = node_of[slot];
            bond.mobility += pk_mobility(&world->spheres, slot);
        }
        double *start = of_bond(dimension, linkage, linkage->count, START);
        double *heading = of_bond(dimension, linkage, linkage->count, HEADING);
        memset(start, 0, BOND_VECTORS * dimension * sizeof *start);
        pk_offset(&world->space, origin + row->sphere * dimension, origin + row->part * dimension,
                  start);
        const double span =
            pk_normalise(dimension, memcpy(heading, start, dimension * sizeof *start));
        bond.length = bond.least <= bond.most ? pk_clamp(span, bond.least, bond.most)
                                              : (bond.least + bond.most) / 2;
        linkage->bonds[linkage->count++] = bond;
    }
    return nodes;
}

static pk_ordering build_graph(pk_contacts *contacts, size_t nodes)
{
    const pk_spheres *spheres = &contacts->world->spheres;
    pk_linkage *linkage = &contacts->linkage;
    if (!pk_cholesky_begin(&linkage->matrix, spheres->dimension, nodes)) {
        return PK_ORDERING_OUT_OF_MEMORY;
    }
    for (size_t node = 0; node < nodes; node++) {
        linkage->matrix.nodes[node].mass = 1 / pk_mobility(spheres, linkage->slots[node]);
    }
    for (size_t k = 0; k < linkage->count; k++) {
        pk_bond *bond = &linkage->bonds[k];
        const bool free = bond->node[0] != PK_NONE && bond->node[1] != PK_NONE;
        bond->edge =
            free ? pk_cholesky_join(&linkage->matrix, bond->node[0], bond->node[1]) : PK_NONE;
        if (free && bond->edge == PK_NONE) {
            return PK_ORDERING_OUT_OF_MEMORY;
        }
    }
    return pk_cholesky_order(&linkage->matrix, PRODUCTS_PER_BOND * linkage->count + FEW_PRODUCTS);
}

/* Lays each spring along its bond's present heading. */
PK_INLINE void factor(size_t axes, pk_linkage *linkage, double stiffness)
{
    pk_cholesky_clear(&linkage->matrix);
    for (size_t k = 0; k < linkage->count; k++) {
        pk_bond *bond = &linkage->bonds[k];
        const double *axis = memcpy(of_bond(axes, linkage, k, AXIS),
                                    of_bond(axes, linkage, k, HEADING), axes * sizeof(double));
        const double tension = -pk_dot(axes, of_bond(axes, linkage, k, FORCE), axis);
        double block[PK_AXES * PK_AXES];
        bond->along = stiffness / bond->mobility;
        bond->across = pk_clamp(linkage->dt * tension / bond->length, 0, bond->along);
        for (size_t i = 0; i < axes; i++) {
            for (size_t j = 0; j < axes; j++) {
                block[i * axes + j] =
                    (bond->along - bond->across) * axis[i] * axis[j] + (i == j ? bond->across : 0);
            }
        }
        if (bond->edge != PK_NONE) {
            pk_cholesky_add_spring(&linkage->matrix, bond->edge, block);
        } else {
            pk_cholesky_add_anchor(&linkage->matrix, bond->node[bond->node[0] == PK_NONE], block);
        }
    }
    pk_cholesky_factor(&linkage->matrix);
}

bool pk_linkage_begin(pk_contacts *contacts, const double *origin, double dt, double band)
{
    const size_t dimension = contacts->world->space.dimension;
    pk_linkage *linkage = &contacts->linkage;
    size_t bonds = 0;
    bool locked = false;
    linkage->count = 0;
    linkage->dt = dt;
    linkage->adopted = false;
    linkage->least_cosine = 1;
    linkage->band = band;
    for (size_t k = 0; k < contacts->rows.count; k++) {
        const pk_row *row = &contacts->rows.items[k];
        const pk_spheres *spheres = &contacts->world->spheres;
        bonds += is_bond(linkage, row);
        locked |= is_bond(linkage, row) &&
                  (pk_locks(spheres, row->sphere) | pk_locks(spheres, row->part)) != 0;
    }
    /* The factorisation has one mobility for all of a body's axes. */
    linkage->band = locked ? -1 : band;
    if (bonds == 0 || locked) {
        return true;
    }
    uint32_t *node_of = pk_world_scratch(contacts->world, 1);
    const pk_ordering ordering = node_of != NULL && reserve(linkage, bonds, dimension)
                                     ? build_graph(contacts, list_bonds(contacts, origin, node_of))
                                     : PK_ORDERING_OUT_OF_MEMORY;
    if (ordering != PK_ORDERED) {
        linkage->count = 0;
        linkage->band = -1;
        return ordering == PK_TOO_MUCH_FILL;
    }
    memset(of_nodes(linkage, SOLVED), 0, linkage->matrix.node_count * dimension * sizeof(double));
    PK_WITH_AXES(dimension, factor(axes, linkage, first_stiffness));
    pk_linkage_mute_rows(contacts);
    return true;
}

/* Adds a force on the first end, and its opposite on the second, to the right-hand side. */
PK_INLINE void load_ends(size_t axes, const pk_bond *bond, const double *force, double *change)
{
    for (size_t end = 0; end < 2; end++) {
        for (size_t axis = 0; bond->node[end] != PK_NONE && axis < axes; axis++) {
            change[bond->node[end] * axes + axis] += end == 0 ? force[axis] : -force[axis];
        }
    }
}

/* Solves for the change of the velocities, and adds what the springs make of it to the forces. */
PK_INLINE void yield(size_t axes, pk_linkage *linkage, double *velocity)
{
    double *change = of_nodes(linkage, CHANGE);
    double *solved = of_nodes(linkage, SOLVED);
    pk_cholesky_solve(&linkage->matrix, change);
    for (size_t node = 0; node < linkage->matrix.node_count; node++) {
        UNROLL
        for (size_t axis = 0; axis < axes; axis++) {
            solved[node * axes + axis] += change[node * axes + axis];
            velocity[linkage->slots[node] * axes + axis] = solved[node * axes + axis];
        }
    }
    for (size_t k = 0; k < linkage->count; k++) {
        const pk_bond *bond = &linkage->bonds[k];
        const double *spring = of_bond(axes, linkage, k, AXIS);
        double *force = of_bond(axes, linkage, k, FORCE);
        double apart[PK_AXES];
        UNROLL
        for (size_t axis = 0; axis < axes; axis++) {
            apart[axis] = (bond->node[0] == PK_NONE ? 0 : change[bond->node[0] * axes + axis]) -
                          (bond->node[1] == PK_NONE ? 0 : change[bond->node[1] * axes + axis]);
        }
        const double pull = (bond->along - bond->across) * pk_dot(axes, spring, apart);
        UNROLL
        for (size_t axis = 0; axis < axes; axis++) {
            force[axis] -= pull * spring[axis] + bond->across * apart[axis];
        }
    }
}

PK_INLINE void respond(size_t axes, pk_linkage *linkage, double *velocity)
{
    double *change = of_nodes(linkage, CHANGE);
    const double *solved = of_nodes(linkage, SOLVED);
    for (size_t node = 0; node < linkage->matrix.node_count; node++) {
        UNROLL
        for (size_t axis = 0; axis < axes; axis++) {
            change[node * axes + axis] =
                linkage->matrix.nodes[node].mass *
                (velocity[linkage->slots[node] * axes + axis] - solved[node * axes + axis]);
        }
    }
    for (size_t k = 0; k < linkage->count; k++) {
        load_ends(axes, &linkage->bonds[k], of_bond(axes, linkage, k, FORCE), change);
    }
    yield(axes, linkage, velocity);
}

void pk_linkage_respond(pk_contacts *contacts, double *velocity)
{
    if (contacts->linkage.count > 0) {
        PK_WITH_AXES(contacts->world->space.dimension, respond(axes, &contacts->linkage, velocity));
    }
}

void pk_linkage_adopt(pk_contacts *contacts, const double *velocity)
{
    const size_t dimension = contacts->world->space.dimension;
    pk_linkage *linkage = &contacts->linkage;
    linkage->adopted = true;
    for (size_t node = 0; linkage->count > 0 && node < linkage->matrix.node_count; node++) {
        memcpy(of_nodes(linkage, SOLVED) + node * dimension,
               velocity + linkage->slots[node] * dimension, dimension * sizeof *velocity);
    }
}

/* Sets the headings and the stretches at the end of the step, and finds the worst. */
PK_INLINE void measure(size_t axes, pk_linkage *linkage, const double *velocity,
                       pk_correction *found)
{
    found->error = 0;
    linkage->least_cosine = 1;
    for (size_t k = 0; k < linkage->count; k++) {
        pk_bond *bond = &linkage->bonds[k];
        const double *start = of_bond(axes, linkage, k, START);
        double *heading = of_bond(axes, linkage, k, HEADING);
        UNROLL
        for (size_t axis = 0; axis < axes; axis++) {
            const double apart =
                velocity[bond->slot[0] * axes + axis] - velocity[bond->slot[1] * axes + axis];
            heading[axis] = start[axis] + linkage->dt * apart;
        }
        bond->stretch = pk_normalise(axes, heading) - bond->length;
        const double span = sqrt(pk_dot(axes, start, start));
        linkage->least_cosine =
            pk_min(linkage->least_cosine, span > 0 ? pk_dot(axes, start, heading) / span : 1);
        const double error =
            (fabs(bond->stretch) + pk_max(bond->least - bond->length, 0)) / bond->length;
        if (!pk_moderate(error) || error > found->error) {
            found->error = pk_moderate(error) ? error : PK_LARGEST;
            found->worst = bond;
        }
    }
}

/* A pull acts along the bond as it ends the step, which is stable at any tension. A push acts along
   it as it began, like that of a contact: along the end it would buckle within the step. */
PK_INLINE void aim(size_t axes, const pk_linkage *linkage, size_t k, double *turn)
{
    const double *heading = of_bond(axes, linkage, k, HEADING);
    const double *force = of_bond(axes, linkage, k, FORCE);
    const double push = pk_dot(axes, force, heading);
    double start[PK_AXES];
    pk_normalise(axes, memcpy(start, of_bond(axes, linkage, k, START), axes * sizeof *start));
    const double cosine = pk_dot(axes, start, heading);
    for (size_t axis = 0; axis < axes; axis++) {
        const double tilt = push > 0 ? start[axis] - cosine * heading[axis] : 0;
        turn[axis] = push * (heading[axis] + tilt) - force[axis];
    }
}

PK_INLINE void newton_step(size_t axes, pk_linkage *linkage, double stiffness, bool aimed,
                           double *velocity)
{
    double *change = of_nodes(linkage, CHANGE);
    factor(axes, linkage, stiffness);
    memset(change, 0, linkage->matrix.node_count * axes * sizeof *change);
    for (size_t k = 0; k < linkage->count; k++) {
        const pk_bond *bond = &linkage->bonds[k];
        const double *heading = of_bond(axes, linkage, k, HEADING);
        double *force = of_bond(axes, linkage, k, FORCE);
        double more[PK_AXES] = {0};
        if (aimed) {
            aim(axes, linkage, k, more);
        }
        for (size_t axis = 0; axis < axes; axis++) {
            more[axis] -= bond->along * bond->stretch / linkage->dt * heading[axis];
            force[axis] += more[axis];
        }
        load_ends(axes, bond, more, change);
    }
    yield(axes, linkage, velocity);
}

pk_correction pk_linkage_correct(pk_contacts *contacts, double *velocity, double goal,
                                 unsigned most_steps)
{
    const pk_space *space = &contacts->world->space;
    pk_linkage *linkage = &contacts->linkage;
    pk_correction made = {.error = PK_LARGEST};
    for (double firmness = first_firmness;; made.steps++) {
        const double before = made.error;
        PK_WITH_AXES(space->dimension, measure(axes, linkage, velocity, &made));
        if (made.error <= goal || made.steps == most_steps || made.error >= PK_LARGEST) {
            return made;
        }
        firmness *= made.error > good_share * before ? firmness_growth : 1;
        const double stiffness = pk_clamp(firmness / made.error, firmness, most_stiffness);
        const bool aimed =
            !linkage->adopted && made.steps < AIMED_STEPS && made.error > settled_error;
        PK_WITH_AXES(space->dimension, newton_step(axes, linkage, stiffness, aimed, velocity));
    }
}

double pk_linkage_turn(const pk_contacts *contacts)
{
    return contacts->linkage.count > 0 ? pk_min(contacts->linkage.least_cosine, 1) : HUGE_VAL;
}

const pk_bond *pk_linkage_most_strained(const pk_contacts *contacts, double *force)
{
    const size_t dimension = contacts->world->space.dimension;
    const pk_linkage *linkage = &contacts->linkage;
    const pk_bond *most = NULL;
    *force = 0;
    for (size_t k = 0; k < linkage->count; k++) {
        const double *vector = of_bond(dimension, linkage, k, FORCE);
        const double size = sqrt(pk_dot(dimension, vector, vector));
        most = size > *force ? &linkage->bonds[k] : most;
        *force = pk_max(size, *force);
    }
    return most;
}

double pk_linkage_widest_gap(const pk_contacts *contacts)
{
    const pk_linkage *linkage = &contacts->linkage;
    double widest = 0;
    for (size_t k = 0; k < linkage->count; k++) {
        const pk_bond *bond = &linkage->bonds[k];
        const double distance = bond->length + bond->stretch;
        widest =
            pk_max(widest, pk_max(bond->most - distance, distance - bond->least) / bond->least);
    }
    return widest;
}

void pk_linkage_end(pk_contacts *contacts)
{
    const size_t dimension = contacts->world->space.dimension;
    pk_linkage *linkage = &contacts->linkage;
    for (size_t k = 0, bond = 0; k < contacts->rows.count && bond < linkage->count; k++) {
        pk_row *row = &contacts->rows.items[k];
        if (!is_bond(linkage, row)) {
            continue;
        }
        double *normal = memcpy(row->tangent.normal, of_bond(dimension, linkage, bond, FORCE),
                                dimension * sizeof *normal);
        const double *heading = of_bond(dimension, linkage, bond++, HEADING);
        const double sign = pk_dot(dimension, normal, heading) > 0 ? -1 : 1;
        row->force = row->multiplier = sign * pk_normalise(dimension, normal);
        for (size_t axis = 0; axis < dimension; axis++) {
            normal[axis] *= sign;
        }
    }
    linkage->count = 0;
}

void pk_linkage_release(pk_linkage *linkage)
{
    pk_free(linkage->bonds);
    pk_free(linkage->slots);
    pk_free(linkage->bond_vectors);
    pk_free(linkage->node_vectors);
    pk_cholesky_release(&linkage->matrix);
    *linkage = (pk_linkage){0};
}
