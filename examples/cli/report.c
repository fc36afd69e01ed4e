#include "report.h"

#include "console.h"
#include "text.h"
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { KEY_WIDTH = 20 };

/* A terminal or /dev/null may take any number of things. */
bool is_standard_output(const char *path)
{
    struct stat own, named;
    return strcmp(path, "-") == 0 ||
           (fstat(STDOUT_FILENO, &own) == 0 && !S_ISCHR(own.st_mode) && stat(path, &named) == 0 &&
            own.st_dev == named.st_dev && own.st_ino == named.st_ino);
}

bool writes_standard_output(const request *asked)
{
    for (size_t i = 0; i < asked->option_count; i++) {
        if ((strcmp(asked->options[i].name, "output") == 0 ||
             strcmp(asked->options[i].name, "pair-correlation") == 0) &&
            is_standard_output(asked->options[i].value)) {
            return true;
        }
    }
    return false;
}

report report_begin(const request *asked)
{
    report self = {.json = option_given(asked, "json"), .first = true};
    progress_clear();
    if (self.json || !option_given(asked, "quiet")) {
        self.file = writes_standard_output(asked) ? stderr : stdout;
    }
    if (self.json) {
        fputc('{', self.file);
    }
    return self;
}

void report_end(report *self)
{
    if (self->file) {
        fputs(self->json ? "}\n" : "\n", self->file);
    }
}

/* Returns whether a value is to follow. */
static bool write_key(report *self, const char *key)
{
    if (!self->file) {
        return false;
    }
    const bool own_line = !self->json && self->depth == 0;
    if (!self->first) {
        fputs(own_line ? "\n" : ", ", self->file);
    }
    self->first = false;
    if (key && self->json) {
        fprintf(self->file, "\"%s\": ", key);
    } else if (key) {
        for (const char *c = key; *c; c++) {
            fputc(*c == '_' ? ' ' : *c, self->file);
        }
        const int room = KEY_WIDTH - (int)strlen(key);
        fprintf(self->file, "%*s ", own_line && room > 0 ? room : 0, "");
    }
    return true;
}

void report_text(report *self, const char *key, const char *value)
{
    if (write_key(self, key)) {
        (self->json ? text_write_json : write_printable)(self->file, value);
    }
}

void report_real(report *self, const char *key, double value)
{
    if (!write_key(self, key)) {
        return;
    }
    if (self->json) {
        text_write_json_number(self->file, value);
    } else {
        fprintf(self->file, "%.*g", value > -1e-3 && value < 1e-3 ? 4 : 10, value);
    }
}

void report_integer(report *self, const char *key, int64_t value)
{
    if (write_key(self, key)) {
        fprintf(self->file, "%" PRId64, value);
    }
}

static void open_group(report *self, const char *key, const char *brackets)
{
    const bool bracketed = self->json || self->depth > 0;
    if (write_key(self, key) && bracketed) {
        fputc(brackets[0], self->file);
    }
    self->closer[self->depth++] = bracketed ? brackets[1] : '\0';
    self->first = true;
}

void report_open_object(report *self, const char *key)
{
    open_group(self, key, "{}");
}

void report_open_list(report *self, const char *key)
{
    open_group(self, key, "[]");
}

void report_close(report *self)
{
    const char closer = self->closer[--self->depth];
    if (self->file && closer) {
        fputc(closer, self->file);
    }
    self->first = false;
}

void report_vector(report *self, const char *key, size_t count, const double *values)
{
    report_open_list(self, key);
    for (size_t i = 0; i < count; i++) {
        report_real(self, NULL, values[i]);
    }
    report_close(self);
}
