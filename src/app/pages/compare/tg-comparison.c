#include "app/pages/compare/tg-comparison.h"

#include "analysis/compare/tg-moment.h"
#include "app/models/tg-work.h"
#include "app/pages/compare/tg-line-detail.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"

#define RESOURCES "/org/trailglass/Trailglass/ui/pages/compare/"

struct _TgComparison
{
  GtkBox parent_instance;
  GtkBox *body, *detail;
  GtkLabel *summary, *notes;
  GtkWidget *controls; /* NULL if the kind has none. */
  GtkWidget *side, *switcher;
  GtkSpinner *spinner;
  GtkStack *side_stack;
  TgSheetTable *table;

  const TgComparisonKind *kind;
  gpointer state;
  TgSession *session;
  TgStudy *study;   /* The one that the controls were filled for. */
  TgFilter *filter; /* The scope last followed. */
  TgSheet *unscoped;
  GCancellable *asking;
  gboolean is_stale, is_adjusting;
};

G_DEFINE_FINAL_TYPE (TgComparison, tg_comparison, GTK_TYPE_BOX)

typedef struct
{
  TgComparisonJob job;
  const TgComparisonKind *kind;
} Job;

static void
free_job (gpointer data)
{
  TgComparisonJob *job = data;

  tg_study_unref (job->study);
  tg_filter_free (job->filter);
  g_clear_pointer (&job->rows, g_array_unref);
  g_free (job->from);
  g_free (job->to);
  g_strfreev (job->key);
  g_clear_pointer (&job->unscoped, tg_sheet_unref);
  g_clear_pointer (&job->sheet, tg_sheet_unref);
  g_clear_pointer (&job->extras[0], tg_sheet_unref);
  g_clear_pointer (&job->extras[1], tg_sheet_unref);
  g_clear_pointer (&job->casebook, tg_casebook_free);
  g_free (job);
}

static gboolean
run (gpointer job, const TgProgress *progress, GError **error)
{
  return !g_cancellable_set_error_if_cancelled (progress->cancellable, error)
         && ((Job *) job)->kind->answer (job, progress, error);
}

static void
on_line_selected (TgComparison *self, guint position)
{
  tg_box_clear (self->detail);
  tg_box_add_line_detail (self->detail, self->session, tg_sheet_table_get_sheet (self->table),
                          position);
  gtk_stack_set_visible_child_name (self->side_stack, "line");
}

static void
on_line_activated (TgComparison *self, guint position)
{
  const TgLine line = tg_sheet_get_line (tg_sheet_table_get_sheet (self->table), position);

  if (line.event != TG_ROW_NONE)
    tg_session_show_row (self->session, line.event);
}

static void
show_sheet (TgComparison *self, TgSheet *sheet, const char *why_not)
{
  const gboolean has_lines = sheet != NULL && sheet->lines->len > 0;
  const GPtrArray *sentences = sheet != NULL ? tg_table_get_notes (sheet->table) : NULL;
  g_autoptr (GString) notes = g_string_new (NULL);

  for (guint i = 0; sentences != NULL && i < sentences->len; i++)
    g_string_append_printf (notes, "%s%s", i > 0 ? " " : "", (const char *) sentences->pdata[i]);
  gtk_label_set_text (self->summary, has_lines ? tg_table_get_summary (sheet->table) : "");
  g_object_set (self->notes, "label", notes->str, "tooltip-text", notes->str, "visible",
                notes->len > 0, NULL);
  tg_sheet_table_set_sheet (self->table, sheet,
                            sheet != NULL ? tg_table_get_summary (sheet->table) : why_not);

  gtk_widget_set_visible (self->side, has_lines);
  tg_box_clear (self->detail);
  tg_box_add_label (self->detail, _ ("Select a line to see what is behind it."), "dim-label");
  if (gtk_widget_get_visible (self->switcher))
    gtk_stack_set_visible_child_name (self->side_stack, "counts");
}

static void
show_answer (gpointer owner, gpointer data, const GError *error)
{
  TgComparison *self = owner;
  TgComparisonJob *job = data;
  guint position = 0;

  gtk_spinner_stop (self->spinner);
  tg_work_discard (g_steal_pointer (&self->unscoped), (GDestroyNotify) tg_sheet_unref);
  self->unscoped = g_steal_pointer (&job->unscoped);
  show_sheet (self, job->sheet, error != NULL ? error->message : NULL);

  self->is_adjusting = TRUE;
  if (self->kind->show != NULL)
    position = self->kind->show (self, job);
  self->is_adjusting = FALSE;
  tg_sheet_table_select (self->table, position);
}

/* Long work takes the last answer off the screen, where it would pass for the new one. */
static void
show_progress (gpointer owner, const char *stage, double fraction)
{
  TgComparison *self = owner;
  g_autofree char *text = g_strdup_printf ("%s… %.0f%%", stage, 100 * fraction);

  if (gtk_spinner_get_spinning (self->spinner))
    show_sheet (self, NULL, text);
}

static void
adjust_controls (TgComparison *self)
{
  const TgFilter *filter = tg_session_get_filter (self->session);

  self->is_adjusting = TRUE;
  if (self->kind->follow_scope != NULL)
    self->kind->follow_scope (self, filter);
  self->is_adjusting = FALSE;
}

static gboolean
prepare_study (gpointer snapshot, const TgProgress *progress, GError **error)
{
  /* The study keeps what the controls must know of its locks. */
  g_array_unref (tg_presets_list (tg_snapshot_get_study (snapshot)));
  return TRUE;
}

static void
set_preparing (TgComparison *self, gboolean is_preparing)
{
  gtk_spinner_set_spinning (self->spinner, is_preparing);
  if (self->controls != NULL)
    gtk_widget_set_sensitive (self->controls, !is_preparing);
}

static void
take_study (gpointer owner, gpointer snapshot, const GError *error)
{
  TgComparison *self = owner;

  self->study = tg_study_ref (tg_snapshot_get_study (snapshot));
  set_preparing (self, FALSE);
  self->is_adjusting = TRUE;
  if (self->kind->reset != NULL)
    self->kind->reset (self, self->study);
  self->is_adjusting = FALSE;
  tg_comparison_refresh (self);
}

static void
discard_snapshot (gpointer snapshot)
{
  tg_work_discard (snapshot, (GDestroyNotify) tg_snapshot_unref);
}

/* Any change of the case cancels it. */
static void
start_preparing (TgComparison *self)
{
  static const TgWork work = { prepare_study, take_study, NULL, discard_snapshot };

  set_preparing (self, TRUE);
  show_sheet (self, NULL, _ ("Reading the study…"));
  tg_work_start (&work, self, tg_snapshot_ref (tg_session_get_snapshot (self->session)),
                 &self->asking);
}

static void
ask_if_stale (TgComparison *self)
{
  static const TgWork work = { run, show_answer, show_progress, free_job };
  GArray *rows = tg_session_get_rows (self->session);
  g_autoptr (GError) error = NULL;
  Job *job;

  if (!self->is_stale || !gtk_widget_get_mapped (GTK_WIDGET (self))
      || (self->kind->needs_rows && rows == NULL))
    return;
  if (self->study == NULL)
    {
      start_preparing (self);
      return;
    }
  self->is_stale = FALSE;
  adjust_controls (self);

  job = g_new0 (Job, 1);
  job->kind = self->kind;
  job->job = (TgComparisonJob){ .study = tg_study_ref (self->study),
                                .filter = tg_filter_copy (tg_session_get_filter (self->session)),
                                .rows = self->kind->needs_rows ? g_array_ref (rows) : NULL,
                                .unscoped =
                                    self->unscoped != NULL ? tg_sheet_ref (self->unscoped) : NULL };
  if (self->kind->ask == NULL || self->kind->ask (self, &job->job, &error))
    {
      gtk_spinner_start (self->spinner);
      tg_work_start (&work, self, job, &self->asking);
      return;
    }
  show_answer (self, job, error);
  free_job (job);
}

void
tg_comparison_refresh (TgComparison *self)
{
  if (self->is_adjusting || self->session == NULL)
    return;
  tg_work_cancel (&self->asking);
  self->is_stale = TRUE;
  ask_if_stale (self);
}

void
tg_comparison_restart (TgComparison *self)
{
  tg_work_discard (g_steal_pointer (&self->unscoped), (GDestroyNotify) tg_sheet_unref);
  tg_comparison_refresh (self);
}

static void
on_view_changed (TgComparison *self)
{
  const TgFilter *filter = tg_session_get_filter (self->session);

  if (tg_filter_equal (filter, self->filter))
    return;
  tg_filter_free (self->filter);
  self->filter = tg_filter_copy (filter);
  tg_comparison_refresh (self);
}

static void
on_case_changed (TgComparison *self)
{
  if (tg_snapshot_has_study (tg_session_get_snapshot (self->session), self->study))
    return;

  /* Its rows are those of another trail. */
  show_sheet (self, NULL, NULL);
  tg_work_discard (g_steal_pointer (&self->study), (GDestroyNotify) tg_study_unref);
  tg_comparison_restart (self);
}

gpointer
tg_comparison_get_state (TgComparison *self)
{
  return self->state;
}

TgSession *
tg_comparison_get_session (TgComparison *self)
{
  return self->session;
}

gpointer
tg_comparison_bind (TgComparison *self, GtkBuilder *builder, const char *id, const char *signal,
                    GCallback callback)
{
  GObject *object = gtk_builder_get_object (builder, id);

  if (signal != NULL)
    g_signal_connect_object (object, signal, callback, self, G_CONNECT_SWAPPED);
  return object;
}

static void
build_controls (TgComparison *self)
{
  g_autofree char *path = g_strconcat (RESOURCES, self->kind->name, ".ui", NULL);
  g_autoptr (GtkBuilder) builder = gtk_builder_new_from_resource (path);
  GtkWidget *lead = GTK_WIDGET (gtk_builder_get_object (builder, "lead"));
  GtkWidget *counts = GTK_WIDGET (gtk_builder_get_object (builder, "counts"));

  self->controls = GTK_WIDGET (gtk_builder_get_object (builder, "controls"));
  gtk_box_prepend (GTK_BOX (self), self->controls);
  if (lead != NULL)
    gtk_box_prepend (self->body, lead);
  if (counts != NULL)
    gtk_stack_add_titled (self->side_stack, counts, "counts", _ ("Counts"));
  gtk_widget_set_visible (self->switcher, counts != NULL);
  self->kind->build (self, builder);
}

GtkWidget *
tg_comparison_new (const TgComparisonKind *kind, TgSession *session)
{
  TgComparison *self = g_object_new (TG_TYPE_COMPARISON, NULL);

  self->kind = kind;
  self->state = g_malloc0 (kind->state_size);
  self->filter = tg_filter_copy (tg_session_get_filter (session));
  self->is_stale = TRUE;
  if (kind->build != NULL)
    build_controls (self);
  self->session = g_object_ref (session);
  tg_session_watch (session, "snapshot", G_CALLBACK (on_case_changed), self);
  if (kind->needs_rows)
    tg_session_watch (session, "rows", G_CALLBACK (tg_comparison_refresh), self);
  else
    tg_session_watch (session, "place", G_CALLBACK (on_view_changed), self);
  g_signal_connect_after (self, "map", G_CALLBACK (ask_if_stale), NULL);
  return GTK_WIDGET (self);
}

static void
tg_comparison_finalize (GObject *object)
{
  TgComparison *self = TG_COMPARISON (object);

  if (self->kind->clear != NULL)
    self->kind->clear (self->state);
  g_free (self->state);
  tg_work_cancel (&self->asking);
  tg_work_discard (g_steal_pointer (&self->unscoped), (GDestroyNotify) tg_sheet_unref);
  tg_work_discard (g_steal_pointer (&self->study), (GDestroyNotify) tg_study_unref);
  tg_filter_free (self->filter);
  g_object_unref (self->session);
  G_OBJECT_CLASS (tg_comparison_parent_class)->finalize (object);
}

static void
tg_comparison_class_init (TgComparisonClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = tg_comparison_finalize;
  g_type_ensure (TG_TYPE_SHEET_TABLE);
  gtk_widget_class_set_template_from_resource (widget_class, RESOURCES "comparison.ui");
  gtk_widget_class_bind_template_child (widget_class, TgComparison, body);
  gtk_widget_class_bind_template_child (widget_class, TgComparison, detail);
  gtk_widget_class_bind_template_child (widget_class, TgComparison, summary);
  gtk_widget_class_bind_template_child (widget_class, TgComparison, notes);
  gtk_widget_class_bind_template_child (widget_class, TgComparison, side);
  gtk_widget_class_bind_template_child (widget_class, TgComparison, switcher);
  gtk_widget_class_bind_template_child (widget_class, TgComparison, spinner);
  gtk_widget_class_bind_template_child (widget_class, TgComparison, side_stack);
  gtk_widget_class_bind_template_child (widget_class, TgComparison, table);
  gtk_widget_class_bind_template_callback (widget_class, on_line_selected);
}

static void
tg_comparison_init (TgComparison *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  g_signal_connect_object (self->table, "activated", G_CALLBACK (on_line_activated), self,
                           G_CONNECT_SWAPPED);
}
