#include "app/review/tg-findings-page.h"

#include "app/events/tg-event-line.h"
#include "app/review/tg-sign-dialog.h"
#include "app/review/tg-signature-card.h"
#include "app/tg-work.h"
#include "app/widgets/tg-table-view.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"

enum
{
  SEVERITY,
  STATUS,
  CHECK,
  SUMMARY
};

G_DECLARE_FINAL_TYPE (TgFindingsPage, tg_findings_page, TG, FINDINGS_PAGE, AdwBin)

struct _TgFindingsPage
{
  AdwBin parent_instance;
  GtkDropDown *check_choice;
  GtkBox *gaps, *detail;
  GtkWidget *pane;
  TgTableView *table;
  TgSession *session;
  GCancellable *listing;
  TgSnapshot *snapshot; /* Whose findings are listed. */
  GPtrArray *findings;
  const TgFinding *selected;
};

G_DEFINE_FINAL_TYPE (TgFindingsPage, tg_findings_page, ADW_TYPE_BIN)

typedef struct
{
  TgSnapshot *snapshot;
  GArray *rows;
  const TgCheck *check; /* NULL for all. */
  GPtrArray *findings;
} Listing;

static gboolean
list_findings_in_scope (gpointer job, const TgProgress *progress, GError **error)
{
  Listing *listing = job;
  const GPtrArray *all = listing->snapshot->results->findings;
  g_autofree guint8 *in_scope = g_new0 (guint8, tg_trail_get_n_rows (listing->snapshot->trail));

  for (guint i = 0; i < listing->rows->len; i++)
    in_scope[g_array_index (listing->rows, TgRow, i)] = TRUE;
  for (guint i = 0; i < all->len; i++)
    {
      const TgFinding *finding = all->pdata[i];
      gboolean touches_scope = FALSE;

      for (guint j = 0; j < finding->rows->len; j++)
        touches_scope |= in_scope[g_array_index (finding->rows, TgRow, j)];
      if (touches_scope && (listing->check == NULL || finding->check == listing->check))
        g_ptr_array_add (listing->findings, all->pdata[i]);
    }
  return TRUE;
}

/* Says which checks did not, or could not fully, run. Returns whether there are any. */
static gboolean
show_gaps (TgFindingsPage *self, const TgCheck *only)
{
  tg_box_clear (self->gaps);
  for (guint i = 0; i < tg_checks_get_count (); i++)
    {
      const TgCheckResult *result = &self->snapshot->results->checks[i];
      g_autofree char *text = NULL;

      if (result->why == NULL || (only != NULL && only != result->check))
        continue;
      text = g_strdup_printf ("%s · %s. %s", _ (result->check->title),
                              result->status == TG_CHECK_FINDINGS
                                  ? _ ("Incomplete")
                                  : tg_check_status_get_label (result->status),
                              result->why);
      tg_box_add_label (self->gaps, text, "caption");
    }
  gtk_widget_set_visible (GTK_WIDGET (self->gaps),
                          gtk_widget_get_first_child (GTK_WIDGET (self->gaps)) != NULL);
  return gtk_widget_get_visible (GTK_WIDGET (self->gaps));
}

static void
show_findings (gpointer owner, gpointer job, const GError *error)
{
  TgFindingsPage *self = owner;
  const Listing *listing = job;
  g_autofree char *selected_id = self->selected != NULL ? g_strdup (self->selected->id) : NULL;
  const char *why_empty = _ ("The checks found nothing.");
  guint position = 0;

  if (listing->snapshot->trail != tg_session_get_trail (self->session))
    return;
  tg_table_view_set_rows (self->table, 0, NULL);
  g_clear_pointer (&self->snapshot, tg_snapshot_unref);
  g_clear_pointer (&self->findings, g_ptr_array_unref);
  self->snapshot = tg_snapshot_ref (listing->snapshot);
  self->findings = g_ptr_array_ref (listing->findings);
  self->selected = NULL;

  if (show_gaps (self, listing->check))
    why_empty = _ ("There are no findings, but not everything could be checked: see above.");
  if (!tg_filter_is_empty (tg_session_get_filter (self->session)))
    why_empty = _ ("No finding touches the events in scope. Remove a filter or change the search.");
  tg_table_view_set_rows (self->table, self->findings->len, why_empty);
  gtk_widget_set_visible (self->pane, self->findings->len > 0);

  if (selected_id == NULL
      || !g_ptr_array_find (self->findings, tg_results_find (self->snapshot->results, selected_id),
                            &position))
    position = 0;
  if (self->findings->len > 0)
    tg_table_view_select (self->table, position);
}

static void
free_listing (gpointer job)
{
  Listing *listing = job;

  tg_snapshot_unref (listing->snapshot);
  g_array_unref (listing->rows);
  g_ptr_array_unref (listing->findings);
  g_free (listing);
}

static void
start_listing (TgFindingsPage *self)
{
  static const TgWork work = { list_findings_in_scope, show_findings, NULL, free_listing };
  const guint choice = gtk_drop_down_get_selected (self->check_choice);
  GArray *rows = tg_session_get_rows (self->session);
  Listing *listing;

  if (rows == NULL)
    {
      tg_table_view_set_rows (self->table, 0, _ ("Loading…"));
      gtk_widget_set_visible (self->pane, FALSE);
      return;
    }
  listing = g_new (Listing, 1);
  *listing =
      (Listing){ tg_snapshot_ref (tg_session_get_snapshot (self->session)), g_array_ref (rows),
                 choice > 0 ? tg_checks_get (choice - 1) : NULL, g_ptr_array_new () };
  tg_work_start (&work, self, listing, &self->listing);
}

static void
append_cell (gpointer owner, guint position, guint column, GString *out)
{
  const TgFindingsPage *self = owner;
  const TgFinding *finding = self->findings->pdata[position];
  const TgFindingStatus status =
      column == STATUS ? tg_snapshot_get_status (self->snapshot, finding) : TG_FINDING_OPEN;

  if (column == SEVERITY)
    g_string_append (out, tg_severity_get_label (finding->severity));
  else if (column != STATUS)
    g_string_append (out, column == CHECK ? _ (finding->check->title) : finding->summary);
  else if (status == TG_FINDING_DECIDED)
    g_string_append (
        out, tg_verdict_get_label (
                 tg_decisions_get_current (self->snapshot->decisions, finding->id)->verdict));
  else
    g_string_append (out, tg_finding_status_get_label (status));
}

static const char *
get_style (gpointer owner, guint position, guint column)
{
  static const char *const styles[] = {
    [TG_SEVERITY_HIGH] = "error", [TG_SEVERITY_MEDIUM] = "warning", [TG_SEVERITY_LOW] = "dim-label"
  };
  const TgFindingsPage *self = owner;
  const TgFinding *finding = self->findings->pdata[position];

  if (column == STATUS && tg_snapshot_get_status (self->snapshot, finding) == TG_FINDING_DECIDED)
    return "accent";
  return column == SEVERITY ? styles[finding->severity] : NULL;
}

static void
on_selected (gpointer owner, guint position)
{
  TgFindingsPage *self = owner;
  const TgFinding *finding = self->findings->pdata[position];
  const GPtrArray *decisions = tg_decisions_get_history (self->snapshot->decisions, finding->id);

  self->selected = finding;
  tg_box_clear (self->detail);
  tg_box_add_label (self->detail, _ (finding->check->title), "title-3");
  tg_box_add_label (self->detail, finding->summary, NULL);
  tg_box_add_fact (self->detail, _ ("Severity"), tg_severity_get_label (finding->severity), NULL);
  tg_box_add_fact (
      self->detail, _ ("Site"),
      tg_trail_get_label (self->snapshot->trail, TG_COLUMN_SITE,
                          tg_events_get_code (tg_trail_get_events (self->snapshot->trail),
                                              finding->key_row, TG_COLUMN_SITE)),
      NULL);
  tg_box_add_fact (self->detail, _ ("Finding"), finding->id, NULL);

  if (tg_snapshot_get_status (self->snapshot, finding) == TG_FINDING_CHANGED)
    tg_box_add_label (self->detail,
                      _ ("Its events have changed since the last decision. Review it again."),
                      "warning");
  for (guint i = decisions != NULL ? decisions->len : 0; i-- > 0;)
    tg_box_add_signature_card (self->detail, decisions->pdata[i]);
  tg_box_add_label (self->detail, _ ("Events"), "heading section");
  tg_box_add_event_lines (tg_box_add_box (self->detail, GTK_ORIENTATION_VERTICAL, 0, NULL),
                          self->session, finding->rows, TG_ROW_NONE);
}

static void
decide (GtkWidget *widget, const char *action, GVariant *parameter)
{
  TgFindingsPage *self = TG_FINDINGS_PAGE (widget);
  const TgFinding *finding =
      self->selected != NULL
          ? tg_results_find (tg_session_get_snapshot (self->session)->results, self->selected->id)
          : NULL;

  if (finding != NULL)
    tg_sign_dialog_present (widget, self->session, finding);
}

static void
show_check (GtkWidget *widget, const char *action, GVariant *index)
{
  gtk_drop_down_set_selected (TG_FINDINGS_PAGE (widget)->check_choice,
                              g_variant_get_uint32 (index) + 1);
}

static void
tg_findings_page_finalize (GObject *object)
{
  TgFindingsPage *self = TG_FINDINGS_PAGE (object);

  g_clear_object (&self->session);
  g_clear_object (&self->listing);
  g_clear_pointer (&self->snapshot, tg_snapshot_unref);
  g_clear_pointer (&self->findings, g_ptr_array_unref);
  G_OBJECT_CLASS (tg_findings_page_parent_class)->finalize (object);
}

static void
tg_findings_page_class_init (TgFindingsPageClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = tg_findings_page_finalize;
  g_type_ensure (TG_TYPE_TABLE_VIEW);
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/pages/findings-page.ui");
  gtk_widget_class_bind_template_child (widget_class, TgFindingsPage, check_choice);
  gtk_widget_class_bind_template_child (widget_class, TgFindingsPage, gaps);
  gtk_widget_class_bind_template_child (widget_class, TgFindingsPage, detail);
  gtk_widget_class_bind_template_child (widget_class, TgFindingsPage, pane);
  gtk_widget_class_bind_template_child (widget_class, TgFindingsPage, table);
  gtk_widget_class_install_action (widget_class, "findings.decide", NULL, decide);
  gtk_widget_class_install_action (widget_class, "findings.show-check", "u", show_check);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_d, GDK_CONTROL_MASK, "findings.decide",
                                       NULL);
}

static void
tg_findings_page_init (TgFindingsPage *self)
{
  static const TgTableDelegate delegate = { .append_cell = append_cell,
                                            .get_style = get_style,
                                            .selected = on_selected };
  g_autoptr (GtkStringList) titles =
      gtk_string_list_new ((const char *const[]){ _ ("All checks"), NULL });

  gtk_widget_init_template (GTK_WIDGET (self));
  for (guint i = 0; i < tg_checks_get_count (); i++)
    gtk_string_list_append (titles, _ (tg_checks_get (i)->title));
  gtk_drop_down_set_model (self->check_choice, G_LIST_MODEL (titles));
  g_signal_connect_swapped (self->check_choice, "notify::selected", G_CALLBACK (start_listing),
                            self);

  tg_table_view_set_delegate (self->table, &delegate, self);
  tg_table_view_add_column (self->table, SEVERITY, _ ("Severity"), 76, FALSE);
  tg_table_view_add_column (self->table, STATUS, _ ("Status"), 90, FALSE);
  tg_table_view_add_column (self->table, CHECK, _ ("Check"), 176, FALSE);
  tg_table_view_add_column (self->table, SUMMARY, _ ("Finding"), 300, TRUE);
}

GtkWidget *
tg_findings_page_new (TgSession *session)
{
  TgFindingsPage *self = g_object_new (tg_findings_page_get_type (), NULL);

  self->session = g_object_ref (session);
  tg_session_watch (session, "rows-changed", G_CALLBACK (start_listing), self);
  tg_session_watch (session, "case-changed", G_CALLBACK (start_listing), self);
  start_listing (self);
  return GTK_WIDGET (self);
}
