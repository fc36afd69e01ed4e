#include "study.h"

#include "console.h"
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef enum part { TABLE = 1, DAMPING = 2, ERRORS = 4, SNAPSHOTS = 8 } part;

/* The caller frees the path. */
static char *path_of(const study *self, const char *name)
{
    const size_t size = strlen(self->folder) + strlen(name) + 2;
    char *path = allocate(size, 1);
    snprintf(path, size, "%s/%s", self->folder, name);
    return path;
}

void study_save(study *self, const char *name, save_writer writer, const void *content)
{
    if (interrupted()) {
        return;
    }
    char *path = path_of(self, name);
    if (!save_file(path, writer, content)) {
        fail("%s: cannot write: %s", path, strerror(errno));
    }
    note("wrote %s", path);
    free(path);
    self->files[self->file_count++] = name;
}

static void prepare_folder(const study *self)
{
    if (strcmp(self->folder, "-") == 0) {
        fail("study writes several files, so -o must name a folder");
    }
    char *path = path_of(self, "table.md");
    packing_data *data = NULL;
    require(NULL, packing_data_create(&data));
    if (mkdir(self->folder, 0777) != 0 && errno != EEXIST) {
        fail("%s: cannot write into this folder: %s", self->folder, strerror(errno));
    }
    if (packing_data_check_output(data, path, "table") != PACKING_OK) {
        fail("cannot write into this folder: %s", packing_data_get_error_message(data));
    }
    packing_data_destroy(data);
    free(path);
}

static void print_json(const study *self, const table *figures, packing_status status,
                       double seconds)
{
    report out = report_begin(self->asked);
    report_text(&out, "status", packing_status_name(status));
    report_real(&out, "seconds", seconds);
    report_open_list(&out, "files");
    for (size_t i = 0; i < self->file_count; i++) {
        report_text(&out, NULL, self->files[i]);
    }
    report_close(&out);
    if (figures) {
        table_report(figures, &out);
    }
    report_end(&out);
}

static int run(const request *asked)
{
    static const char *const part_names[] = {"table", "damping", "errors", "snapshots", NULL};
    const unsigned parts = option_set(asked, "only", part_names, ~0U);
    const bool json = option_given(asked, "json");
    const char *folder = option_text(asked, "output");
    study self = {.asked = asked,
                  .folder = folder ? folder : "study",
                  .starts = option_count(asked, "starts", 1, 10000, 20),
                  .seed = (uint64_t)requested_parameter(asked, "seed")};
    prepare_folder(&self);
    catch_interrupts();
    const double started = seconds_now();

    table *figures = parts & TABLE ? study_table(&self) : NULL;
    const bool has_table = figures && !interrupted();
    progress_clear();
    if (has_table && !json && !option_given(asked, "quiet")) {
        table_write_markdown(figures, stdout);
    }
    if (parts & DAMPING) {
        study_damping(&self);
    }
    if (parts & ERRORS) {
        study_errors(&self);
    }
    if (parts & SNAPSHOTS && !interrupted()) {
        study_snapshots(&self);
    }

    const packing_status status = interrupted() ? PACKING_CANCELLED : PACKING_OK;
    if (json) {
        print_json(&self, has_table ? figures : NULL, status, seconds_now() - started);
    }
    if (status != PACKING_OK) {
        print_error("interrupted; the parts that were complete are written");
    }
    free(figures);
    return status == PACKING_OK ? EXIT_CERTIFIED : EXIT_NOT_CERTIFIED;
}

static const option options[] = {
    {"output", "FOLDER", "Where the files go; it is made if need be. Default: study."},
    {"only", "PARTS", "Some of table,damping,errors,snapshots. Default: all."},
    {"starts", "N", "The starts at N = 7, 20 by default; N = 100 takes a quarter as many."},
    {"seed", "S", "The seed of the first start; the others count up from it."},
    {"threads", "T", "Default: 0, every core."},
    {0},
};

const subcommand study_command = {
    .name = "study",
    .usage = "[-o FOLDER]",
    .summary = "rerun the paper's experiments",
    .description = "Reruns the experiments of Degond, Ferreira and Motsch, with auto beside them: "
                   "the table of five methods at N = 7, the sweep over the damping, the error "
                   "curves at N = 7 and 100, and the snapshots at N = 2000.",
    .options = options,
    .groups = {&general_options},
    .examples = {{"All tables and plots", "packing study -o study"},
                 {"The table alone, over more starts", "packing study --only table --starts 200"}},
    .run = run,
};
