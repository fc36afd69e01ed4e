#include "kernels/cholesky.h"

#include "kernels/specialise.h"
#include "support/memory.h"
#include "support/scalar.h"

#include <float.h>
#include <string.h>

bool pk_cholesky_begin(pk_cholesky *matrix, size_t width, size_t node_count)
{
    matrix->width = width;
    matrix->node_count = matrix->edge_count = matrix->entry_count = matrix->update_count = 0;
    pk_map_clear(&matrix->edge_of);
    if (!pk_reserve(&matrix->nodes, &matrix->node_capacity, 0, node_count, sizeof *matrix->nodes) ||
        !pk_reserve(&matrix->order, &matrix->order_capacity, 0, node_count, sizeof(uint32_t))) {
        return false;
    }
    for (; matrix->node_count < node_count; matrix->node_count++) {
        matrix->nodes[matrix->node_count] = (pk_graph_node){.latest = PK_NONE, .rank = PK_NONE};
    }
    return true;
}

uint32_t pk_cholesky_join(pk_cholesky *matrix, uint32_t first, uint32_t second)
{
    const pk_key key = first < second ? (pk_key){first, second} : (pk_key){second, first};
    const uint32_t known = pk_map_get(&matrix->edge_of, key);
    const size_t count = matrix->edge_count;
    if (known != PK_NONE || count + 1 >= PK_NONE || !pk_map_reserve(&matrix->edge_of, count + 1) ||
        !pk_reserve(&matrix->edges, &matrix->edge_capacity, count, count + 1,
                    sizeof *matrix->edges)) {
        return known;
    }
    pk_graph_node *a = &matrix->nodes[first];
    pk_graph_node *b = &matrix->nodes[second];
    matrix->edges[matrix->edge_count++] = (pk_graph_edge){{first, second}, {a->latest, b->latest}};
    a->latest = b->latest = (uint32_t)count;
    a->degree++;
    b->degree++;
    pk_map_put(&matrix->edge_of, key, (uint32_t)count);
    return (uint32_t)count;
}

/* Lists the column of a node, and joins its neighbours to each other. */
static bool eliminate(pk_cholesky *matrix, uint32_t at)
{
    pk_graph_node *node = &matrix->nodes[at];
    const size_t degree = node->degree;
    if (!pk_reserve(&matrix->entries, &matrix->entry_capacity, matrix->entry_count,
                    matrix->entry_count + degree, sizeof *matrix->entries) ||
        !pk_reserve(&matrix->updates, &matrix->update_capacity, matrix->update_count,
                    matrix->update_count + degree * degree / 2, sizeof *matrix->updates)) {
        return false;
    }
    node->begin = (uint32_t)matrix->entry_count;
    for (uint32_t edge = node->latest; edge != PK_NONE;) {
        const pk_graph_edge *ends = &matrix->edges[edge];
        const size_t side = ends->node[1] == at;
        const uint32_t other = ends->node[1 - side];
        if (matrix->nodes[other].rank > node->rank) {
            matrix->entries[matrix->entry_count++] = (pk_factor_entry){other, edge};
            matrix->nodes[other].degree--;
        }
        edge = ends->earlier[side];
    }
    node->end = (uint32_t)matrix->entry_count;
    for (size_t a = node->begin; a < node->end; a++) {
        for (size_t b = node->begin; b < a; b++) {
            const uint32_t edge =
                pk_cholesky_join(matrix, matrix->entries[a].node, matrix->entries[b].node);
            if (edge == PK_NONE) {
                return false;
            }
            matrix->updates[matrix->update_count++] = edge;
        }
    }
    return true;
}

/* Each round takes the nodes of about the least degree. Those of degree 2 add no work, and taking
   them at once keeps a chain from needing a round for each link. */
pk_ordering pk_cholesky_order(pk_cholesky *matrix, size_t most_products)
{
    enum { CHEAP_DEGREE = 2 };
    uint32_t *order = matrix->order;
    const size_t count = matrix->node_count;
    for (size_t at = 0; at < count; at++) {
        order[at] = (uint32_t)at;
    }
    for (size_t done = 0, products = 0; done < count;) {
        size_t least = SIZE_MAX;
        for (size_t k = done; k < count; k++) {
            least = pk_fewer(least, matrix->nodes[order[k]].degree);
        }
        const size_t widest = least < CHEAP_DEGREE ? CHEAP_DEGREE : least + least / 4;
        for (size_t k = done; k < count; k++) {
            const uint32_t at = order[k];
            const size_t degree = matrix->nodes[at].degree;
            if (degree > widest) {
                continue;
            }
            products += degree * (degree + 1) / 2;
            if (products > pk_fewer(most_products, PK_NONE - 1)) {
                return PK_TOO_MUCH_FILL;
            }
            order[k] = order[done];
            order[done] = at;
            matrix->nodes[at].rank = (uint32_t)done++;
            if (!eliminate(matrix, at)) {
                return PK_ORDERING_OUT_OF_MEMORY;
            }
        }
    }
    return pk_reserve(&matrix->blocks, &matrix->block_capacity, 0,
                      (count + matrix->edge_count) * matrix->width * matrix->width, sizeof(double))
               ? PK_ORDERED
               : PK_ORDERING_OUT_OF_MEMORY;
}

static double *node_block(const pk_cholesky *matrix, size_t node)
{
    return matrix->blocks + node * matrix->width * matrix->width;
}

/* Its rows belong to the node that is eliminated later. */
static double *edge_block(const pk_cholesky *matrix, size_t edge)
{
    return node_block(matrix, matrix->node_count + edge);
}

void pk_cholesky_clear(pk_cholesky *matrix)
{
    const size_t width = matrix->width;
    memset(matrix->blocks, 0,
           (matrix->node_count + matrix->edge_count) * width * width * sizeof(double));
    for (size_t node = 0; node < matrix->node_count; node++) {
        for (size_t k = 0; k < width; k++) {
            node_block(matrix, node)[k * width + k] = matrix->nodes[node].mass;
        }
    }
}

void pk_cholesky_add_anchor(pk_cholesky *matrix, uint32_t node, const double *block)
{
    double *own = node_block(matrix, node);
    for (size_t k = 0; k < matrix->width * matrix->width; k++) {
        own[k] += block[k];
    }
}

void pk_cholesky_add_spring(pk_cholesky *matrix, uint32_t edge, const double *block)
{
    double *between = edge_block(matrix, edge);
    pk_cholesky_add_anchor(matrix, matrix->edges[edge].node[0], block);
    pk_cholesky_add_anchor(matrix, matrix->edges[edge].node[1], block);
    for (size_t k = 0; k < matrix->width * matrix->width; k++) {
        between[k] -= block[k];
    }
}

/* x = L^-1 x for the first `count` entries. The diagonal of L is stored as its inverse. */
PK_INLINE void substitute(size_t width, size_t count, const double *lower, double *x)
{
    UNROLL
    for (size_t i = 0; i < count; i++) {
        UNROLL
        for (size_t k = 0; k < i; k++) {
            x[i] -= lower[i * width + k] * x[k];
        }
        x[i] *= lower[i * width + i];
    }
}

/* No exact pivot is below the mass, whatever rounding makes of it beside a stiff spring. */
PK_INLINE void factor_block(size_t width, double mass, double *block)
{
    UNROLL
    for (size_t i = 0; i < width; i++) {
        double *row = block + i * width;
        substitute(width, i, block, row);
        double pivot = row[i];
        for (size_t k = 0; k < i; k++) {
            pivot -= row[k] * row[k];
        }
        row[i] = 1 / sqrt(pk_max(pivot, pk_max(mass, DBL_EPSILON * row[i])));
    }
}

/* out -= a b^T */
PK_INLINE void subtract_product(size_t width, const double *a, const double *b,
                                double *restrict out)
{
    UNROLL
    for (size_t i = 0; i < width; i++) {
        UNROLL
        for (size_t j = 0; j < width; j++) {
            UNROLL
            for (size_t k = 0; k < width; k++) {
                out[i * width + j] -= a[i * width + k] * b[j * width + k];
            }
        }
    }
}

PK_INLINE void factor(size_t width, pk_cholesky *matrix)
{
    size_t update = 0;
    for (size_t rank = 0; rank < matrix->node_count; rank++) {
        const pk_graph_node *node = &matrix->nodes[matrix->order[rank]];
        double *pivot = node_block(matrix, matrix->order[rank]);
        factor_block(width, node->mass, pivot);
        for (size_t a = node->begin; a < node->end; a++) {
            const pk_factor_entry entry = matrix->entries[a];
            double *own = edge_block(matrix, entry.edge);
            for (size_t i = 0; i < width; i++) {
                substitute(width, width, pivot, own + i * width);
            }
            subtract_product(width, own, own, node_block(matrix, entry.node));
            for (size_t b = node->begin; b < a; b++) {
                const double *other = edge_block(matrix, matrix->entries[b].edge);
                const bool later =
                    matrix->nodes[entry.node].rank > matrix->nodes[matrix->entries[b].node].rank;
                subtract_product(width, later ? own : other, later ? other : own,
                                 edge_block(matrix, matrix->updates[update++]));
            }
        }
    }
}

void pk_cholesky_factor(pk_cholesky *matrix)
{
    PK_WITH_AXES(matrix->width, factor(axes, matrix));
}

PK_INLINE void solve_forward(size_t width, const pk_cholesky *matrix, double *vector)
{
    for (size_t rank = 0; rank < matrix->node_count; rank++) {
        const size_t at = matrix->order[rank];
        double *restrict x = vector + at * width;
        substitute(width, width, node_block(matrix, at), x);
        for (size_t a = matrix->nodes[at].begin; a < matrix->nodes[at].end; a++) {
            const double *block = edge_block(matrix, matrix->entries[a].edge);
            double *other = vector + matrix->entries[a].node * width;
            UNROLL
            for (size_t i = 0; i < width; i++) {
                UNROLL
                for (size_t k = 0; k < width; k++) {
                    other[i] -= block[i * width + k] * x[k];
                }
            }
        }
    }
}

PK_INLINE void solve_backward(size_t width, const pk_cholesky *matrix, double *vector)
{
    for (size_t rank = matrix->node_count; rank-- > 0;) {
        const size_t at = matrix->order[rank];
        const double *lower = node_block(matrix, at);
        double *restrict x = vector + at * width;
        for (size_t a = matrix->nodes[at].begin; a < matrix->nodes[at].end; a++) {
            const double *block = edge_block(matrix, matrix->entries[a].edge);
            const double *other = vector + matrix->entries[a].node * width;
            UNROLL
            for (size_t i = 0; i < width; i++) {
                UNROLL
                for (size_t k = 0; k < width; k++) {
                    x[k] -= block[i * width + k] * other[i];
                }
            }
        }
        UNROLL
        for (size_t i = width; i-- > 0;) {
            x[i] *= lower[i * width + i];
            UNROLL
            for (size_t k = 0; k < i; k++) {
                x[k] -= lower[i * width + k] * x[i];
            }
        }
    }
}

void pk_cholesky_solve(const pk_cholesky *matrix, double *vector)
{
    PK_WITH_AXES(matrix->width, solve_forward(axes, matrix, vector));
    PK_WITH_AXES(matrix->width, solve_backward(axes, matrix, vector));
}

void pk_cholesky_release(pk_cholesky *matrix)
{
    pk_free(matrix->nodes);
    pk_free(matrix->edges);
    pk_free(matrix->entries);
    pk_free(matrix->order);
    pk_free(matrix->updates);
    pk_free(matrix->blocks);
    pk_map_release(&matrix->edge_of);
    *matrix = (pk_cholesky){0};
}
