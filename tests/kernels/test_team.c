/* How many threads a handle takes, and when it lets them rest. */
#include "kernels/parallel.h"
#include "support/clock.h"
#include "support/cores.h"
#include "testing.h"

#include <stdio.h>
#include <unistd.h>

/* Shell lines make a mock of Linux's files in a folder. */
static void lay_out(const char *root, const char *lines)
{
    char command[1024];
    (void)snprintf(command, sizeof command,
                   "rm -rf %s && mkdir %s && cd %s && mkdir -p proc/self sys/fs/cgroup/a/b "
                   "sys/fs/cgroup/cpu/a && g=sys/fs/cgroup && %s",
                   root, root, root, lines);
    assert_int_equal(system(command), 0);
}

static size_t quota_after(const char *lines)
{
    lay_out("quota-mock", lines);
    return pk_core_quota("quota-mock");
}

static void set_idle_cores(long idle)
{
    char line[128];
    (void)snprintf(line, sizeof line, "echo 0.5 1.25 9.0 %ld/300 77 > proc/loadavg",
                   sysconf(_SC_NPROCESSORS_ONLN) - idle);
    lay_out("load-mock", line);
}

TEST(the_quota_is_the_least_of_a_group_and_those_above_it)
{
    static const struct {
        const char *lines;
        size_t cores;
    } cases[] = {{"true", SIZE_MAX},
                 {"echo 0::/ > proc/self/cgroup && echo max 100000 > $g/cpu.max", SIZE_MAX},
                 {"echo 0::/ > proc/self/cgroup && echo 250000 100000 > $g/cpu.max", 2},
                 {"echo 0::/a/b > proc/self/cgroup && echo 800000 100000 > $g/a/b/cpu.max && echo "
                  "150000 50000 > $g/a/cpu.max",
                  3},
                 {"echo 0::/elsewhere > proc/self/cgroup && echo 20000 100000 > $g/cpu.max", 1},
                 {"printf '3:cpuset:/b\\n2:cpuacct,cpu:/a\\n' > proc/self/cgroup && echo 400000 > "
                  "$g/cpu/a/cpu.cfs_quota_us && "
                  "echo 100000 > $g/cpu/a/cpu.cfs_period_us && echo -1 > $g/cpu/cpu.cfs_quota_us",
                  4},
                 {"printf 'junk\\n0::/' > proc/self/cgroup && echo 5 0 > $g/cpu.max", SIZE_MAX}};
    for (size_t k = 0; k < COUNT_OF(cases); ++k) {
        assert_int_equal(quota_after(cases[k].lines), cases[k].cores);
    }
}

TEST(every_core_heeds_the_environment)
{
    pk_team team = {0};
    pk_team_resize(&team, 0);
    assert_int_equal(team.threads, 1); /* the test runs with OMP_NUM_THREADS=1 */
}

TEST(a_team_rests_after_losses_and_for_longer_each_time)
{
    pk_team team = {.threads = 2, .working = 2, .root = "nowhere"};
    pk_team_account(&team, 1);
    pk_team_account(&team, -0.01);
    assert_int_equal(pk_team_available(&team), 2);
    const double before = pk_clock();
    pk_team_account(&team, -1);
    const double first = team.rest;
    assert_true(first > 0 && team.next_look >= before + first);
    team.next_look = pk_clock() + 1e3;
    assert_int_equal(pk_team_available(&team), 1);
    team.next_look = 0;
    assert_int_equal(pk_team_available(&team), 2);
    pk_team_account(&team, -1);
    assert_true(team.rest > first);
    pk_team_account(&team, 1);
    pk_team_account(&team, -1);
    assert_near(team.rest, first, 0);
}

TEST(threads_come_back_as_cores_fall_idle)
{
    const long most = sysconf(_SC_NPROCESSORS_ONLN) > 1;
    for (long idle = -3; idle <= most; ++idle) {
        pk_team team = {.threads = 4, .working = 1, .root = "load-mock"};
        set_idle_cores(idle);
        assert_int_equal(pk_team_available(&team), idle > 0 ? 2 : 1);
        team.next_look = team.next_try = pk_clock();
        assert_int_equal(pk_team_available(&team), 4);
    }
    lay_out("load-mock", "echo 0.00 0.00 0.00 0/0 0 > proc/loadavg");
    assert_int_equal(pk_idle_cores("load-mock"), SIZE_MAX);
}

static void mark(const void *context, size_t begin, size_t end, pk_totals *totals)
{
    int *marks = *(int *const *)context;
    for (size_t k = begin; k < end; ++k) {
        marks[k]++;
        totals->sum[0] += 1 / (double)(k + 1);
    }
}

TEST(any_team_does_each_part_once_and_adds_them_alike)
{
    enum { COUNT = 1000 };
    int marks[COUNT] = {0};
    int *context = marks;
    const double alone = pk_parallel(NULL, COUNT, 7, mark, &context).sum[0];
    for (int threads = 1; threads <= 9; ++threads) {
        const pk_totals shared = pk_parallel(
            &(pk_team){.threads = threads, .working = (size_t)threads}, COUNT, 7, mark, &context);
        assert_near(shared.sum[0], alone, 0);
        pk_parallel_ranges(&(pk_team){.threads = threads, .working = (size_t)threads}, COUNT, mark,
                           &context);
    }
    for (size_t k = 0; k < COUNT; ++k) {
        assert_int_equal(marks[k], 1 + 2 * 9);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_quota_is_the_least_of_a_group_and_those_above_it),
        cmocka_unit_test(every_core_heeds_the_environment),
        cmocka_unit_test(a_team_rests_after_losses_and_for_longer_each_time),
        cmocka_unit_test(threads_come_back_as_cores_fall_idle),
        cmocka_unit_test(any_team_does_each_part_once_and_adds_them_alike),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
