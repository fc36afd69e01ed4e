/* Draws bodies as SVG. Nearer ones cover farther ones, so in 3D a body that spans much depth is
 * drawn in pieces: a clump by its spheres, and a capsule in short lengths. */
#include "canvas.h"
#include "palette.h"
#include "shape.h"

#include <stdlib.h>

/* More pieces of a capsule would enlarge the file and change little. */
enum { MOST_PIECES = 8 };

static const double least_radius = 0.3; /* In pixels, so that a point shows. */
static const double degrees = 57.29577951308232;

typedef struct piece {
    spot centre; /* Its index is the body's. */
    size_t number, of;
} piece;

typedef struct painter {
    const canvas *page;
    double scale; /* Pixels for a unit of a body's size. */
    double stroke;
    const char *opacity;
} painter;

static unsigned colour_of(const canvas *self, size_t i)
{
    const scene_frame *frame = self->frame;
    const float range = self->greatest_radius - self->least_radius;
    size_t shade = frame->overlaps[i];
    if (self->colouring == PICTURE_TYPE) {
        shade = frame->types[i];
    } else if (self->colouring == PICTURE_PRESSURE) {
        shade = frame->pressures[i];
    } else if (self->colouring == PICTURE_SIZE && range > 0) {
        shade = (size_t)((frame->radii[i] - self->least_radius) / range * SCENE_TOP_SHADE);
    } else if (self->colouring == PICTURE_SIZE) {
        shade = 0;
    }
    return palette_colour(self->colouring, shade);
}

/* A vector of the scene, right, down and toward the reader. */
static point seen(const canvas *page, point vector)
{
    const point *axes = canvas_axes(page);
    return (point){{dot(axes[0], vector), dot(axes[1], vector), dot(axes[2], vector)}};
}

static spot shifted(const painter *self, spot centre, point offset)
{
    const point step = seen(self->page, offset);
    return (spot){centre.x + self->scale * step.at[0], centre.y + self->scale * step.at[1],
                  centre.depth + self->scale * step.at[2], centre.index};
}

static void write_circle(const canvas *page, spot centre, double radius, const char *fill)
{
    const int n = page->decimals;
    fprintf(page->file, "<circle cx=\"%.*f\" cy=\"%.*f\" r=\"%.*f\" fill=\"%s\"/>\n", n, centre.x,
            n, centre.y, n + 1, fmax(radius, least_radius), fill);
}

static void write_ball(const canvas *page, spot centre, double radius, const char *fill)
{
    write_circle(page, centre, radius, fill);
    if (page->solid) {
        write_circle(page, centre, radius, "url(#s)");
    }
}

static void open_turned(const canvas *page, spot centre, double angle)
{
    const int n = page->decimals;
    fprintf(page->file, "<g transform=\"translate(%.*f %.*f)rotate(%.2f)\">", n, centre.x, n,
            centre.y, degrees * angle);
}

/* The outline of an ellipsoid is the ellipse of the same second moments across the view. It is
 * turned by 45 degrees at most, so that the light comes from one side. */
static void write_ellipsoid(const painter *self, const shape *body, spot centre, const char *fill)
{
    const canvas *page = self->page;
    double xx = 0, yy = 0, xy = 0;
    for (int axis = 0; axis < SCENE_AXES; axis++) {
        const point arm =
            moved((point){{0}}, self->scale * body->semi_axes[axis], seen(page, body->axes[axis]));
        xx += arm.at[0] * arm.at[0];
        yy += arm.at[1] * arm.at[1];
        xy += arm.at[0] * arm.at[1];
    }
    const double sign = xx < yy ? -1 : 1, spread = sign * hypot((xx - yy) / 2, xy);
    const double least = least_radius * least_radius;
    open_turned(page, centre, atan2(sign * 2 * xy, fabs(xx - yy)) / 2);
    for (int layer = 0; layer <= page->solid; layer++) {
        fprintf(page->file, "<ellipse rx=\"%.*f\" ry=\"%.*f\" fill=\"%s\"/>", page->decimals + 1,
                sqrt(fmax((xx + yy) / 2 + spread, least)), page->decimals + 1,
                sqrt(fmax((xx + yy) / 2 - spread, least)), layer ? "url(#s)" : fill);
    }
    fputs("</g>\n", page->file);
}

/* A capsule's axis, pointing right on the page. */
static point rightward(const canvas *page, const shape *body)
{
    return moved((point){{0}}, seen(page, body->axes[0]).at[0] < 0 ? -1 : 1, body->axes[0]);
}

/* Each piece is a short capsule, and has an outline where the whole has. */
static void write_capsule(const painter *self, const shape *body, const piece *part,
                          const char *fill)
{
    const canvas *page = self->page;
    const int n = page->decimals + 1;
    const point axis = seen(page, rightward(page, body));
    const double radius = fmax(self->scale * body->radius, least_radius);
    const double half =
        self->scale * body->half_length * hypot(axis.at[0], axis.at[1]) / (double)part->of;
    open_turned(page, part->centre, atan2(axis.at[1], axis.at[0]));
    for (int layer = 0; layer <= page->solid; layer++) {
        fprintf(page->file,
                "<rect x=\"%.*f\" y=\"%.*f\" width=\"%.*f\" height=\"%.*f\" rx=\"%.*f\" "
                "fill=\"%s\"%s/>",
                n, -half - radius, n, -radius, n, 2 * (half + radius), n, 2 * radius, n, radius,
                layer ? "url(#c)" : fill, part->of > 1 ? " stroke=\"none\"" : "");
    }
    for (int side = -1; part->of > 1 && side <= 1; side += 2) {
        fprintf(page->file, "%sM%.*f %.*fh%.*f", side < 0 ? "<path fill=\"none\" d=\"" : "", n,
                -side * half, n, -side * radius, n, 2 * side * half);
        if (part->number == (side < 0 ? 0 : part->of - 1)) {
            fprintf(page->file, "a%.*f %.*f 0 0 1 0 %.*f", n, radius, n, radius, n,
                    2 * side * radius);
        }
    }
    fputs(part->of > 1 ? "\"/></g>\n" : "</g>\n", page->file);
}

/* The discs cover the inner half of their own strokes, which leaves the outline of their union. */
static void write_flat_clump(const painter *self, const shape *body, spot centre, const char *fill)
{
    FILE *file = self->page->file;
    fprintf(file, "<g fill-opacity=\"1\" opacity=\"%s\">", self->opacity);
    for (int layer = 0; layer < 2; layer++) {
        fprintf(file, "<g stroke-width=\"%.2g\">\n", layer ? 0 : self->stroke);
        for (size_t k = 0; k < body->member_count; k++) {
            double radius = 0;
            const point offset = shape_member(body, k, &radius);
            write_circle(self->page, shifted(self, centre, offset),
                         self->scale * radius - layer * self->stroke / 2, fill);
        }
        fputs("</g>", file);
    }
    fputs("</g>\n", file);
}

static void write_piece(const painter *self, const piece *part)
{
    const canvas *page = self->page;
    const shape body = shape_of(page->frame, part->centre.index);
    char fill[8];
    snprintf(fill, sizeof fill, "#%06x", colour_of(page, part->centre.index) & 0xffffffU);
    double radius = body.radius;
    if (body.kind == PACKING_BODY_CAPSULE) {
        write_capsule(self, &body, part, fill);
    } else if (body.kind == PACKING_BODY_ELLIPSOID) {
        write_ellipsoid(self, &body, part->centre, fill);
    } else if (body.kind == PACKING_BODY_CLUMP && !page->solid) {
        write_flat_clump(self, &body, part->centre, fill);
    } else {
        if (body.kind == PACKING_BODY_CLUMP) {
            (void)shape_member(&body, part->number, &radius);
        }
        write_ball(page, part->centre, self->scale * radius, fill);
    }
}

/* A piece of a capsule spans about a diameter in depth. */
static size_t count_pieces(const canvas *page, const shape *body)
{
    if (body->kind == PACKING_BODY_CLUMP && page->solid) {
        return body->member_count;
    }
    const double depth = body->half_length * fabs(seen(page, body->axes[0]).at[2]);
    return !isgreater(depth, body->radius)       ? 1
           : depth >= MOST_PIECES * body->radius ? MOST_PIECES
                                                 : (size_t)ceil(depth / body->radius);
}

static piece piece_of(const painter *self, const shape *body, spot centre, size_t number, size_t of)
{
    double radius = 0;
    if (body->kind == PACKING_BODY_CLUMP && self->page->solid) {
        centre = shifted(self, centre, shape_member(body, number, &radius));
    } else if (of > 1) {
        const double along = body->half_length * ((double)(2 * number + 1) / (double)of - 1);
        centre = shifted(self, centre, moved((point){{0}}, along, rightward(self->page, body)));
    }
    return (piece){centre, number, of};
}

static int compare_depths(const void *left, const void *right)
{
    const piece *a = left, *b = right;
    if (a->centre.depth != b->centre.depth) {
        return a->centre.depth < b->centre.depth ? -1 : 1;
    }
    if (a->centre.index != b->centre.index) {
        return a->centre.index < b->centre.index ? -1 : 1;
    }
    return (a->number > b->number) - (a->number < b->number);
}

/* With `pieces` NULL it only counts. */
static size_t list_pieces(const painter *self, piece *pieces)
{
    const scene_frame *frame = self->page->frame;
    size_t count = 0;
    for (size_t i = 0; i < frame->count; i++) {
        const shape body = shape_of(frame, i);
        const size_t of = count_pieces(self->page, &body);
        spot centre = project(self->page, frame->centres + i * SCENE_AXES);
        centre.index = i;
        for (size_t k = 0; pieces && k < of; k++) {
            pieces[count + k] = piece_of(self, &body, centre, k, of);
        }
        count += of;
    }
    return count;
}

bool canvas_write_bodies(const canvas *self)
{
    /* In 3D the bodies shrink to let the chains be seen; in 2D overlaps show through. */
    const double scale = self->scale * (self->solid && self->chains ? 0.3 : 1);
    const painter brush = {
        self, scale,
        fmin(1, 0.06 * scale * (double)(self->least_radius + self->greatest_radius) / 2),
        !self->solid && self->colouring == PICTURE_OVERLAP ? ".8" : "1"};
    piece *pieces = calloc(list_pieces(&brush, NULL) + 1, sizeof *pieces);
    if (!pieces) {
        return false;
    }
    const size_t count = list_pieces(&brush, pieces);
    qsort(pieces, count, sizeof *pieces, compare_depths);
    if (self->solid && self->frame->shapes) {
        fputs("<linearGradient id=\"c\" x2=\"0\" y2=\"1\"><stop stop-opacity=\".25\"/>"
              "<stop offset=\".12\" stop-color=\"#888\" stop-opacity=\"0\"/>"
              "<stop offset=\".3\" stop-color=\"#fff\" stop-opacity=\".5\"/>"
              "<stop offset=\".6\" stop-color=\"#888\" stop-opacity=\"0\"/>"
              "<stop offset=\"1\" stop-opacity=\".4\"/></linearGradient>\n",
              self->file);
    }
    fprintf(self->file,
            "<g stroke=\"#1f2933\" stroke-opacity=\".6\" stroke-width=\"%.2g\" "
            "fill-opacity=\"%s\">\n",
            brush.stroke, brush.opacity);
    for (size_t k = 0; k < count; k++) {
        write_piece(&brush, &pieces[k]);
    }
    fputs("</g>\n", self->file);
    free(pieces);
    return true;
}
