/* Pictures of tilted cells, meshes and bodies, and linear plots. */
#include "files.h"

#include "picture.h"
#include "plot.h"
#include <string.h>

/* The caller frees it. */
static char *svg_of(picture *drawn, const picture_frame *frame)
{
    assert_true(picture_add_frame(drawn, frame));
    assert_true(picture_save(drawn, "a.svg"));
    picture_destroy(drawn);
    return slurp("a.svg", NULL);
}

/* Without those that start a path, as "M0 0" does. */
static size_t count_lines(const char *svg)
{
    size_t count = 0;
    for (const char *at = svg; (at = strchr(at, 'M')) != NULL; ++at) {
        count += at[-1] != '"';
    }
    return count;
}

/* The cell spans 38 by 10, so a unit is 20 pixels, and (0, 0) is at (20, 264). */
TEST(a_sheared_cell_wraps_its_discs_and_splits_a_chain)
{
    const double centres[] = {8, 1, 7, -1}, radii[] = {1, 1}, force = 1;
    const size_t first = 0, second = 1;
    picture *drawn = picture_create(2, "");
    picture_set_style(drawn, PICTURE_SIZE, true);
    char *svg = svg_of(drawn, &(picture_frame){.count = 2,
                                               .positions = centres,
                                               .radii = radii,
                                               .contact_count = 1,
                                               .first = &first,
                                               .second = &second,
                                               .forces = &force,
                                               .periodic = (const int[]){1, 1},
                                               .origin = (const double[]){0, 0},
                                               .edges = (const double[]){10, 0, 28, 10}});
    assert_mentions(svg, "cx=\"180.0\" cy=\"244.0\"...cx=\"720.0\" cy=\"84.0\"");
    assert_mentions(svg, "M180.0 244.0 170.0 264.0M720.0 84.0 730.0 64.0");
    assert_mentions(svg, "M20.0 264.0 220.0 264.0M20.0 264.0 580.0 64.0");
    assert_int_equal(count_lines(svg), 2 + 4);
    free(svg);
}

TEST(an_open_side_has_no_face)
{
    const double centre[] = {1, 1, 1}, radius = 1;
    const picture_frame strip = {.count = 1,
                                 .positions = centre,
                                 .radii = &radius,
                                 .origin = centre,
                                 .edges = (const double[]){3, 1, 0, 0}};
    char *svg = svg_of(picture_create(2, ""), &strip);
    assert_int_equal(count_lines(svg), 2);
    free(svg);
}

static size_t lines_of_mesh(size_t count, const double *vertices)
{
    const double centre[] = {0, 0, 0}, radius = 0.5;
    const packing_wall wall = {
        .size = sizeof wall, .shape = PACKING_FACETS, .facet_count = count, .vertices = vertices};
    picture *drawn = picture_create(3, "");
    assert_true(picture_set_walls(drawn, 1, &wall));
    char *svg = svg_of(drawn, &(picture_frame){.count = 1, .positions = centre, .radii = &radius});
    const size_t lines = count_lines(svg);
    free(svg);
    return lines;
}

/* A cube of `cuts` squared squares a face, in mixed windings. `round` blows it up into a ball. */
static size_t lines_of_cube(int cuts, bool round)
{
    static const int corners[6][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 0}, {0, 1}, {1, 1}};
    const int count = 12 * cuts * cuts;
    double *vertices = calloc((size_t)count, 9 * sizeof *vertices);
    assert_non_null(vertices);
    for (int k = 0; k < 3 * count; ++k) {
        const int face = k / 6 % 6, square = k / 36;
        const int steps[] = {face / 3 * cuts, square % cuts + corners[k % 6][0],
                             square / cuts + corners[k % 6][1]};
        double *p = vertices + 3 * k;
        for (int axis = 0; axis < 3; ++axis) {
            p[(face + axis) % 3] = 2 * steps[axis] - cuts;
        }
        const double scale = round ? sqrt(p[0] * p[0] + p[1] * p[1] + p[2] * p[2]) : cuts;
        for (int axis = 0; axis < 3; ++axis) {
            p[axis] /= scale;
        }
    }
    const size_t lines = lines_of_mesh((size_t)count, vertices);
    free(vertices);
    return lines;
}

TEST(a_mesh_is_drawn_by_its_outline)
{
    assert_int_equal(lines_of_cube(1, false), 12);
    assert_int_equal(lines_of_cube(20, false), 12 * 20);
    /* Three sections of 4 x 31 squares, and a silhouette about as long. */
    assert_in_range(lines_of_cube(31, true), 3 * 8 * 31 + 4 * 31, 5 * 8 * 31);
}

TEST(a_linear_plot_draws_zero_and_starts_where_it_is_told)
{
    plot_curve curve = {.x_step = 1, .count = 3, .values = (double[]){0, 2.5, 1}, .x_start = 2};
    const plot_panel panel = {
        .x_label = "r", .y_label = "g", .curve_count = 1, .curves = &curve, .linear = true};
    FILE *file = fopen("a.svg", "w");
    assert_non_null(file);
    assert_true(plot_write(&(plot_sheet){"", 1, 1, &panel}, file));
    assert_int_equal(fclose(file), 0);
    char *svg = slurp("a.svg", NULL);
    /* The panel is 992 by 744 units, for x up to 5 and y up to 2.5. */
    assert_mentions(svg, ">2.5<...>0.5<...>0<...M0 0m595 744l199 -744l198 446\"");
    free(svg);
}

/* They span 38 along x, from the capsule's cap to the clump's small disc: a unit is 20 pixels. */
TEST(bodies_are_drawn_whole_and_turned)
{
    const picture_clump clump = {2, (const double[]){0, 0, 0, -6}, (const double[]){2, 2}};
    picture *drawn = picture_create(2, "");
    picture_set_style(drawn, PICTURE_SIZE, false);
    char *svg =
        svg_of(drawn, &(picture_frame){.count = 3,
                                       .positions = (const double[]){4, 0, 20, 0, 34, 0},
                                       .radii = (const double[]){1, 1, 1},
                                       .orientations = (const double[]){0, acos(0.5), acos(0)},
                                       .lengths = (const double[]){6, 0, 0},
                                       .semi_axes = (const double[]){0, 0, 3, 1, 0, 0},
                                       .clumps = (const double[]){0, 0, 1},
                                       .clump_count = 1,
                                       .clump_list = &clump});
    assert_mentions(svg, "translate(100.0 ...<rect x=\"-80.00\" y=\"-20.00\" width=\"160.00\"");
    assert_mentions(svg, "translate(420.0 ...rotate(30.00)\"><ellipse rx=\"20.00\" ry=\"60.00\"");
    assert_mentions(svg, "<circle cx=\"700.0\"...r=\"20.00\"...<circle cx=\"760.0\"");
    free(svg);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_sheared_cell_wraps_its_discs_and_splits_a_chain),
        cmocka_unit_test(an_open_side_has_no_face),
        cmocka_unit_test(a_mesh_is_drawn_by_its_outline),
        cmocka_unit_test(bodies_are_drawn_whole_and_turned),
        cmocka_unit_test(a_linear_plot_draws_zero_and_starts_where_it_is_told),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
