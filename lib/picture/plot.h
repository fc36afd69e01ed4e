/* Sheets of line plots with a logarithmic or linear y axis, as SVG. */
#ifndef PICTURE_PLOT_H
#define PICTURE_PLOT_H

#include <stdbool.h>
#include <stdio.h>

/* Point k lies at x = x_start + (k + 1) * x_step. A value that is not finite leaves a gap, and on a
 * logarithmic axis so does one that is not above 0. */
typedef struct plot_curve {
    char label[24]; /* Curves with a label get a colour each and a legend. */
    double x_step;
    size_t count;
    double *values;
    double x_start;
} plot_curve;

typedef struct plot_panel {
    char title[64];
    const char *x_label, *y_label;
    bool legend_left; /* It stands at the bottom, on the right unless this is set. */
    bool linear;      /* The y axis is linear, and includes 0. */
    size_t curve_count;
    plot_curve *curves;
} plot_panel;

typedef struct plot_sheet {
    const char *title;
    size_t columns;
    size_t panel_count;
    const plot_panel *panels;
} plot_sheet;

/* A save_writer for a plot_sheet. */
bool plot_write(const void *sheet, FILE *file);

#endif
