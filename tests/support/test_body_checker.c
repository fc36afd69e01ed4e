/* The checker of bodies against answers worked out on paper or built backwards from a contact, and
   against wrong ones that it must refuse. */
#include "body_scenes.h"
#include "checker.h"
#include "distances.h"
#include "meshes.h"
#include "planes.h"
#include "testing.h"

#include <string.h>

static const double quarter_turn = 1.5707963267948966;

#define assert_overlap(task, expected) \
    assert_near(check_overlap(task, (task)->positions), expected, GAP_ACCURACY)

#define assert_rejected(check, words)                           \
    do {                                                        \
        const verdict found_ = (check);                         \
        if (found_.certified || !strstr(found_.text, words)) {  \
            fail_msg("not for \"%s\": %s", words, found_.text); \
        }                                                       \
    } while (0)

static void put(problem *task, size_t body, vec centre)
{
    vec_store(task->dimension, centre, task->positions + body * task->dimension);
}

static vec random_unit(dice *random, int dimension)
{
    double unit[3] = {0};
    dice_direction(random, dimension, unit);
    return vec_load(3, unit);
}

static piece random_piece(problem *task, size_t body, dice *random)
{
    const packing_body_kind kind = (packing_body_kind)dice_below(random, 3);
    task->radii[body] = dice_uniform(random, 0.2, 1);
    give_shape(task, body, kind, dice_uniform(random, 1, kind == PACKING_BODY_CAPSULE ? 100 : 10));
    turn_at_random(task, body, random);
    return body_piece(task, task->orientations, body, 0);
}

/* The point with this normal once the skin has shrunk by `overlap`. Where the normal is at a right
   angle to the core, any point of that will do. */
static vec shrunk_point(const piece *part, vec normal, double overlap, dice *random)
{
    const bool sideways = fabs(vec_dot(part->half, normal)) < 1e-14;
    return vec_along(sideways ? vec_times(dice_uniform(random, -1, 1), part->half)
                              : core_point(part, normal),
                     1 - overlap, skin_point(part, normal));
}

static const double overlaps[] = {0, 1e-10, 1e-9, 1e-6, 0.3};

TEST(pairs_that_are_built_to_overlap_by_so_much)
{
    for (uint64_t seed = 0; seed < 6000; ++seed) {
        dice random = {seed};
        const int dimension = 2 + (int)(seed % 2);
        const double overlap = overlaps[seed % COUNT_OF(overlaps)];
        problem task = scene_bodies(dimension, 2);
        const piece a = random_piece(&task, 0, &random);
        piece b = random_piece(&task, 1, &random);
        if (dice_chance(&random, 0.3)) { /* nearly parallel */
            const size_t width = problem_orientation_width(&task);
            const double askew = pow(10, dice_uniform(&random, -17, -2));
            for (size_t k = 0; k < width; ++k) {
                task.orientations[width + k] =
                    task.orientations[k] + askew * dice_gaussian(&random);
            }
            b = body_piece(&task, task.orientations, 1, 0);
        }
        vec normal = random_unit(&random, dimension);
        const vec axis = vec_unit(a.half);
        const vec other = vec_unit(vec_across(b.half, axis));
        for (int pass = 0; pass < 2 && seed % 3 > 0; ++pass) {
            normal = vec_unit(vec_across(normal, axis));
            normal = seed % 3 == 2 && dimension == 3 ? vec_unit(vec_across(normal, other)) : normal;
        }
        put(&task, 0,
            vec_add(shrunk_point(&a, normal, overlap, &random),
                    shrunk_point(&b, normal, overlap, &random)));
        assert_overlap(&task, overlap);
        problem_free(&task);
    }
}

/* A wall that touches the plane through `point`, and lies behind it or, as a container, bends
   toward the body less than that bends anywhere. */
static void add_touching_wall(problem *task, int kind, vec point, vec normal, double *corners,
                              dice *random)
{
    static const packing_shape shapes[] = {PACKING_HALF_SPACE, PACKING_FACETS,   PACKING_BALL,
                                           PACKING_BALL,       PACKING_CYLINDER, PACKING_CYLINDER};
    const int dimension = task->dimension;
    packing_wall *wall = problem_add_wall(task, shapes[kind]);
    const vec side = vec_beside(normal);
    const vec up = vec_cross(normal, side);
    wall->inside = kind == 3 || kind == 5;
    wall->radius = wall->inside ? 101 : dice_uniform(random, 0.1, 30);
    const double behind = kind < 2 ? 0 : wall->inside ? -wall->radius : wall->radius;
    vec_store(dimension, vec_along(point, -behind, normal), wall->point);
    vec_store(dimension, kind == 0 ? normal : side, wall->direction);
    /* The point is on the first edge, or the first corner. */
    const vec ways[3] = {vec_times(-(double)dice_below(random, 2), side), vec_times(2, side),
                         vec_along(up, -(double)dice_below(random, 2), normal)};
    for (int k = 0; k < dimension; ++k) {
        vec_store(dimension, vec_add(point, ways[k]), corners + k * dimension);
    }
    wall->facet_count = 1;
    wall->vertices = corners;
}

TEST(walls_that_are_built_to_overlap_by_so_much)
{
    for (uint64_t seed = 0; seed < 3000; ++seed) {
        dice random = {seed};
        const int dimension = 2 + (int)(seed / 30 % 2);
        const int kind = (int)(seed % 6);
        const double overlap = overlaps[seed % COUNT_OF(overlaps)];
        problem task = scene_bodies(dimension, 1);
        const piece part = random_piece(&task, 0, &random);
        const vec normal = random_unit(&random, dimension);
        const vec point = shrunk_point(&part, vec_times(-1, normal), overlap, &random);
        double corners[9];
        add_touching_wall(&task, kind, point, normal, corners, &random);
        const bool exact = !task.walls[0].inside || part.kind == PIECE_ROUND || overlap < 1e-7;
        /* The other end of a long capsule may be deeper in a container. */
        if (task.walls[0].inside && vec_length(part.half) > 0) {
            const vec middle = vec_load(dimension, task.walls[0].point);
            const vec axis = kind == 5 ? vec_beside(normal) : (vec){0, 0, 0};
            const double far = fmax(vec_length(vec_across(vec_add(middle, part.half), axis)),
                                    vec_length(vec_across(vec_sub(middle, part.half), axis)));
            assert_overlap(&task, fmax(0, 1 - (101 - far) / part.radius));
        } else {
            assert_near(check_overlap(&task, task.positions), overlap,
                        exact ? GAP_ACCURACY : 0.2 * overlap);
        }
        problem_free(&task);
    }
}

TEST(an_ellipsoid_reaches_a_ball_on_a_ring_or_beside_its_axis)
{
    problem task = scene_bodies(3, 1);
    problem_set_ellipsoid(&task, 0, (double[]){2, 2, 1});
    task.positions[2] = 1.5;
    /* 4 (1 - s^2) + (1.5 + s)^2 is greatest, 7, at s = 0.5. The half width there is 4 / sqrt(7). */
    packing_wall *wall = problem_add_wall(&task, PACKING_BALL);
    wall->inside = 1;
    wall->radius = sqrt(7) - 1e-9 * 4 / sqrt(7);
    assert_overlap(&task, 1e-9);
    wall->shape = PACKING_CYLINDER;
    wall->direction[0] = 3;
    assert_overlap(&task, 1e-9);
    problem_free(&task);
}

TEST(crossed_and_coincident_cores_overlap_wholly)
{
    for (int dimension = 2; dimension <= 3; ++dimension) {
        for (int kind = PACKING_BODY_SPHERE; kind <= PACKING_BODY_CLUMP; ++kind) {
            problem task = scene_bodies(dimension, 2);
            give_shape(&task, 0, kind, 5);
            give_shape(&task, 1, kind, 5);
            assert_overlap(&task, 1);
            if (kind == PACKING_BODY_CAPSULE) {
                set_heading(&task, 1, quarter_turn);
                put(&task, 1, (vec){1, 1, 0});
                assert_overlap(&task, 1);
                task.groups = filled(2, 3);
                problem_exempt(&task, 3, 3);
                assert_overlap(&task, 0);
            }
            task.orientations[0] = NAN;
            assert_true(isinf(check_overlap(&task, task.positions)));
            problem_free(&task);
        }
    }
}

TEST(a_fibre_meets_its_own_images)
{
    problem task = scene_bodies(3, 1);
    give_shape(&task, 0, PACKING_BODY_CAPSULE, 30);
    problem_set_cube(&task, 0, 29.75, true);
    assert_overlap(&task, 0.25);
    task.clearance = 0.5;
    assert_overlap(&task, 0.5);
    task.clearance = 0;
    /* The image three cells on and one across is 0.75 beside it. */
    problem_set_cube(&task, 0, 8, true);
    set_heading(&task, 0, atan2(8, 24) + asin(0.75 / hypot(8, 24)));
    assert_overlap(&task, 0.25);
    problem_free(&task);
}

TEST(a_clump_is_scaled_and_may_not_straddle_a_facet)
{
    problem task = scene_bodies(2, 1);
    task.clumps[0] = problem_add_clump(&task, 2, (double[]){-8, 0, 8, 0}, (double[]){1, 2});
    packing_wall *wall = problem_add_wall(&task, PACKING_FACETS);
    wall->facet_count = 1;
    wall->vertices = (double[]){2.4, -1, 2.4, 1};
    assert_overlap(&task, 0.2);
    set_heading(&task, 0, 2 * quarter_turn);
    assert_overlap(&task, 0);
    task.positions[0] = 1.4;
    assert_overlap(&task, 1);

    const mesh room = mesh_l_room(2, 10, false);
    task.wall_count = 0;
    problem_add_solid(&task, room, true);
    put(&task, 0, (vec){5, 5, 0});
    assert_overlap(&task, 0);
    put(&task, 0, (vec){15, 15, 0});
    assert_overlap(&task, 1);
    free(room.vertices);
    problem_free(&task);
}

typedef struct imaged {
    int dimension;
    piece a, b;
    bool same_body;
    double worst;
} imaged;

static void try_image(void *context, const double *image)
{
    imaged *pair = context;
    const vec centres = vec_load(pair->dimension, image);
    if (!pair->same_body || vec_length(centres) > 0) {
        const vec between = vec_add(centres, vec_sub(pair->a.at, pair->b.at));
        pair->worst =
            fmax(pair->worst, -gap_of_pieces(pair->dimension, &pair->a, &pair->b, between, 0, 0));
    }
}

static double overlap_of_whole_pieces(const problem *task)
{
    imaged pair = {.dimension = task->dimension};
    for (size_t i = 0; i < task->count; ++i) {
        for (size_t j = 0; j <= i; ++j) {
            double centres[MAX_AXES];
            separation(task, task->positions, i, j, centres);
            pair.same_body = i == j;
            const size_t count = body_piece_count(task, j);
            for (size_t k = 0; k < body_piece_count(task, i) * count; ++k) {
                pair.a = body_piece(task, task->orientations, i, k / count);
                pair.b = body_piece(task, task->orientations, j, k % count);
                visit_images(task, centres, body_reach(task, i) + body_reach(task, j), try_image,
                             &pair);
            }
        }
    }
    return pair.worst;
}

TEST(the_tree_finds_what_all_pairs_and_images_find)
{
    int telling = 0;
    for (uint64_t seed = 0; seed < 150; ++seed) {
        dice random = {seed};
        const int dimension = 2 + (int)(seed % 2);
        problem task = scene_body_cube(dimension, 1 + dice_below(&random, 40), (int)(seed % 5),
                                       dice_uniform(&random, 1, 20), 0.02, true, seed);
        task.tilted = seed % 3 == 0;
        task.tilt[1][0] = task.tilted ? dice_uniform(&random, -2, 2) * task.upper[0] : 0;
        for (size_t k = 0; k < problem_coordinates(&task); ++k) {
            task.positions[k] += task.upper[0] * ((double)dice_below(&random, 5) - 2);
        }
        for (; task.count > 0; task.count = task.count * 3 / 4) {
            const double worst = overlap_of_whole_pieces(&task);
            assert_near(check_overlap(&task, task.positions), worst, worst > 0.99 ? 0.01 : 1e-11);
            telling += worst > 0 && worst < 0.99;
        }
        problem_free(&task);
    }
    assert_true(telling > 200);
}

TEST(bodies_without_a_shape_overlap_as_spheres)
{
    for (uint64_t seed = 0; seed < 40; ++seed) {
        problem task = scene_cube(2 + (int)(seed % 2), 20, 0.02, 3, seed % 4 > 0, seed);
        task.clearance = 0.1 * (double)(seed % 3);
        task.wall_clearance = 0.2;
        const double expected = check_overlap(&task, task.positions);
        problem_make_bodies(&task);
        assert_overlap(&task, expected);
        problem_free(&task);
    }
}

/* A capsule of length 4 and weight 1 on a floor. */
static problem lying_capsule(packing_contact ends[2])
{
    problem task = scene_bodies(2, 1);
    task.lengths[0] = 4;
    task.positions[1] = 0.5;
    task.lower[1] = 0;
    task.objective = OBJECTIVE_FIELD;
    task.field[1] = -1;
    ends[0] = ends[1] = (packing_contact){PACKING_CONTACT_WALL, .wall = PACKING_BOX_WALL(1, 0),
                                          .force = 0.5, .normal = {0, 1}};
    return task;
}

TEST(a_run_needs_balanced_torques_at_true_points)
{
    packing_contact ends[2];
    problem task = lying_capsule(ends);
    double points[8] = {-2, -0.5, 0, 0, 2, -0.5, 0, 0};
    double heading = 0;
    const body_answer given = {task.positions, &heading, 2, ends, points};
    assert_certified(check_body_answer(&task, &given, NULL));
    ends[0].force = 0.75;
    ends[1].force = 0.25;
    assert_near(check_body_answer(&task, &given, NULL).residual, 1 / 1.25, 1e-15);
    points[4] = 6; /* would balance, off the body */
    assert_rejected(check_body_answer(&task, &given, NULL), "has a point");
    points[4] = 2;
    task.rotational_mobilities = filled(1, 0);
    assert_certified(check_body_answer(&task, &given, NULL));
    heading = 1e-12;
    assert_rejected(check_body_answer(&task, &given, NULL), "has turned");
    heading = 0;
    points[1] = -0.49;
    assert_rejected(check_body_answer(&task, &given, NULL), "has a point");
    /* A true point of the cap with its true normal, which is not the floor's. */
    memcpy(points, (double[]){-2.3, -0.4}, 2 * sizeof(double));
    memcpy(ends[0].normal, (double[]){0.6, 0.8}, 2 * sizeof(double));
    assert_rejected(check_body_answer(&task, &given, NULL), "does not face");
    problem_free(&task);
}

TEST(a_loaded_pair_must_touch_where_it_says)
{
    problem task = scene_bodies(3, 2);
    problem_set_ellipsoid(&task, 0, (double[]){3, 1, 2});
    task.lengths[1] = 8;
    put(&task, 0, (vec){1, 1.5, 0});
    problem_set_mobility(&task, 1, 0);
    task.objective = OBJECTIVE_FIELD;
    task.field[1] = -2;
    packing_contact contact = {PACKING_CONTACT_PAIR, 0, 1, .force = 2, .normal = {0, 1}};
    double points[6] = {0, -1, 0, 1, 0.5, 0};
    const body_answer given = {task.positions, task.orientations, 1, &contact, points};
    assert_certified(check_body_answer(&task, &given, NULL));
    points[3] = 1.1;
    assert_rejected(check_body_answer(&task, &given, NULL), "does not face");
    points[0] = 0.1;
    assert_rejected(check_body_answer(&task, &given, NULL), "has a point");
    points[0] = 0;
    points[3] = 1;
    task.positions[1] = 1.53;
    assert_near(check_body_answer(&task, &given, NULL).residual, 0.02, 1e-15);
    task.positions[1] = 1.5 - 1.5 * 1.01e-9;
    assert_rejected(check_body_answer(&task, &given, NULL), "overlap 1.01");
    task.positions[1] = 1.5;
    contact.force = -2;
    assert_rejected(check_body_answer(&task, &given, NULL), "does not push");
    problem_free(&task);
}

TEST(a_step_may_end_on_the_corner_of_a_facet)
{
    problem task = scene_bodies(2, 1);
    packing_wall *wall = problem_add_wall(&task, PACKING_FACETS);
    double corners[4] = {-0.6, -0.8, -0.5, -0.8};
    wall->facet_count = 1;
    wall->vertices = corners;
    task.wall_ids[0] = 16;
    const packing_contact contact = {PACKING_CONTACT_WALL, .wall = 16, .force = 0.5,
                                     .normal = {0.6, 0.8}};
    const body_answer given = {(double[]){0, -0.625}, task.orientations, 1, &contact,
                               (double[]){-0.3, -0.4, 0, 0}};
    const time_step step = {task.positions, 1, (double[]){-0.3, -1.025}};
    assert_certified(check_body_answer(&task, &given, &step));
    corners[0] = -0.55;
    assert_rejected(check_body_answer(&task, &given, &step), "does not face");
    problem_free(&task);
}

TEST(a_step_must_turn_by_its_spin_and_torque)
{
    packing_contact ends[2];
    problem task = lying_capsule(ends);
    const double points[4] = {-2, -0.5};
    task.rotational_mobilities = filled(1, 0.25);
    task.spins[0] = 1;
    /* The left end is held: 0 = f - 2 (1 - 0.25 * 2 f). */
    ends[0].force = 1;
    double heading = 0.05;
    double position[2] = {0, 0.6};
    const time_step step = {task.positions, 0.1, (double[]){0, 0}};
    body_answer given = {position, &heading, 1, ends, points};
    assert_certified(check_body_answer(&task, &given, &step));
    heading = 0.04;
    assert_near(check_body_answer(&task, &given, &step).residual, 0.1, 1e-12);
    /* A force that explains the move, but leaves its contact open. */
    ends[0].force = 1.5;
    heading = 0.025;
    position[1] = 0.65;
    assert_near(check_body_answer(&task, &given, &step).residual, 0.2, 1e-12);
    /* Free, and by more than a whole turn. */
    task.lower[1] = -HUGE_VAL;
    given.contact_count = 0;
    position[1] = 0.5;
    task.spins[0] = 70;
    heading = 7 - 4 * quarter_turn;
    assert_certified(check_body_answer(&task, &given, &step));
    heading += 0.07;
    assert_near(check_body_answer(&task, &given, &step).residual, 1 / 101.0, 1e-12);
    problem_free(&task);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pairs_that_are_built_to_overlap_by_so_much),
        cmocka_unit_test(walls_that_are_built_to_overlap_by_so_much),
        cmocka_unit_test(an_ellipsoid_reaches_a_ball_on_a_ring_or_beside_its_axis),
        cmocka_unit_test(crossed_and_coincident_cores_overlap_wholly),
        cmocka_unit_test(a_fibre_meets_its_own_images),
        cmocka_unit_test(a_clump_is_scaled_and_may_not_straddle_a_facet),
        cmocka_unit_test(the_tree_finds_what_all_pairs_and_images_find),
        cmocka_unit_test(bodies_without_a_shape_overlap_as_spheres),
        cmocka_unit_test(a_run_needs_balanced_torques_at_true_points),
        cmocka_unit_test(a_loaded_pair_must_touch_where_it_says),
        cmocka_unit_test(a_step_may_end_on_the_corner_of_a_facet),
        cmocka_unit_test(a_step_must_turn_by_its_spin_and_torque),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
