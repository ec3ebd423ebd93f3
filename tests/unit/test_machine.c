/* The limits of control groups, read from a made-up /proc and /sys. */
#include "engine/base/array.h"
#include "engine/base/machine.h"
#include "engine/base/temporary.h"
#include "tests/support/testing.h"

#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define GROUPS "sys/fs/cgroup/"
#define MACHINE_TEST(name) cmocka_unit_test_setup_teardown(name, make_root, remove_root)

static char root[PATH_MAX / 2];
static unsigned all_processors;
static uint64_t all_memory;

static int make_root(void **state) {
    (void)state;
    (void)snprintf(root, sizeof root, "%s/bookland-XXXXXX", bl_temporary_folder(NULL));
    if (!mkdtemp(root))
        return -1;
    all_processors = bl_allowed_processors(root);
    all_memory = bl_allowed_memory(root);
    return 0;
}

static int remove_one(const char *path, const struct stat *facts, int kind, struct FTW *place) {
    (void)facts, (void)kind, (void)place;
    return remove(path);
}

static int remove_root(void **state) {
    (void)state;
    return nftw(root, remove_one, 8, FTW_DEPTH | FTW_PHYS);
}

static void put(const char *name, const char *line) {
    char path[PATH_MAX];
    (void)snprintf(path, sizeof path, "%s/%s", root, name);
    for (char *slash = path + strlen(root); (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        (void)mkdir(path, 0700);
        *slash = '/';
    }
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    assert_true(fprintf(file, "%s\n", line) > 0);
    assert_int_equal(fclose(file), 0);
}

static void assert_allowed(unsigned processors, uint64_t memory) {
    assert_int_equal(bl_allowed_processors(root), BL_MIN(processors, all_processors));
    assert_int_equal(bl_allowed_memory(root), memory);
}

TEST(version_2_takes_the_least_on_the_way_up) {
    put("proc/self/cgroup", "0::/jobs/mine");
    put(GROUPS "jobs/mine/memory.max", "max");
    put(GROUPS "jobs/mine/cpu.max", "max 100000");
    put(GROUPS "jobs/min/memory.max", "1000");
    assert_allowed(all_processors, all_memory);
    put(GROUPS "jobs/mine/memory.max", "90000000");
    put(GROUPS "jobs/mine/cpu.max", "110000 100000");
    assert_allowed(2, 90000000);
    put(GROUPS "jobs/memory.high", "80000000");
    put(GROUPS "jobs/cpu.max", "20000 100000");
    assert_allowed(1, 80000000);
}

TEST(version_1_has_a_group_for_each_controller) {
    put("proc/self/cgroup", "5:cpuset:/b\n4:memory:/a\n3:cpuacct,cpu:/b\n1:name=systemd:/\n0::/");
    put(GROUPS "memory/a/memory.limit_in_bytes", "9223372036854771712");
    put(GROUPS "memory/b/memory.limit_in_bytes", "1000");
    put(GROUPS "cpu/b/cpu.cfs_quota_us", "-1");
    put(GROUPS "cpu/b/cpu.cfs_period_us", "50000");
    assert_allowed(all_processors, all_memory);
    put(GROUPS "memory/a/memory.limit_in_bytes", "70000000");
    put(GROUPS "cpu/b/cpu.cfs_quota_us", "50000");
    assert_allowed(1, 70000000);
}

TEST(a_container_sees_its_own_group_as_the_root) {
    put(GROUPS "memory.max", "60000000");
    put(GROUPS "cpu.max", "100000 100000");
    put("proc/self/cgroup", "0::/");
    assert_allowed(1, 60000000);
    put("proc/self/cgroup", "0::/known/only/outside");
    assert_allowed(1, 60000000);
}

TEST(nonsense_sets_no_limit) {
    put("proc/self/cgroup", "nonsense\n:\n\n0::");
    put(GROUPS "memory.max", "");
    put(GROUPS "cpu.max", "100000");
    assert_true(all_processors > 0 && all_memory > 0);
    assert_allowed(all_processors, all_memory);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        MACHINE_TEST(version_2_takes_the_least_on_the_way_up),
        MACHINE_TEST(version_1_has_a_group_for_each_controller),
        MACHINE_TEST(a_container_sees_its_own_group_as_the_root),
        MACHINE_TEST(nonsense_sets_no_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
