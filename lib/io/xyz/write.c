#include "io/bodies/bodies.h"
#include "io/formats.h"
#include "io/xyz/xyz.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* ASE refuses any species but these. */
static bool are_elements(const pk_column *column, size_t count)
{
    bool named = false;
    for (size_t i = 0; column != NULL && i < count; ++i) {
        const char *cell = pk_column_cell(column, i);
        if (!pk_is_element(cell)) {
            return false;
        }
        named = named || strcmp(cell, "X") != 0;
    }
    return named;
}

/* `moved` says that the column is written as the species alone. */
static const pk_column *find_species(pk_writer *writer, bool *moved)
{
    static const char *const names[] = {"species", "type", "element", "typelabel"};
    const pk_content *content = writer->content;
    const bool own = pk_content_find(content, "species") != NULL;
    for (size_t i = 0; i < (own ? 1 : sizeof names / sizeof *names); ++i) {
        const pk_column *column = pk_content_find(content, names[i]);
        if (are_elements(column, content->count)) {
            *moved = i == 0 || (i == 1 && column->declared == PK_UNDECLARED);
            return column;
        }
    }
    if (own || content->source.typed_by_species) {
        pk_note(&writer->notes, "ASE takes only elements as species, so these are in the column %s",
                own ? "kept_species" : "type");
    }
    return NULL;
}

/* How many columns from `first` on are named stem[1], stem[2] and so on; it cuts `stem` to size. */
static size_t vector_width(const pk_content *content, size_t first, char *stem)
{
    char *bracket = strrchr(stem, '[');
    size_t width = 0;
    for (; bracket != NULL && bracket != stem && first + width < content->column_count; ++width) {
        char expected[PK_NAME_SIZE + 24];
        (void)snprintf(expected, sizeof expected, "%.*s[%zu]", (int)(bracket - stem), stem,
                       width + 1);
        if (strcmp(content->columns[first + width].name, expected) != 0) {
            break;
        }
    }
    if (width < 2) {
        return 1;
    }
    *bracket = '\0';
    return width;
}

static bool is_of_kind(const char *cell, pk_kind kind)
{
    const pk_text text = pk_text_of(cell);
    const pk_text digits = pk_text_from(text, cell[0] == '-' || cell[0] == '+');
    uint64_t size = 0;
    double value = 0;
    switch (kind) {
    case PK_INTEGERS:
        return pk_text_count(digits, &size);
    case PK_REALS:
        return pk_parse_number(cell, text.length, &value) || pk_text_is(digits, "nan");
    case PK_LOGICALS:
        return pk_text_is(text, "t|f|true|false|1|0");
    default:
        return kind == PK_WORDS;
    }
}

/* The declared kind, if the cells are of it. */
static pk_kind kind_of(const pk_column *column, size_t count)
{
    bool declared = true;
    bool logical = true;
    for (size_t i = 0; i < count && (declared || logical); ++i) {
        const char *cell = pk_column_cell(column, i);
        declared = declared && is_of_kind(cell, column->declared);
        logical = logical && (strcmp(cell, "T") == 0 || strcmp(cell, "F") == 0);
    }
    return declared && count > 0 ? column->declared
           : logical             ? PK_LOGICALS
                                 : pk_column_kind(column, count);
}

static const char *kind_letter(const pk_content *content, size_t first, size_t width)
{
    static const char *const letters[] = {
        [PK_INTEGERS] = ":I", [PK_REALS] = ":R", [PK_WORDS] = ":S", [PK_LOGICALS] = ":L"};
    pk_kind widest = kind_of(&content->columns[first], content->count);
    for (size_t k = first + 1; k < first + width; ++k) {
        const pk_kind kind = kind_of(&content->columns[k], content->count);
        widest = (kind == PK_LOGICALS) != (widest == PK_LOGICALS) ? PK_WORDS
                 : kind > widest                                  ? kind
                                                                  : widest;
    }
    return letters[widest];
}

/* ASE takes Z and numbers for the elements, so they keep their names only where they are. */
static bool numbers_the_species(const pk_column *column, const pk_column *species, size_t count)
{
    bool same = species != NULL && column->declared == PK_INTEGERS;
    for (size_t i = 0; same && i < count; ++i) {
        const char *symbol = pk_element_symbol(pk_column_cell(column, i));
        same = symbol != NULL && strcmp(symbol, pk_column_cell(species, i)) == 0;
    }
    return same;
}

static void put_properties(pk_writer *writer, const pk_column *species, const pk_column *skipped)
{
    const pk_content *content = writer->content;
    pk_list renamed = {{0}};
    pk_put(writer, "Properties=species:S:1:pos:R:3:radius:R:1");
    pk_announce_column(writer, skipped == NULL ? 0 : skipped->place);
    pk_announce_lengths(writer, 3);
    pk_put(writer, writer->shapes == 0 ? "" : ":aspherical_shape:R:3:orientation:R:4");
    for (const pk_part *part = writer->parts; *part != PK_NO_PART; ++part) {
        pk_announce_column(writer, content->source.part_places[*part]);
    }
    for (size_t k = 0, width = 0; k < content->column_count; k += width) {
        const pk_column *column = &content->columns[k];
        char name[PK_NAME_SIZE];
        memcpy(name, column->name, sizeof name);
        width = vector_width(content, k, name);
        if (column == skipped) {
            continue;
        }
        const bool numbers = pk_string_is(name, "atomic_number|numbers") &&
                             numbers_the_species(column, species, content->count);
        const bool taken =
            !numbers &&
            pk_string_is(name, "species|symbols|numbers|pos|position|positions|radius|z");
        if (taken) {
            pk_list_add(&renamed, name);
        }
        const char *spelled = numbers && strcmp(name, "atomic_number") == 0 ? "Z" : name;
        const bool of_bodies =
            pk_is_named_as_part(writer, column->name) ||
            (writer->shapes != 0 && pk_string_is(name, "aspherical_shape|orientation"));
        pk_put_word(writer, taken || of_bodies ? ":kept_" : ":", pk_name_of_mass(writer, spelled),
                    ":='\\[]{},");
        pk_put(writer, kind_letter(content, k, width));
        pk_put_count(writer, ":", width);
        for (size_t part = 0; part < width; ++part) {
            pk_announce_column(writer, column[part].place);
        }
    }
    if (renamed.text[0] != '\0') {
        pk_note(&writer->notes, "these names have a meaning in XYZ, so they got kept_ in front: %s",
                renamed.text);
    }
}

static void put_keys(pk_writer *writer, const pk_column *keys, const char *before,
                     const char *after)
{
    for (size_t k = 0; writer->content->source.family == PK_XYZ && k < keys->count; ++k) {
        pk_put(writer, before);
        pk_put(writer, pk_column_cell(keys, k));
        pk_put(writer, after);
    }
}

static void put_box(pk_writer *writer)
{
    const pk_source *source = &writer->content->source;
    if (source->box_keys.count > 0 && pk_same_box(&writer->content->box, &source->box)) {
        put_keys(writer, &source->box_keys, "", " ");
        return;
    }
    if (!pk_box_is_given(&writer->content->box)) {
        pk_put(writer, "pbc=\"F F F\" ");
        return;
    }
    const pk_box box = pk_written_box(writer->content);
    double origin[3];
    double edges[9];
    pk_box_get_edges(&box, 3, origin, edges);
    for (int k = 0; k < 9; ++k) {
        pk_put(writer, k == 0 ? "Lattice=\"" : " ");
        pk_put(writer, edges[k] == 0 ? "0.0" : pk_format_number(edges[k]).text);
    }
    for (int axis = 0; axis < 3; ++axis) {
        pk_put_number(writer, axis == 0 ? "\" Origin=\"" : " ", origin[axis]);
    }
    for (int axis = 0; axis < 3; ++axis) {
        pk_put(writer, axis == 0 ? "\" pbc=\"" : " ");
        pk_put(writer, box.periodic[axis] ? "T" : "F");
    }
    pk_put(writer, "\" ");
}

packing_status pk_write_xyz(pk_writer *writer)
{
    const pk_content *content = writer->content;
    bool moved = false;
    const pk_column *species = find_species(writer, &moved);
    const pk_column *skipped = moved ? species : NULL;
    writer->unwrapped = writer->images.in_positions;
    pk_put_count(writer, "", content->count);
    pk_put(writer, "\n");
    put_box(writer);
    pk_bodies_choose_parts(writer, PK_OVITO_NAMES);
    put_properties(writer, species, skipped);
    put_keys(writer, &content->source.keys, " ", "");
    for (size_t i = 0; i < content->count; ++i) {
        pk_put(writer, "\n");
        pk_put(writer, species == NULL ? "X" : pk_column_cell(species, i));
        pk_put_xyz(writer, " ", i);
        pk_put_number(writer, " ", content->radii[i]);
        pk_put_parts(writer, " ", i);
        pk_put_words(writer, i, skipped, NULL);
    }
    pk_put(writer, "\n");
    if ((writer->shapes & PK_CAPSULES) != 0) {
        pk_note(&writer->notes, "OVITO draws capsules once the particles' shape is Spherocylinder");
    }
    return PACKING_OK;
}
