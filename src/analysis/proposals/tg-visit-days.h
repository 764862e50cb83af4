/* When a study's visits really took place, as evidence for a schedule. */
#pragma once

#include "study/tg-study.h"

/* Fewer subjects than this show no pattern. */
#define TG_LEAST_SUBJECTS_FOR_PATTERN 5

/* The days from each subject's visit @anchor to its @visit, as sorted int. */
GArray *tg_visit_days_collect (const TgStudy *study, const char *anchor, const char *visit);

/* Whether many subjects have the visit more than once, so that it has no one day. */
gboolean tg_visit_repeats (const TgStudy *study, const char *visit);

/* How many subjects had @visit before any other. */
guint tg_visit_count_first (const TgStudy *study, const char *visit);

int tg_visit_days_get_median (const GArray *days);

/* The least of the usual windows around @day that holds 98% of subjects; -1 if none does. */
int tg_visit_days_fit_window (const GArray *days, int day, guint *n_inside);
