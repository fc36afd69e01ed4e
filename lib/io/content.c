#include "io/content.h"

#include "io/verbatim.h"
#include "support/memory.h"

#include <string.h>

pk_content pk_no_content(void)
{
    return (pk_content){.box = pk_no_box(), .source.box = pk_no_box()};
}

void pk_content_free(pk_content *content)
{
    for (size_t i = 0; i < content->column_count; ++i) {
        pk_column_free(&content->columns[i]);
    }
    pk_free(content->columns);
    pk_free(content->positions);
    pk_free(content->radii);
    pk_free(content->bodies);
    pk_free(content->pairs);
    pk_free(content->facets);
    pk_free(content->source.positions);
    pk_verbatim_free(content->source.verbatim);
    pk_column_free(&content->source.keys);
    pk_column_free(&content->source.box_keys);
    pk_column_free(&content->source.type_labels);
    *content = pk_no_content();
}

bool pk_content_allocate(pk_content *content, int dimension, size_t capacity)
{
    content->dimension = dimension;
    content->positions = pk_allocate(capacity, (size_t)dimension * sizeof(double));
    content->radii = pk_allocate(capacity, sizeof(double));
    return content->positions != NULL && content->radii != NULL;
}

bool pk_content_add_bodies(pk_content *content, size_t capacity)
{
    content->bodies = pk_allocate(capacity, sizeof *content->bodies);
    for (size_t i = 0; content->bodies != NULL && i < capacity; ++i) {
        content->bodies[i] = PK_PLAIN_BODY;
    }
    return content->bodies != NULL;
}

pk_column *pk_content_add_column(pk_content *content, const char *name)
{
    if (!pk_reserve(&content->columns, &content->column_capacity, content->column_count,
                    content->column_count + 1, sizeof(pk_column))) {
        return NULL;
    }
    pk_column *column = &content->columns[content->column_count++];
    memset(column, 0, sizeof *column);
    memcpy(column->name, name, pk_text_limit(pk_text_of(name), PK_NAME_SIZE - 1).length);
    return column;
}

void pk_content_remove_column(pk_content *content, const pk_column *column)
{
    const size_t index = (size_t)(column - content->columns);
    pk_column_free(&content->columns[index]);
    --content->column_count;
    memmove(&content->columns[index], &content->columns[index + 1],
            (content->column_count - index) * sizeof(pk_column));
}

pk_column *pk_content_find(const pk_content *content, const char *name)
{
    for (size_t i = 0; i < content->column_count; ++i) {
        if (strcmp(content->columns[i].name, name) == 0) {
            return &content->columns[i];
        }
    }
    return NULL;
}

bool pk_content_put_column(pk_content *content, pk_column *column)
{
    pk_column *old = pk_content_find(content, column->name);
    if (old == NULL && (old = pk_content_add_column(content, "")) == NULL) {
        return false;
    }
    column->place = old->place;
    pk_column_free(old);
    *old = *column;
    return true;
}

bool pk_content_set_column(pk_content *content, pk_column *column)
{
    pk_source *source = &content->source;
    const bool types = strcmp(column->name, "type") == 0;
    if (types && source->typed_by_species) {
        if (pk_content_add_column(content, "type") == NULL) {
            return false;
        }
        pk_column *species = content->columns;
        while (strcmp(species->name, "type") != 0) {
            ++species;
        }
        memcpy(species->name, "species", sizeof "species");
        source->typed_by_species = false;
    }
    if (!pk_content_put_column(content, column)) {
        return false;
    }
    content->columns_set = true;
    source->type_count = types ? 0 : source->type_count;
    source->type_labels.count = types ? 0 : source->type_labels.count;
    return true;
}

double pk_reach_at(const pk_content *content, size_t index)
{
    const double radius = content->radii[index];
    return content->bodies == NULL
               ? radius
               : pk_file_body_reach(&content->bodies[index], radius, content->clumps);
}

pk_point pk_centre(const pk_content *content, size_t sphere)
{
    pk_point centre = {{0}};
    for (int axis = 0; axis < content->dimension; ++axis) {
        centre.at[axis] = pk_coordinate(content, sphere, axis);
    }
    return centre;
}

bool pk_content_flatten(pk_content *content)
{
    double *positions = content->positions;
    for (size_t i = 1; i < content->count; ++i) {
        if (positions[3 * i + 2] != positions[2]) {
            return false;
        }
    }
    content->dimension = 2;
    content->flat = true;
    content->flat_z = positions[2];
    for (size_t i = 1; i < content->count; ++i) {
        positions[2 * i] = positions[3 * i];
        positions[2 * i + 1] = positions[3 * i + 1];
    }
    return true;
}

/* Grows by half, as the size of a column is not known beforehand. */
static bool grow(void *array, size_t *capacity, size_t kept, size_t needed, size_t size)
{
    return needed <= *capacity || pk_reserve(array, capacity, kept, needed + kept / 2, size);
}

char *pk_column_put(pk_column *column, size_t row, pk_text cell)
{
    if (!grow(&column->starts, &column->capacity, column->count, row + 1, sizeof(size_t)) ||
        !grow(&column->text, &column->text_capacity, column->size, column->size + cell.length + 2,
              1)) {
        return NULL;
    }
    if (row > column->count) {
        while (column->count < row) {
            column->starts[column->count++] = column->size;
        }
        column->text[column->size++] = '\0';
    }
    char *copy = column->text + column->size;
    memcpy(copy, cell.start, cell.length);
    copy[cell.length] = '\0';
    column->starts[column->count++] = column->size;
    column->size += cell.length + 1;
    return copy;
}

const char *pk_column_cell(const pk_column *column, size_t row)
{
    return row < column->count ? column->text + column->starts[row] : "";
}

void pk_column_free(pk_column *column)
{
    pk_free(column->text);
    pk_free(column->starts);
}
