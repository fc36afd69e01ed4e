#include "plot.h"

#include "palette.h"
#include "svg.h"
#include "text.h"
#include <float.h>
#include <math.h>

/* In pixels. */
enum { PANEL_WIDTH = 330, PANEL_HEIGHT = 260, HEADER = 36, LEFT = 62, TOP = 28 };
enum { WIDTH = 248, HEIGHT = 186, LEAST_DECADE = -16, FINENESS = 4 };

/* An axis runs between whole multiples of its tick. A logarithmic one counts decades. */
typedef struct axis {
    double tick;
    int low, high;
} axis;

typedef struct axes {
    axis x, y;
    bool linear;
} axes;

static bool is_drawn(bool linear, double value)
{
    return isfinite(value) && (linear || value > 0);
}

/* At most about five ticks of 1, 2 or 5 times a power of ten, from `least` <= 0 to `most` >= 0. */
static axis linear_axis(double least, double most)
{
    const double fifth = most / 5 - least / 5, slack = 1e-9;
    if (fifth < DBL_MIN) {
        return (axis){1, 0, 1};
    }
    const double power = pow(10, floor(log10(fifth)));
    const double rough = fifth / power;
    const double tick = power * (rough <= 1 ? 1 : rough <= 2 ? 2 : rough <= 5 ? 5 : 10);
    return (axis){tick, (int)floor(least / tick + slack), (int)ceil(most / tick - slack)};
}

static axes choose_axes(const plot_panel *panel)
{
    double least = HUGE_VAL, greatest = 0, begin = 0, end = 0;
    for (size_t c = 0; c < panel->curve_count; c++) {
        const plot_curve *curve = &panel->curves[c];
        begin = fmin(begin, curve->x_start + curve->x_step);
        end = fmax(end, curve->x_start + (double)curve->count * curve->x_step);
        for (size_t k = 0; k < curve->count; k++) {
            if (is_drawn(panel->linear, curve->values[k])) {
                least = fmin(least, curve->values[k]);
                greatest = fmax(greatest, curve->values[k]);
            }
        }
    }
    if (panel->linear) {
        return (axes){linear_axis(begin, end), linear_axis(fmin(least, 0), greatest), true};
    }
    if (greatest == 0) {
        return (axes){{1, 0, 1}, {1, 0, 1}, false};
    }
    const int low = (int)fmax(LEAST_DECADE, floor(log10(least)));
    return (axes){
        linear_axis(begin, end), {1, low, (int)fmax(low + 1, ceil(log10(greatest)))}, false};
}

/* Both take a place in ticks. */
static double to_x(const axes *range, double place)
{
    return WIDTH * (place - range->x.low) / (range->x.high - range->x.low);
}

static double to_y(const axes *range, double place)
{
    return HEIGHT * (range->y.high - fmax(place, range->y.low)) / (range->y.high - range->y.low);
}

static void write_text(FILE *file, const char *attributes, const char *text)
{
    fprintf(file, "<text %s>", attributes);
    text_write_markup(file, text);
    fputs("</text>\n", file);
}

static void write_axes(FILE *file, const plot_panel *panel, const axes *range)
{
    const int step = range->linear ? 1 : (range->y.high - range->y.low + 5) / 6;
    for (int k = range->y.high; k >= range->y.low; k -= step) {
        const double y = to_y(range, k);
        fprintf(file,
                "<path d=\"M0 %.1fh%d\" stroke=\"#e4e7eb\"/>"
                "<text x=\"-5\" y=\"%.1f\" text-anchor=\"end\">%.6g</text>\n",
                y, WIDTH, y + 4, range->linear ? k * range->y.tick : pow(10, k));
    }
    for (int k = range->x.low; k <= range->x.high; k++) {
        const double x = to_x(range, k);
        fprintf(file,
                "<path d=\"M%.1f %dv4\" stroke=\"#7b8794\"/>"
                "<text x=\"%.1f\" y=\"%d\" text-anchor=\"middle\">%g</text>\n",
                x, HEIGHT, x, HEIGHT + 16, k * range->x.tick);
    }
    fprintf(file, "<rect width=\"%d\" height=\"%d\" fill=\"none\" stroke=\"#7b8794\"/>\n", WIDTH,
            HEIGHT);
    char place[96];
    write_text(file, "y=\"-8\" font-weight=\"bold\" font-size=\"12\"", panel->title);
    snprintf(place, sizeof place, "x=\"%d\" y=\"%d\" text-anchor=\"middle\"", WIDTH / 2,
             HEIGHT + 32);
    write_text(file, place, panel->x_label);
    snprintf(place, sizeof place,
             "transform=\"rotate(-90)\" x=\"%d\" y=\"%d\" text-anchor=\"middle\"", -HEIGHT / 2,
             14 - LEFT);
    write_text(file, place, panel->y_label);
}

/* Of the points that share two pixels of x, only the highest and the lowest are written. */
static void write_curve(FILE *file, const plot_curve *curve, const axes *range)
{
    const double spacing = to_x(range, range->x.low + curve->x_step / range->x.tick);
    const double offset = to_x(range, curve->x_start / range->x.tick);
    const size_t stride = (size_t)fmax(1, floor(2 / spacing));
    long pen_x = 0, pen_y = 0;
    bool pen_down = false;
    fputs("d=\"M0 0", file);
    for (size_t start = 0; start < curve->count; start += stride) {
        size_t lowest = start, highest = start;
        for (size_t k = start; k < start + stride && k < curve->count; k++) {
            lowest = isless(curve->values[k], curve->values[lowest]) ? k : lowest;
            highest = isgreater(curve->values[k], curve->values[highest]) ? k : highest;
        }
        const size_t kept[] = {lowest < highest ? lowest : highest,
                               lowest < highest ? highest : lowest};
        for (size_t i = lowest == highest ? 1 : 0; i < 2; i++) {
            const double value = curve->values[kept[i]];
            if (!is_drawn(range->linear, value)) {
                pen_down = false;
                continue;
            }
            const long x = lround(FINENESS * (offset + spacing * (double)(kept[i] + 1)));
            const long y = lround(
                FINENESS * to_y(range, range->linear ? value / range->y.tick : log10(value)));
            fprintf(file, "%c%ld %ld", pen_down ? 'l' : 'm', x - pen_x, y - pen_y);
            pen_x = x;
            pen_y = y;
            pen_down = true;
        }
    }
    fputs("\"/>\n", file);
}

static void write_panel(FILE *file, const plot_panel *panel)
{
    const axes range = choose_axes(panel);
    write_axes(file, panel, &range);
    fprintf(file, "<g transform=\"scale(%g)\" fill=\"none\" stroke-linejoin=\"round\">\n",
            1.0 / FINENESS);
    for (size_t c = 0; c < panel->curve_count; c++) {
        const bool named = panel->curves[c].label[0] != '\0';
        fprintf(file, "<path stroke=\"#%06x\" stroke-width=\"%g\" opacity=\"%g\" ",
                palette_colour(PICTURE_TYPE, named ? c : 0), FINENESS * (named ? 1.5 : 0.8),
                named ? 1 : 0.7);
        write_curve(file, &panel->curves[c], &range);
    }
    fputs("</g>\n", file);
    for (size_t c = 0; c < panel->curve_count; c++) {
        char place[160];
        snprintf(place, sizeof place,
                 "x=\"%d\" y=\"%zu\" text-anchor=\"%s\" font-weight=\"bold\" fill=\"#%06x\"",
                 panel->legend_left ? 6 : WIDTH - 6, HEIGHT + 7 - 13 * (panel->curve_count - c),
                 panel->legend_left ? "start" : "end", palette_colour(PICTURE_TYPE, c));
        if (panel->curves[c].label[0]) {
            write_text(file, place, panel->curves[c].label);
        }
    }
}

bool plot_write(const void *sheet, FILE *file)
{
    const plot_sheet *self = sheet;
    const size_t rows = (self->panel_count + self->columns - 1) / self->columns;
    svg_begin(file, (double)(self->columns * PANEL_WIDTH), (double)(HEADER + rows * PANEL_HEIGHT));
    write_text(file, "x=\"12\" y=\"24\" font-size=\"15\" font-weight=\"bold\"", self->title);
    for (size_t i = 0; i < self->panel_count; i++) {
        fprintf(file, "<g transform=\"translate(%zu %zu)\" font-size=\"11\">\n",
                LEFT + i % self->columns * PANEL_WIDTH,
                HEADER + TOP + i / self->columns * PANEL_HEIGHT);
        write_panel(file, &self->panels[i]);
        fputs("</g>\n", file);
    }
    fputs("</svg>\n", file);
    return true;
}
