/* It is filled only while it is on screen. */
#include "app/pages/decisions/tg-log-view.h"

#include "app/pages/decisions/tg-finding-links.h"
#include "app/widgets/tg-signature-card.h"
#include "app/widgets/tg-split-view.h"
#include "app/widgets/tg-table-view.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"
#include "report/tables/tg-log-tables.h"
#include "report/tables/tg-log-words.h"
#include "table/tg-table-pick.h"

/* One signing can name a hundred thousand findings, and laying them all out would take seconds. */
#define MOST_FINDINGS_SHOWN 5
#define LONGEST_SHOWN_TEXT 20000

G_DECLARE_FINAL_TYPE (TgLogView, tg_log_view, TG, LOG_VIEW, AdwBin)

struct _TgLogView
{
  AdwBin parent_instance;
  TgTableView *table;
  GtkBox *detail, *findings;
  GtkWidget *exact_text;
  GtkExpander *expander;
  TgSession *session;
  TgSnapshot *snapshot; /* NULL until it is shown. */
  TgLogWords *words;
  const TgLogEntry *entry;
};

G_DEFINE_FINAL_TYPE (TgLogView, tg_log_view, ADW_TYPE_BIN)

static void
add_findings (TgLogView *self, const GPtrArray *decisions)
{
  for (guint i = 0; i < MIN (decisions->len, MOST_FINDINGS_SHOWN); i++)
    {
      const TgDecision *decision = decisions->pdata[i];
      const TgQueueItem *item =
          tg_queue_find (tg_snapshot_get_queue (self->snapshot), decision->target.finding_id);
      GtkBox *card = tg_box_add_box (self->findings, GTK_ORIENTATION_VERTICAL, 4, "value-card");

      tg_box_add_label (card, decision->target.summary, NULL);
      if (item != NULL)
        tg_box_add_finding_links (card, self->snapshot, item);
    }
  if (decisions->len > MOST_FINDINGS_SHOWN)
    tg_box_add_label (self->findings, _ ("The Decisions tab lists the other findings."),
                      "dim-label");
}

/* A masked copy has no line of its own, only what is left of its body. */
static void
show_exact_text (TgLogView *self)
{
  g_autoptr (GString) shown = g_string_new (NULL);

  if (self->entry != NULL && gtk_expander_get_expanded (self->expander))
    {
      const gboolean is_masked = *self->entry->line == '\0';
      const TgText text = is_masked ? self->entry->body_text : tg_text (self->entry->line);
      g_autofree char *start =
          g_utf8_make_valid (text.data, (gssize) MIN (text.length, LONGEST_SHOWN_TEXT));

      if (is_masked)
        g_string_printf (shown, "%s\n\n", _ ("This is only the part that you may see."));
      g_string_append (shown, start);
      if (text.length > LONGEST_SHOWN_TEXT)
        g_string_append_printf (shown, "…\n\n%s", _ ("Export the log to read the rest."));
    }
  g_object_set (self->exact_text, "label", shown->str, "visible", shown->len > 0, NULL);
}

static void
on_selected (gpointer owner, guint position)
{
  TgLogView *self = owner;
  const GPtrArray *entries = tg_snapshot_get_entries (self->snapshot);
  const TgLogEntry *entry = entries->pdata[entries->len - 1 - position];
  const GPtrArray *decisions = tg_log_words_get_decisions (self->words, entry);
  g_autofree char *sentences = tg_log_words_describe (self->words, entry);
  g_autofree char *signature =
      entry->signer_name != NULL ? tg_entry_describe_signature (entry) : NULL;
  g_autoptr (GString) when = g_string_new (NULL);

  self->entry = entry;
  tg_time_append_display (when, entry->time, NULL);
  tg_box_clear (self->detail);
  tg_box_clear (self->findings);
  tg_box_add_label (self->detail, sentences, NULL);
  tg_box_add_fact (self->detail, _ ("Signature"), signature, NULL);
  if (signature == NULL)
    {
      tg_box_add_fact (self->detail, _ ("Who"), entry->actor, NULL);
      tg_box_add_fact (self->detail, _ ("When"), g_string_append (when, " UTC")->str, NULL);
    }
  else
    tg_box_add_caution (self->detail, self->snapshot, entry);
  if (decisions != NULL)
    add_findings (self, decisions);
  show_exact_text (self);
}

static TgTable *
dup_export (gpointer owner, const TgTable *shown)
{
  return tg_log_table_new (TG_LOG_VIEW (owner)->snapshot);
}

static void
forget (TgLogView *self)
{
  self->entry = NULL;
  g_clear_pointer (&self->words, tg_log_words_free);
  g_clear_pointer (&self->snapshot, tg_snapshot_unref);
}

static void
refresh (TgLogView *self)
{
  g_autoptr (TgTable) log = NULL;
  g_autoptr (TgTable) latest_first = NULL;
  g_autoptr (TgTable) shown = NULL;

  if (self->snapshot == tg_session_get_snapshot (self->session))
    return;
  tg_table_view_set_table (self->table, NULL, NULL);
  tg_box_clear (self->detail);
  tg_box_clear (self->findings);
  forget (self);
  show_exact_text (self);
  if (!gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  self->snapshot = tg_snapshot_ref (tg_session_get_snapshot (self->session));
  self->words = tg_log_words_new (self->snapshot);
  log = tg_log_table_new (self->snapshot);
  latest_first = tg_table_reverse (log);
  shown = tg_table_pick_columns (latest_first, "time actor description");
  tg_table_view_set_table (self->table, shown, NULL);
  tg_table_view_select (self->table, 0);
}

static void
tg_log_view_finalize (GObject *object)
{
  forget (TG_LOG_VIEW (object));
  g_object_unref (TG_LOG_VIEW (object)->session);
  G_OBJECT_CLASS (tg_log_view_parent_class)->finalize (object);
}

static void
tg_log_view_class_init (TgLogViewClass *class)
{
  G_OBJECT_CLASS (class)->finalize = tg_log_view_finalize;
}

static void
tg_log_view_init (TgLogView *self)
{
  static const TgTableDelegate delegate = { .selected = on_selected, .dup_export = dup_export };
  GtkBox *pane = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 12));

  gtk_widget_add_css_class (GTK_WIDGET (pane), "padded");
  self->detail = tg_box_add_box (pane, GTK_ORIENTATION_VERTICAL, 8, NULL);
  self->expander = GTK_EXPANDER (gtk_expander_new (_ ("Exact text of the entry")));
  gtk_box_append (pane, GTK_WIDGET (self->expander));
  self->exact_text = tg_box_add_label (pane, NULL, "caption monospace");
  self->findings = tg_box_add_box (pane, GTK_ORIENTATION_VERTICAL, 8, NULL);
  gtk_label_set_selectable (GTK_LABEL (self->exact_text), TRUE);
  g_signal_connect_swapped (self->expander, "notify::expanded", G_CALLBACK (show_exact_text), self);

  self->table = g_object_new (TG_TYPE_TABLE_VIEW, NULL);
  tg_table_view_set_delegate (self->table, &delegate, self);
  GtkWidget *split =
      g_object_new (TG_TYPE_SPLIT_VIEW, "list", self->table, "detail",
                    g_object_new (GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER,
                                  "child", pane, NULL),
                    "list-width", 480, "detail-width", 340, "detail-share", 0.34, NULL);
  adw_bin_set_child (ADW_BIN (self), split);
}

GtkWidget *
tg_log_view_new (TgSession *session)
{
  TgLogView *self = g_object_new (tg_log_view_get_type (), NULL);

  self->session = g_object_ref (session);
  g_signal_connect_after (self, "map", G_CALLBACK (refresh), NULL);
  tg_session_watch (session, "snapshot", G_CALLBACK (refresh), self);
  return GTK_WIDGET (self);
}
