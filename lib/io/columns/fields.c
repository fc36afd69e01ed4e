#include "io/columns/columns.h"

#include "io/bodies/bodies.h"
#include "io/images.h"
#include "io/verbatim.h"
#include "support/memory.h"

#include <stdio.h>
#include <string.h>

static void set_name(pk_field *field, pk_text name)
{
    name = pk_text_limit(pk_trim(name), PK_NAME_SIZE - 1);
    memcpy(field->name, name.start, name.length);
    field->name[name.length] = '\0';
}

packing_status pk_fields_add(pk_reader *reader, const char *at, pk_text name)
{
    if (reader->field_count == PK_MAX_COLUMNS) {
        return PK_REFUSE(reader, at, "more columns than the limit of %d", PK_MAX_COLUMNS);
    }
    if (!pk_reserve(&reader->fields, &reader->field_capacity, reader->field_count,
                    reader->field_count + 1, sizeof(pk_field))) {
        return PK_NO_MEMORY(reader->error, "the columns");
    }
    pk_field *field = &reader->fields[reader->field_count++];
    *field = (pk_field){.role = PK_ROLE_NONE};
    set_name(field, name);
    pk_unescape(field->name, reader->family, name.quoted);
    return PACKING_OK;
}

packing_status pk_fields_pad(pk_reader *reader, const char *at, size_t width)
{
    while (reader->field_count < width) {
        PK_TRY(pk_fields_add(reader, at, pk_text_of("")));
    }
    return PACKING_OK;
}

packing_status pk_fields_add_list(pk_reader *reader, const char *at, const char *names)
{
    const pk_cells *list = pk_reader_split(reader, pk_text_of(names), ',');
    for (size_t i = 0; i < list->count; ++i) {
        PK_TRY(pk_fields_add(reader, at, list->cell[i]));
    }
    return PACKING_OK;
}

static pk_meaning meaning_of(const pk_field *field)
{
    return pk_meaning_of(pk_text_of(field->name));
}

static bool has_field(const pk_reader *reader, const char *names)
{
    for (size_t i = 0; i < reader->field_count; ++i) {
        if (pk_string_is(reader->fields[i].name, names)) {
            return true;
        }
    }
    return false;
}

static bool is_compute(const pk_field *field)
{
    return pk_text_starts(pk_text_of(field->name), "c_");
}

/* LAMMPS has its own few names, and c_ marks a compute, also in a table made from a dump. Only
   dumps have xs, only tables have x4 and up, and r beside g and b is red. */
static pk_meaning meaning_here(const pk_reader *reader, const pk_field *field)
{
    static const char lammps_names[] =
        "x|y|z|xu|yu|zu|xs|ys|zs|xsu|ysu|zsu|radius|diameter|id|type";
    pk_meaning meaning = meaning_of(field);
    const pk_family family = reader->family;
    bool unmeant =
        meaning.role < PK_ROLE_RADIUS &&
        ((meaning.scaled && family != PK_LAMMPS_DUMP) ||
         (meaning.role > PK_ROLE_Z && family != PK_TABLE) || (field->no_axis && !field->users));
    if (!field->users && (family == PK_LAMMPS_DUMP || family == PK_LAMMPS_DATA)) {
        unmeant = unmeant || !pk_string_is(field->name, lammps_names);
    } else if (!field->users) {
        unmeant =
            unmeant || (is_compute(field) && has_field(reader, "x")) ||
            (pk_string_is(field->name, "r") && has_field(reader, "g") && has_field(reader, "b"));
    }
    meaning.role = unmeant ? PK_ROLE_NONE : meaning.role;
    return meaning;
}

/* A column that the file calls xu or xs stays unwrapped or scaled when the user calls it x. */
static packing_status apply_user_names(pk_reader *reader, const char *at)
{
    const pk_cells *list = pk_reader_split(reader, pk_text_of(reader->options->columns), ',');
    if (list->count > reader->field_count || list->overflow) {
        return PK_REFUSE(reader, at, "--columns has %zu names, but the file has %zu columns",
                         list->count, reader->field_count);
    }
    if (list->count < reader->field_count) {
        pk_note(&reader->notes, "--columns names the first %zu of %zu columns", list->count,
                reader->field_count);
    }
    for (size_t i = 0; i < reader->field_count; ++i) {
        pk_field *field = &reader->fields[i];
        const pk_meaning own = meaning_here(reader, field);
        if (i >= list->count || pk_text_is(list->cell[i], "_|-|")) {
            field->name[0] = (char)(pk_role_is_length(own.role) ? '\0' : field->name[0]);
        } else if (own.role >= PK_ROLE_RADIUS || !(own.scaled || own.unwrapped) ||
                   !pk_text_is(list->cell[i], pk_axis_name((int)own.role))) {
            set_name(field, list->cell[i]);
            field->users = true;
        }
    }
    return PACKING_OK;
}

/* Gives a role to the column of highest rank. PK_ROLE_RADIUS also matches diameters. */
static packing_status assign(pk_reader *reader, const char *at, pk_role role, pk_field **chosen)
{
    pk_field *best = NULL;
    const pk_field *tie = NULL;
    const pk_field *other = NULL;
    for (size_t i = 0; i < reader->field_count; ++i) {
        pk_field *field = &reader->fields[i];
        const pk_meaning meaning = field->meaning;
        if ((meaning.role == PK_ROLE_DIAMETER ? PK_ROLE_RADIUS : meaning.role) != role) {
            continue;
        }
        const bool equal = best != NULL && meaning.rank == best->meaning.rank;
        if (best == NULL || meaning.rank > best->meaning.rank ||
            (equal && meaning.role < best->meaning.role)) {
            other = best;
            best = field;
            tie = NULL;
        } else {
            other = field;
            tie = equal && meaning.role == best->meaning.role ? field : tie;
        }
    }
    *chosen = best;
    if (best == NULL) {
        return PACKING_OK;
    }
    if (pk_role_is_length(role) && other != NULL) {
        const pk_short_text name = pk_excerpt_of(best->name);
        if (tie != NULL) {
            return PK_REFUSE(reader, at,
                             "columns %td ('%s') and %td ('%s') name the same thing; --columns "
                             "settles it, with _ for the one to leave aside",
                             best - reader->fields + 1, name.text, tie - reader->fields + 1,
                             pk_excerpt_of(tie->name).text);
        }
        if (pk_follower_named(other->name, reader->family).form == PK_FOLLOWS_NOTHING) {
            pk_note(&reader->notes, "used the column '%s', and kept '%s' as it is", name.text,
                    pk_excerpt_of(other->name).text);
        }
    }
    best->role = best->meaning.role;
    return PACKING_OK;
}

static packing_status check_units(const pk_reader *reader, const char *at)
{
    pk_text common = {"", 0, false};
    for (size_t i = 0; i < reader->field_count; ++i) {
        const pk_role role = reader->fields[i].role;
        pk_text unit = reader->fields[i].meaning.unit;
        const bool of_body = pk_has_part(PK_AXES | 1U << PK_PART_LENGTH, reader->fields[i].part);
        const bool used =
            of_body || ((pk_role_is_length(role) || &reader->fields[i] == reader->volumes) &&
                        (role < PK_ROLE_RADIUS || !reader->options->has_radius));
        if (!used || unit.length == 0) {
            continue;
        }
        const char *known = pk_length_unit(unit);
        unit = known == NULL ? unit : pk_text_of(known);
        if (common.length > 0 && !pk_text_equal(common, unit)) {
            return PK_REFUSE(reader, at,
                             "the lengths are in different units, '%s' and '%s'; convert them to "
                             "one, or give --columns to take the numbers as they stand",
                             pk_excerpt(common).text, pk_excerpt(unit).text);
        }
        common = unit;
    }
    return PACKING_OK;
}

/* Refuses 2D data if the column after y has a name that may mean z. */
static packing_status check_for_third_axis(const pk_reader *reader, const char *at,
                                           const pk_field *y)
{
    const pk_field *next = y + 1;
    if (next == reader->fields + reader->field_count || next->role != PK_ROLE_NONE ||
        next->part != PK_NO_PART || reader->options->dimension != 0 ||
        reader->options->has_columns) {
        return PACKING_OK;
    }
    const pk_text name = pk_text_of(next->name);
    const bool like_z = pk_text_starts(name, "z") && !pk_text_starts(name, "zone");
    if (like_z || pk_text_starts(name, "height") || pk_text_starts(name, "depth") ||
        pk_text_starts(name, "elev")) {
        return PK_REFUSE(reader, at,
                         "the column '%s' may be z; name it with --columns if so, or else give "
                         "--dimension 2",
                         pk_excerpt(name).text);
    }
    return PACKING_OK;
}

static pk_list list_names(const pk_reader *reader)
{
    pk_list names = {{0}};
    for (size_t i = 0; i < reader->field_count; ++i) {
        pk_list_add(&names, reader->fields[i].name[0] == '\0' ? "_" : reader->fields[i].name);
    }
    return names;
}

static packing_status assign_axes(pk_reader *reader, const char *at, pk_field **axes,
                                  int *dimension)
{
    for (*dimension = 0; *dimension < PACKING_MAX_DIMENSION; ++*dimension) {
        PK_TRY(assign(reader, at, (pk_role)*dimension, &axes[*dimension]));
        if (axes[*dimension] == NULL) {
            break;
        }
    }
    bool has_z = false;
    bool others = false;
    for (size_t i = 0; i < reader->field_count; ++i) {
        has_z = has_z || reader->fields[i].meaning.role == PK_ROLE_Z;
        others = others || reader->fields[i].meaning.role == PK_ROLE_NONE;
    }
    const bool explicit_1d = reader->options->dimension == 1 || reader->options->has_columns;
    const bool allow_1d = reader->family == PK_TABLE && (explicit_1d || !others);
    if ((has_z && *dimension < 3) || *dimension < (allow_1d ? 1 : 2)) {
        return PK_REFUSE(reader, at,
                         "no column is named %s among %s; name the columns with --columns",
                         pk_axis_name(*dimension), list_names(reader).text);
    }
    return PACKING_OK;
}

static packing_status assign_roles(pk_reader *reader, const char *at, int *dimension)
{
    for (size_t i = 0; i < reader->field_count; ++i) {
        reader->fields[i].meaning = meaning_here(reader, &reader->fields[i]);
    }
    pk_field *axes[PACKING_MAX_DIMENSION] = {NULL};
    pk_field *chosen = NULL;
    PK_TRY(assign_axes(reader, at, axes, dimension));
    PK_TRY(assign(reader, at, PK_ROLE_ID, &chosen));
    PK_TRY(assign(reader, at, PK_ROLE_TYPE, &chosen));
    PK_TRY(assign(reader, at, PK_ROLE_RADIUS, &chosen));
    PK_TRY(pk_bodies_assign(reader, at));
    const pk_hint hint = pk_bodies_hint(reader);
    const bool hinted = hint.text[0] != '\0';
    if (chosen == NULL && !reader->options->has_radius && !pk_bodies_have_sizes(reader) &&
        (reader->options->shapes != 0 ||
         (reader->volumes = pk_volumes_find(reader, *dimension)) == NULL)) {
        return PK_REFUSE(reader, at,
                         "none of the columns %s is a radius or a diameter; give --radius, or "
                         "name that column with --columns%s%s",
                         list_names(reader).text, hinted ? ". Besides, " : "", hint.text);
    }
    if (hinted) {
        pk_note(&reader->notes, "%s", hint.text);
    }
    if (chosen != NULL && reader->options->has_radius) {
        pk_note(&reader->notes, "--radius %s replaces the column '%s'",
                pk_format_number(reader->options->radius).text, pk_excerpt_of(chosen->name).text);
    }
    if (*dimension == 2 && reader->family == PK_TABLE) {
        PK_TRY(check_for_third_axis(reader, at, axes[1]));
    }
    return check_units(reader, at);
}

/* A kept column gets a unique name, which will not be read back as a length. */
static bool add_column(pk_reader *reader, pk_field *field, int dimension)
{
    pk_content *content = &reader->content;
    const size_t number = (size_t)(field - reader->fields) + 1;
    const pk_meaning meaning = meaning_of(field);
    const bool further_axis = meaning.role < PK_ROLE_RADIUS && (int)meaning.role >= dimension &&
                              !meaning.scaled && !is_compute(field);
    char name[PK_NAME_SIZE + 32];
    if (field->role != PK_ROLE_NONE) {
        (void)snprintf(name, sizeof name, "%s", field->role == PK_ROLE_ID ? "id" : "type");
    } else if (field->name[0] == '\0') {
        (void)snprintf(name, sizeof name, "column_%zu", number);
    } else if ((meaning.role != PK_ROLE_NONE && meaning.rank == PK_RANK_EXACT) || further_axis ||
               pk_content_find(content, field->name) != NULL) {
        (void)snprintf(name, sizeof name, "%.*s_column_%zu",
                       (int)pk_text_limit(pk_text_of(field->name), PK_STEM_SIZE).length,
                       field->name, number);
        pk_note(&reader->notes, "the column '%s' is kept as '%s'", pk_excerpt_of(field->name).text,
                pk_excerpt_of(name).text);
    } else {
        (void)snprintf(name, sizeof name, "%s", field->name);
    }
    field->column = content->column_count;
    pk_column *column = pk_content_add_column(content, name);
    if (column != NULL) {
        column->declared = field->declared;
        column->place = number;
    }
    return column != NULL;
}

static void record_length(pk_source *source, const pk_field *field, size_t place)
{
    source->places[field->role < PK_ROLE_RADIUS ? field->role : PK_ROLE_RADIUS] = place;
    source->reworded |= field->meaning.rank != PK_RANK_EXACT;
    source->unwrapped |= field->meaning.unwrapped;
    source->images_included |= field->meaning.unwrapped;
}

packing_status pk_fields_resolve(pk_reader *reader, const char *at, size_t capacity)
{
    if (reader->options->has_columns) {
        PK_TRY(apply_user_names(reader, at));
    }
    int dimension = 0;
    PK_TRY(assign_roles(reader, at, &dimension));
    for (size_t i = 0; i < reader->field_count; ++i) {
        if (pk_role_is_length(reader->fields[i].role)) {
            record_length(&reader->content.source, &reader->fields[i], i + 1);
        } else if (reader->fields[i].part != PK_NO_PART) {
            reader->content.source.part_places[reader->fields[i].part] = i + 1;
        } else if (!add_column(reader, &reader->fields[i], dimension)) {
            return PK_NO_MEMORY(reader->error, "the columns");
        }
    }
    reader->capacity = capacity;
    return pk_content_allocate(&reader->content, dimension, capacity) &&
                   (reader->options->shapes == 0 ||
                    pk_content_add_bodies(&reader->content, capacity)) &&
                   (!reader->options->keep_layout || pk_verbatim_begin(reader))
               ? PACKING_OK
               : PK_NO_MEMORY(reader->error, "the spheres");
}
