#include "app/pages/findings/tg-coverage-view.h"

#include "analysis/checks/tg-use-case.h"
#include "app/dialogs/tg-entry-dialog.h"
#include "app/pages/findings/tg-finding-detail.h"
#include "app/widgets/tg-split-view.h"
#include "app/widgets/tg-tags.h"
#include "app/widgets/tg-widgets.h"
#include "app/widgets/tg-wrap-box.h"
#include "case/queue/tg-requests.h"
#include "core/tg-i18n.h"
#include "core/tg-text-list.h"

/* The rows above the use cases. */
enum
{
  SUMMARY,
  SAVED_CHECKS,
  FIRST_USE_CASE
};

G_DECLARE_FINAL_TYPE (TgCoverageView, tg_coverage_view, TG, COVERAGE_VIEW, GtkBox)

struct _TgCoverageView
{
  GtkBox parent_instance;
  TgSplitView *split;
  GtkListBox *topics;
  GtkBox *detail;
  TgSession *session;
  int topic;
};

G_DEFINE_FINAL_TYPE (TgCoverageView, tg_coverage_view, GTK_TYPE_BOX)

static const char *const status_styles[] = { [TG_CHECK_FINDINGS] = "counted",
                                             [TG_CHECK_CLEAR] = "settled",
                                             [TG_CHECK_NOT_ASSESSABLE] = "attention",
                                             [TG_CHECK_OFF] = "quiet" };

static void
add_status (GtkBox *line, TgCheckStatus status, guint n_findings)
{
  g_autofree char *findings =
      tg_text_with_count (ngettext ("%s finding", "%s findings", n_findings), n_findings);

  tg_box_add_tag (line, status == TG_CHECK_FINDINGS ? findings : tg_check_status_get_label (status),
                  status_styles[status]);
}

static void
add_button (GtkBox *line, const char *label, const char *action, guint position)
{
  GtkWidget *button =
      g_object_new (GTK_TYPE_BUTTON, "label", label, "valign", GTK_ALIGN_CENTER, "css-classes",
                    (const char *[]){ "flat", "accent", NULL }, NULL);

  gtk_actionable_set_action_target (GTK_ACTIONABLE (button), "u", position);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (button), action);
  gtk_box_append (line, button);
}

static void
add_check (TgCoverageView *self, guint position)
{
  const TgSnapshot *snapshot = tg_session_get_snapshot (self->session);
  const TgCheckResult *result = tg_queue_get_check (tg_snapshot_get_queue (snapshot), position);
  GtkBox *card = tg_box_add_box (self->detail, GTK_ORIENTATION_VERTICAL, 6, "value-card");
  GtkBox *line = tg_box_add_box (card, GTK_ORIENTATION_HORIZONTAL, 6, "compact");

  gtk_widget_set_hexpand (tg_box_add_label (line, tg_queue_get_title (result->check), "heading"),
                          TRUE);
  if (position >= tg_checks_get_count () && result->status != TG_CHECK_OFF)
    add_button (line, _ ("Retire…"), "coverage.retire", position);
  if (result->n_findings > 0)
    add_button (line, C_ ("verb", "Review"), "case.show-check", position);
  add_status (line, result->status, result->n_findings);
  if (result->why != NULL)
    tg_box_add_label (card, tg_message_get_text (result->why), "finding-note finding-facts");
  tg_box_add_check_facts (card, snapshot, result->check, result->settings);
}

static void
show_use_case (TgCoverageView *self, const TgUseCase *use_case)
{
  g_autofree char *title = g_strdup_printf ("%s · %s", use_case->id, _ (use_case->title));

  tg_box_add_label (self->detail, title, "title-3");
  for (guint i = 0; i < tg_checks_get_count (); i++)
    if (g_str_equal (tg_checks_get (i)->use_case, use_case->id))
      add_check (self, i);
}

static void
show_saved_checks (TgCoverageView *self)
{
  tg_box_add_label (self->detail, _ ("This study’s own checks"), "title-3");
  tg_box_add_label (self->detail,
                    _ ("Filter the events in the bar above, then choose Save as Check. It will run "
                       "on every later delivery."),
                    "dim-label");
  for (guint i = tg_checks_get_count ();
       i < tg_queue_get_n_checks (tg_snapshot_get_queue (tg_session_get_snapshot (self->session)));
       i++)
    add_check (self, i);
}

static void
add_totals (GtkBox *box, const TgResults *results)
{
  GtkBox *line = g_object_new (TG_TYPE_WRAP_BOX, "spacing", 8, "homogeneous", TRUE, NULL);
  guint totals[G_N_ELEMENTS (status_styles)] = { 0 };

  for (guint i = 0; i < TG_N_PAPER_USE_CASES; i++)
    {
      g_autoptr (TgCoverage) coverage = tg_coverage_new (results, tg_use_cases_get (i));

      totals[coverage->status]++;
    }
  gtk_box_append (box, GTK_WIDGET (line));
  for (TgCheckStatus status = 0; status < G_N_ELEMENTS (totals); status++)
    {
      GtkBox *tile = tg_box_add_box (line, GTK_ORIENTATION_VERTICAL, 0, "value-card");
      g_autofree char *total = tg_text_format_count (totals[status]);

      tg_box_add_label (tile, total, "title-2 numeric");
      g_object_set (tg_box_add_label (tile,
                                      status == TG_CHECK_FINDINGS
                                          ? _ ("With findings")
                                          : tg_check_status_get_label (status),
                                      "caption"),
                    "wrap-mode", PANGO_WRAP_WORD, NULL);
    }
}

static char *
describe_gain (TgCoverageView *self, const TgRequest *request)
{
  const TgCheckResult *only = tg_queue_find_check (
      tg_snapshot_get_queue (tg_session_get_snapshot (self->session)), request->checks->str);

  if (only != NULL)
    return g_strdup_printf (_ ("Needed by the check “%s” (%s)"), tg_queue_get_title (only->check),
                            request->use_cases->str);
  return g_strdup_printf (
      ngettext ("Needed by %u check (%s)", "Needed by %u checks (%s)", request->n_checks),
      request->n_checks, request->use_cases->str);
}

static void
show_summary (TgCoverageView *self)
{
  const TgResults *results = tg_snapshot_get_results (tg_session_get_snapshot (self->session));
  g_autoptr (GPtrArray) requests = tg_requests_new (results);
  GtkBox *line;

  tg_box_add_label (self->detail, _ ("The 22 use cases, over the whole case"), "title-3");
  add_totals (self->detail, results);
  line = tg_box_add_box (self->detail, GTK_ORIENTATION_HORIZONTAL, 6, "section");
  gtk_widget_set_hexpand (
      tg_box_add_label (line, _ ("What to ask the sponsor for, or set in the plan"), "heading"),
      TRUE);
  if (requests->len == 0)
    tg_box_add_label (self->detail, _ ("Nothing: every check that is on could run."), "dim-label");
  else
    gtk_box_append (line, g_object_new (GTK_TYPE_BUTTON, "label", _ ("Copy List"), "action-name",
                                        "coverage.copy", NULL));
  for (guint i = 0; i < requests->len; i++)
    {
      const TgRequest *request = requests->pdata[i];
      GtkBox *card = tg_box_add_box (self->detail, GTK_ORIENTATION_VERTICAL, 2, "value-card");
      g_autofree char *gain = describe_gain (self, request);

      tg_box_add_label (card, request->text, "finding-facts");
      tg_box_add_label (card, gain, "caption dim-label");
    }
}

static void
show_topic (TgCoverageView *self, GtkListBoxRow *row)
{
  if (row == NULL)
    return;
  self->topic = gtk_list_box_row_get_index (row);
  tg_box_clear (self->detail);
  if (self->topic == SUMMARY)
    show_summary (self);
  else if (self->topic == SAVED_CHECKS)
    show_saved_checks (self);
  else
    show_use_case (self, tg_use_cases_get ((guint) (self->topic - FIRST_USE_CASE)));
}

static GtkBox *
add_topic (TgCoverageView *self, const char *number, const char *title)
{
  GtkBox *line = GTK_BOX (gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 8));

  if (number != NULL)
    g_object_set (tg_box_add_label (line, number, "dim-label numeric"), "wrap", FALSE, NULL);
  g_object_set (tg_box_add_label (line, title, "finding-facts"), "hexpand", TRUE, NULL);
  gtk_list_box_append (self->topics, GTK_WIDGET (line));
  return line;
}

static void
add_use_case (TgCoverageView *self, guint index)
{
  const TgUseCase *use_case = tg_use_cases_get (index);
  g_autoptr (TgCoverage) coverage =
      tg_coverage_new (tg_snapshot_get_results (tg_session_get_snapshot (self->session)), use_case);
  g_autofree char *share =
      g_strdup_printf (_ ("%u of %u ran"), coverage->n_assessed, coverage->n_checks);
  GtkBox *line =
      add_topic (self, index < TG_N_PAPER_USE_CASES ? use_case->id : NULL, _ (use_case->title));

  if (coverage->n_assessed > 0 && coverage->n_assessed < coverage->n_checks)
    g_object_set (tg_box_add_label (line, share, "caption dim-label"), "wrap", FALSE, NULL);
  add_status (line, coverage->status, coverage->n_findings);
}

static void
add_category (GtkListBoxRow *row, GtkListBoxRow *before, gpointer user_data)
{
  const int index = gtk_list_box_row_get_index (row) - FIRST_USE_CASE;
  const char *category = index >= 0 ? tg_use_cases_get ((guint) index)->category : NULL;

  if (category != NULL && gtk_list_box_row_get_header (row) == NULL
      && (index == 0 || !g_str_equal (category, tg_use_cases_get ((guint) index - 1)->category)))
    gtk_list_box_row_set_header (
        row, g_object_new (GTK_TYPE_LABEL, "label", _ (category), "xalign", 0.0, "css-classes",
                           (const char *[]){ "heading", "dim-label", NULL }, NULL));
}

static void
show_case (TgCoverageView *self)
{
  const TgQueue *queue = tg_snapshot_get_queue (tg_session_get_snapshot (self->session));
  g_autofree char *n_saved = tg_text_format_count (tg_queue_get_own (queue)->checks->len);
  GtkListBoxRow *row;

  if (!gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  while ((row = gtk_list_box_get_row_at_index (self->topics, 0)) != NULL)
    gtk_list_box_remove (self->topics, GTK_WIDGET (row));
  add_topic (self, NULL, _ ("Summary and what to ask for"));
  tg_box_add_tag (add_topic (self, NULL, _ ("This study’s own checks")), n_saved, "quiet");
  for (guint i = 0; i < tg_use_cases_get_count (); i++)
    add_use_case (self, i);
  gtk_list_box_select_row (self->topics, gtk_list_box_get_row_at_index (self->topics, self->topic));
}

void
tg_coverage_view_show_check (GtkWidget *view, const TgCheck *check)
{
  TgCoverageView *self = TG_COVERAGE_VIEW (view);

  self->topic = SAVED_CHECKS;
  for (guint i = 0; i < tg_use_cases_get_count (); i++)
    if (g_strcmp0 (tg_use_cases_get (i)->id, check->use_case) == 0)
      self->topic = FIRST_USE_CASE + (int) i;
  show_case (self);
}

static void
copy_requests (GtkWidget *widget, const char *action, GVariant *parameter)
{
  TgSession *session = TG_COVERAGE_VIEW (widget)->session;
  const TgSnapshot *snapshot = tg_session_get_snapshot (session);
  g_autoptr (GPtrArray) requests = tg_requests_new (tg_snapshot_get_results (snapshot));
  g_autofree char *text = tg_requests_dup_text (requests, tg_snapshot_get_name (snapshot));

  gdk_clipboard_set_text (gtk_widget_get_clipboard (widget), text);
  tg_session_notify (session, _ ("The list is copied."));
}

static void
retire (GtkWidget *widget, const char *action, GVariant *position)
{
  TgSession *session = TG_COVERAGE_VIEW (widget)->session;
  const TgQueue *queue = tg_snapshot_get_queue (tg_session_get_snapshot (session));

  tg_present_retire_check (widget, session,
                           tg_queue_get_check (queue, g_variant_get_uint32 (position))->check);
}

static void
on_topic_activated (TgCoverageView *self)
{
  tg_split_view_show_detail (self->split);
}

static void
tg_coverage_view_finalize (GObject *object)
{
  g_object_unref (TG_COVERAGE_VIEW (object)->session);
  G_OBJECT_CLASS (tg_coverage_view_parent_class)->finalize (object);
}

static void
tg_coverage_view_class_init (TgCoverageViewClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = tg_coverage_view_finalize;
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/pages/findings/coverage-view.ui");
  gtk_widget_class_bind_template_child (widget_class, TgCoverageView, topics);
  gtk_widget_class_bind_template_child (widget_class, TgCoverageView, split);
  gtk_widget_class_bind_template_callback (widget_class, on_topic_activated);
  gtk_widget_class_bind_template_child (widget_class, TgCoverageView, detail);
  gtk_widget_class_bind_template_callback (widget_class, show_topic);
  gtk_widget_class_install_action (widget_class, "coverage.copy", NULL, copy_requests);
  gtk_widget_class_install_action (widget_class, "coverage.retire", "u", retire);
}

static void
tg_coverage_view_init (TgCoverageView *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_list_box_set_header_func (self->topics, add_category, NULL, NULL);
}

GtkWidget *
tg_coverage_view_new (TgSession *session)
{
  TgCoverageView *self = g_object_new (tg_coverage_view_get_type (), NULL);

  self->session = g_object_ref (session);
  g_signal_connect_after (self, "map", G_CALLBACK (show_case), NULL);
  tg_session_watch (session, "snapshot", G_CALLBACK (show_case), self);
  return GTK_WIDGET (self);
}
