/** @file
 *  What a handle can tell of its present state. The rules in solver.h apply.
 *  These calls work at any time, also before the first step, and never change a solve's course. */
#ifndef PACKING_RESULTS_H
#define PACKING_RESULTS_H

#include <packing/solver.h>
#include <stdint.h>

/** W at the present positions. NaN if the objective has no energy or fails. */
PACKING_API double packing_get_objective_value(const packing_solver *solver);

/** The worst relative overlap of any pair, wall or link, or 0: the first half of the certificate.
 *  NaN if it cannot be measured, with the cause in the handle's message. */
PACKING_API double packing_get_max_overlap(const packing_solver *solver);

/** The second half of the certificate: the larger of the relative imbalance of forces and the
 *  widest relative gap that carries force. After packing_advance(), that step's. NaN as above. */
PACKING_API double packing_get_residual(const packing_solver *solver);

/** Iterations since packing_set_spheres(). */
PACKING_API int64_t packing_get_iterations(const packing_solver *solver);

/** Passes over the gaps and forces since packing_set_spheres(). */
PACKING_API int64_t packing_get_evaluations(const packing_solver *solver);

/** The number of sphere pairs that carry force. */
PACKING_API size_t packing_get_contact_count(const packing_solver *solver);

/** Writes those pairs by index, sorted and with `first < second`, and the push along the line of
 *  centres, which is above 0. Any of the arrays may be NULL. Too small a capacity gives
 *  #PACKING_ERROR_ARGUMENT, and nothing is written. */
PACKING_API packing_status packing_get_contacts(const packing_solver *solver, size_t capacity,
                                                size_t *first, size_t *second, double *forces);

/** What a sphere is in contact with. */
typedef enum packing_contact_kind {
    PACKING_CONTACT_NONE = 0,  /**< Nothing: the worst contact where nothing overlaps. */
    PACKING_CONTACT_PAIR = 1,  /**< Another sphere. */
    PACKING_CONTACT_IMAGE = 2, /**< A periodic image of another sphere, or of `first`. */
    PACKING_CONTACT_WALL = 3,  /**< A wall, or a face of the box. */
    PACKING_CONTACT_LINK = 4   /**< Another sphere, through a link. */
} packing_contact_kind;

/** One constraint. `first` feels `force * normal`, and the other body the opposite. The layout of
 *  this struct never changes. */
typedef struct packing_contact {
    packing_contact_kind kind; /**< What the other body is. */
    size_t first;              /**< The index of a sphere. */
    size_t second; /**< The index of the other sphere, above `first`; or of the facet, which on the
                      wrong side of a solid is `facet_count`. */
    uint64_t wall; /**< The wall's id, for #PACKING_CONTACT_WALL. */
    double force;  /**< Above 0 a push; below 0 the tension of a link. */
    double gap;    /**< Relative, at the present positions; below 0 an overlap. */
    /** Of length 1, from the other body to `first`. After packing_advance(), the direction in which
     *  the force acted during that step. */
    double normal[PACKING_MAX_DIMENSION];
} packing_contact;

/** Lists every constraint that carries force, sorted by `first`. `count` receives their number.
 *  With `contacts` NULL that is all; else too small a capacity gives #PACKING_ERROR_ARGUMENT, and
 *  no contact is written. */
PACKING_API packing_status packing_list_contacts(const packing_solver *solver, size_t capacity,
                                                 packing_contact *contacts, size_t *count);

/** Figures of the whole packing. It may grow at its end. */
typedef struct packing_summary {
    size_t size; /**< Set it to `sizeof(packing_summary)` before the call. */
    /** The room that the figures below refer to: a container ball's or solid's, or the box's or
     *  cell's, or a container cylinder's between the box's ends, whichever is least. With none of
     *  these, that of the spheres' bounding box. Obstacles are not taken off, as they are by
     *  packing_get_room(). */
    double volume;
    double fraction; /**< The spheres' volume over `volume`. */
    double pressure; /**< The mean of the diagonal of `stress`. */
    /** The virial of all contacts over `volume`, with compression positive. Row a, column b is at
     *  `a * dimension + b`. */
    double stress[PACKING_MAX_DIMENSION * PACKING_MAX_DIMENSION];
    double contacts_per_sphere; /**< The mean of #PACKING_CONTACTS. */
    double backbone_contacts;   /**< The same with rattlers taken out; 0 if all are rattlers. */
    size_t rattlers;            /**< The sum of #PACKING_RATTLER. */
    packing_contact worst;      /**< The pair, wall or link with the worst overlap. */
} packing_summary;

/** Fills a summary, in one pass over all contacts. */
PACKING_API packing_status packing_get_summary(const packing_solver *solver,
                                               packing_summary *summary);

#endif
