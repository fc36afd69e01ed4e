#include "files.h"

#include <dirent.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

void assert_data_ok(const packing_data *data, packing_status status)
{
    if (status != PACKING_OK) {
        fail_msg("status %d: %s", status, packing_data_get_error_message(data));
    }
}

packing_data *data_with(const char *options)
{
    packing_data *data = NULL;
    assert_int_equal(packing_data_create(&data), PACKING_OK);
    char name[32];
    char value[128];
    for (int used = 0; sscanf(options, " %31[^=]=%127s%n", name, value, &used) == 2;
         options += used) {
        assert_data_ok(data, packing_data_set_option(data, name, value));
    }
    return data;
}

packing_data *read_text(const char *options, const char *text)
{
    packing_data *data = data_with(options);
    if (packing_data_read_bytes(data, "in", text, strlen(text)) != PACKING_OK) {
        fail_msg("%s\nfrom:\n%s", packing_data_get_error_message(data), text);
    }
    return data;
}

packing_data *read_path(const char *options, const char *path)
{
    packing_data *data = data_with(options);
    assert_data_ok(data, packing_data_read(data, path));
    return data;
}

void assert_mentions(const char *message, const char *parts)
{
    const char *at = message;
    while (*parts != '\0') {
        const char *gap = strstr(parts, "...");
        const size_t length = gap == NULL ? strlen(parts) : (size_t)(gap - parts);
        while (*at != '\0' && strncmp(at, parts, length) != 0) {
            ++at;
        }
        if (*at == '\0') {
            fail_msg("\"%s\" lacks \"%s\"", message, parts);
        }
        parts += length + (gap == NULL ? 0 : 3);
    }
}

void assert_refused(const char *options, const char *text, const char *parts)
{
    packing_data *data = data_with(options);
    if (packing_data_read_bytes(data, "in", text, strlen(text)) != PACKING_ERROR_FORMAT) {
        fail_msg("read %zu spheres, noting \"%s\", from:\n%s", packing_data_get_count(data),
                 packing_data_get_notes(data), text);
    }
    assert_mentions(packing_data_get_error_message(data), parts);
    packing_data_destroy(data);
}

void assert_same_spheres(const packing_data *first, const packing_data *second)
{
    const size_t bytes = packing_data_get_count(first) * sizeof(double);
    const int dimension = packing_data_get_dimension(first);
    assert_int_equal(packing_data_get_count(first), packing_data_get_count(second));
    assert_int_equal(dimension, packing_data_get_dimension(second));
    assert_memory_equal(packing_data_get_radii(first), packing_data_get_radii(second), bytes);
    assert_memory_equal(packing_data_get_positions(first), packing_data_get_positions(second),
                        bytes * (size_t)dimension);
}

void assert_column(const packing_data *data, const char *name, const char *cells)
{
    char joined[512] = "";
    for (size_t i = 0; i < packing_data_get_count(data); ++i) {
        const char *cell = packing_data_get_cell(data, name, i);
        const size_t used = strlen(joined);
        (void)snprintf(joined + used, sizeof joined - used, "%s%s", i > 0 ? "|" : "",
                       cell == NULL ? "(no such column)" : cell);
    }
    assert_string_equal(joined, cells);
}

char *slurp(const char *path, size_t *size)
{
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    assert_int_equal(fseek(file, 0, SEEK_END), 0);
    const size_t length = (size_t)ftell(file);
    char *bytes = calloc(length + 1, 1);
    rewind(file);
    assert_non_null(bytes);
    assert_int_equal(fread(bytes, 1, length, file), length);
    assert_int_equal(fclose(file), 0);
    if (size != NULL) {
        *size = length;
    }
    return bytes;
}

void assert_written(packing_data *data, const char *format, const char *expected)
{
    assert_data_ok(data, packing_data_write(data, "written", format));
    char *text = slurp("written", NULL);
    assert_string_equal(text, expected);
    free(text);
}

static char scratch[] = "scratch-XXXXXX";

int enter_scratch(void **state)
{
    (void)state;
    return mkdtemp(scratch) == NULL || chdir(scratch) != 0;
}

int leave_scratch(void **state)
{
    (void)state;
    DIR *folder = opendir(".");
    for (const struct dirent *entry; folder != NULL && (entry = readdir(folder)) != NULL;) {
        (void)unlink(entry->d_name);
    }
    return folder == NULL || closedir(folder) != 0 || chdir("..") != 0 || rmdir(scratch) != 0;
}
