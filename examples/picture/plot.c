#include "plot.h"

#include "palette.h"
#include "svg.h"
#include "text.h"
#include <math.h>

/* In pixels. */
enum { PANEL_WIDTH = 330, PANEL_HEIGHT = 260, HEADER = 36, LEFT = 62, TOP = 28 };
enum { WIDTH = 248, HEIGHT = 186, LEAST_DECADE = -16, FINENESS = 4 };

typedef struct axes {
    double x_end, x_tick;
    int low, high; /* Decades. */
} axes;

static bool is_drawn(double value)
{
    return isfinite(value) && value > 0;
}

static axes choose_axes(const plot_panel *panel)
{
    double least = HUGE_VAL, greatest = 0, end = 0;
    for (size_t c = 0; c < panel->curve_count; c++) {
        const plot_curve *curve = &panel->curves[c];
        end = fmax(end, (double)curve->count * curve->x_step);
        for (size_t k = 0; k < curve->count; k++) {
            if (is_drawn(curve->values[k])) {
                least = fmin(least, curve->values[k]);
                greatest = fmax(greatest, curve->values[k]);
            }
        }
    }
    if (greatest == 0) {
        return (axes){1, 1, 0, 1};
    }
    const double power = pow(10, floor(log10(end / 5)));
    const double rough = end / 5 / power;
    axes chosen = {.x_tick = power * (rough <= 1   ? 1
                                      : rough <= 2 ? 2
                                      : rough <= 5 ? 5
                                                   : 10),
                   .low = (int)fmax(LEAST_DECADE, floor(log10(least)))};
    chosen.x_end = chosen.x_tick * ceil(end / chosen.x_tick - 1e-9);
    chosen.high = (int)fmax(chosen.low + 1, ceil(log10(greatest)));
    return chosen;
}

static double to_y(const axes *range, double decade)
{
    return HEIGHT * (range->high - fmax(decade, range->low)) / (range->high - range->low);
}

static void write_text(FILE *file, const char *attributes, const char *text)
{
    fprintf(file, "<text %s>", attributes);
    text_write_markup(file, text);
    fputs("</text>\n", file);
}

static void write_axes(FILE *file, const plot_panel *panel, const axes *range)
{
    for (int decade = range->high; decade >= range->low;
         decade -= (range->high - range->low + 5) / 6) {
        const double y = to_y(range, decade);
        fprintf(file,
                "<path d=\"M0 %.1fh%d\" stroke=\"#e4e7eb\"/>"
                "<text x=\"-5\" y=\"%.1f\" text-anchor=\"end\">%.6g</text>\n",
                y, WIDTH, y + 4, pow(10, decade));
    }
    for (int k = 0; k * range->x_tick < range->x_end * 1.001; k++) {
        const double x = WIDTH * k * range->x_tick / range->x_end;
        fprintf(file,
                "<path d=\"M%.1f %dv4\" stroke=\"#7b8794\"/>"
                "<text x=\"%.1f\" y=\"%d\" text-anchor=\"middle\">%g</text>\n",
                x, HEIGHT, x, HEIGHT + 16, k * range->x_tick);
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
    const double spacing = WIDTH * curve->x_step / range->x_end;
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
            if (!is_drawn(curve->values[kept[i]])) {
                pen_down = false;
                continue;
            }
            const long x = lround(FINENESS * spacing * (double)(kept[i] + 1));
            const long y = lround(FINENESS * to_y(range, log10(curve->values[kept[i]])));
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
