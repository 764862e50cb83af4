/* One tab of the Compare page: its controls, a summary, the sheet and the selected line. It asks
 * again whenever the scope or the case changes, but only while it is on screen. */
#pragma once

#include "analysis/compare/tg-casebook.h"
#include "app/models/tg-session.h"
#include "app/pages/compare/tg-sheet-table.h"

#define TG_TYPE_COMPARISON (tg_comparison_get_type ())
G_DECLARE_FINAL_TYPE (TgComparison, tg_comparison, TG, COMPARISON, GtkBox)

/* What goes to the worker and comes back. It owns all that it points to, but for @pair. */
typedef struct
{
  TgStudy *study;
  TgFilter *filter;
  GArray *rows; /* The scope's; NULL unless the kind needs them. */

  /* From the controls. */
  char *from, *to;
  GStrv key;
  gconstpointer pair[2];
  guint choice;
  TgRow row;

  TgSheet *unscoped; /* Comes back with the next job, if only the scope has changed. */
  TgSheet *sheet;
  TgSheet *extras[2];
  TgCasebook *casebook;
} TgComparisonJob;

/* Only @name, @title, @answer and @explanation are required. */
typedef struct
{
  const char *name; /* Also of its file in ui/compare, if it has @build. */
  const char *title;
  const char *explanation;
  gboolean needs_rows;
  gsize state_size;

  /* The file's "controls", "lead" and "counts" are placed already. */
  void (*build) (TgComparison *self, GtkBuilder *builder);
  void (*clear) (gpointer state);

  /* For another case or plan. The controls' signals ask nothing meanwhile. */
  void (*reset) (TgComparison *self, const TgStudy *study);
  void (*follow_scope) (TgComparison *self, const TgFilter *filter);

  gboolean (*ask) (TgComparison *self, TgComparisonJob *job, GError **error);
  gboolean (*answer) (TgComparisonJob *job, const TgProgress *progress, GError **error);

  /* Returns the line to select, or G_MAXUINT. The job has no sheet if it failed. */
  guint (*show) (TgComparison *self, TgComparisonJob *job);
} TgComparisonKind;

extern const TgComparisonKind tg_compare_moments, tg_compare_history, tg_compare_casebook,
    tg_compare_datasets, tg_compare_design;

GtkWidget *tg_comparison_new (const TgComparisonKind *kind, TgSession *session);

/* The kind's own @state_size bytes, at first zero. */
gpointer tg_comparison_get_state (TgComparison *self);
TgSession *tg_comparison_get_session (TgComparison *self);

/* Asks again: from the start, or keeping the unscoped sheet. */
void tg_comparison_restart (TgComparison *self);
void tg_comparison_refresh (TgComparison *self);

/* Returns the object @id, whose @signal (unless NULL) now calls @callback (self, ...). */
gpointer tg_comparison_bind (TgComparison *self, GtkBuilder *builder, const char *id,
                             const char *signal, GCallback callback);
