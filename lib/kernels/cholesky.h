/* Cholesky's factorisation of a sparse matrix of square blocks, with a block row for each node of a
   graph: a multiple of the identity on the diagonal, plus a spring along each edge. */
#ifndef PK_KERNELS_CHOLESKY_H
#define PK_KERNELS_CHOLESKY_H

#include "support/map.h"

typedef struct pk_graph_node {
    uint32_t latest;     /* of its edges */
    uint32_t degree;     /* among the nodes that are not yet eliminated */
    uint32_t rank;       /* in the order of elimination */
    uint32_t begin, end; /* of its column in `entries` */
    double mass;
} pk_graph_node;

typedef struct pk_graph_edge {
    uint32_t node[2];
    uint32_t earlier[2]; /* the edge before it at each node */
} pk_graph_edge;

typedef struct pk_factor_entry {
    uint32_t node, edge;
} pk_factor_entry;

/* A zeroed struct is empty. Its memory is kept from one graph to the next. */
typedef struct pk_cholesky {
    size_t width; /* of a block */
    pk_graph_node *nodes;
    pk_graph_edge *edges; /* those given, then the fill */
    pk_factor_entry *entries;
    uint32_t *order;
    uint32_t *updates; /* for each column and each two of its entries, the edge between them */
    double *blocks;    /* of the nodes, then of the edges */
    pk_map edge_of;
    size_t node_count, edge_count, entry_count, update_count;
    size_t node_capacity, edge_capacity, entry_capacity, order_capacity, update_capacity,
        block_capacity;
} pk_cholesky;

typedef enum pk_ordering { PK_ORDERED, PK_TOO_MUCH_FILL, PK_ORDERING_OUT_OF_MEMORY } pk_ordering;

/* Starts a graph without edges, whose masses the caller sets. False without memory. */
bool pk_cholesky_begin(pk_cholesky *matrix, size_t width, size_t node_count);

/* The edge between two nodes, made if there is none. PK_NONE without memory. */
uint32_t pk_cholesky_join(pk_cholesky *matrix, uint32_t first, uint32_t second);

/* Orders the nodes by least degree, unless a factorisation would take more block products. */
pk_ordering pk_cholesky_order(pk_cholesky *matrix, size_t most_products);

/* Leaves the masses alone in the matrix. */
void pk_cholesky_clear(pk_cholesky *matrix);

/* Adds a symmetric block, which is not negative, along an edge; or from a node to the ground. */
void pk_cholesky_add_spring(pk_cholesky *matrix, uint32_t edge, const double *block);
void pk_cholesky_add_anchor(pk_cholesky *matrix, uint32_t node, const double *block);

void pk_cholesky_factor(pk_cholesky *matrix);

/* Replaces a vector, which is by node, with the inverse of the matrix times it. */
void pk_cholesky_solve(const pk_cholesky *matrix, double *vector);

void pk_cholesky_release(pk_cholesky *matrix);

#endif
