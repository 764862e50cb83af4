/* Allows for having made many tests. Each takes natural logarithms of p, and passes over NAN. */
#pragma once

#include <glib.h>

/* Up to these false discovery rates. */
#define TG_Q_RED 0.05
#define TG_Q_AMBER 0.2

/* Simes' one log p for them all, or NAN if there is none. It reorders them. */
double tg_combine_simes (double *log_ps, guint count);

/* Benjamini and Hochberg's q for each. */
void tg_control_discoveries (const double *log_ps, guint count, double *qs);
