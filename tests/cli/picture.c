/* The picture helper, on plain arrays. */
#include "shell.h"

#include "picture.h"
#include "save.h"
#include <errno.h>

static const double two_centres[] = {0, 0, 3, 0};
static const double two_radii[] = {1, 2};

static picture *two_discs(const picture_frame *extras)
{
    picture_frame frame = extras ? *extras : (picture_frame){0};
    frame.count = 2;
    frame.positions = frame.positions ? frame.positions : two_centres;
    frame.radii = two_radii;
    picture *self = picture_create(2, "two");
    assert_true(picture_add_frame(self, &frame));
    return self;
}

static const char *saved(picture *self, const char *path)
{
    assert_true(picture_save(self, path));
    picture_destroy(self);
    return text_of(path);
}

/* The discs span 6 units, which fill 760 pixels after a margin of 20. */
TEST(discs_are_drawn_to_scale_also_at_map_coordinates)
{
    const double far[] = {5e9, -4e9, 5e9 + 3, -4e9};
    for (int moved = 0; moved < 2; moved++) {
        const char *svg =
            saved(two_discs(&(picture_frame){.positions = moved ? far : NULL}), "a.svg");
        assert_int_equal(occurrences(svg, "<circle"), 2);
        assert_contains(svg, "cx=\"146.7\" cy=\"317.3\" r=\"126.67\"");
        assert_contains(svg, "cx=\"526.7\" cy=\"317.3\" r=\"253.33\"");
    }
}

TEST(the_automatic_colouring_shows_what_tells_most)
{
    const double some[] = {0.5, 0}, within_tolerance[] = {1e-10, 0};
    assert_contains(
        saved(two_discs(&(picture_frame){.overlaps = some, .pressures = some}), "a.svg"),
        ">overlap<");
    assert_contains(
        saved(two_discs(&(picture_frame){.overlaps = within_tolerance, .pressures = some}),
              "a.svg"),
        ">pressure<");
    assert_contains(saved(two_discs(NULL), "a.svg"), ">radius<");
}

TEST(a_chain_through_a_periodic_side_is_two_stubs)
{
    const double centres[] = {1, 5, 18, 5}, lower[] = {0, 0}, upper[] = {10, 10}, force = 1;
    const size_t first = 0, second = 1;
    picture *self = two_discs(&(picture_frame){.positions = centres,
                                               .contact_count = 1,
                                               .first = &first,
                                               .second = &second,
                                               .forces = &force,
                                               .lower = lower,
                                               .upper = upper,
                                               .periodic = (int[]){1, 0}});
    picture_set_style(self, PICTURE_SIZE, true);
    /* At 76 pixels a unit: from x = 1 to -0.5, and from the wrapped x = 8 to 9.5. */
    assert_contains(saved(self, "a.svg"), "M96.0 444.0 -18.0 444.0M628.0 444.0 742.0 444.0\"");
}

TEST(text_stays_text)
{
    const char *label = "</script><b>&\"\\\x01\xff\xed\xa0\x80\xf0\x9f\x99\x82\xc3";
    picture *self = picture_create(2, label);
    picture_set_types(self, 2, (size_t[]){0, 1}, 2, (const char *[]){label, "b"});
    picture_add_frame(
        self, &(picture_frame){
                  .caption = label, .count = 2, .positions = two_centres, .radii = two_radii});
    assert_true(picture_save(self, "a.svg"));
    assert_well_formed_xml("a.svg");
    assert_int_equal(occurrences(text_of("a.svg"), "<b>"), 0);
    const char *page = saved(self, "a.html");
    assert_int_equal(occurrences(page, "</script>"), 2);
    assert_int_equal(occurrences(page, "\\ud83d\\ude42"), 3);
}

TEST(a_long_film_is_thinned_evenly_and_keeps_its_ends)
{
    picture *self = picture_create(2, NULL);
    for (int k = 0; k < 1000; k++) {
        picture_add_frame(
            self,
            &(picture_frame){.time = k, .count = 2, .positions = two_centres, .radii = two_radii});
    }
    const char *page = saved(self, "a.html");
    assert_int_equal(occurrences(page, "\"time\":"), 126);
    assert_contains(page, "\"time\":0,");
    assert_contains(page, "\"time\":992,");
    assert_contains(page, "\"time\":999,");
    assert_int_equal(occurrences(page, "\"centres\":\""), 1);
}

TEST(empty_and_pointlike_scenes_have_finite_coordinates)
{
    const double zeros[6] = {0};
    for (int dimension = 1; dimension <= PICTURE_MAX_DIMENSION; dimension++) {
        for (size_t count = 0; count <= 2; count++) {
            picture *self = picture_create(dimension, NULL);
            picture_add_frame(self,
                              &(picture_frame){.count = count, .positions = zeros, .radii = zeros});
            const char *svg = saved(self, "a.svg");
            assert_int_equal(occurrences(svg, "nan") + occurrences(svg, "inf"), 0);
        }
    }
}

static bool write_half(__attribute__((unused)) const void *content, FILE *file)
{
    fputs("half", file);
    errno = ENOSPC;
    return false;
}

static bool write_nothing(__attribute__((unused)) const void *content, FILE *file)
{
    return file != NULL;
}

TEST(a_failed_save_leaves_the_old_file_and_no_other)
{
    expect_exit(0, "mkdir kept && echo old > kept/a.svg");
    assert_false(save_file("kept/a.svg", write_half, NULL));
    assert_int_equal(errno, ENOSPC);
    assert_false(save_file("absent/b.svg", write_nothing, NULL));
    assert_int_equal(errno, ENOENT);
    assert_false(picture_save(NULL, "kept/a.svg"));
    expect_exit(0, "ls -A kept && cat kept/a.svg");
    assert_string_equal(printed, "a.svg\nold\n");
}

TEST(a_save_follows_a_link_and_keeps_the_mode)
{
    expect_exit(0, "echo old > real.svg && chmod 640 real.svg && ln -s real.svg link.svg");
    saved(two_discs(NULL), "link.svg");
    expect_exit(0, "test -L link.svg && grep -q circle real.svg && ls -l real.svg");
    assert_contains(printed, "-rw-r-----");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(discs_are_drawn_to_scale_also_at_map_coordinates),
        cmocka_unit_test(the_automatic_colouring_shows_what_tells_most),
        cmocka_unit_test(a_chain_through_a_periodic_side_is_two_stubs),
        cmocka_unit_test(text_stays_text),
        cmocka_unit_test(a_long_film_is_thinned_evenly_and_keeps_its_ends),
        cmocka_unit_test(empty_and_pointlike_scenes_have_finite_coordinates),
        cmocka_unit_test(a_failed_save_leaves_the_old_file_and_no_other),
        cmocka_unit_test(a_save_follows_a_link_and_keeps_the_mode),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
