#include "shell.h"

#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

char *printed, *complained;

static char *latest_text;
static char folder[] = "scratch-XXXXXX";

static char *read_whole(const char *path)
{
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    fseek(file, 0, SEEK_END);
    const size_t size = (size_t)ftell(file);
    rewind(file);
    char *text = calloc(size + 1, 1);
    assert_non_null(text);
    assert_int_equal(fread(text, 1, size, file), size);
    fclose(file);
    return text;
}

int enter_scratch_folder(__attribute__((unused)) void **state)
{
    return mkdtemp(folder) ? chdir(folder) : -1;
}

int leave_scratch_folder(__attribute__((unused)) void **state)
{
    char line[64];
    snprintf(line, sizeof line, "rm -rf %s", folder);
    free(printed);
    free(complained);
    free(latest_text);
    return chdir("..") || system(line);
}

void expect_exit(int status, const char *format, ...)
{
    char line[2048], whole[4096];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    snprintf(whole, sizeof whole, "PATH='%s':$PATH; (%s) </dev/null >.printed 2>.complained",
             COMMAND_DIR, line);
    const int result = system(whole);
    free(printed);
    free(complained);
    printed = read_whole(".printed");
    complained = read_whole(".complained");
    if (!WIFEXITED(result) || WEXITSTATUS(result) != status) {
        fail_msg("%s\nexited with %d, not %d\n%.1000s%.1000s", line, WEXITSTATUS(result), status,
                 printed, complained);
    }
}

bool has_program(const char *name)
{
    expect_exit(0, "command -v %s || true", name);
    return printed[0] != '\0';
}

void write_file(const char *path, const char *text)
{
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    fputs(text, file);
    assert_int_equal(fclose(file), 0);
}

const char *text_of(const char *path)
{
    free(latest_text);
    latest_text = NULL;
    latest_text = read_whole(path);
    return latest_text;
}

size_t occurrences(const char *text, const char *part)
{
    size_t count = 0;
    for (const size_t length = strlen(part); *text; text++) {
        count += *text == *part && strncmp(text, part, length) == 0;
    }
    return count;
}

double printed_number(const char *key)
{
    char label[64];
    const int length = snprintf(label, sizeof label, "\"%s\": ", key);
    assert_contains(printed, label);
    const char *start = strstr(printed, label) + length;
    char *end = NULL;
    const double value = strtod(start, &end);
    assert_true(end != start);
    return value;
}

void assert_well_formed_xml(const char *path)
{
    expect_exit(0, "python3 -c 'import sys, xml.dom.minidom as m; m.parse(sys.argv[1])' '%s'",
                path);
}

void assert_printed_json(void)
{
    /* Python would let NaN and Infinity pass; int() refuses them. */
    write_file("printed.json", printed);
    expect_exit(0, "python3 -c 'import json; json.load(open(\"printed.json\"), parse_constant=int)'"
                   " && cat printed.json");
}

problem read_spheres(const char *path, int dimension)
{
    const char *text = text_of(path);
    problem task = problem_create(dimension, occurrences(text, "\n") - 1);
    const size_t width = (size_t)dimension + 1;
    text = strchr(text, '\n');
    for (size_t k = 0; k < task.count * width; k++) {
        char *end = NULL;
        double *cell =
            k % width == width - 1 ? &task.radii[k / width] : &task.positions[k - k / width];
        *cell = strtod(text + 1, &end);
        text = end;
    }
    return task;
}
