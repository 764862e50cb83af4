/* What a monitor compares with the source at a site, by subject, visit and form. docs/site-visit.md
 * states what is listed. Immutable, and safe on any thread. */
#pragma once

#include "report/profiles/tg-profile.h"
#include "table/tg-table.h"

typedef enum
{
  TG_VISIT_EDIT,
  TG_VISIT_ENTRIES, /* Those of one form. */
  TG_VISIT_QUERY,
  TG_VISIT_FINDING, /* One about a subject, that cites no edit. */
} TgVisitLineKind;

typedef struct
{
  TgVisitLineKind kind;
  TgName subject;
  const char *site;
  TgRow row; /* Its event, or the first of them; TG_ROW_NONE where only tables show a finding. */
  guint n_entries;
  GPtrArray *findings; /* const TgQueueItem, in order of risk; empty for a query. */

  /* What it is sorted by. */
  guint32 subject_index, visit, form, field;
  TgDay visit_day;
  TgRow form_start;
} TgVisitLine;

typedef struct
{
  TgSnapshot *snapshot;
  GArray *lines; /* TgVisitLine */
  guint n_subjects;
  guint n_left_out; /* Findings that are still open, but have no line. */
} TgVisitList;

/* An empty list, to which each site's profile adds its lines. */
TgVisitList *tg_visit_list_new (TgSnapshot *snapshot);
void tg_visit_list_add_site (TgVisitList *self, const TgProfile *site);
void tg_visit_list_unref (TgVisitList *self);

/* Sentences on what it holds and leaves out. */
char *tg_visit_list_summarize (const TgVisitList *self);

/* Every line, for the window and for export. */
TgTable *tg_visit_table_new (TgVisitList *list, gboolean site_time);

/* The @n_lines from @first on, which are of one subject, each with a box to tick. */
TgTable *tg_visit_table_new_for_paper (TgVisitList *list, guint first, guint n_lines,
                                       gboolean site_time);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgVisitList, tg_visit_list_unref)
