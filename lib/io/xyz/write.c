#include "io/formats.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* ASE refuses any species but these. */
static bool are_elements(const pk_column *column, size_t count)
{
    static const char symbols[] =
        " X H He Li Be B C N O F Ne Na Mg Al Si P S Cl Ar K Ca Sc Ti V Cr Mn Fe Co Ni Cu Zn Ga Ge"
        " As Se Br Kr Rb Sr Y Zr Nb Mo Tc Ru Rh Pd Ag Cd In Sn Sb Te I Xe Cs Ba La Ce Pr Nd Pm Sm"
        " Eu Gd Tb Dy Ho Er Tm Yb Lu Hf Ta W Re Os Ir Pt Au Hg Tl Pb Bi Po At Rn Fr Ra Ac Th Pa U"
        " Np Pu Am Cm Bk Cf Es Fm Md No Lr Rf Db Sg Bh Hs Mt Ds Rg Cn Nh Fl Mc Lv Ts Og ";
    bool named = false;
    for (size_t i = 0; column != NULL && i < count; ++i) {
        const char *cell = pk_column_cell(column, i);
        const size_t length = strlen(cell);
        if (length == 0 || length > 2 || strchr(cell, ' ') != NULL) {
            return false;
        }
        char word[5] = "    ";
        memcpy(word + 1, cell, length);
        word[length + 2] = '\0';
        if (strstr(symbols, word) == NULL) {
            return false;
        }
        named = named || strcmp(cell, "X") != 0;
    }
    return named;
}

static const pk_column *find_species(const pk_content *content)
{
    const pk_column *species = pk_content_find(content, "species");
    species = species != NULL ? species : pk_content_find(content, "type");
    return are_elements(species, content->count) ? species : NULL;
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

static const char *kind_letter(const pk_content *content, size_t first, size_t width)
{
    pk_kind widest = PK_INTEGERS;
    bool logical = true;
    for (const pk_column *column = content->columns + first; width-- > 0; ++column) {
        const pk_kind kind = pk_column_kind(column, content->count);
        widest = kind > widest ? kind : widest;
        for (size_t i = 0; logical && i < content->count; ++i) {
            const char *cell = pk_column_cell(column, i);
            logical = strcmp(cell, "T") == 0 || strcmp(cell, "F") == 0;
        }
    }
    static const char *const letters[] = {":I", ":R", ":S"};
    return logical ? ":L" : letters[widest];
}

static void put_properties(pk_writer *writer, const pk_column *species)
{
    const pk_content *content = writer->content;
    pk_put(writer, "Properties=species:S:1:pos:R:3:radius:R:1");
    for (size_t k = 0, width = 0; k < content->column_count; k += width) {
        char name[PK_NAME_SIZE];
        memcpy(name, content->columns[k].name, sizeof name);
        width = vector_width(content, k, name);
        if (&content->columns[k] == species) {
            continue;
        }
        const bool taken =
            pk_string_is(name, "species|symbols|numbers|pos|position|positions|radius|z");
        pk_put_word(writer, taken ? ":kept_" : ":", name, ":='\\[]{},");
        pk_put(writer, kind_letter(content, k, width));
        pk_put_count(writer, ":", width);
    }
}

static void put_box(pk_writer *writer)
{
    const pk_box *given = &writer->content->box;
    bool bounded = false;
    for (int axis = 0; axis < 3; ++axis) {
        bounded = bounded || isfinite(given->lower[axis]) || isfinite(given->upper[axis]);
    }
    if (!bounded) {
        pk_put(writer, "pbc=\"F F F\" ");
        return;
    }
    const pk_box box = pk_written_box(writer->content);
    for (int axis = 0; axis < 3; ++axis) {
        pk_put_number(writer, axis == 0 ? "Lattice=\"" : " 0.0 0.0 0.0 ",
                      box.upper[axis] - box.lower[axis]);
    }
    for (int axis = 0; axis < 3; ++axis) {
        pk_put_number(writer, axis == 0 ? "\" Origin=\"" : " ", box.lower[axis]);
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
    const pk_column *species = find_species(content);
    pk_put_count(writer, "", content->count);
    pk_put(writer, "\n");
    put_box(writer);
    put_properties(writer, species);
    pk_put(writer, "\n");
    for (size_t i = 0; i < content->count; ++i) {
        pk_put(writer, species == NULL ? "X" : pk_column_cell(species, i));
        pk_put_xyz(writer, " ", i);
        pk_put_number(writer, " ", content->radii[i]);
        pk_put_words(writer, i, species, NULL);
    }
    return PACKING_OK;
}
