/* The contact operator: all that a method knows of geometry.

   Its rows are the pairs, walls and links. With x the bodies' unknowns and J the derivative of the
   rows' gaps, a sweep measures the gaps and J v, hands them to a method's kernel a batch at a time,
   and adds up J^T f of the kernel's pushes. A method does not see J, nor what a body's unknowns
   mean, nor whether two rows join the same bodies. */
#ifndef PK_CONTACTS_OPERATOR_H
#define PK_CONTACTS_OPERATOR_H

#include "contacts/storage.h"
#include "support/archive.h"

void pk_contacts_init(pk_contacts *contacts, pk_world *world);
void pk_contacts_release(pk_contacts *contacts);

/* ---- Bodies, and vectors of their unknowns: bodies.c ---- */

/* Of the bodies that a method moves. */
static inline pk_layout pk_contacts_layout(const pk_contacts *contacts)
{
    const pk_world *world = contacts->world;
    return (pk_layout){contacts->moving, world->spheres.width, 0, world->team};
}

static inline double *pk_positions(const pk_contacts *contacts)
{
    return contacts->world->spheres.position;
}

/* Where a method writes the positions that it tries, after pk_contacts_prepare_trial. */
static inline double *pk_trial(const pk_contacts *contacts)
{
    return contacts->world->spheres.trial;
}

/* Moves the bodies to the trial positions, which receive the old ones. */
void pk_contacts_accept(pk_contacts *contacts);

/* By body; NULL where all are 1. A body of mobility 0 is pinned. */
static inline const double *pk_contacts_mobilities(const pk_contacts *contacts)
{
    return contacts->world->spheres.mobility;
}

packing_status pk_contacts_prepare_trial(pk_contacts *contacts);
void pk_archive_trial(pk_archive *archive, pk_contacts *contacts);

typedef enum pk_vector_kind {
    PK_STATE_VECTOR,  /* of the unknowns; its entries go with the bodies when those are reordered */
    PK_WORK_VECTOR,   /* of the unknowns; a reordering leaves it without meaning */
    PK_STATE_SCALARS, /* the same two, with one number a body */
    PK_WORK_SCALARS
} pk_vector_kind;

/* Unless `*vector` is set, makes it a vector of zeros that grows and shrinks with the bodies. It
   lives until pk_contacts_detach is given the memory in which its pointer lies. */
packing_status pk_contacts_attach(pk_contacts *contacts, double **vector, pk_vector_kind kind);
packing_status pk_contacts_attach_zeros(pk_contacts *contacts,
                                        double **state_vector); /* or zeroes it */
void pk_contacts_detach(pk_contacts *contacts, const void *owner, size_t size);

/* Attaches a vector of the unknowns, and stores or restores it. */
void pk_archive_vector(pk_archive *archive, pk_contacts *contacts, double **vector,
                       pk_vector_kind kind);

/* A number for each body, good until the next such call or a new linkage; NULL without memory. */
static inline uint32_t *pk_contacts_scratch(const pk_contacts *contacts)
{
    return pk_world_scratch(contacts->world, 1);
}

/* Copies a vector in the caller's order, with `width` entries a body. Further unknowns get 0. */
void pk_contacts_import(const pk_contacts *contacts, const double *by_index, size_t width,
                        double *vector);

/* Which unknowns are held: those along locked axes, and perhaps all those of pinned bodies. */
typedef enum pk_holds { PK_PINS_AND_LOCKS, PK_LOCKS_ALONE } pk_holds;

/* Zeroes the entries of the held unknowns. */
void pk_contacts_mask(const pk_contacts *contacts, pk_holds holds, double *vector);

/* Gives the held unknowns their present values in the trial, to the bit. */
void pk_contacts_hold(const pk_contacts *contacts, pk_holds holds);

/* Whether an unknown of a body may change. */
static inline bool pk_contacts_is_free(const pk_contacts *contacts, size_t body, size_t unknown)
{
    return pk_is_free(&contacts->world->spheres, body, unknown);
}

/* The farthest that a displacement takes any point of any body. */
double pk_contacts_longest_move(const pk_contacts *contacts, const double *displacement);

/* The most that an unknown may change at once, lest a body step over a thin wall; or infinity. */
double pk_contacts_safe_step(const pk_contacts *contacts);

/* The relative gap that makes up for the rounding of the present coordinates. */
double pk_contacts_rounding(const pk_contacts *contacts);

/* Whether a body may have to find its way round a wall or a pinned body. */
bool pk_contacts_have_obstacles(const pk_contacts *contacts);

/* ---- The order of the bodies: order.c and patch.c. Both void the work vectors. ---- */

/* Says that many bodies have gone far. */
void pk_contacts_scatter(pk_contacts *contacts);

/* Closes the holes, wakes every body and, if they are scattered, sorts them along a curve. */
packing_status pk_contacts_tidy(pk_contacts *contacts);
bool pk_contacts_sort_is_due(const pk_contacts *contacts);

/* If overlaps beyond the tolerance are rare, leaves only their surroundings moving, within a rim
   that is held still. Each `attempt` doubles how far the surroundings reach. */
packing_status pk_contacts_focus(pk_contacts *contacts, double tolerance, unsigned attempt);

static inline bool pk_contacts_are_focused(const pk_contacts *contacts)
{
    return contacts->moving < contacts->world->spheres.count;
}

/* Whether there are no holes and, unless `focused` is allowed, all bodies move. */
static inline bool pk_contacts_are_ready(const pk_contacts *contacts, bool focused)
{
    const pk_spheres *spheres = &contacts->world->spheres;
    return spheres->used == spheres->count && (focused || contacts->moving == spheres->count);
}

/* ---- Which rows are listed: neighbour_list.c ---- */

/* The rows are to hold for bodies within `stretch * |motion|` of `at`. */
typedef struct pk_list_request {
    const double *at;
    const double *motion; /* NULL for none */
    double stretch;
    double growth; /* a relative margin by which the bodies are inflated; below 0, a slack */
    bool forces;   /* carry the forces, and keep every loaded row however wide its gap */
    bool lazy;     /* a few rows may be missing for a while; see pk_contacts_are_complete */
    bool gradual;  /* the motion is a guess, which a new list need follow only part of the way */
    bool growing;  /* the motion adds up over many updates */
    bool once;     /* a new list is for one sweep */
    bool bare;     /* a list without forces need not store the reaches: few sweeps will read them */
    bool thick;    /* small bodies, which large ones sweep along, get the skin of the mean size */
    bool sparse;   /* give up, with PACKING_LIMIT, where the rows are not linear in number */
} pk_list_request;

/* Makes the lists anew if they do not serve. There are no holes. */
packing_status pk_contacts_update(pk_contacts *contacts, const pk_list_request *request);

/* How many bodies are beyond what the lists hold for; SIZE_MAX if there are none of that kind. */
size_t pk_contacts_strays(const pk_contacts *contacts, const pk_list_request *request);

static inline bool pk_contacts_are_listed(const pk_contacts *contacts)
{
    return contacts->listed;
}

static inline bool pk_contacts_are_complete(const pk_contacts *contacts)
{
    return contacts->lag == 0;
}

/* Says that the problem was edited in another way than by moving bodies that are not pinned. */
void pk_contacts_invalidate(pk_contacts *contacts);

/* Frees the lists' memory, and keeps the forces. */
packing_status pk_contacts_release_lists(pk_contacts *contacts);

/* The same, and gives back the room that the stored forces do not need. */
packing_status pk_contacts_trim(pk_contacts *contacts);

/* Frees lists that an error left half made. */
void pk_contacts_drop_broken_lists(pk_contacts *contacts);

/* Writes how many listed pairs each body is in. */
void pk_contacts_count_neighbours(const pk_contacts *contacts, double *by_body);

/* ---- Sweeps: sweep.c ---- */

/* It may run on any thread, unless the sweep is serial. */
typedef void (*pk_row_kernel)(void *context, const pk_batch *rows, pk_totals *totals);

/* Which pairs a sweep visits; it visits every wall and link. */
typedef enum pk_sweep_scope {
    PK_ALL_PAIRS,
    /* All. Those whose `push` the kernel leaves above 0 become the shortlist, which
       holds until the next list. The pairs change their order. */
    PK_NEW_SHORTLIST,
    PK_SHORTLIST
} pk_sweep_scope;

typedef struct pk_sweep {
    const double
        *at; /* where to measure the gaps and J; NULL: as they were linearised, if they were */
    const double *velocity; /* NULL, or v for the batches' `rate` */
    pk_row_kernel kernel;
    void *context;
    double *imbalance; /* NULL, or it receives -J^T push */
    bool serial;       /* on the calling thread, in order, so that the kernel may add to a tally */
    bool dry;          /* what the kernel writes to `force` is not kept */
    pk_sweep_scope scope;
} pk_sweep;

/* One evaluation. It can fail only where it has positions, and before it calls the kernel. */
packing_status pk_contacts_sweep(pk_contacts *contacts, const pk_sweep *sweep, pk_totals *totals);

/* The same without positions. */
static inline pk_totals pk_contacts_sweep_in_place(pk_contacts *contacts, pk_sweep sweep)
{
    pk_totals totals;
    (void)pk_contacts_sweep(contacts, &sweep, &totals);
    return totals;
}

/* The kernel that finds PK_OVERLAP, and the squared depths as PK_FORCE_SQUARES. */
void pk_measure_overlap(void *contacts, const pk_batch *rows, pk_totals *totals);

/* Measures the pairs alone, in order, until the visitor returns something else than PACKING_OK. */
typedef packing_status (*pk_batch_visitor)(void *context, const pk_batch *pairs);
packing_status pk_contacts_visit_pairs(const pk_contacts *contacts, const double *at,
                                       pk_batch_visitor visit, void *context);

/* Gives the listed rows this many notes, up to PK_MOST_NOTES. A new count or list voids them. */
packing_status pk_contacts_require_notes(pk_contacts *contacts, size_t count);

/* `count` is the one that the rows were given. */
void pk_archive_notes(pk_archive *archive, pk_contacts *contacts, size_t count);

/* Fixes the gaps and J of the listed rows, and gives the worst overlap there. */
packing_status pk_contacts_linearise(pk_contacts *contacts, const double *at, double *overlap);

/* Adds to the number of each body of row k. */
static inline void pk_tally(const pk_batch *rows, size_t k, double value, double *by_body)
{
    by_body[rows->first[k]] += value;
    if (rows->second != NULL) {
        by_body[rows->second[k]] += value;
    }
}

/* The other body of row k; against a wall, the same one. */
static inline const uint32_t *pk_partners(const pk_batch *rows)
{
    return rows->second != NULL ? rows->second : rows->first;
}

/* The squared length of row k of J on its first or its second body. */
static inline double pk_row_weight(const pk_batch *rows, size_t k, size_t side)
{
    double square = 1;
    for (size_t column = 0; column < rows->torque_count; column++) {
        square += pk_power(rows->torques[side * rows->torque_count + column][k], 2);
    }
    return square;
}

/* Each times the row's weight on it. */
static inline double pk_sum_over_bodies(const pk_batch *rows, size_t k, const double *by_body)
{
    return pk_row_weight(rows, k, 0) * by_body[rows->first[k]] +
           (rows->second != NULL ? pk_row_weight(rows, k, 1) * by_body[rows->second[k]] : 0);
}

/* The worst overlap that is in no row, because nothing movable is part of it; a gap of 0 if none.
 */
static inline const pk_contact *pk_contacts_conflict(const pk_contacts *contacts)
{
    return &contacts->conflict;
}

/* ---- The pairs that a motion may bring to touch: shortlist.c ---- */

/* Lists that hold for a long motion are mostly of pairs that it leads past each other. After an
   update, this shortlists the others, unless those that it chose for the same `at` still serve. */
packing_status pk_contacts_narrow(pk_contacts *contacts, const pk_list_request *request);

/* A scope with each of those pairs, and each that overlaps at `at` or carries force. */
static inline pk_sweep_scope pk_contacts_narrow_scope(const pk_contacts *contacts)
{
    return contacts->narrowed ? PK_SHORTLIST : PK_ALL_PAIRS;
}

/* Says that `at` has changed, or that other pairs may have got forces. */
static inline void pk_contacts_widen(pk_contacts *contacts)
{
    contacts->narrowed = false;
}

/* ---- Forces: forces.c ---- */

bool pk_contacts_have_forces(const pk_contacts *contacts);
void pk_contacts_clear_forces(pk_contacts *contacts);

/* Forgets the rows too, when their spheres are gone. */
void pk_contacts_clear(pk_contacts *contacts);

/* Each listed row's force and multiplier trade places. */
void pk_contacts_swap_forces(pk_contacts *contacts);

/* Says that the forces act along the rows as they were linearised, at `*at`, a state vector whose
   content is lost. pk_contacts_prepare_anchor has succeeded. */
void pk_contacts_anchor(pk_contacts *contacts, double **at);
packing_status pk_contacts_prepare_anchor(pk_contacts *contacts);

/* From here on they act along the rows at the present positions. */
void pk_contacts_unanchor(pk_contacts *contacts);

/* Drops the pushes that a time step left in the rows of links, where a run has no use for them. */
void pk_contacts_forget_link_pushes(pk_contacts *contacts);

/* ---- Walls that move in a time step: driven_walls.c ---- */

/* Between these two, the rows' rates count the walls' own speeds. */
packing_status pk_drives_begin(pk_contacts *contacts);
void pk_drives_end(pk_contacts *contacts, bool moved);

static inline bool pk_drives_are_moving(const pk_contacts *contacts)
{
    return contacts->driving;
}

/* Sets those speeds from the forces on the linearised rows. */
void pk_drives_steer(pk_contacts *contacts, double dt);

/* Puts the walls where they are this long after the origin; and takes where they are as that. */
void pk_drives_place(const pk_contacts *contacts, double time);
void pk_drives_move_origin(pk_contacts *contacts);

/* Takes the start of the step as the origin again. The next steering has the whole move. */
void pk_drives_rewind(pk_contacts *contacts);

/* The greatest speeds of any wall: that it is given; the part of that which no force can change;
   that a load gives where nothing carries it; and that it has now. */
typedef struct pk_drive_speeds {
    double wished, forced, loaded, present;
} pk_drive_speeds;
pk_drive_speeds pk_drives_measure(const pk_contacts *contacts);

/* Whether a wall would go beyond what the lists hold for in this time; and sets what new ones do.
 */
bool pk_drives_stray(const pk_contacts *contacts, double time);
void pk_drives_set_ranges(pk_contacts *contacts, double time);

/* ---- What linearised rows miss along a step: paths.c ---- */

/* Paths from where the rows were linearised to the trial positions. */
typedef struct pk_path {
    const double *from, *velocity;
    double dt;
    bool partway; /* `from` is not where the step began */
} pk_path;

/* A link's linearised row takes over from the tangent to its two spheres, which would keep them
   from turning about each other. */
void pk_contacts_merge_linked_pairs(pk_contacts *contacts);

bool pk_contacts_have_curved_rows(const pk_contacts *contacts);

/* Measures the curved rows along the paths. `error` receives the most that a tangent is off,
   relative to its reach. If any row overlaps by more than `overlap`, or carries force across more
   than `gap`, they are linearised anew and `changed` is set. */
packing_status pk_contacts_refit(pk_contacts *contacts, const pk_path *path, double overlap,
                                 double gap, double *error, bool *changed);

/* PACKING_ERROR_STATE if two bodies would meet through a periodic image other than the nearest. */
packing_status pk_contacts_check_images(const pk_contacts *contacts, const pk_path *path);

/* Whether a force brings a body back from the wrong side of a solid, and so is on no facet. A
   point that began there within the tolerance does not count. */
bool pk_contacts_push_across(const pk_contacts *contacts, double tolerance);

/* Whether each force acts through the image that is nearest at the end, where a caller looks. */
bool pk_contacts_keep_images(const pk_contacts *contacts, const pk_path *path);

/* ---- What is not linear where bodies turn: turning_paths.c ---- */

static inline bool pk_contacts_turn(const pk_contacts *contacts)
{
    return pk_turns(&contacts->world->spheres);
}

/* Whether the paths of the last refit may lead a body through another, or through a wall. */
static inline bool pk_contacts_may_pass(const pk_contacts *contacts)
{
    return pk_contacts_turn(contacts) && contacts->passing;
}

/* Before a run or a time step: scales the bodies' turns to suit it. */
void pk_contacts_set_arms(pk_contacts *contacts, bool for_time_step);

/* After a straight step, which lengthens a quaternion: gives each its usual length again. A step
   that may yet be taken back must not be followed by this. */
void pk_contacts_keep_arms(pk_contacts *contacts);

/* Puts the turns that the bodies wish for into a time step's velocities. */
void pk_contacts_add_spins(const pk_contacts *contacts, double *twists);

/* Writes the ends of the paths to the trial. */
void pk_contacts_follow(const pk_contacts *contacts, const pk_path *path);

/* How much farther `to` is than `from` along the paths that begin at the present positions. `way`
   may be `to`. */
void pk_contacts_way(const pk_contacts *contacts, const double *from, const double *to,
                     double *way);

#endif
