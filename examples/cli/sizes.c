/* Parses --sizes, and generates radii from it. */
#include "sizes.h"

#include "console.h"
#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define MAX_SPHERES ((size_t)INT32_MAX)

/* The share of the mass by which radii may miss a sieve curve without a warning. */
static const double sieve_tolerance = 0.02;

static const char forms[] =
    "equal, mixture:R1@N1,R2@N2, uniform:LOW:HIGH, "
    "normal:MEAN:SD[:LOW:HIGH], lognormal:MEDIAN:SIGMA[:LOW:HIGH], sieve:FILE, list:FILE, "
    "diameters:FILE or volumes:FILE";

/* Reads up to `most` numbers with colons between them, and returns how many; 0 for other text. */
static size_t parse_numbers(const char *text, size_t most, double *values)
{
    for (size_t count = 0; count < most; count++) {
        char *end = NULL;
        values[count] = strtod(text, &end);
        if (end == text || (*end && *end != ':')) {
            return 0;
        }
        if (!*end) {
            return count + 1;
        }
        text = end + 1;
    }
    return 0;
}

/* A row is a size and a share. The sizes come first in the table, then the shares. */
static void make_table(size_distribution *self, size_t rows)
{
    free(self->table);
    self->table = allocate(rows, 2 * sizeof *self->table);
    self->sizes.count = rows;
    self->sizes.radii = self->table;
    self->sizes.shares = self->table + rows;
}

/* Reads SIZE[@SHARE],...; false for other text. `shared` receives the number of shares given. */
static bool parse_table(size_distribution *self, const char *text, size_t *share_count)
{
    size_t rows = 1;
    for (const char *c = text; *c; c++) {
        rows += *c == ',';
    }
    make_table(self, rows);
    *share_count = 0;
    for (size_t row = 0; row < rows; row++) {
        char *end = NULL;
        self->table[row] = strtod(text, &end);
        self->table[rows + row] = 1;
        if (end != text && *end == '@') {
            text = end + 1;
            self->table[rows + row] = strtod(text, &end);
            ++*share_count;
        }
        if (end == text || (*end && *end != ',')) {
            return false;
        }
        text = end + 1;
    }
    return true;
}

static packing_data *create_data(void)
{
    packing_data *data = NULL;
    require(NULL, packing_data_create(&data));
    (void)packing_data_set_option(data, "tilted", "yes");
    return data;
}

/* Uses the library's table reader for its encodings, separators and decimal commas. Openings are
 * read as x, and shares as radii. */
static void read_sieve_table(size_distribution *self, const char *path)
{
    packing_data *data = create_data();
    if (packing_data_set_option(data, "format", "table") != PACKING_OK ||
        packing_data_set_option(data, "columns", "x,r") != PACKING_OK ||
        packing_data_read(data, path) != PACKING_OK) {
        fail("a sieve curve is a table of two columns, the opening and the percentage passing: %s",
             packing_data_get_error_message(data));
    }
    const size_t rows = packing_data_get_count(data);
    make_table(self, rows);
    memcpy(self->table, packing_data_get_positions(data), rows * sizeof *self->table);
    memcpy(self->table + rows, packing_data_get_radii(data), rows * sizeof *self->table);
    packing_data_destroy(data);
}

/* Takes the radii of a file of spheres; false if it is none. */
static bool read_radii_of_spheres(size_distribution *self, const char *path)
{
    packing_data *data = create_data();
    const bool read = strcmp(path, "-") != 0 && packing_data_read(data, path) == PACKING_OK;
    if (read) {
        make_table(self, packing_data_get_count(data));
        memcpy(self->table, packing_data_get_radii(data), self->sizes.count * sizeof *self->table);
    }
    packing_data_destroy(data);
    return read;
}

/* The next line in lower case, without byte order marks and the zero bytes of wide encodings. Long
 * lines are cut, and end in ~ so that they parse as no number. False at the end of the file. */
static bool read_line(FILE *file, char *line, size_t capacity)
{
    size_t length = 0;
    int byte = fgetc(file);
    const bool any = byte != EOF;
    for (; byte != EOF && byte != '\n'; byte = fgetc(file)) {
        const bool is_mark = length == 0 && byte >= 0xbb; /* The least byte of any mark. */
        if (length + 1 == capacity) {
            line[length - 1] = '~';
        } else if (byte != 0 && !is_mark) {
            line[length++] = (char)tolower(byte);
        }
    }
    line[length] = '\0';
    return any;
}

/* What the numbers of a list are. */
typedef struct measure {
    const char *law, *stem, *plural;
} measure;

enum { RADII, DIAMETERS, VOLUMES, MEASURES };
static const measure measures[MEASURES] = {
    {"list", "radi", "radii"}, {"diameters", "diam", "diameters"}, {"volumes", "volum", "volumes"}};

static void check_title(const char *path, size_t number, const char *line, const measure *given)
{
    for (const measure *other = measures; other < measures + MEASURES; other++) {
        if (other != given && strstr(line, other->stem) &&
            !(other == &measures[VOLUMES] && strstr(line, given->stem))) {
            fail("%s:%zu: the file seems to hold %s; give it as --sizes %s:%s", path, number,
                 other->plural, other->law, path);
        }
    }
}

/* One number a line, below any titles. */
static void read_column(size_distribution *self, const char *path, const measure *given)
{
    static const char blanks[] = " \t\r";
    FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    if (!file) {
        fail("%s: cannot read: %s", path, strerror(errno));
    }
    char line[256];
    size_t rows = 0;
    make_table(self, 64);
    for (size_t number = 1; read_line(file, line, sizeof line); number++) {
        const char *start = line + strspn(line, blanks);
        if (rows == 0) {
            check_title(path, number, line, given);
        }
        if (!*start || *start == '#' || (rows == 0 && !strchr("0123456789+-.", *start))) {
            continue;
        }
        char *end = NULL;
        const double size = strtod(start, &end);
        if (end == start || end[strspn(end, blanks)]) {
            fail("%s:%zu:%zu: a list of sizes has one number a line, with a decimal point", path,
                 number, (size_t)(end - line) + 1);
        }
        if (rows == self->sizes.count) {
            double *full = self->table;
            self->table = NULL;
            make_table(self, 2 * rows);
            memcpy(self->table, full, rows * sizeof *full);
            free(full);
        }
        self->table[rows++] = size;
    }
    if (ferror(file) || fclose(file) != 0) {
        fail("%s: cannot read: %s", path, strerror(errno));
    }
    self->sizes.count = rows;
}

static void halve_sizes(size_distribution *self)
{
    for (size_t row = 0; row < self->sizes.count; row++) {
        self->table[row] /= 2;
    }
}

static bool parse_list(size_distribution *self, const char *text, const measure *given)
{
    size_t share_count = 0;
    self->sizes.law = PACKING_SIZES_LIST;
    if (!parse_table(self, text, &share_count)) {
        if (read_radii_of_spheres(self, text)) {
            return true;
        }
        read_column(self, text, given);
    }
    if (given == &measures[DIAMETERS]) {
        halve_sizes(self);
    }
    for (size_t row = 0; given == &measures[VOLUMES] && row < self->sizes.count; row++) {
        const double share = self->table[row] / self->unit_volume;
        self->table[row] = copysign(pow(fabs(share), 1.0 / self->dimension), share);
    }
    return share_count == 0;
}

static bool parse_sieve(size_distribution *self, const char *text)
{
    size_t share_count = 0;
    self->sizes.law = PACKING_SIZES_SIEVE;
    if (!parse_table(self, text, &share_count)) {
        read_sieve_table(self, text);
    } else if (share_count != self->sizes.count) {
        return false;
    }
    const size_t rows = self->sizes.count;
    double *openings = self->table, *passing = self->table + rows;
    /* Laboratories list the coarsest sieve first. */
    const bool falling = openings[0] > openings[rows - 1];
    for (size_t top = 0, bottom = rows - 1; falling && top < bottom; top++, bottom--) {
        const double opening = openings[top], share = passing[top];
        openings[top] = openings[bottom];
        passing[top] = passing[bottom];
        openings[bottom] = opening;
        passing[bottom] = share;
    }
    const double whole = passing[rows - 1] > 1 ? 100 : 1; /* Percentages or fractions. */
    for (size_t row = 0; row < rows; row++) {
        passing[row] /= whole;
    }
    halve_sizes(self);
    return true;
}

static bool parse_distribution(size_distribution *self, const char *name, const char *rest)
{
    packing_sizes *sizes = &self->sizes;
    double values[4] = {0};
    const size_t numbers = parse_numbers(rest, 4, values);
    size_t share_count = 0;
    if (strcmp(name, "mixture") == 0) {
        sizes->law = PACKING_SIZES_MIXTURE;
        return parse_table(self, rest, &share_count) &&
               (share_count == 0 || share_count == sizes->count);
    }
    if (strcmp(name, "uniform") == 0) {
        sizes->law = PACKING_SIZES_UNIFORM;
        sizes->lowest = values[0];
        sizes->highest = values[1];
        return numbers == 2;
    }
    if (strcmp(name, "lognormal") == 0 || strcmp(name, "log-normal") == 0 ||
        strcmp(name, "normal") == 0) {
        sizes->law = name[0] == 'n' ? PACKING_SIZES_NORMAL : PACKING_SIZES_LOG_NORMAL;
        sizes->radius = values[0];
        sizes->spread = values[1];
        sizes->lowest = values[2];
        sizes->highest = values[3];
        return numbers == 2 || numbers == 4;
    }
    for (const measure *given = measures; given < measures + MEASURES; given++) {
        if (strcmp(name, given->law) == 0) {
            return *rest && parse_list(self, rest, given);
        }
    }
    return strcmp(name, "sieve") == 0 && *rest && parse_sieve(self, rest);
}

size_distribution sizes_parse(const job *task)
{
    const request *asked = task->asked;
    const int dimension = task->room.bounds.dimension;
    size_distribution self = {
        .sizes = {.size = sizeof self.sizes, .form = shapes_form(&task->shape, dimension)},
        .dimension = dimension,
        .unit_volume = shapes_unit_volume(&task->shape, dimension)};
    const char *text = option_text(asked, "sizes");
    if (!text || strcmp(text, "equal") == 0) {
        self.sizes.radius =
            option_real(asked, "radius", 1e-30, 1e30, shapes_default_radius(&task->shape, asked));
        return self;
    }
    if (option_given(asked, "radius")) {
        fail("--radius and --sizes %s both give the radii; leave one out", text);
    }
    const size_t length = strcspn(text, ":");
    char name[16];
    snprintf(name, sizeof name, "%.*s", (int)(length < 15 ? length : 15), text);
    if (!parse_distribution(&self, name, text + length + (text[length] ? 1 : 0))) {
        fail("--sizes takes %s; not '%s'", forms, text);
    }
    char message[PACKING_GENERATE_MESSAGE_SIZE];
    if (packing_generate_radii(&self.sizes, dimension, 0, 0, NULL, message) != PACKING_OK) {
        fail("--sizes %s: %s", text, message);
    }
    return self;
}

void sizes_free(size_distribution *self)
{
    free(self->table);
}

size_t sizes_count(const size_distribution *self, const request *asked)
{
    const size_t listed = self->sizes.law == PACKING_SIZES_LIST ? self->sizes.count : 0;
    return option_count(asked, "count", 1, MAX_SPHERES, listed);
}

void sizes_check_sieve(const size_distribution *self, const packing_data *data)
{
    const size_t count = packing_data_get_count(data);
    const double *radii = packing_data_get_radii(data);
    const packing_sizes *sizes = &self->sizes;
    /* An ellipsoid's radius reads as its least semi-axis. */
    const bool ellipsoids = sizes->form && sizes->form->kind == PACKING_BODY_ELLIPSOID;
    double least = ellipsoids ? HUGE_VAL : 1, worst = 0;
    for (int axis = 0; ellipsoids && axis < self->dimension; axis++) {
        least = fmin(least, sizes->form->axes[axis]);
    }
    for (size_t sieve = 0; sizes->law == PACKING_SIZES_SIEVE && sieve < sizes->count; sieve++) {
        double passing = 0, mass = 0;
        for (size_t i = 0; i < count; i++) {
            const double own = pow(radii[i], self->dimension);
            mass += own;
            passing += radii[i] <= least * sizes->radii[sieve] * (1 + 1e-12) ? own : 0;
        }
        worst = fmax(worst, fabs(passing / mass - sizes->shares[sieve]));
    }
    if (worst > sieve_tolerance) {
        note("%zu spheres miss the sieve curve by up to %.0f%% of the mass, as few of them are "
             "coarse; take more, or leave out the finest sieves",
             count, 100 * worst);
    }
}

void sizes_scatter(const size_distribution *self, job *task, size_t count, double fraction)
{
    require(task->solver,
            packing_scatter(task->solver, &self->sizes, count, fraction, &task->room.scale));
    job_adopt(task);
    sizes_check_sieve(self, task->data);
}
