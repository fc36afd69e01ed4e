#include "save.h"

#include "picture.h"
#include <errno.h>
#include <packing/io.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

bool save_file(const char *path, save_writer write_content, const void *content)
{
    char *bytes = NULL;
    size_t size = 0;
    packing_data *data = NULL;
    FILE *memory = open_memstream(&bytes, &size);
    const bool written = memory && write_content(content, memory) && !ferror(memory);
    const bool saved = memory && fclose(memory) == 0 && written &&
                       packing_data_create(&data) == PACKING_OK &&
                       packing_data_write_bytes(data, path, bytes, size) == PACKING_OK;
    const int error = errno;
    packing_data_destroy(data);
    free(bytes);
    errno = error;
    return saved;
}

bool save_svg(const void *content, FILE *file)
{
    return picture_write_svg(content, file);
}

bool save_html(const void *content, FILE *file)
{
    return picture_write_html(content, file);
}

static save_writer writer_for(const char *path)
{
    const char *ending = strrchr(path, '.');
    if (ending && strcasecmp(ending, ".svg") == 0) {
        return save_svg;
    }
    if (ending && (strcasecmp(ending, ".html") == 0 || strcasecmp(ending, ".htm") == 0)) {
        return save_html;
    }
    return NULL;
}

bool picture_knows_path(const char *path)
{
    return writer_for(path) != NULL;
}

bool picture_save(const picture *self, const char *path)
{
    const save_writer writer = writer_for(path);
    if (!writer) {
        errno = EINVAL;
        return false;
    }
    return save_file(path, writer, self);
}
