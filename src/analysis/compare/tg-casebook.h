/* Fields as they stood at a moment, and how they came to. */
#pragma once

#include "analysis/compare/tg-sheet.h"

/* The data at @moment: a line for each field in @filter's place that had or had had a value. */
TgSheet *tg_casebook_cut (const TgStudy *study, const TgFilter *filter, TgMoment moment);

/* The subjects with a value event among @rows, in natural order.
 * A line's field is one of those events. */
TgSheet *tg_casebook_list_subjects (const TgStudy *study, const GArray *rows);

/* One subject's fields in a filter's place, with visits, forms and items in the order entered. */
typedef struct
{
  TgStudy *study;
  GArray *fields; /* guint32, in that order. */
  GArray *steps;  /* TgRow, ascending: the events of those fields and of the records around them. */
} TgCasebook;

/* Of the subject of @row. */
TgCasebook *tg_casebook_new (const TgStudy *study, TgRow row, const TgFilter *filter);
void tg_casebook_free (TgCasebook *self);

/* A line for every one of its fields, also those that are still to be entered. */
TgSheet *tg_casebook_open_at (const TgCasebook *self, TgMoment moment);

/* The position of the first line that the event at @row concerns; G_MAXUINT if there is none. */
guint tg_casebook_find_line (const TgCasebook *self, TgRow row);

/* A line for each field with a change among @rows, from its first value to its last. The most
 * changed come first. */
TgSheet *tg_history_list_fields (const TgStudy *study, const GArray *rows);

/* Every value event of each field that has one among @rows, field by field. */
TgSheet *tg_history_list_events (const TgStudy *study, const GArray *rows);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgCasebook, tg_casebook_free)
