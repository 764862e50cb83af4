#include "app/review/tg-decisions-page.h"

#include "app/review/tg-signature-card.h"
#include "app/tg-work.h"
#include "app/widgets/tg-table-view.h"
#include "app/widgets/tg-widgets.h"
#include "case/tg-case-verify.h"
#include "core/tg-i18n.h"

#define BODY_MEMBER "\"body\":"
#define LONGEST_BODY_BYTES 8192

enum
{
  TIME,
  SIGNER,
  MEANING,
  ACTOR,
  TYPE,
  BODY,
  VERDICT,
  FINDING
};

#define MOST_PROBLEMS_SHOWN 5

G_DECLARE_FINAL_TYPE (TgDecisionsPage, tg_decisions_page, TG, DECISIONS_PAGE, GtkBox)

struct _TgDecisionsPage
{
  GtkBox parent_instance;
  TgTableView *decisions, *log;
  GtkBox *detail;
  GtkWidget *pane;
  TgSession *session;
  TgSnapshot *snapshot;
};

G_DEFINE_FINAL_TYPE (TgDecisionsPage, tg_decisions_page, GTK_TYPE_BOX)

/* Both tables show the newest first. */
static const TgDecision *
get_decision (const TgDecisionsPage *self, guint position)
{
  return tg_decisions_get (self->snapshot->decisions,
                           tg_decisions_get_count (self->snapshot->decisions) - 1 - position);
}

/* One signing can name a hundred thousand findings, and writing them all out would take seconds. */
static char *
dup_body_start (const TgLogEntry *entry)
{
  const char *body = strstr (entry->line, BODY_MEMBER);

  if (body == NULL || strnlen (body, LONGEST_BODY_BYTES) < LONGEST_BODY_BYTES)
    return tg_log_entry_dup_body_text (entry);
  return g_utf8_make_valid (body + strlen (BODY_MEMBER), LONGEST_BODY_BYTES / 2);
}

static void
append_entry_cell (const TgLogEntry *entry, guint column, GString *out)
{
  g_autofree char *body = column == BODY ? dup_body_start (entry) : NULL;
  const char *const texts[] = { [SIGNER] = entry->signer_name,
                                [MEANING] = entry->meaning != NULL
                                                ? tg_meaning_get_label (entry->meaning)
                                                : NULL,
                                [ACTOR] = entry->actor,
                                [TYPE] = entry->type,
                                [BODY] = body };

  if (column == TIME)
    tg_time_append_display (out, entry->time, NULL);
  else if (texts[column] != NULL)
    g_string_append (out, texts[column]);
}

static void
append_log_cell (gpointer owner, guint position, guint column, GString *out)
{
  const GPtrArray *entries = TG_DECISIONS_PAGE (owner)->snapshot->entries;

  append_entry_cell (entries->pdata[entries->len - 1 - position], column, out);
}

static void
append_decision_cell (gpointer owner, guint position, guint column, GString *out)
{
  const TgDecision *decision = get_decision (owner, position);

  if (column == VERDICT)
    g_string_append_printf (out, decision->is_superseded ? _ ("%s (superseded)") : "%s",
                            tg_verdict_get_label (decision->verdict));
  else if (column == FINDING)
    g_string_append (out, decision->target.summary);
  else
    append_entry_cell (decision->entry, column, out);
}

static void
on_selected (gpointer owner, guint position)
{
  TgDecisionsPage *self = owner;
  const TgDecision *decision = get_decision (self, position);
  const TgQueueItem *item = tg_queue_find (self->snapshot->queue, decision->target.finding_id);

  tg_box_clear (self->detail);
  tg_box_add_label (self->detail, tg_queue_get_title (item->finding->check), "title-3");
  tg_box_add_label (self->detail, decision->target.summary, NULL);
  tg_box_add_signature_card (self->detail, decision);
  tg_box_add_fact (self->detail, _ ("Finding"), decision->target.finding_id, NULL);
  tg_box_add_fact (self->detail, _ ("Log entry"), decision->entry->hash, "caption monospace");
}

static void
show_case (TgDecisionsPage *self)
{
  guint count;

  tg_table_view_set_rows (self->decisions, 0, NULL);
  tg_table_view_set_rows (self->log, 0, NULL);
  g_clear_pointer (&self->snapshot, tg_snapshot_unref);
  self->snapshot = tg_snapshot_ref (tg_session_get_snapshot (self->session));
  count = tg_decisions_get_count (self->snapshot->decisions);

  tg_table_view_set_rows (
      self->decisions, count,
      _ ("Nothing is signed yet. Choose a finding on the Findings page, and sign it there."));
  tg_table_view_set_rows (self->log, self->snapshot->entries->len, NULL);
  gtk_widget_set_visible (self->pane, count > 0);
  if (count > 0)
    tg_table_view_select (self->decisions, 0);
}

typedef struct
{
  char *folder;
  TgCaseReport *report;
} Verification;

static gboolean
run_verification (gpointer job, const TgProgress *progress, GError **error)
{
  Verification *verification = job;

  verification->report = tg_case_verify (verification->folder, progress, error);
  return verification->report != NULL;
}

static void
show_verification (gpointer owner, gpointer job, const GError *error)
{
  const TgCaseReport *report = ((const Verification *) job)->report;
  g_autoptr (GString) text = g_string_new (error != NULL ? error->message : NULL);
  const gboolean is_sound = error == NULL && report->problems->len == 0;

  if (is_sound)
    g_string_printf (text,
                     _ ("Evidence files intact: %u\nLog entries intact: %u\nSigned entries: "
                        "%u\nEntries after the last signature: %u"),
                     report->n_evidence_files, report->log->entries->len, report->log->n_signed,
                     report->log->n_after_last_signature);
  else if (error == NULL)
    g_string_printf (
        text, ngettext ("%u problem was found.", "%u problems were found.", report->problems->len),
        report->problems->len);
  for (guint i = 0; error == NULL && i < MIN (report->problems->len, MOST_PROBLEMS_SHOWN); i++)
    g_string_append_printf (text, "\n\n%s", ((const GError *) report->problems->pdata[i])->message);
  for (guint i = 0; is_sound && i < report->notes->len; i++)
    g_string_append_printf (text, "\n\n%s", (const char *) report->notes->pdata[i]);

  gtk_widget_action_set_enabled (owner, "decisions.verify", TRUE);
  tg_show_message (owner, is_sound ? _ ("The Case Is Intact") : _ ("The Case Failed Verification"),
                   text->str);
}

static void
free_verification (gpointer job)
{
  Verification *verification = job;

  g_clear_pointer (&verification->report, tg_case_report_free);
  g_free (verification->folder);
  g_free (verification);
}

static void
verify (GtkWidget *widget, const char *action, GVariant *parameter)
{
  static const TgWork work = { run_verification, show_verification, NULL, free_verification };
  Verification *verification = g_new0 (Verification, 1);

  verification->folder =
      g_strdup (tg_case_get_folder (tg_session_get_case (TG_DECISIONS_PAGE (widget)->session)));
  gtk_widget_action_set_enabled (widget, "decisions.verify", FALSE);
  tg_work_start (&work, widget, verification, NULL);
}

static void
tg_decisions_page_finalize (GObject *object)
{
  g_object_unref (TG_DECISIONS_PAGE (object)->session);
  tg_snapshot_unref (TG_DECISIONS_PAGE (object)->snapshot);
  G_OBJECT_CLASS (tg_decisions_page_parent_class)->finalize (object);
}

static void
tg_decisions_page_class_init (TgDecisionsPageClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = tg_decisions_page_finalize;
  g_type_ensure (TG_TYPE_TABLE_VIEW);
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/pages/decisions-page.ui");
  gtk_widget_class_bind_template_child (widget_class, TgDecisionsPage, decisions);
  gtk_widget_class_bind_template_child (widget_class, TgDecisionsPage, log);
  gtk_widget_class_bind_template_child (widget_class, TgDecisionsPage, detail);
  gtk_widget_class_bind_template_child (widget_class, TgDecisionsPage, pane);
  gtk_widget_class_install_action (widget_class, "decisions.verify", NULL, verify);
}

static void
add_signature_columns (TgTableView *table)
{
  tg_table_view_add_column (table, TIME, _ ("Time (UTC)"), 152, FALSE);
  tg_table_view_add_column (table, SIGNER, _ ("Signed by"), 130, FALSE);
  tg_table_view_add_column (table, MEANING, _ ("Meaning"), 90, FALSE);
}

static void
tg_decisions_page_init (TgDecisionsPage *self)
{
  static const TgTableDelegate of_decisions = { .append_cell = append_decision_cell,
                                                .selected = on_selected };
  static const TgTableDelegate of_log = { .append_cell = append_log_cell };

  gtk_widget_init_template (GTK_WIDGET (self));
  tg_table_view_set_delegate (self->decisions, &of_decisions, self);
  add_signature_columns (self->decisions);
  tg_table_view_add_column (self->decisions, VERDICT, _ ("Decision"), 110, FALSE);
  tg_table_view_add_column (self->decisions, FINDING, _ ("Finding"), 180, TRUE);

  tg_table_view_set_delegate (self->log, &of_log, self);
  add_signature_columns (self->log);
  tg_table_view_add_column (self->log, ACTOR, _ ("Actor"), 110, FALSE);
  tg_table_view_add_column (self->log, TYPE, _ ("Entry"), 130, FALSE);
  tg_table_view_add_column (self->log, BODY, _ ("Contents"), 300, TRUE);
}

GtkWidget *
tg_decisions_page_new (TgSession *session)
{
  TgDecisionsPage *self = g_object_new (tg_decisions_page_get_type (), NULL);

  self->session = g_object_ref (session);
  tg_session_watch (session, "case-changed", G_CALLBACK (show_case), self);
  show_case (self);
  return GTK_WIDGET (self);
}
