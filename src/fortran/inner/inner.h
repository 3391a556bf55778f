/* The steps from a sea to a design, for dlg's own bindings: not part of the installed interface.
 *
 * Seas and RAOs come in through a callback, so they may be any formula. Arrays whose size the
 * caller cannot know go back through another, in the order given here. `text` is as in dlg.h.
 */
#ifndef DLG_INNER_H
#define DLG_INNER_H

#include "dlg.h"

enum { DLG_INNER_DENSITY = 0, DLG_INNER_SHARES = 1, DLG_INNER_TRANSFER = 2 };

typedef struct {
    void *context;
    /* values[n], [n][directions] or [n][2], of the sea or of RAO `which`. Not 0 ends the work. */
    int (*formula)(void *context, int what, int which, int n, const double *omega,
                   const double *direction, double *values);
    void (*put)(void *context, int n, const double *values);
    int length;
    char *text;
} dlg_inner_caller;

typedef struct {
    int knots, directions;
    const double *knot, *fan;
    double hs, tp, cutoff;
} dlg_inner_sea;

typedef struct {
    int knots, tables, name_length, unit_length;
    const double *knot, *ranges;
    const char *name, *unit;
    double heading, speed;
} dlg_inner_rao;

typedef struct {
    const dlg_inner_caller *caller;
    dlg_inner_sea sea;
    int raos;
    const dlg_inner_rao *rao;
} dlg_inner_case;

/* The sea's cutoff; then omega, density and omega_e for each RAO. */
int dlg_inner_spectra(const dlg_inner_case *c, double depth, int crossings);

/* omega, amplitude, direction, transfer and {duration}. Of the request, only tev, duration, depth
 * and components are read. */
int dlg_inner_components(const dlg_inner_case *c, const dlg_request *request, const double *omega);

/* The same, then the mean wave and {sigma, tev}. omega, reach and clumped_tev may be NULL. */
int dlg_inner_design(const dlg_inner_case *c, const dlg_request *request, const double *omega,
                     const double *reach, const double *clumped_tev);

/* omega, amplitude and direction, up to the encounter frequency `reach`. course holds the heading,
 * speed, depth and duration. */
int dlg_inner_extend(const dlg_inner_case *c, int n, const double *omega, const double *direction,
                     const double course[4], double reach);

/* Knots for a table's frequencies, or if n is 0 for JONSWAP. */
int dlg_inner_sea_knots(const dlg_inner_caller *caller, int n, const double *omega, double tp);
int dlg_inner_cut_knots(const dlg_inner_caller *caller, int n, const double *knots, double cutoff);
int dlg_inner_rao_knots(const dlg_inner_caller *caller, int n, const double *omega);

/* Angles, then shares. */
int dlg_inner_fan(const dlg_inner_caller *caller, double power, double reach);

int dlg_inner_rao_values(const dlg_inner_caller *caller, const double *rao, int name_length,
                         const char *name, int n, const double *omega, const double *direction,
                         double *transfer);
void dlg_inner_blend(int n, const double *first, const double *second, double weight,
                     double *blended);

double dlg_inner_repeat_period(int n, const double *omega, const double *amplitude);
int dlg_inner_target(const dlg_inner_caller *caller, const dlg_request *request, double m0,
                     double m2, double *tev);
int dlg_inner_reach(const dlg_inner_caller *caller, int n, const double *amplitude, double tev,
                    double *x_max);
int dlg_inner_cutoff(const dlg_inner_caller *caller, double cutoff, double tp, double whole_hs,
                     double left_hs);
int dlg_inner_x_max(const dlg_inner_caller *caller, int n, double x_max, double tev, double cut);

void dlg_inner_groups(int n, const double *u, double width, double cycles, double *share);
double dlg_inner_moment_width(double m0, double m1, double m2);
/* The level at that risk, or the mean if it is 0. */
double dlg_inner_clumped(double cycles, double width, double risk);

#endif
