/* Ids and types as the positive whole numbers that LAMMPS and VTK need. */
#include "io/writer.h"

#include "support/memory.h"

#include <stdlib.h>
#include <string.h>

/* LAMMPS keeps tables of the square of the highest type. */
enum { MAX_TYPE = 10000 };

typedef struct entry {
    const char *cell;
    size_t sphere;
} entry;

/* Shorter cells first, which puts whole numbers in their order. */
static int compare_entries(const void *first, const void *second)
{
    const char *a = ((const entry *)first)->cell;
    const char *b = ((const entry *)second)->cell;
    const size_t a_length = strlen(a);
    const size_t b_length = strlen(b);
    return a_length == b_length ? strcmp(a, b) : (a_length > b_length) - (a_length < b_length);
}

/* Gives each sphere the rank of its cell among the distinct ones. */
static bool rank_cells(pk_numbering *numbering, size_t count)
{
    entry *entries = pk_allocate(count, sizeof *entries);
    if (entries == NULL) {
        return false;
    }
    for (size_t i = 0; i < count; ++i) {
        entries[i] = (entry){pk_column_cell(numbering->column, i), i};
    }
    qsort(entries, count, sizeof *entries, compare_entries);
    numbering->highest = 0;
    for (size_t i = 0; i < count; ++i) {
        numbering->highest += i == 0 || strcmp(entries[i].cell, entries[i - 1].cell) != 0;
        numbering->numbers[entries[i].sphere] = numbering->highest;
    }
    pk_free(entries);
    return true;
}

static bool parse_numbers(pk_numbering *numbering, size_t count, uint32_t limit)
{
    numbering->highest = 1;
    for (size_t i = 0; i < count; ++i) {
        const char *cell = pk_column_cell(numbering->column, i);
        uint64_t number = 0;
        if (!pk_text_count(pk_text_of(cell), &number) || cell[0] == '0' || number > limit) {
            return false;
        }
        numbering->numbers[i] = (uint32_t)number;
        numbering->highest = number > numbering->highest ? (uint32_t)number : numbering->highest;
    }
    return true;
}

static bool start(const pk_content *content, const char *name, pk_numbering *numbering)
{
    *numbering = (pk_numbering){pk_content_find(content, name),
                                pk_allocate(content->count, sizeof(uint32_t)), 1, false};
    return numbering->numbers != NULL;
}

bool pk_number_ids(const pk_content *content, pk_numbering *ids)
{
    if (!start(content, "id", ids) || (ids->column != NULL && !rank_cells(ids, content->count))) {
        return false;
    }
    if (ids->column != NULL && ids->highest == content->count &&
        parse_numbers(ids, content->count, INT32_MAX - 1)) {
        return true;
    }
    ids->changed = ids->column != NULL;
    ids->highest = (uint32_t)content->count;
    for (size_t i = 0; i < content->count; ++i) {
        ids->numbers[i] = (uint32_t)i + 1;
    }
    return true;
}

bool pk_number_types(const pk_content *content, pk_numbering *types)
{
    if (!start(content, "type", types)) {
        return false;
    }
    if (types->column == NULL) {
        for (size_t i = 0; i < content->count; ++i) {
            types->numbers[i] = 1;
        }
        return true;
    }
    types->changed = !parse_numbers(types, content->count, MAX_TYPE);
    return !types->changed || rank_cells(types, content->count);
}
