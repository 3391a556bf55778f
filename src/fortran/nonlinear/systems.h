/* The built-in oscillators. For dlg's own bindings: not part of the installed interface. */
#ifndef DLG_SYSTEMS_H
#define DLG_SYSTEMS_H

/* Integrate `rows` realizations from rest, and return a status of dlg.h.
 *
 *   model      coefficients, per unit mass                  first   second
 *   1 Duffing  c, k, cubic, limit                           force   NULL
 *   2 impact   c, k, gain, slam stiffness, decay time,      wave    its rate of rise
 *              threshold velocity
 *   3 Mathieu  c, k, limit                                  moment  share of k that is lost
 *
 * Each row holds `length` samples: two before the start, the steps, and three after the last.
 * The response replaces the first length - 5 of `first`. `output` is 0 for displacement, 1 for
 * velocity, 2 for acceleration, and 3 for the impact model's slam indicator.
 */
int dlg_integrate(int model, const double coefficients[6], double step, int output, int length,
                  int rows, double *first, const double *second, int threads);

#endif
