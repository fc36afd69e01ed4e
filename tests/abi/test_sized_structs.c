/* Each struct that starts with its size, as programs built on other headers would pass it: that of
   1.0, a later one than the library's, and none that ever was. The last fields named below are
   those of 1.0, and stay when a struct grows. */
#include "solving.h"

#define END_OF(type, field) (offsetof(type, field) + sizeof(((type *)NULL)->field))

enum { POISON = 0xa5, SLACK = 64 };

typedef struct sized_struct {
    const void *model; /* filled in, but for its size */
    size_t known;      /* its size in the present header */
    size_t released;   /* its size in 1.0 */
    size_t least;      /* what 1.0 accepted, if that was less */
    bool written;      /* by the library */
    /* Passes the struct to the library and, if it is accepted, checks that its fields were used. */
    packing_status (*use)(packing_solver *solver, void *given);
} sized_struct;

/* Two overlapping discs of diameter 1 on the x axis. */
static packing_solver *two_discs(void)
{
    packing_solver *solver = NULL;
    assert_ok(solver, packing_create(&solver, 2));
    assert_ok(solver, packing_set_spheres(solver, 2, (const double[]){-0.3, 0, 0.3, 0}, NULL));
    return solver;
}

/* The caller's struct has `size` bytes in a block of `room`. What the model does not fill is
   poison, which the library must neither heed nor overwrite. */
static void expect_at_size(const sized_struct *type, size_t size, size_t room,
                           packing_status expected)
{
    const size_t shared = size < type->known ? size : type->known;
    unsigned char *given = allocate_zeroed(room, 1);
    unsigned char *before = allocate_zeroed(room, 1);
    memset(given, POISON, room);
    if (!type->written) {
        memcpy(given, type->model, shared);
    }
    memcpy(given, &size, sizeof size);
    memcpy(before, given, room);

    packing_solver *solver = two_discs();
    const packing_status status = type->use(solver, given);
    if (status != expected) {
        fail_msg("at size %zu (%zu in 1.0) the status is %s: %s", size, type->released,
                 packing_status_name(status), packing_get_error_message(solver));
    }
    const size_t writable = type->written && status == PACKING_OK ? shared : 0;
    assert_memory_equal(given, &size, sizeof size);
    assert_memory_equal(given + writable, before + writable, room - writable);
    packing_destroy(solver);
    free(before);
    free(given);
}

static void check_sizes(sized_struct type)
{
    const size_t room = type.known + SLACK;
    const size_t least = type.least != 0 ? type.least : type.released;
    const size_t accepted[] = {least, type.released, type.known, type.known + SLACK};
    for (size_t k = 0; k < COUNT_OF(accepted); ++k) {
        expect_at_size(&type, accepted[k], room, PACKING_OK);
        /* With no room to spare, a sanitizer sees a read past the end too. */
        expect_at_size(&type, accepted[k], accepted[k], PACKING_OK);
    }
    const size_t refused[] = {0, sizeof(size_t), least - sizeof(size_t), least - 1};
    for (size_t k = 0; k < COUNT_OF(refused); ++k) {
        expect_at_size(&type, refused[k], room, PACKING_ERROR_ARGUMENT);
    }
}

static int pull_to_origin(__attribute__((unused)) void *user, int dimension, size_t count,
                          const double *positions, double *gradient)
{
    memcpy(gradient, positions, count * (size_t)dimension * sizeof *gradient);
    return 0;
}

static int energy_of_pull(__attribute__((unused)) void *user, int dimension, size_t count,
                          const double *positions, double *value)
{
    *value = 0;
    for (size_t k = 0; k < count * (size_t)dimension; ++k) {
        *value += positions[k] * positions[k] / 2;
    }
    return 0;
}

static packing_status use_objective(packing_solver *solver, void *given)
{
    const packing_status status = packing_set_objective(solver, given);
    if (status == PACKING_OK) {
        assert_ok(solver, packing_run(solver));
        if (*(const size_t *)given >= END_OF(packing_objective, value)) {
            assert_near(packing_get_objective_value(solver), 0.25, 1e-2);
        } else {
            assert_true(isnan(packing_get_objective_value(solver)));
        }
    }
    return status;
}

/* 1.0 takes a table that ends before its optional last slot, so every later version does. */
TEST(objective)
{
    const packing_objective model = {.gradient = pull_to_origin, .value = energy_of_pull};
    check_sizes((sized_struct){.model = &model,
                               .known = sizeof model,
                               .released = END_OF(packing_objective, value),
                               .least = END_OF(packing_objective, gradient),
                               .use = use_objective});
}

static int counted_depth(void *user, size_t count, const double *distances,
                         const double *contact_distances, double *values, double *slopes)
{
    ++*(size_t *)user;
    for (size_t k = 0; k < count; ++k) {
        values[k] = contact_distances[k] - distances[k];
        slopes[k] = -1;
    }
    return 0;
}

static size_t constraint_calls;

static packing_status use_constraint(packing_solver *solver, void *given)
{
    const packing_status status = packing_set_constraint(solver, given);
    if (status == PACKING_OK) {
        constraint_calls = 0;
        set_word(solver, "algorithm", "daha");
        assert_ok(solver, packing_run(solver));
        assert_true(constraint_calls > 0);
    }
    return status;
}

TEST(constraint)
{
    const packing_constraint model = {.user = &constraint_calls, .evaluate = counted_depth};
    check_sizes((sized_struct){.model = &model,
                               .known = sizeof model,
                               .released = END_OF(packing_constraint, evaluate),
                               .use = use_constraint});
}

static double floor_height = 2;

static int above_floor(void *user, __attribute__((unused)) int dimension, size_t count,
                       const double *points, double *distances, double *gradients)
{
    for (size_t i = 0; i < count; ++i) {
        distances[i] = points[2 * i + 1] - *(const double *)user;
        gradients[2 * i] = 0;
        gradients[2 * i + 1] = 1;
    }
    return 0;
}

static packing_status expect_floor(packing_solver *solver, packing_status status)
{
    if (status == PACKING_OK) {
        set_word(solver, "objective", "nearest");
        assert_ok(solver, packing_run(solver));
        assert_near(position_at(solver, 0, 1), floor_height + 0.5, 1e-2);
    }
    return status;
}

static packing_status use_new_wall(packing_solver *solver, void *given)
{
    return expect_floor(solver, packing_add_wall(solver, given, NULL));
}

static packing_status use_changed_wall(packing_solver *solver, void *given)
{
    const packing_wall ball = {.size = sizeof ball, .shape = PACKING_BALL, .radius = 1};
    uint64_t id = 0;
    assert_ok(solver, packing_add_wall(solver, &ball, &id));
    return expect_floor(solver, packing_set_wall(solver, id, given));
}

TEST(wall)
{
    const packing_wall model = {
        .shape = PACKING_DISTANCE, .distance = above_floor, .user = &floor_height};
    sized_struct type = {.model = &model,
                         .known = sizeof model,
                         .released = END_OF(packing_wall, user),
                         .use = use_new_wall};
    check_sizes(type);
    type.use = use_changed_wall;
    check_sizes(type);
}

static packing_status use_summary(packing_solver *solver, void *given)
{
    const packing_status status = packing_get_summary(solver, given);
    if (status == PACKING_OK) {
        packing_summary seen = {0};
        memcpy(&seen, given, END_OF(packing_summary, worst));
        assert_near(seen.volume, 1.6, 1e-12);
        assert_near(seen.worst.gap, -0.4, 1e-12);
        assert_near(seen.worst.normal[PACKING_MAX_DIMENSION - 1], 0, 0);
    }
    return status;
}

TEST(summary)
{
    check_sizes((sized_struct){.known = sizeof(packing_summary),
                               .released = END_OF(packing_summary, worst),
                               .written = true,
                               .use = use_summary});
}

/* The model's budget of time, its last field, ends a search that has no other. */
static packing_status use_search_options(packing_solver *solver, void *given)
{
    packing_search *search = NULL;
    const packing_status status = packing_search_create(&search, solver, given);
    if (status == PACKING_OK) {
        const packing_status ending = packing_search_step(search);
        assert_true(ending == PACKING_OK || ending == PACKING_LIMIT);
    } else {
        assert_null(search);
    }
    packing_search_destroy(search);
    return status;
}

TEST(search_options)
{
    const packing_search_options model = {
        .goal = PACKING_SEARCH_LEAST, .max_iterations = INT64_MAX, .max_seconds = 1e-12};
    check_sizes((sized_struct){.model = &model,
                               .known = sizeof model,
                               .released = END_OF(packing_search_options, max_seconds),
                               .use = use_search_options});
}

static packing_status use_search_report(packing_solver *solver, void *given)
{
    const packing_search_options options = {
        .size = sizeof options, .goal = PACKING_SEARCH_LEAST, .max_iterations = 20};
    packing_search *search = NULL;
    assert_ok(solver, packing_search_create(&search, solver, &options));
    assert_ok(solver, packing_search_run(search));
    const packing_status status = packing_search_get_report(search, given);
    if (status == PACKING_OK) {
        packing_search_report seen = {0};
        memcpy(&seen, given, END_OF(packing_search_report, minima));
        assert_int_equal(seen.iterations, 20);
        assert_in_range(seen.minima, 1, seen.evaluations);
    }
    packing_search_destroy(search);
    return status;
}

TEST(search_report)
{
    check_sizes((sized_struct){.known = sizeof(packing_search_report),
                               .released = END_OF(packing_search_report, minima),
                               .written = true,
                               .use = use_search_report});
}

static packing_status use_sizes(__attribute__((unused)) packing_solver *solver, void *given)
{
    double radii[4] = {0};
    const packing_status status = packing_generate_radii(given, 2, 1, 4, radii, NULL);
    assert_near(radii[0] + radii[1] + radii[2] + radii[3], status == PACKING_OK ? 5 : 0, 0);
    return status;
}

TEST(sizes)
{
    const packing_sizes model = {.law = PACKING_SIZES_MIXTURE,
                                 .count = 2,
                                 .radii = (const double[]){1, 2},
                                 .shares = (const double[]){3, 1}};
    check_sizes((sized_struct){.model = &model,
                               .known = sizeof model,
                               .released = END_OF(packing_sizes, shares),
                               .use = use_sizes});
}

static packing_status use_form(packing_solver *solver, void *given)
{
    double lengths[2] = {0};
    const packing_status status = packing_set_form(solver, given);
    assert_ok(solver, packing_get_property(solver, PACKING_LENGTH, 2, NULL, lengths));
    assert_near(lengths[1], status == PACKING_OK ? 3 : 0, 0);
    return status;
}

/* First released in 1.1. */
TEST(form)
{
    const packing_form model = {.kind = PACKING_BODY_CAPSULE, .length = 3};
    check_sizes((sized_struct){.model = &model,
                               .known = sizeof model,
                               .released = END_OF(packing_form, alignment),
                               .use = use_form});
}

static packing_status use_region(__attribute__((unused)) packing_solver *solver, void *given)
{
    double centre[PACKING_MAX_DIMENSION] = {0};
    const packing_status status =
        packing_generate_positions(given, PACKING_MAX_DIMENSION, 1, 1, centre, NULL);
    assert_near(centre[PACKING_MAX_DIMENSION - 1], status == PACKING_OK ? 4.5 : 0,
                status == PACKING_OK ? 0.5 : 0);
    return status;
}

TEST(region)
{
    const packing_region model = {.kind = PACKING_REGION_BOX,
                                  .lower[PACKING_MAX_DIMENSION - 1] = 4,
                                  .upper[PACKING_MAX_DIMENSION - 1] = 5};
    check_sizes((sized_struct){.model = &model,
                               .known = sizeof model,
                               .released = END_OF(packing_region, upper),
                               .use = use_region});
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(objective),      cmocka_unit_test(constraint),
        cmocka_unit_test(wall),           cmocka_unit_test(summary),
        cmocka_unit_test(search_options), cmocka_unit_test(search_report),
        cmocka_unit_test(sizes),          cmocka_unit_test(region),
        cmocka_unit_test(form),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
