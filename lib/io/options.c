#include "io/formats.h"
#include "support/scalar.h"

#include <math.h>
#include <string.h>

static const double MAX_EXACT = 1e15; /* below 2^53, so it is exact */

/* Each setter takes NULL for the default. One that returns false may leave `options` changed. */

static bool set_format(pk_options *options, const char *value)
{
    options->format = value == NULL ? NULL : pk_format_named(value);
    return value == NULL || (options->format != NULL && options->format->read != NULL);
}

static bool set_columns(pk_options *options, const char *value)
{
    const size_t length = value == NULL ? 0 : strlen(value);
    if (value != NULL &&
        (length == 0 || length >= sizeof options->columns || strchr(value, '\n') != NULL)) {
        return false;
    }
    options->has_columns = value != NULL;
    memcpy(options->columns, value == NULL ? "" : value, length + 1);
    return true;
}

static bool parse_within(const char *value, double lowest, double highest, double *number)
{
    return value == NULL || (pk_parse_number(value, strlen(value), number) && *number >= lowest &&
                             *number <= highest);
}

static bool set_radius(pk_options *options, const char *value)
{
    options->has_radius = value != NULL;
    options->radius = 0;
    return parse_within(value, 0, PK_MAX_LENGTH, &options->radius);
}

static bool set_dimension(pk_options *options, const char *value)
{
    double dimension = 0;
    if (!parse_within(value, 1, PACKING_MAX_DIMENSION, &dimension) ||
        dimension != floor(dimension)) {
        return false;
    }
    options->dimension = (int)dimension;
    return true;
}

static bool set_frame(pk_options *options, const char *value)
{
    double frame = -1;
    if (!parse_within(value, -MAX_EXACT, MAX_EXACT, &frame) || frame != floor(frame) ||
        frame == 0) {
        return false;
    }
    options->frame = value == NULL ? 0 : (int64_t)frame;
    return true;
}

/* The place of a value, from 1, among choices that a NULL ends; 0 if it is NULL or absent. */
static int choose(const char *value, const char *const *choices)
{
    for (int i = 0; value != NULL && choices[i] != NULL; ++i) {
        if (pk_string_is(value, choices[i])) {
            return i + 1;
        }
    }
    return 0;
}

static bool set_separator(pk_options *options, const char *value)
{
    static const char *const names[] = {"comma|,", "semicolon|;", "tab|\t", "bar", "space| ", NULL};
    options->separator = "\0,;\t| "[choose(value, names)];
    return value == NULL || options->separator != 0;
}

static bool set_decimal(pk_options *options, const char *value)
{
    static const char *const names[] = {"point|.", "comma|,", NULL};
    options->decimal = "\0.,"[choose(value, names)];
    return value == NULL || options->decimal != 0;
}

static bool set_encoding(pk_options *options, const char *value)
{
    static const char *const names[] = {"utf-8|utf8", "utf-16le",
                                        "utf-16be",   "utf-32le",
                                        "utf-32be",   "windows-1252|cp1252|latin-1|latin1",
                                        NULL};
    options->encoding = (pk_encoding)choose(value, names);
    return value == NULL || options->encoding != PK_ANY_ENCODING;
}

static bool set_flag(bool *flag, const char *value)
{
    *flag = value != NULL && pk_string_is(value, "yes");
    return value == NULL || pk_string_is(value, "yes|no");
}

static bool set_keep_layout(pk_options *options, const char *value)
{
    return set_flag(&options->keep_layout, value);
}

static bool set_tilted(pk_options *options, const char *value)
{
    return set_flag(&options->tilted, value);
}

static bool set_solid(pk_options *options, const char *value)
{
    return set_flag(&options->solid, value);
}

static bool set_voxels(pk_options *options, const char *value)
{
    double voxels = 0;
    if (!parse_within(value, 1, MAX_EXACT, &voxels) || voxels != floor(voxels)) {
        return false;
    }
    options->voxels = (size_t)fmin(voxels, (double)(SIZE_MAX / 2));
    return true;
}

/* Reads up to `most` numbers, each behind a colon, and returns how many; 0 for other text. */
static size_t parse_proportions(const char *text, size_t most, double *values)
{
    size_t count = 0;
    for (; *text == ':' && count < most; ++count) {
        const size_t length = strcspn(++text, ":");
        if (!pk_parse_number(text, length, &values[count]) || !pk_is_size(values[count])) {
            return 0;
        }
        text += length;
    }
    return *text == '\0' ? count : 0;
}

static bool set_form(pk_options *options, const char *numbers)
{
    double *axes = options->form.axes;
    options->has_form = true;
    if (options->shapes == PK_CAPSULES) {
        return parse_proportions(numbers, 1, &options->form.length) == 1;
    }
    const size_t count = parse_proportions(numbers, 3, axes);
    return options->shapes == PK_ELLIPSOIDS && count >= 2 && axes[0] > 0 && axes[1] > 0 &&
           axes[count - 1] > 0;
}

static bool set_shape(pk_options *options, const char *value)
{
    static const char *const kinds[] = {[PACKING_BODY_SPHERE] = "sphere",
                                        [PACKING_BODY_CAPSULE] = "capsule",
                                        [PACKING_BODY_ELLIPSOID] = "ellipsoid",
                                        [PACKING_BODY_CLUMP] = "clump"};
    options->shapes = 0;
    options->has_form = false;
    options->form = PK_PLAIN_BODY;
    while (value != NULL) {
        const pk_text word = {value, strcspn(value, ",:"), false};
        unsigned kind = 0;
        while (!pk_text_is(word, kinds[kind])) {
            if (++kind == sizeof kinds / sizeof *kinds) {
                return false;
            }
        }
        options->shapes |= kind == PACKING_BODY_SPHERE ? 0 : 1U << kind;
        if (value[word.length] == ':') {
            return set_form(options, value + word.length);
        }
        value = value[word.length] == ',' ? value + word.length + 1 : NULL;
    }
    return true;
}

packing_status pk_options_set(pk_options *options, const char *name, const char *value,
                              pk_error *error)
{
    static const struct {
        const char *name;
        bool (*set)(pk_options *options, const char *value);
        const char *takes;
    } known[] = {
        {"format", set_format, "table, xyz, data, dump or xyzd"},
        {"columns", set_columns, "names with commas between them, such as id,x,y,z,r"},
        {"radius", set_radius, "a number, 0 or more"},
        {"dimension", set_dimension, "a whole number from 1 to 8"},
        {"frame", set_frame, "a whole number: 1 for the first frame, -1 for the last"},
        {"separator", set_separator, "comma, semicolon, tab, bar or space"},
        {"decimal", set_decimal, "point or comma"},
        {"encoding", set_encoding, "utf-8, utf-16le, utf-16be, utf-32le, utf-32be or windows-1252"},
        {"keep-layout", set_keep_layout, "yes or no"},
        {"voxels", set_voxels, "a whole number, 1 or more"},
        {"tilted", set_tilted, "yes or no"},
        {"solid", set_solid, "yes or no"},
        {"shape", set_shape,
         "sphere, capsule, ellipsoid or clump, or several with commas; or capsule:L, or "
         "ellipsoid:A:B[:C] with semi-axes above 0"},
    };
    pk_options changed = *options;
    pk_list names = {{0}};
    for (size_t i = 0; i < sizeof known / sizeof *known; ++i) {
        if (strcmp(name, known[i].name) != 0) {
            pk_list_add(&names, known[i].name);
        } else if (known[i].set(&changed, value)) {
            *options = changed;
            return PACKING_OK;
        } else {
            return PK_FAIL(error, PACKING_ERROR_ARGUMENT, "--%s takes %s, not '%s'", name,
                           known[i].takes, pk_excerpt_of(value).text);
        }
    }
    return PK_FAIL(error, PACKING_ERROR_ARGUMENT, "'%s' is no option for files; those are %s",
                   pk_excerpt_of(name).text, names.text);
}
