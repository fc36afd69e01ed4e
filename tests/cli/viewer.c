/* Opens pages in headless Chromium, where viewer.js works their controls. */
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

static void drive(int dimension, size_t side)
{
    const char *browser = has_program("chromium") ? "chromium" : "google-chrome";
    if (!has_program(browser)) {
        print_message("Chromium is not on the PATH\n");
        skip();
    }
    save_lattice(dimension, side);
    expect_exit(1, "grep -E 'https?:|src=|href=' page.html");
    expect_exit(
        0,
        "{ cat page.html; echo '<script>'; cat '%s/tests/cli/viewer.js'; echo '</script>'; }"
        " > driven.html && timeout 120 %s --headless --disable-gpu --disable-quic"
        " --no-first-run --disable-background-networking --disable-component-update"
        " --disable-sync %s --user-data-dir=profile%d%zu --window-size=1120,800 --dump-dom"
        " \"file://$PWD/driven.html\" | grep -o '^VERDICT.*'",
        PACKING_SOURCE_DIR, browser, geteuid() == 0 ? "--no-sandbox" : "", dimension, side);
    print_message("%s", printed);
    assert_contains(printed, "VERDICT passed");
}

TEST(a_page_of_discs_works)
{
    drive(2, 47);
}

TEST(a_page_of_100000_spheres_works)
{
    drive(3, 47);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_page_of_discs_works),
        cmocka_unit_test(a_page_of_100000_spheres_works),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
