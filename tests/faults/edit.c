#include "edit.h"
#include "distances.h"
#include "draw.h"
#include "impossible.h"
#include "solving.h"

static void add_sphere(trial *drawn)
{
    problem *task = &drawn->task;
    const size_t i = task->count++;
    double *x = task->positions + i * task->dimension;
    trial_draw_point(drawn, x);
    memcpy(task->targets + i * task->dimension, x, task->dimension * sizeof *x);
    memcpy(drawn->witness + i * task->dimension, x, task->dimension * sizeof *x);
    task->radii[i] = dice_uniform(&drawn->random, 0.1, 0.5) * drawn->scale;
    task->mobilities[i] = task->weights[i] = 1;
    task->groups[i] = task->locks[i] = 0;
    assert_ok(drawn->solver, packing_add_spheres(drawn->solver, 1, x, &task->radii[i], NULL));
}

static void remove_sphere(trial *drawn, size_t i)
{
    problem *task = &drawn->task;
    const uint64_t id = id_at(drawn->solver, i);
    assert_ok(drawn->solver, packing_remove_spheres(drawn->solver, 1, &id));
    const size_t last = --task->count;
    double *arrays[] = {task->positions,  task->targets, drawn->witness, task->radii,
                        task->mobilities, task->weights, task->groups,   task->locks};
    for (size_t a = 0; a < COUNT_OF(arrays); ++a) {
        const size_t width = a < 3 ? task->dimension : 1;
        memmove(arrays[a] + i * width, arrays[a] + last * width, width * sizeof(double));
    }
    for (size_t k = task->link_count; k-- > 0;) {
        problem_link *link = &task->links[k];
        if (link->first == i || link->second == i) {
            *link = task->links[--task->link_count];
        } else {
            link->first = link->first == last ? i : link->first;
            link->second = link->second == last ? i : link->second;
        }
    }
}

static void set_property(trial *drawn, size_t i, packing_property property, const double *value)
{
    problem *task = &drawn->task;
    double *arrays[] = {task->positions,  task->radii,   task->targets,
                        task->mobilities, task->weights, task->groups};
    const bool vector = property == PACKING_POSITION || property == PACKING_TARGET;
    const size_t width = vector ? task->dimension : 1;
    memcpy(arrays[property] + i * width, value, width * sizeof *value);
    const uint64_t id = id_at(drawn->solver, i);
    assert_ok(drawn->solver, packing_set_property(drawn->solver, property, 1, &id, value));
}

static void change_property(trial *drawn, size_t i)
{
    dice *random = &drawn->random;
    const packing_property property = (packing_property)dice_below(random, PACKING_GROUP + 1);
    double value[MAX_AXES];
    if (property == PACKING_POSITION || property == PACKING_TARGET) {
        trial_draw_point(drawn, value);
    } else if (property == PACKING_RADIUS) {
        *value = dice_uniform(random, 0.1, 0.5) * drawn->scale;
    } else {
        *value = (double)dice_below(random, 3);
    }
    set_property(drawn, i, property, value);
}

/* Makes a link, or changes the one that is there. */
static void set_link(trial *drawn, size_t i, size_t j, double length, unsigned flags)
{
    problem *task = &drawn->task;
    const problem_link *old = find_link(task, i, j);
    if (old != NULL) {
        task->links[old - task->links] = (problem_link){i, j, length, flags};
    } else {
        problem_add_link(task, i, j, length, flags);
    }
    const uint64_t ids[] = {id_at(drawn->solver, i), id_at(drawn->solver, j)};
    assert_ok(drawn->solver, packing_add_links(drawn->solver, 1, ids, ids + 1, &length, flags));
}

static void toggle_link(trial *drawn, size_t i, size_t j)
{
    problem *task = &drawn->task;
    const problem_link *old = find_link(task, i, j);
    if (old == NULL) {
        set_link(drawn, i, j, 1.1 * drawn->scale, (unsigned)dice_below(&drawn->random, 4));
        return;
    }
    task->links[old - task->links] = task->links[--task->link_count];
    const uint64_t ids[] = {id_at(drawn->solver, i), id_at(drawn->solver, j)};
    assert_ok(drawn->solver, packing_remove_links(drawn->solver, 1, ids, ids + 1));
}

static void exempt(trial *drawn, int first_group, int second_group)
{
    problem_exempt(&drawn->task, first_group, second_group);
    assert_ok(drawn->solver, packing_set_collision(drawn->solver, first_group, second_group, 0));
}

static void add_obstacle(trial *drawn, const double *centre)
{
    problem *task = &drawn->task;
    packing_wall *ball = problem_add_wall(task, PACKING_BALL);
    memcpy(ball->point, centre, task->dimension * sizeof *centre);
    ball->radius = 0.3 * drawn->scale;
    assert_ok(drawn->solver,
              packing_add_wall(drawn->solver, ball, &task->wall_ids[task->wall_count - 1]));
}

static void remove_last_wall(trial *drawn)
{
    problem *task = &drawn->task;
    assert_ok(drawn->solver,
              packing_remove_wall(drawn->solver, task->wall_ids[--task->wall_count]));
}

static void tell_box(trial *drawn)
{
    assert_ok(drawn->solver, problem_load_cell(&drawn->task, drawn->solver));
}

static void change_walls(trial *drawn)
{
    problem *task = &drawn->task;
    packing_solver *solver = drawn->solver;
    const size_t last = task->wall_count - 1;
    const bool has_obstacle = task->wall_count > 0 && task->walls[last].shape == PACKING_BALL &&
                              !task->walls[last].inside;
    if (dice_chance(&drawn->random, 0.3)) {
        task->tilt[1][0] += task->tilted && task->periodic[0] ? 0.05 * drawn->scale : 0;
        task->upper[0] += dice_uniform(&drawn->random, 0, 0.2) * drawn->scale;
        tell_box(drawn);
    } else if (!has_obstacle) {
        double centre[MAX_AXES];
        trial_draw_point(drawn, centre);
        add_obstacle(drawn, centre);
    } else if (dice_chance(&drawn->random, 0.6)) {
        task->walls[last].point[0] += 0.1 * drawn->scale;
        assert_ok(solver, packing_set_wall(solver, task->wall_ids[last], &task->walls[last]));
    } else {
        remove_last_wall(drawn);
    }
}

static void note_gradient(problem *task)
{
    task->largest_gradient =
        fmax(task->largest_gradient, check_gradient_norm(task, task->positions));
}

/* Part of a solve, so that the next edit meets a method in mid-course. */
static void step_a_little(trial *drawn)
{
    problem *task = &drawn->task;
    note_gradient(task);
    for (int k = 0; k < 5; ++k) {
        const packing_status status = packing_step(drawn->solver);
        if (status < 0 || (status == PACKING_INFEASIBLE && !is_impossible(task))) {
            fail_msg("%s: %s: %s", drawn->summary, packing_status_name(status),
                     packing_get_error_message(drawn->solver));
        }
        assert_ok(drawn->solver,
                  packing_get_positions(drawn->solver, task->count, task->positions));
        note_gradient(task);
    }
}

void trial_edit(trial *drawn)
{
    problem *task = &drawn->task;
    const size_t i = dice_below(&drawn->random, task->count);
    const size_t j = dice_below(&drawn->random, task->count);
    const size_t kind = task->count == 0 ? 0 : dice_below(&drawn->random, 12);
    if (kind <= 1 && task->count < MOST_SPHERES) {
        add_sphere(drawn);
    } else if (kind <= 3) {
        remove_sphere(drawn, i);
    } else if (kind <= 6) {
        change_property(drawn, i);
    } else if (kind == 7 && i != j) {
        toggle_link(drawn, i, j);
    } else if (kind == 8) {
        change_walls(drawn);
    } else if (kind == 9) {
        trial_draw_method(drawn);
        trial_tell_method(drawn);
    } else if (kind == 10) {
        exempt(drawn, 2, 0);
    } else {
        step_a_little(drawn);
    }
}

void trial_move_to_witness(trial *drawn)
{
    problem *task = &drawn->task;
    memcpy(task->positions, drawn->witness, problem_coordinates(task) * sizeof(double));
    assert_ok(drawn->solver, packing_set_property(drawn->solver, PACKING_POSITION, task->count,
                                                  NULL, task->positions));
}

/* Groups that no drawn problem uses. */
enum { SPARE_GROUP = 8, OTHER_SPARE_GROUP };

flaw trial_spoil(trial *drawn)
{
    problem *task = &drawn->task;
    add_sphere(drawn);
    add_sphere(drawn);
    const size_t last = task->count - 1;
    const double *centre = task->positions + last * task->dimension;
    const bool boxed = !task->periodic[0] && isfinite(task->upper[0]);
    flaw made = {.kind = (flaw_kind)dice_below(&drawn->random, boxed ? FLAW_KINDS : TOO_WIDE),
                 .upper = task->upper[0]};
    switch (made.kind) {
    case PINS_OVERLAP:
        set_property(drawn, last - 1, PACKING_POSITION, centre);
        set_property(drawn, last - 1, PACKING_MOBILITY, &(double){0});
        set_property(drawn, last, PACKING_MOBILITY, &(double){0});
        break;
    case SHORT_LINK:
        set_link(drawn, last - 1, last, 0.9 * (task->radii[last - 1] + task->radii[last]), 0);
        break;
    case PIN_IN_WALL:
        set_property(drawn, last, PACKING_MOBILITY, &(double){0});
        add_obstacle(drawn, centre);
        break;
    case TOO_WIDE:
        set_property(drawn, last, PACKING_RADIUS, &(double){task->upper[0] - task->lower[0]});
        break;
    default:
        task->upper[0] = task->lower[0] + task->radii[last];
        tell_box(drawn);
    }
    return made;
}

/* Lets the last two spheres overlap, by their groups or by a link. */
static void excuse_pair(trial *drawn)
{
    const size_t last = drawn->task.count - 1;
    if (dice_chance(&drawn->random, 0.5)) {
        set_link(drawn, last - 1, last, 0.1 * drawn->scale, PACKING_LINK_NO_COLLISION);
        return;
    }
    set_property(drawn, last - 1, PACKING_GROUP, &(double){SPARE_GROUP});
    set_property(drawn, last, PACKING_GROUP, &(double){OTHER_SPARE_GROUP});
    exempt(drawn, SPARE_GROUP, OTHER_SPARE_GROUP);
}

void trial_mend(trial *drawn, flaw made)
{
    const size_t last = drawn->task.count - 1;
    const size_t way = dice_below(&drawn->random, 4);
    if (made.kind == NARROW_BOX) {
        drawn->task.upper[0] = made.upper;
        tell_box(drawn);
    } else if (way == 0) {
        remove_sphere(drawn, last);
    } else if (made.kind == TOO_WIDE) {
        set_property(drawn, last, PACKING_RADIUS, &(double){0.3 * drawn->scale});
    } else if (way == 1 && made.kind == PIN_IN_WALL) {
        remove_last_wall(drawn);
    } else if (way == 1) {
        excuse_pair(drawn);
    } else if (way == 2 && made.kind == SHORT_LINK) {
        toggle_link(drawn, last - 1, last);
    } else if (made.kind == SHORT_LINK) {
        set_link(drawn, last - 1, last, 1.1 * drawn->scale, 0);
    } else if (way == 2) {
        set_property(drawn, last, PACKING_MOBILITY, &(double){1});
    } else {
        double elsewhere[MAX_AXES];
        trial_draw_point(drawn, elsewhere);
        set_property(drawn, last, PACKING_POSITION, elsewhere);
    }
}
