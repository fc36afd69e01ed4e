/* Writes a picture as one page: the markup, the frames as JSON, then the viewer's scripts. */
#include "palette.h"
#include "scene.h"
#include "text.h"

#include <string.h>

/* Made from the files in viewer/ when the project is configured. */
#include "viewer_files.h"

static void write_base64(FILE *file, const unsigned char *bytes, size_t size)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t i = 0; i < size; i += 3) {
        unsigned group = 0;
        for (size_t k = 0; k < 3; k++) {
            group = group << 8U | (i + k < size ? bytes[i + k] : 0U);
        }
        for (size_t k = 0; k < 4; k++) {
            putc_unlocked(i + k <= size ? digits[group >> (18 - 6 * k) & 63U] : '=', file);
        }
    }
}

typedef struct array {
    const char *name;
    const void *bytes;
    size_t size;
} array;

enum { FRAME_ARRAYS = 11 };

static void list_arrays(const scene_frame *frame, array *arrays)
{
    const size_t shaped = frame->shapes ? frame->count : 0, width = SCENE_WIDTH * sizeof(float);
    const array all[FRAME_ARRAYS] = {
        {"centres", frame->centres, frame->count * SCENE_AXES * sizeof *frame->centres},
        {"radii", frame->radii, frame->count * sizeof *frame->radii},
        {"overlaps", frame->overlaps, frame->count},
        {"pressures", frame->pressures, frame->count},
        {"types", frame->types, frame->count * sizeof *frame->types},
        {"pairs", frame->pairs, frame->contact_count * 2 * sizeof *frame->pairs},
        {"forces", frame->forces, frame->contact_count},
        {"lines", frame->lines, frame->line_count * 2 * SCENE_AXES * sizeof *frame->lines},
        {"shapes", frame->shapes, shaped * width},
        {"turns", frame->turns, shaped * width},
        {"members", frame->members, frame->member_count * width},
    };
    memcpy(arrays, all, sizeof all);
}

static void write_vector(FILE *file, const char *before, const float *values)
{
    fputs(before, file);
    for (int axis = 0; axis < SCENE_AXES; axis++) {
        fputc(axis ? ',' : '[', file);
        text_write_json_number(file, (double)values[axis]);
    }
    fputc(']', file);
}

/* An array that equals the previous frame's is left out. */
static void write_frame(FILE *file, const scene_frame *frame, const scene_frame *previous)
{
    fputs("{\"caption\":", file);
    text_write_json(file, frame->caption);
    fputs(",\"time\":", file);
    text_write_json_number(file, frame->time);
    fputs(",\"topPressure\":", file);
    text_write_json_number(file, frame->top_pressure);
    for (int edge = 0; edge < SCENE_AXES; edge++) {
        write_vector(file,
                     edge ? "},{\"edge\":" : ",\"periods\":[{\"edge\":", frame->periods[edge]);
        write_vector(file, ",\"dual\":", frame->duals[edge]);
    }
    write_vector(file, "}],\"lower\":", frame->lower);
    write_vector(file, ",\"upper\":", frame->upper);
    array now[FRAME_ARRAYS], before[FRAME_ARRAYS];
    list_arrays(frame, now);
    list_arrays(previous ? previous : frame, before);
    for (size_t k = 0; k < FRAME_ARRAYS; k++) {
        if (previous && now[k].size == before[k].size &&
            (now[k].size == 0 || memcmp(now[k].bytes, before[k].bytes, now[k].size) == 0)) {
            continue;
        }
        fprintf(file, ",\"%s\":\"", now[k].name);
        write_base64(file, now[k].bytes, now[k].size);
        fputc('"', file);
    }
    fputc('}', file);
}

static void write_palettes(FILE *file)
{
    fputs(",\"palettes\":{", file);
    for (picture_colouring colouring = PICTURE_OVERLAP; colouring <= PICTURE_SIZE; colouring++) {
        const size_t count = colouring == PICTURE_TYPE ? PALETTE_TYPES : SCENE_TOP_SHADE + 1;
        fprintf(file, "%s\"%sChains\":%u,\"%s\":", colouring == PICTURE_OVERLAP ? "" : ",",
                palette_name(colouring), palette_chains(colouring), palette_name(colouring));
        for (size_t shade = 0; shade < count; shade++) {
            fprintf(file, "%c%u", shade ? ',' : '[', palette_colour(colouring, shade));
        }
        fputc(']', file);
    }
    fputc('}', file);
}

static void write_progress(FILE *file, const picture *self)
{
    fputs(",\"progress\":[", file);
    for (size_t i = 0; i < self->progress_count; i++) {
        const scene_progress *entry = &self->progress[i];
        const double values[] = {entry->iteration, entry->overlap, entry->residual};
        fputs(i ? "," : "", file);
        for (size_t k = 0; k < 3; k++) {
            fputc(k ? ',' : '[', file);
            text_write_json_number(file, values[k]);
        }
        fputc(']', file);
    }
    fputc(']', file);
}

static void write_scene(FILE *file, const picture *self)
{
    const uint16_t one = 1;
    fputs("{\"title\":", file);
    text_write_json(file, self->title);
    fprintf(file,
            ",\"dimension\":%d,\"colouring\":\"%s\",\"chains\":%s,\"littleEndian\":%s,"
            "\"unit\":%.17g,\"origin\":[%.17g,%.17g,%.17g],\"typeNames\":[",
            self->dimension, palette_name(scene_colouring(self)), self->chains ? "true" : "false",
            *(const unsigned char *)&one ? "true" : "false", self->unit, self->origin[0],
            self->origin[1], self->origin[2]);
    for (size_t i = 0; i < self->name_count; i++) {
        fputs(i ? "," : "", file);
        text_write_json(file, self->names[i]);
    }
    fputc(']', file);
    write_palettes(file);
    write_progress(file, self);
    fputs(",\"frames\":[\n", file);
    for (size_t i = 0; i < self->frame_count; i++) {
        write_frame(file, &self->frames[i], i ? &self->frames[i - 1] : NULL);
        fputs(i + 1 < self->frame_count ? ",\n" : "]}", file);
    }
}

bool picture_write_html(const picture *self, FILE *file)
{
    if (!scene_ready(self)) {
        return false;
    }
    fwrite(viewer_markup, 1, sizeof viewer_markup, file);
    fputs("<script id=\"scene\" type=\"application/json\">", file);
    write_scene(file, self);
    fputs("</script>\n<script>\n", file);
    fwrite(viewer_scripts, 1, sizeof viewer_scripts, file);
    fputs("</script>\n", file);
    return !ferror(file);
}
