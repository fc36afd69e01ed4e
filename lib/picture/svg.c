/* Draws a picture's last frame as SVG. */
#include "svg.h"

#include "canvas.h"
#include "palette.h"
#include "shape.h"
#include "text.h"

#include <math.h>

/* In pixels. */
enum { MARGIN = 20, HEADER = 64, FOOTER = 56, BAR_WIDTH = 256, CHAIN_LEVELS = 12 };

/* Sets the scale and the offsets so that the scene fills the width or a square. */
static void fit(canvas *self)
{
    const scene_frame *frame = self->frame;
    double left = 0, right = 0, top = 0, bottom = 0, mean_radius = 0;
    self->scale = 1;
    for (size_t i = 0; i < frame->count + 2 * frame->line_count; i++) {
        const bool sphere = i < frame->count;
        const spot s = project(self, sphere ? frame->centres + i * SCENE_AXES
                                            : frame->lines + (i - frame->count) * SCENE_AXES);
        const shape body = sphere ? shape_of(frame, i) : (shape){.kind = PACKING_BODY_SPHERE};
        const point *axes = canvas_axes(self), none = {{0}};
        left = fmin(i ? left : HUGE_VAL, s.x - shape_extent(&body, moved(none, -1, axes[0])));
        right = fmax(i ? right : -HUGE_VAL, s.x + shape_extent(&body, axes[0]));
        top = fmin(i ? top : HUGE_VAL, s.y - shape_extent(&body, moved(none, -1, axes[1])));
        bottom = fmax(i ? bottom : -HUGE_VAL, s.y + shape_extent(&body, axes[1]));
        mean_radius += sphere ? body.radius / (double)frame->count : 0;
    }
    const double extent = fmax(right - left, bottom - top);
    self->scale = extent > 0 ? (SVG_WIDTH - 2 * MARGIN) / extent : 1;
    self->left = (SVG_WIDTH - self->scale * (left + right)) / 2;
    self->top = HEADER - self->scale * top;
    self->height = ceil(HEADER + self->scale * (bottom - top) + FOOTER);
    self->decimals = self->scale * mean_radius > 4 ? 1 : 2;
}

static void write_line(const canvas *self, const float *from, const float *to)
{
    const spot a = project(self, from), b = project(self, to);
    const int n = self->decimals;
    fprintf(self->file, "M%.*f %.*f %.*f %.*f", n, a.x, n, a.y, n, b.x, n, b.y);
}

/* A contact through a periodic side is two stubs, one from each sphere. */
static void write_contact(const canvas *self, size_t k)
{
    const scene_frame *frame = self->frame;
    const float *a = frame->centres + (size_t)frame->pairs[2 * k] * SCENE_AXES;
    const float *b = frame->centres + (size_t)frame->pairs[2 * k + 1] * SCENE_AXES;
    float from_a[SCENE_AXES], from_b[SCENE_AXES];
    bool wraps = false;
    float reach[SCENE_AXES] = {b[0] - a[0], b[1] - a[1], b[2] - a[2]};
    for (int edge = 0; edge < SCENE_AXES; edge++) {
        const float *dual = frame->duals[edge];
        const float times = rintf(reach[0] * dual[0] + reach[1] * dual[1] + reach[2] * dual[2]);
        wraps = wraps || times != 0;
        for (int axis = 0; axis < SCENE_AXES; axis++) {
            reach[axis] -= times * frame->periods[edge][axis];
        }
    }
    for (int axis = 0; axis < SCENE_AXES; axis++) {
        from_a[axis] = a[axis] + reach[axis] / 2;
        from_b[axis] = b[axis] - reach[axis] / 2;
    }
    write_line(self, a, wraps ? from_a : b);
    if (wraps) {
        write_line(self, b, from_b);
    }
}

/* One path for each level of force, the strongest on top. */
static void write_chains(const canvas *self)
{
    const double widest = 0.12 * self->scale * (double)(self->least_radius + self->greatest_radius);
    fprintf(self->file, "<g stroke=\"#%06x\" stroke-linecap=\"round\" fill=\"none\">\n",
            palette_chains(self->colouring));
    for (int level = 0; level < CHAIN_LEVELS; level++) {
        fprintf(self->file, "<path stroke-width=\"%.3g\" d=\"M0 0",
                widest * (level + 0.5) / CHAIN_LEVELS);
        for (size_t k = 0; k < self->frame->contact_count; k++) {
            if (self->frame->forces[k] * CHAIN_LEVELS / (SCENE_TOP_SHADE + 1) == level) {
                write_contact(self, k);
            }
        }
        fputs("\"/>\n", self->file);
    }
    fputs("</g>\n", self->file);
}

/* Writes the lines that lie before the middle of the scene, or those behind it. */
static void write_walls(const canvas *self, bool front)
{
    const scene_frame *frame = self->frame;
    if (frame->line_count == 0 || (!front && !self->solid)) {
        return;
    }
    const double middle = project(self, frame->lower).depth + project(self, frame->upper).depth;
    fputs("<path stroke=\"#1f2933\" stroke-width=\"1.5\" stroke-linecap=\"round\" fill=\"none\" "
          "d=\"M0 0",
          self->file);
    for (size_t k = 0; k < frame->line_count; k++) {
        const float *from = frame->lines + k * 2 * SCENE_AXES, *to = from + SCENE_AXES;
        if (!self->solid ||
            (project(self, from).depth + project(self, to).depth > middle) == front) {
            write_line(self, from, to);
        }
    }
    fputs("\"/>\n", self->file);
}

static void write_label(const canvas *self, double x, double y, const char *style, const char *text)
{
    fprintf(self->file, "<text x=\"%g\" y=\"%g\"%s>", x, y, style);
    text_write_markup(self->file, text);
    fputs("</text>\n", self->file);
}

static void write_swatch(const canvas *self, double x, size_t shade, const char *label)
{
    fprintf(self->file, "<rect x=\"%g\" y=\"%g\" width=\"12\" height=\"12\" fill=\"#%06x\"/>\n", x,
            self->height - 31, palette_colour(self->colouring, shade));
    write_label(self, x + 17, self->height - 20, "", label);
}

static void write_type_legend(const canvas *self, double x)
{
    bool used[PALETTE_TYPES] = {false};
    for (size_t i = 0; i < self->frame->count; i++) {
        if (self->frame->types[i] < PALETTE_TYPES) {
            used[self->frame->types[i]] = true;
        }
    }
    for (size_t type = 0; type < PALETTE_TYPES; type++) {
        char label[32];
        const int length = type < self->scene->name_count
                               ? snprintf(label, sizeof label, "%s", self->scene->names[type])
                               : snprintf(label, sizeof label, "%zu", type);
        if (used[type]) {
            write_swatch(self, x, type, label);
            x += 32 + 7.5 * fmin(length, sizeof label);
        }
    }
}

static void write_ramp_legend(const canvas *self, double x, double low, double high)
{
    fputs("<linearGradient id=\"r\">", self->file);
    for (unsigned stop = 0; stop <= 4; stop++) {
        fprintf(self->file, "<stop offset=\"%g\" stop-color=\"#%06x\"/>", stop / 4.0,
                palette_colour(self->colouring, 1 + stop * (SCENE_TOP_SHADE - 1) / 4));
    }
    fprintf(self->file,
            "</linearGradient>\n<rect x=\"%g\" y=\"%g\" width=\"%d\" height=\"12\" "
            "fill=\"url(#r)\"/>\n",
            x, self->height - 31, BAR_WIDTH);
    char label[32];
    snprintf(label, sizeof label, "%.3g", low);
    write_label(self, x - 6, self->height - 20, " text-anchor=\"end\"", label);
    snprintf(label, sizeof label, "%.3g", high);
    write_label(self, x + BAR_WIDTH + 6, self->height - 20, "", label);
}

static void write_legend(const canvas *self)
{
    const double x = MARGIN + 75, unit = self->scene->unit;
    write_label(self, MARGIN, self->height - 20, " font-weight=\"bold\"",
                self->colouring == PICTURE_SIZE ? "radius" : palette_name(self->colouring));
    if (self->colouring == PICTURE_TYPE) {
        write_type_legend(self, x);
    } else if (self->colouring == PICTURE_PRESSURE) {
        write_ramp_legend(self, x + 20, 0, self->frame->top_pressure);
    } else if (self->colouring == PICTURE_SIZE) {
        write_ramp_legend(self, x + 45, unit * (double)self->least_radius,
                          unit * (double)self->greatest_radius);
    } else {
        write_swatch(self, x, 0, "none");
        write_ramp_legend(self, x + 115, pow(10, -SCENE_OVERLAP_DECADES), 1);
    }
    if (self->chains && self->colouring != PICTURE_TYPE) {
        write_label(self, SVG_WIDTH - MARGIN, self->height - 20, " text-anchor=\"end\"",
                    "line width: contact force");
    }
}

void svg_begin(FILE *file, double width, double height)
{
    fprintf(file,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%g\" height=\"%g\" "
            "viewBox=\"0 0 %g %g\" font-family=\"sans-serif\" font-size=\"13\" fill=\"#1f2933\">\n"
            "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n",
            width, height, width, height);
}

bool picture_write_svg(const picture *self, FILE *file)
{
    if (!scene_ready(self)) {
        return false;
    }
    const scene_frame *frame = &self->frames[self->frame_count - 1];
    canvas page = {.file = file,
                   .scene = self,
                   .frame = frame,
                   .colouring = scene_colouring(self),
                   .solid = self->dimension == 3,
                   .chains = self->chains && frame->contact_count > 0};
    scene_radius_range(frame, &page.least_radius, &page.greatest_radius);
    fit(&page);
    svg_begin(file, SVG_WIDTH, page.height);
    if (page.solid) {
        fputs("<radialGradient id=\"s\" fx=\".35\" fy=\".3\"><stop stop-color=\"#fff\" "
              "stop-opacity=\".55\"/><stop offset=\".5\" stop-color=\"#888\" stop-opacity=\"0\"/>"
              "<stop offset=\"1\" stop-opacity=\".4\"/></radialGradient>\n",
              file);
    }
    write_label(&page, MARGIN, 28, " font-size=\"17\" font-weight=\"bold\"", self->title);
    write_label(&page, MARGIN, 48, "", frame->caption);
    write_walls(&page, false);
    if (!canvas_write_bodies(&page)) {
        return false;
    }
    if (page.chains) {
        write_chains(&page);
    }
    write_walls(&page, true);
    write_legend(&page);
    fputs("</svg>\n", file);
    return !ferror(file);
}
