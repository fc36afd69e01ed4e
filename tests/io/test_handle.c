/* The handle's arguments, and what becomes of the files that it writes. */
#include "files.h"

#include <dirent.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#define DISCS "x,y,radius\n1,2,0.5\n3,4,0.25\n"

static size_t count_hidden_files(void)
{
    size_t count = 0;
    DIR *folder = opendir(".");
    assert_non_null(folder);
    for (const struct dirent *entry; (entry = readdir(folder)) != NULL;) {
        count += entry->d_name[0] == '.' && strlen(entry->d_name) > 2;
    }
    assert_int_equal(closedir(folder), 0);
    return count;
}

static void assert_file_is(const char *path, const char *expected)
{
    char *text = slurp(path, NULL);
    assert_string_equal(text, expected);
    free(text);
}

static void assert_error(const packing_data *data, packing_status status, packing_status expected,
                         const char *parts)
{
    assert_int_equal(status, expected);
    assert_mentions(packing_data_get_error_message(data), parts);
}

TEST(a_failed_write_leaves_the_old_file_whole)
{
    packing_data *data = read_text("", DISCS);
    assert_data_ok(data, packing_data_write(data, "old.csv", NULL));
    struct rlimit before;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &before), 0);
    const struct rlimit full_disk = {40, before.rlim_max};
    assert_true(signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &full_disk), 0);
    const packing_status status = packing_data_write(data, "old.csv", "dump");
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &before), 0);
    assert_error(data, status, PACKING_ERROR_FILE, "old.csv: cannot write");
    assert_file_is("old.csv", DISCS);
    assert_int_equal(count_hidden_files(), 0);
    packing_data_destroy(data);
}

TEST(a_link_and_a_mode_outlive_the_file)
{
    packing_data *data = read_text("", DISCS);
    assert_data_ok(data, packing_data_write(data, "target", "xyz"));
    assert_int_equal(chmod("target", 0640), 0);
    assert_int_equal(symlink("target", "link.CSV"), 0);
    assert_data_ok(data, packing_data_write(data, "link.CSV", NULL));
    struct stat facts;
    assert_true(lstat("link.CSV", &facts) == 0 && S_ISLNK(facts.st_mode));
    assert_true(stat("target", &facts) == 0 && (facts.st_mode & 0777) == 0640);
    assert_file_is("target", DISCS);
    packing_data_destroy(data);
}

TEST(a_pipe_is_written_directly_and_a_dash_is_standard_input)
{
    packing_data *data = read_text("", DISCS);
    assert_int_equal(mkfifo("pipe", 0600), 0);
    assert_data_ok(data, packing_data_check_output(data, "pipe", NULL));
    const int end = open("pipe", O_RDONLY | O_NONBLOCK);
    assert_data_ok(data, packing_data_write(data, "pipe", NULL));
    assert_int_equal(dup2(end, STDIN_FILENO), STDIN_FILENO);
    packing_data *copy = read_path("", "-");
    assert_same_spheres(data, copy);
    packing_data_destroy(copy);
    packing_data_destroy(data);
}

TEST(an_output_is_checked_without_being_touched)
{
    packing_data *data = data_with("");
    assert_data_ok(data, packing_data_check_output(data, "new.vtk", NULL));
    assert_int_not_equal(access("new.vtk", F_OK), 0);
    assert_int_equal(count_hidden_files(), 0);
    assert_error(data, packing_data_check_output(data, "absent/new.csv", NULL), PACKING_ERROR_FILE,
                 "absent/new.csv: cannot write");
    assert_error(data, packing_data_check_output(data, "..", "csv"), PACKING_ERROR_FILE,
                 "directory");
    assert_error(data, packing_data_check_output(data, "new.png", NULL), PACKING_ERROR_ARGUMENT,
                 "unknown format 'png'");
    assert_data_ok(data, packing_data_set_spheres(data, 4, 1, (const double[]){1, 2, 3, 4},
                                                  (const double[]){1}));
    assert_error(data, packing_data_check_output(data, "new.xyz", NULL), PACKING_ERROR_ARGUMENT,
                 "3 axes at most");
    packing_data_destroy(data);
}

TEST(columns_and_a_box_can_be_added)
{
    packing_data *data = read_text("", DISCS);
    assert_int_equal(packing_data_get_box(data, NULL, NULL, NULL), 0);
    assert_data_ok(data, packing_data_set_column(data, "load", 2, (const double[]){9, 9}));
    assert_data_ok(data, packing_data_set_column(data, "load", 2, (const double[]){0.1, -2}));
    assert_data_ok(data, packing_data_set_box(data, (const double[]){0, 0}, (const double[]){3, 3},
                                              (const int[]){1, 0}));
    assert_string_equal(packing_data_get_column_name(data, 0), "load");
    assert_null(packing_data_get_column_name(data, 1));
    assert_null(packing_data_get_cell(data, "load", 2));
    assert_written(data, "csv", "x,y,radius,load\n1,2,0.5,0.1\n0,4,0.25,-2\n");
    assert_data_ok(data, packing_data_set_box(data, NULL, NULL, NULL));
    assert_written(data, "tsv", "x\ty\tradius\tload\n1\t2\t0.5\t0.1\n3\t4\t0.25\t-2\n");
    packing_data_destroy(data);
}

TEST(bad_arguments_change_nothing)
{
    const packing_status bad = PACKING_ERROR_ARGUMENT;
    const double values[] = {1, 2, NAN, 4};
    const size_t indices[] = {0, 2};
    packing_data *data = data_with("");
    assert_error(data, packing_data_write(data, "new.csv", NULL), PACKING_ERROR_STATE,
                 "no spheres");
    assert_data_ok(data, packing_data_read_bytes(data, "in", DISCS, strlen(DISCS)));
    assert_error(data, packing_data_read(data, "absent"), PACKING_ERROR_FILE,
                 "absent: cannot read");
    assert_error(data, packing_data_read(data, NULL), bad, "NULL");
    assert_error(data, packing_data_set_option(data, "radios", "1"), bad, "'radios'...radius");
    assert_error(data, packing_data_set_option(data, "radius", "-1"), bad, "--radius...'-1'");
    assert_error(data, packing_data_set_option(data, "format", "vtk"), bad, "--format");
    assert_error(data, packing_data_set_option(data, "frame", "0"), bad, "--frame");
    assert_error(data, packing_data_set_positions(data, 1, values), bad, "there are 2");
    assert_error(data, packing_data_set_positions(data, 2, values), bad, "index 1 has nan");
    assert_error(data, packing_data_set_spheres(data, 2, SIZE_MAX, values, values),
                 PACKING_ERROR_MEMORY, "limit");
    assert_error(data, packing_data_set_box(data, values, values + 1, NULL), bad, "along y");
    assert_error(data, packing_data_set_column(data, "Radius", 2, values), bad, "'Radius'");
    assert_error(data, packing_data_set_contacts(data, 1, indices, indices + 1, values), bad,
                 "0 and 2");
    assert_int_equal(packing_data_write(NULL, "new.csv", NULL), bad);
    assert_int_equal(packing_data_get_count(NULL), 0);
    assert_written(data, "csv", DISCS);
    packing_data_destroy(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_failed_write_leaves_the_old_file_whole),
        cmocka_unit_test(a_link_and_a_mode_outlive_the_file),
        cmocka_unit_test(a_pipe_is_written_directly_and_a_dash_is_standard_input),
        cmocka_unit_test(an_output_is_checked_without_being_touched),
        cmocka_unit_test(columns_and_a_box_can_be_added),
        cmocka_unit_test(bad_arguments_change_nothing),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
