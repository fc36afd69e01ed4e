/* Vectors and rotations in space. 2D is the plane z = 0, and turns about z. */
#ifndef PK_SUPPORT_ROTATION_H
#define PK_SUPPORT_ROTATION_H

#include "support/scalar.h"

typedef struct pk_vec {
    double x, y, z;
} pk_vec;

static inline pk_vec pk_vec_of(size_t dimension, const double *values)
{
    return (pk_vec){values[0], values[1], dimension == 3 ? values[2] : 0};
}

static inline void pk_vec_put(size_t dimension, pk_vec vector, double *values)
{
    values[0] = vector.x;
    values[1] = vector.y;
    if (dimension == 3) {
        values[2] = vector.z;
    }
}

/* a + factor * b */
static inline pk_vec pk_vec_add(pk_vec a, double factor, pk_vec b)
{
    return (pk_vec){a.x + factor * b.x, a.y + factor * b.y, a.z + factor * b.z};
}

static inline pk_vec pk_vec_scale(double factor, pk_vec a)
{
    return (pk_vec){factor * a.x, factor * a.y, factor * a.z};
}

static inline double pk_vec_dot(pk_vec a, pk_vec b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline double pk_vec_length(pk_vec a)
{
    return sqrt(pk_vec_dot(a, a));
}

static inline pk_vec pk_vec_cross(pk_vec a, pk_vec b)
{
    return (pk_vec){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double pk_vec_greatest(pk_vec a)
{
    return pk_max(a.x, pk_max(a.y, a.z));
}

static inline double pk_vec_least(pk_vec a)
{
    return pk_min(a.x, pk_min(a.y, a.z));
}

/* A zero vector becomes the first axis. */
static inline pk_vec pk_vec_unit(pk_vec a)
{
    const double length = pk_vec_length(a);
    return length > 0 ? pk_vec_scale(1 / length, a) : (pk_vec){1, 0, 0};
}

/* Some unit vector at right angles to `a`, in the plane z = 0. */
static inline pk_vec pk_vec_across(pk_vec a)
{
    return pk_vec_unit((pk_vec){-a.y, a.x, 0});
}

/* Angular velocities and torques have three numbers in 3D, and only z in 2D. */
static inline size_t pk_spin_count(size_t dimension)
{
    return dimension == 3 ? 3 : 1;
}

static inline pk_vec pk_spin_of(size_t dimension, const double *values)
{
    return dimension == 3 ? pk_vec_of(3, values) : (pk_vec){0, 0, values[0]};
}

static inline void pk_spin_put(size_t dimension, pk_vec spin, double *values)
{
    if (dimension == 3) {
        pk_vec_put(3, spin, values);
    } else {
        values[0] = spin.z;
    }
}

typedef struct pk_quaternion {
    double w;
    pk_vec v;
} pk_quaternion;

/* It is stored as w, then as a spin. */
static inline pk_quaternion pk_quaternion_of(size_t dimension, const double *values)
{
    return (pk_quaternion){values[0], pk_spin_of(dimension, values + 1)};
}

static inline void pk_quaternion_put(size_t dimension, pk_quaternion q, double *values)
{
    values[0] = q.w;
    pk_spin_put(dimension, q.v, values + 1);
}

static inline double pk_quaternion_square(pk_quaternion q)
{
    return q.w * q.w + pk_vec_dot(q.v, q.v);
}

static inline pk_quaternion pk_quaternion_scale(double factor, pk_quaternion q)
{
    return (pk_quaternion){factor * q.w, pk_vec_scale(factor, q.v)};
}

/* The rotation b, then a. */
static inline pk_quaternion pk_quaternion_times(pk_quaternion a, pk_quaternion b)
{
    return (pk_quaternion){a.w * b.w - pk_vec_dot(a.v, b.v),
                           pk_vec_add(pk_vec_add(pk_vec_cross(a.v, b.v), a.w, b.v), b.w, a.v)};
}

static inline pk_quaternion pk_quaternion_conjugate(pk_quaternion q)
{
    return (pk_quaternion){q.w, pk_vec_scale(-1, q.v)};
}

/* From and to a rotation vector: the axis times the angle. The second takes any length. */
static inline pk_quaternion pk_quaternion_about(pk_vec rotation)
{
    const double angle = pk_vec_length(rotation);
    return (pk_quaternion){cos(angle / 2), pk_vec_scale(sin(angle / 2), pk_vec_unit(rotation))};
}

static inline pk_vec pk_rotation_vector(pk_quaternion q)
{
    const double sine = pk_vec_length(q.v);
    return pk_vec_scale(sine > 0 ? 2 * atan2(sine, q.w) / sine : 0, q.v);
}

/* A body's own axes, in the world's. */
typedef struct pk_frame {
    pk_vec axis[3];
} pk_frame;

/* `q` has any length above 0. */
static inline pk_frame pk_frame_of(pk_quaternion q)
{
    const pk_vec v = q.v;
    const pk_vec s = pk_vec_scale(2 / pk_quaternion_square(q), v);
    return (pk_frame){{{1 - s.y * v.y - s.z * v.z, s.x * v.y + s.z * q.w, s.x * v.z - s.y * q.w},
                       {s.x * v.y - s.z * q.w, 1 - s.x * v.x - s.z * v.z, s.y * v.z + s.x * q.w},
                       {s.x * v.z + s.y * q.w, s.y * v.z - s.x * q.w, 1 - s.x * v.x - s.y * v.y}}};
}

static inline pk_vec pk_to_world(const pk_frame *frame, pk_vec own)
{
    return pk_vec_add(pk_vec_add(pk_vec_scale(own.x, frame->axis[0]), own.y, frame->axis[1]), own.z,
                      frame->axis[2]);
}

static inline pk_vec pk_to_frame(const pk_frame *frame, pk_vec world)
{
    return (pk_vec){pk_vec_dot(frame->axis[0], world), pk_vec_dot(frame->axis[1], world),
                    pk_vec_dot(frame->axis[2], world)};
}

/* A symmetric matrix. */
typedef struct pk_symmetric {
    double xx, yy, zz, xy, xz, yz;
} pk_symmetric;

/* m + v v^T */
static inline pk_symmetric pk_symmetric_add(pk_symmetric m, pk_vec v)
{
    return (pk_symmetric){m.xx + v.x * v.x, m.yy + v.y * v.y, m.zz + v.z * v.z,
                          m.xy + v.x * v.y, m.xz + v.x * v.z, m.yz + v.y * v.z};
}

static inline pk_vec pk_symmetric_times(const pk_symmetric *m, pk_vec v)
{
    return (pk_vec){m->xx * v.x + m->xy * v.y + m->xz * v.z,
                    m->xy * v.x + m->yy * v.y + m->yz * v.z,
                    m->xz * v.x + m->yz * v.y + m->zz * v.z};
}

/* Writes the eigenvalues, the greatest first, and returns their vectors. */
pk_frame pk_symmetric_axes(pk_symmetric m, double values[3]);

#endif
