/* Cuts a face into triangles by clipping ears: corners whose triangle holds no other corner. */
#include "io/solid/solid.h"

#include <math.h>

/* Links the corners, and views them along the axis that is nearest to the face's normal, from the
   side on which they run anticlockwise. */
static void lay_flat(pk_corner *corners, size_t count)
{
    const double *first = corners[0].vertex;
    double normal[3] = {0, 0, 0};
    for (size_t i = 1; i + 1 < count; ++i) {
        const double *a = corners[i].vertex;
        const double *b = corners[i + 1].vertex;
        for (int axis = 0; axis < 3; ++axis) {
            const int u = (axis + 1) % 3;
            const int v = (axis + 2) % 3;
            normal[axis] +=
                (a[u] - first[u]) * (b[v] - first[v]) - (a[v] - first[v]) * (b[u] - first[u]);
        }
    }
    int view = fabs(normal[1]) > fabs(normal[0]);
    view = fabs(normal[2]) > fabs(normal[view]) ? 2 : view;
    for (size_t i = 0; i < count; ++i) {
        corners[i].u = corners[i].vertex[(view + 1) % 3];
        corners[i].v = corners[i].vertex[(view + 2) % 3] * (normal[view] < 0 ? -1 : 1);
        corners[i].before = &corners[(i + count - 1) % count];
        corners[i].after = &corners[(i + 1) % count];
    }
}

/* Above 0 for a turn to the left. */
static double turn(const pk_corner *a, const pk_corner *b, const pk_corner *c)
{
    return (b->u - a->u) * (c->v - a->v) - (b->v - a->v) * (c->u - a->u);
}

static bool coincide(const pk_corner *a, const pk_corner *b)
{
    return a->u == b->u && a->v == b->v;
}

/* Corners coincide where a face is cut open to a hole, and those block nothing. */
static bool is_ear(const pk_corner *tip)
{
    const pk_corner *a = tip->before;
    const pk_corner *b = tip->after;
    if (coincide(tip, b)) {
        return true; /* a repeated corner, which hides the turn */
    }
    bool ear = tip->convex;
    for (const pk_corner *other = b->after; ear && other != a; other = other->after) {
        ear = other->convex || turn(a, tip, other) < 0 || turn(tip, b, other) < 0 ||
              turn(b, a, other) < 0 || coincide(other, a) || coincide(other, tip) ||
              coincide(other, b);
    }
    return ear;
}

static void measure(pk_corner *corner)
{
    corner->convex = turn(corner->before, corner, corner->after) > 0;
}

/* A face that crosses itself may have no ear. Any corner is then clipped, which keeps the surface
   closed. */
packing_status pk_solid_add_face(pk_reader *reader, pk_corner *corners, size_t count)
{
    lay_flat(corners, count);
    for (size_t i = 0; i < count; ++i) {
        measure(&corners[i]);
    }
    for (size_t i = 0; i < count; ++i) {
        corners[i].ear = is_ear(&corners[i]);
    }
    pk_corner *tip = &corners[1];
    for (; count >= 3; --count) {
        for (size_t tried = 0; count > 3 && tried < count && !tip->ear; ++tried) {
            tip = tip->after;
        }
        pk_corner *a = tip->before;
        pk_corner *b = tip->after;
        PK_TRY(pk_solid_add(reader, (const double *[]){a->vertex, tip->vertex, b->vertex}));
        a->after = b;
        b->before = a;
        if (count > 4) {
            measure(a);
            measure(b);
            a->ear = is_ear(a);
            b->ear = is_ear(b);
        }
        tip = b;
    }
    return PACKING_OK;
}
