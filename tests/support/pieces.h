/* Bodies as the checker sees them: convex pieces, known by their farthest point in each direction.
 */
#ifndef TESTS_PIECES_H
#define TESTS_PIECES_H

#include "problem.h"
#include "vectors.h"

/* Where all bodies are. */
typedef struct pose {
    const double *positions, *orientations;
} pose;

typedef enum piece_kind { PIECE_ROUND, PIECE_OVAL, PIECE_FACET, PIECE_OBSTACLE } piece_kind;

/* A core, and a skin around it. A relative overlap is by how much the skins must shrink.
     kind       core                          skin
     round      the segment from -half on     a ball of `radius`
     oval       a point                       the semi-axes `spans`, of which `radius` is the least
     facet      the corners `spans`           none
     obstacle   a ball of `radius`            none */
typedef struct piece {
    piece_kind kind;
    vec at; /* its middle, from the centre of its body */
    vec half;
    vec spans[3];
    double radius;
} piece;

size_t body_piece_count(const problem *task, size_t body);
piece body_piece(const problem *task, const double *orientations, size_t body, size_t index);

/* From the centre to the farthest point. */
double body_reach(const problem *task, size_t body);
double body_rotational_mobility(const problem *task, size_t body);

/* The shortest rotation vector, about the world's axes, from one orientation to the other. */
vec body_turn(const problem *task, const double *before, const double *after, size_t body);

static inline vec body_centre(const problem *task, const double *positions, size_t body)
{
    return vec_load(task->dimension, positions + body * task->dimension);
}

/* The farthest points along a unit vector, from the piece's middle. */
static inline vec core_point(const piece *part, vec direction)
{
    if (part->kind == PIECE_FACET) {
        vec best = part->spans[0];
        for (int k = 1; k < 3; ++k) {
            best = vec_dot(part->spans[k], direction) > vec_dot(best, direction) ? part->spans[k]
                                                                                 : best;
        }
        return best;
    }
    return part->kind == PIECE_OBSTACLE
               ? vec_times(part->radius, direction)
               : vec_times(copysign(1, vec_dot(part->half, direction)), part->half);
}

static inline vec skin_point(const piece *part, vec direction)
{
    if (part->kind != PIECE_OVAL) {
        return vec_times(part->kind == PIECE_ROUND ? part->radius : 0, direction);
    }
    vec sum = {0, 0, 0};
    for (int k = 0; k < 3; ++k) {
        sum = vec_along(sum, vec_dot(part->spans[k], direction), part->spans[k]);
    }
    const double square = vec_dot(sum, direction);
    return square > 0 ? vec_times(1 / sqrt(square), sum) : sum;
}

static inline double skin_width(const piece *part, vec direction)
{
    return vec_dot(skin_point(part, direction), direction);
}

static inline vec surface_point(const piece *part, vec direction)
{
    return vec_add(core_point(part, direction), skin_point(part, direction));
}

/* The greatest width of the skin. */
double skin_reach(const piece *part);

/* From the middle to the farthest point of a body's piece. */
static inline double piece_reach(const piece *part)
{
    return vec_length(part->half) + skin_reach(part);
}

#endif
