#include "kernels/single.h"

size_t pk_portable_scan(const pk_cloud *cloud, const pk_run *runs, size_t run_count,
                        uint32_t *first, uint32_t *second)
{
    size_t count = 0;
    for (const pk_run *run = runs; run < runs + run_count; run++) {
        const pk_run own = *run;
        for (size_t k = own.begin; own.lanes >> (k - own.begin) != 0; k++) {
            float square = 0;
            for (size_t axis = 0; axis < cloud->dimension; axis++) {
                const uint32_t steps = cloud->centre[axis][own.seeker] - cloud->centre[axis][k];
                const float offset = (float)(int32_t)steps * cloud->step[axis];
                square += offset * offset;
            }
            const float reach = cloud->extent[own.seeker] + cloud->extent[k];
            first[count] = cloud->sphere[own.seeker];
            second[count] = cloud->sphere[k];
            count += square < reach * reach;
        }
    }
    return count;
}

static uint32_t to_steps(double laps)
{
    return (uint32_t)(int64_t)pk_round(0x1p32 * (laps - pk_round(laps)));
}

void pk_portable_fix(size_t dimension, size_t count, const double *positions, const double *radii,
                     double padding, const double *per_lap, pk_fixed *spheres)
{
    for (size_t i = 0; i < count; i++) {
        spheres[i] =
            (pk_fixed){{[PK_QUAD - 1] = to_steps((radii[i] + padding) * per_lap[PK_QUAD - 1])}};
        for (size_t axis = 0; axis < dimension; axis++) {
            spheres[i].value[axis] = to_steps(positions[i * dimension + axis] * per_lap[axis]);
        }
    }
}

static float larger(float a, float b)
{
    return a > b ? a : b;
}

static float stiffness_of(const pk_repulsion *repulsion, const uint32_t *sphere)
{
    return larger((float)sphere[PK_QUAD - 1] * 2 * repulsion->step.value[PK_QUAD - 1],
                  repulsion->least_stiffness);
}

static void add_pushes(size_t first, uint32_t second, const float *offset, float weight,
                       float stiffness, pk_push_sums *sums)
{
    pk_quad *own = &sums->by_sphere[first];
    pk_quad *other = &sums->by_sphere[second];
    if (second < sums->begin || second >= sums->end) {
        other = &sums->outbox[sums->sent];
        *other = (pk_quad){{0}};
        sums->addressees[sums->sent++] = second;
    }
    for (size_t axis = 0; axis < PK_QUAD - 1; axis++) {
        own->value[axis] += stiffness * weight * offset[axis];
        other->value[axis] -= stiffness * weight * offset[axis];
    }
    own->value[PK_QUAD - 1] += stiffness;
    other->value[PK_QUAD - 1] += stiffness;
}

void pk_portable_repel(const pk_repulsion *repulsion, const pk_batch *pairs, pk_push_sums *sums,
                       pk_totals *totals)
{
    const float *step = repulsion->step.value;
    float energy = 0;
    float closest = 0;
    for (size_t k = 0; k < pairs->count; k++) {
        const uint32_t *first = repulsion->spheres[pairs->first[k]].value;
        const uint32_t *second = repulsion->spheres[pairs->second[k]].value;
        float offset[PK_QUAD - 1];
        float square = 0;
        for (size_t axis = 0; axis < PK_QUAD - 1; axis++) {
            offset[axis] = (float)(int32_t)(first[axis] - second[axis]) * step[axis];
            square += offset[axis] * offset[axis];
        }
        const float reach = (float)(first[PK_QUAD - 1] + second[PK_QUAD - 1]) * step[PK_QUAD - 1];
        const float closeness = reach / sqrtf(square + PK_LEAST_SQUARE);
        const float weight = closeness * repulsion->inflation - 1;
        if (weight > 0) {
            const float stiffness =
                stiffness_of(repulsion, first[PK_QUAD - 1] < second[PK_QUAD - 1] ? first : second);
            add_pushes(pairs->first[k], pairs->second[k], offset, weight, stiffness, sums);
            energy += stiffness * weight * weight * square;
        }
        closest = larger(closeness, closest);
    }
    totals->sum[PK_FORCE_SQUARES] += (double)energy;
    totals->max[PK_OVERLAP] = pk_max(totals->max[PK_OVERLAP], (double)closest);
}

void pk_portable_yield(const pk_repulsion *repulsion, size_t dimension, size_t count,
                       const pk_quad *pushes, pk_brake brake, float *moves, float *velocity)
{
    for (size_t i = 0; i < count; i++) {
        const float sum = pushes[i].value[PK_QUAD - 1];
        const float own = stiffness_of(repulsion, repulsion->spheres[i].value);
        const float alone = PK_PAIR_FIRMNESS * (sum > 0 && sum < own ? sum : own);
        const float firmness = larger(alone, sum * (PK_CROWD_FIRMNESS / (float)dimension));
        for (size_t axis = 0; axis < dimension; axis++) {
            moves[i * dimension + axis] = pushes[i].value[axis] / firmness;
            float *speed = &velocity[i * dimension + axis];
            *speed = pk_braked(*speed * (sum > 0 ? 1 : brake.drag), brake.top);
        }
    }
}
