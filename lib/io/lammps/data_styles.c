/* The atom styles of read_data. A file need not name its style; then its rows must fit just one. */
#include "io/columns/columns.h"
#include "io/lammps/lammps.h"

#include <string.h>

enum { SAMPLE_ROWS = 1000, IMAGE_FLAGS = 3 };

typedef struct atom_style {
    const char *names;
    const char *columns; /* NULL if its atoms are no spheres */
    bool common;         /* enough to be presumed */
} atom_style;

static const atom_style STYLES[] = {
    {"sphere|granular", "id,type,diameter,density,x,y,z", true},
    {"bpm/sphere", "id,mol,type,diameter,density,x,y,z", true},
    {"atomic", "id,type,x,y,z", true},
    {"charge", "id,type,q,x,y,z", true},
    {"molecular|bond|angle", "id,mol,type,x,y,z", true},
    {"full", "id,mol,type,q,x,y,z", true},
    {"dipole", "id,type,q,x,y,z,mux,muy,muz", false},
    {"dpd", "id,type,theta,x,y,z", false},
    {"edpd", "id,type,edpd_temp,edpd_cv,x,y,z", false},
    {"mdpd", "id,type,rho,x,y,z", false},
    {"peri", "id,type,volume,density,x,y,z", false},
    {"sph", "id,type,rho,esph,cv,x,y,z", false},
    {"spin", "id,type,x,y,z,spx,spy,spz,sp", false},
    {"ellipsoid|line|tri|body|superquadric", NULL, false},
};

enum { STYLE_COUNT = sizeof STYLES / sizeof *STYLES };

static const atom_style ELLIPSOID_STYLE = {"ellipsoid", "id,type,ellipsoidflag,density,x,y,z",
                                           false};

static const atom_style *style_named(const pk_reader *reader, pk_text word)
{
    if ((reader->options->shapes & PK_ELLIPSOIDS) != 0 && pk_text_is(word, ELLIPSOID_STYLE.names)) {
        return &ELLIPSOID_STYLE;
    }
    for (size_t i = 0; i < STYLE_COUNT; ++i) {
        if (pk_text_is(word, STYLES[i].names)) {
            return &STYLES[i];
        }
    }
    return NULL;
}

static pk_short_text name_of(const atom_style *style)
{
    return pk_excerpt((pk_text){style->names, strcspn(style->names, "|"), false});
}

/* How well a file's rows fit a style. */
typedef enum fit { NO_FIT, FIT_BUT_FOR_DENSITY, FIT } fit;

static fit fit_of_word(const pk_reader *reader, const pk_outline *file, pk_text name, pk_text word)
{
    const uint64_t types = reader->content.source.type_count;
    uint64_t number = 0;
    double value = 0;
    bool possible = true;
    if (pk_text_is(name, "type")) {
        possible = pk_text_count(word, &number)
                       ? number >= 1 && (number <= types || types == 0)
                       : !pk_text_is_value(word) && file->sections[PK_TYPE_LABELS].count > 0;
    } else if (pk_text_is(name, "mol|")) {
        possible = pk_lammps_is_integer(word);
    } else if (pk_text_is(name, "density") && !(pk_text_number(word, 0, &value) && value > 0)) {
        return FIT_BUT_FOR_DENSITY;
    }
    return possible ? FIT : NO_FIT;
}

/* Spheres have no masses by type, and only molecules have bonds. */
static fit fit_of(pk_reader *reader, const pk_outline *file, const atom_style *style, size_t width)
{
    const bool sized = strstr(style->columns, "diameter") != NULL;
    const bool molecular = strstr(style->columns, "mol") != NULL;
    const pk_cells *names = pk_reader_split(reader, pk_text_of(style->columns), ',');
    const bool possible = (width == names->count || width == names->count + IMAGE_FLAGS) &&
                          !(sized && file->sections[PK_MASSES].count > 0) &&
                          (molecular || !file->bonded);
    fit worst = possible ? FIT : NO_FIT;
    const char *at = file->sections[PK_ATOMS].rows;
    for (size_t i = 0; worst != NO_FIT && i < file->count && i < SAMPLE_ROWS; ++i) {
        const pk_cells *words = pk_reader_words(reader, pk_lammps_statement(reader, &at));
        for (size_t k = 0; words->count == width && k < width; ++k) {
            const fit own = fit_of_word(
                reader, file, k < names->count ? names->cell[k] : pk_text_of(""), words->cell[k]);
            worst = own < worst ? own : worst;
        }
    }
    return worst;
}

/* Style sphere goes first, since most of its rows fit style full too. Where sizes are needed, it
   stands even with a bad density, whose row is named later. */
static packing_status presume_style(pk_reader *reader, const pk_outline *file, size_t width,
                                    const atom_style **style)
{
    const bool spheres = fit_of(reader, file, STYLES, width) >=
                         (reader->options->has_radius ? FIT : FIT_BUT_FOR_DENSITY);
    pk_list fitting = {{0}};
    size_t count = 0;
    for (size_t i = 0; i < (spheres ? 1 : STYLE_COUNT); ++i) {
        if (spheres || (STYLES[i].common && fit_of(reader, file, &STYLES[i], width) == FIT)) {
            pk_list_add(&fitting, name_of(&STYLES[i]).text);
            *style = count++ == 0 ? &STYLES[i] : NULL;
        }
    }
    if (reader->options->has_columns) {
        return PACKING_OK;
    }
    if (count != 1) {
        return PK_REFUSE(reader, file->sections[PK_ATOMS].title.start,
                         "no atom style is named, and these rows of %zu values fit %s%s; name one "
                         "as in 'Atoms # sphere', or give --columns, which for style sphere is "
                         "id,type,diameter,density,x,y,z",
                         width, count == 0 ? "none that is common" : "each of ", fitting.text);
    }
    pk_note(&reader->notes, "no atom style is named; read as style %s", fitting.text);
    return PACKING_OK;
}

/* Style hybrid has id, type, x, y and z, then what its parts have besides, each once. */
static packing_status add_hybrid(pk_reader *reader, const char *at, pk_text parts)
{
    PK_TRY(pk_fields_add_list(reader, at, "id,type,x,y,z"));
    const pk_cells *words = pk_reader_words(reader, parts);
    for (size_t i = 0; i < words->count; ++i) {
        const atom_style *style = style_named(reader, words->cell[i]);
        const pk_cells *names = pk_reader_split(
            reader, pk_text_of(style == NULL || style->columns == NULL ? "id" : style->columns),
            ',');
        for (size_t k = 0; k < names->count; ++k) {
            size_t known = 0;
            while (known < reader->field_count &&
                   !pk_text_is(names->cell[k], reader->fields[known].name)) {
                ++known;
            }
            PK_TRY(known < reader->field_count ? PACKING_OK
                                               : pk_fields_add(reader, at, names->cell[k]));
        }
    }
    return PACKING_OK;
}

/* The comment after "Atoms", from the word on that may be a style. */
static pk_text style_comment(pk_reader *reader, pk_text title, pk_text *word)
{
    const char *mark = pk_text_find(title, "#");
    const char *end = pk_text_end(title);
    const pk_cells *words =
        pk_reader_words(reader, pk_text_between(mark == NULL ? end : mark + 1, end));
    const size_t first = words->count > 1 && pk_text_is(words->cell[0], "atom_style|style");
    *word = words->count > 0 ? words->cell[first] : pk_text_between(end, end);
    /* An accelerator's suffix, as in sphere/kk. */
    word->length -=
        word->length > 3 && pk_text_is(pk_text_from(*word, word->length - 3), "/kk") ? 3 : 0;
    return pk_text_between(word->start, end);
}

packing_status pk_lammps_name_fields(pk_reader *reader, const pk_outline *file)
{
    const pk_section *atoms = &file->sections[PK_ATOMS];
    const char *at = atoms->rows;
    const pk_text first = pk_lammps_statement(reader, &at);
    const size_t width = pk_reader_words(reader, first)->count;
    pk_text word;
    const pk_text comment = style_comment(reader, atoms->title, &word);
    const atom_style *style = style_named(reader, word);
    const bool counted = style == NULL && file->shaped != NULL;
    if (counted && style_named(reader, pk_text_of(file->shaped)) == &ELLIPSOID_STYLE) {
        style = &ELLIPSOID_STYLE;
    }
    const bool shaped = style != NULL ? style->columns == NULL : counted;
    if (shaped && !reader->options->has_columns) {
        const pk_text name = counted ? pk_text_of(file->shaped) : word;
        return PK_REFUSE(reader, atoms->title.start,
                         "atoms of style %s are not spheres; to take their centres, give --columns "
                         "and --radius%s",
                         pk_excerpt(name).text,
                         pk_text_is(name, "ellipsoid") ? "; --shape ellipsoid reads them whole"
                                                       : "");
    }
    if (pk_text_is(word, "hybrid")) {
        PK_TRY(add_hybrid(reader, first.start, comment));
    } else if (!shaped) {
        PK_TRY(style != NULL ? PACKING_OK : presume_style(reader, file, width, &style));
        PK_TRY(style == NULL ? PACKING_OK
                             : pk_fields_add_list(reader, first.start, style->columns));
    }
    /* write_data leaves out the parts of style hybrid, and three of their values are no flags. */
    const bool told = !pk_text_is(comment, "hybrid") && reader->field_count > 0;
    if (told && width == reader->field_count + IMAGE_FLAGS) {
        return pk_fields_add_list(reader, first.start, "ix,iy,iz");
    }
    if (width != reader->field_count && !reader->options->has_columns) {
        return PK_REFUSE(
            reader, first.start,
            "the style '%s' does not tell what these %zu values are; name them with "
            "--columns, or the parts of a hybrid style as in 'Atoms # hybrid sphere bond'",
            pk_excerpt(comment).text, width);
    }
    reader->field_count = width == reader->field_count ? width : 0;
    return pk_fields_pad(reader, first.start, width);
}
