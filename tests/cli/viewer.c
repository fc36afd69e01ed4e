/* Opens pages in headless Chromium, where viewer.js works their controls and bodies.js looks. */
#include "shell.h"

#include "picture.h"
#include <unistd.h>

static const char title[] = "<b>\"lattice\"</b>";

/* Touching spheres on a lattice, which the first of three frames shows at half size. */
static void save_lattice(int dimension, size_t side)
{
    const size_t count = side * side * (dimension == 3 ? side : 1);
    double *positions = calloc(count, 5 * sizeof *positions);
    size_t *indices = calloc(count + 1, 2 * sizeof *indices);
    assert_true(positions && indices);
    double *radii = positions + 3 * count, *forces = radii + count;
    size_t *types = indices + count + 1;
    for (size_t i = 0; i < count; i++) {
        for (size_t axis = 0, rest = i; axis < (size_t)dimension; axis++, rest /= side) {
            positions[i * (size_t)dimension + axis] = 100 + (double)(rest % side);
        }
        forces[i] = (i + 1) % side ? (double)(i % 7 + 1) : 0;
        indices[i + 1] = i + 1;
        types[i] = i % 2;
    }
    picture *film = picture_create(dimension, title);
    picture_set_types(film, count, types, 2, (const char *[]){"<i>even", "odd"});
    for (int k = 0; k < 3; k++) {
        for (size_t i = 0; i < count; i++) {
            radii[i] = k ? 0.5 : 0.25;
        }
        picture_add_progress(film, k, pow(0.01, k), pow(0.1, k));
        picture_add_frame(film, &(picture_frame){.time = k,
                                                 .count = count,
                                                 .positions = positions,
                                                 .radii = radii,
                                                 .pressures = forces,
                                                 .contact_count = count - 1,
                                                 .first = indices,
                                                 .second = indices + 1,
                                                 .forces = forces});
    }
    assert_true(picture_save(film, "page.html"));
    picture_destroy(film);
    free(positions);
    free(indices);
}

/* A capsule, an ellipsoid and a clump in a row, each with its x axis along y. */
static void save_bodies(int dimension)
{
    const bool flat = dimension == 2;
    const double quarter = acos(0), half = sqrt(0.5);
    const picture_clump clump = {
        2, flat ? (const double[]){0, 0, 4, 0} : (const double[]){0, 0, 0, 4, 0, 0},
        (const double[]){2, 1}};
    const picture_frame frame = {.count = 3,
                                 .positions = flat ? (const double[]){0, 0, 5, 0, 10, 0}
                                                   : (const double[]){0, 0, 0, 5, 0, 0, 10, 0, 0},
                                 .radii = (const double[]){1, 1, 1},
                                 .orientations = flat ? (const double[]){quarter, quarter, quarter}
                                                      : (const double[]){half, 0, 0, half, half, 0,
                                                                         0, half, half, 0, 0, half},
                                 .lengths = (const double[]){6, 0, 0},
                                 .semi_axes = flat ? (const double[]){0, 0, 3, 2, 0, 0}
                                                   : (const double[]){0, 0, 0, 3, 2, 1, 0, 0, 0},
                                 .clumps = (const double[]){0, 0, 1},
                                 .clump_count = 1,
                                 .clump_list = &clump};
    picture *film = picture_create(dimension, title);
    picture_add_frame(film, &frame);
    assert_true(picture_save(film, "page.html"));
    picture_destroy(film);
}

static void drive(const char *script, int dimension)
{
    const char *browser = has_program("chromium") ? "chromium" : "google-chrome";
    if (!has_program(browser)) {
        print_message("Chromium is not on the PATH\n");
        skip();
    }
    expect_exit(1, "grep -E 'https?:|src=|href=' page.html");
    expect_exit(0,
                "{ cat page.html; echo '<script>'; cat '%s/tests/cli/%s.js'; echo '</script>'; }"
                " > driven.html && timeout 120 %s --headless --disable-gpu --disable-quic"
                " --no-first-run --disable-background-networking --disable-component-update"
                " --disable-sync %s --user-data-dir=%s%d --window-size=1120,800 --dump-dom"
                " \"file://$PWD/driven.html\" | grep -o '^VERDICT.*'",
                PACKING_SOURCE_DIR, script, browser, geteuid() == 0 ? "--no-sandbox" : "", script,
                dimension);
    print_message("%s", printed);
    assert_contains(printed, "VERDICT passed");
}

TEST(a_page_of_discs_works)
{
    save_lattice(2, 47);
    drive("viewer", 2);
}

TEST(a_page_of_100000_spheres_works)
{
    save_lattice(3, 47);
    drive("viewer", 3);
}

TEST(bodies_cover_their_own_pixels)
{
    save_bodies(3);
    drive("bodies", 3);
    save_bodies(2);
    drive("bodies", 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_page_of_discs_works),
        cmocka_unit_test(a_page_of_100000_spheres_works),
        cmocka_unit_test(bodies_cover_their_own_pixels),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
