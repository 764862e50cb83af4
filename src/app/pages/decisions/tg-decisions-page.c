#include "app/pages/decisions/tg-decisions-page.h"

#include "app/dialogs/accounts/tg-account-dialogs.h"
#include "app/dialogs/accounts/tg-own-trail-view.h"
#include "app/dialogs/tg-sign-dialog.h"
#include "app/pages/decisions/tg-close-out-view.h"
#include "app/pages/decisions/tg-conflicts-view.h"
#include "app/pages/decisions/tg-finding-links.h"
#include "app/pages/decisions/tg-handover-actions.h"
#include "app/pages/decisions/tg-log-view.h"
#include "app/pages/decisions/tg-sign-off-view.h"
#include "app/widgets/tg-file-choice.h"
#include "app/widgets/tg-signature-card.h"
#include "app/widgets/tg-table-view.h"
#include "app/widgets/tg-widgets.h"
#include "app/widgets/tg-wrap-box.h"
#include "case/review/tg-close-out.h"
#include "core/tg-i18n.h"
#include "log/tg-log-file.h"
#include "report/tables/tg-log-tables.h"
#include "table/tg-table-pick.h"

G_DECLARE_FINAL_TYPE (TgDecisionsPage, tg_decisions_page, TG, DECISIONS_PAGE, GtkBox)

struct _TgDecisionsPage
{
  GtkBox parent_instance;
  TgTableView *decisions;
  GtkBox *detail, *close_out, *sign_offs, *conflicts;
  GtkStackPage *conflicts_tab;
  GtkDropDown *list_choice;
  GtkStack *tabs;
  GtkWidget *pane, *finished;
  TgSession *session;
  TgSnapshot *snapshot;
  GPtrArray *listed; /* TgDecision of @snapshot. */
  char *selected_id;
};

G_DEFINE_FINAL_TYPE (TgDecisionsPage, tg_decisions_page, GTK_TYPE_BOX)

/* They act on the decision in force, whichever of the finding's is selected. */
static void
add_buttons (GtkBox *box, const TgDecision *current)
{
  const char *id = current->target.finding_id;
  GtkBox *row = g_object_new (TG_TYPE_WRAP_BOX, "spacing", 6, NULL);

  gtk_box_append (box, GTK_WIDGET (row));
  tg_box_add_sign_button (row, current->is_in_conflict ? _ ("Resolve…") : _ ("Correct…"),
                          TG_SIGN_DECISION, id);
  if (current->is_in_conflict)
    return;
  if (current->approval == NULL)
    tg_box_add_sign_button (row, _ ("Approve…"), TG_SIGN_APPROVAL, id);
  tg_box_add_sign_button (row, _ ("Acknowledge…"), TG_SIGN_ACKNOWLEDGEMENT, id);
  if (!tg_verdict_has_actions (current->verdict))
    return;
  if (!current->is_closed)
    tg_box_add_sign_button (row, _ ("Update Actions…"), TG_SIGN_UPDATE, id);
  tg_box_add_sign_button (row, current->is_closed ? _ ("Reopen Actions…") : _ ("Close Actions…"),
                          current->is_closed ? TG_SIGN_REOPENING : TG_SIGN_CLOSURE, id);
}

static void
on_selected (gpointer owner, guint position)
{
  TgDecisionsPage *self = owner;
  const TgDecision *decision = self->listed->pdata[position];
  const char *id = decision->target.finding_id;
  const TgQueueItem *item = tg_queue_find (tg_snapshot_get_queue (self->snapshot), id);

  g_free (self->selected_id);
  self->selected_id = g_strdup (id);
  tg_box_clear (self->detail);
  tg_box_add_label (self->detail, tg_queue_get_title (item->finding->check), "title-3");
  tg_box_add_label (self->detail, decision->target.summary, NULL);
  if (item->status == TG_FINDING_CHANGED || item->status == TG_FINDING_LAPSED)
    tg_box_add_label (self->detail, tg_finding_status_get_label (item->status), "finding-note");
  tg_box_add_finding_links (self->detail, self->snapshot, item);
  add_buttons (self->detail, item->decision);
  tg_box_add_decision_history (self->detail, self->snapshot, id);
  tg_box_add_fact (self->detail, _ ("Finding"), id, NULL);
  tg_box_add_fact (self->detail, _ ("Log entry"), decision->entry->hash, "caption monospace");
}

static TgTable *
dup_export (gpointer owner, const TgTable *shown)
{
  const TgDecisionsPage *self = owner;

  return tg_decisions_table_new (self->snapshot, self->listed, FALSE);
}

static void
show_list (TgDecisionsPage *self)
{
  g_autoptr (TgTable) decisions = NULL;
  g_autoptr (TgTable) shown = NULL;
  const guint list = gtk_drop_down_get_selected (self->list_choice);
  const gboolean is_of_actions = list == TG_DECISIONS_OPEN_ACTIONS || list == TG_DECISIONS_OVERDUE;
  guint position = 0;

  if (self->snapshot == NULL)
    return;
  tg_table_view_set_table (self->decisions, NULL, NULL);
  g_clear_pointer (&self->listed, g_ptr_array_unref);
  self->listed = tg_snapshot_list_decisions (self->snapshot, list);
  for (guint i = self->listed->len; i-- > 0;)
    if (g_strcmp0 (((const TgDecision *) self->listed->pdata[i])->target.finding_id,
                   self->selected_id)
        == 0)
      position = i;

  decisions = tg_decisions_table_new (self->snapshot, self->listed, FALSE);
  shown = tg_table_pick_columns (decisions, "decision state finding due name");
  tg_table_view_set_table (
      self->decisions, shown,
      tg_decisions_get_count (tg_snapshot_get_decisions (self->snapshot)) > 0
          ? _ ("No decision belongs in this list.")
          : _ ("Nothing is signed yet. Choose a finding on the Findings page, and sign it there."));
  gtk_widget_set_visible (self->pane, self->listed->len > 0);
  gtk_widget_set_visible (self->finished, self->listed->len == 0 && is_of_actions);
  if (self->listed->len > 0)
    tg_table_view_select (self->decisions, position);
}

static void
show_case (TgDecisionsPage *self)
{
  tg_table_view_set_table (self->decisions, NULL, NULL);
  g_clear_pointer (&self->snapshot, tg_snapshot_unref);
  self->snapshot = tg_snapshot_ref (tg_session_get_snapshot (self->session));
  tg_box_fill_with_close_out (self->close_out, self->snapshot);
  tg_box_fill_with_sign_offs (self->sign_offs, self->snapshot);
  gtk_stack_page_set_needs_attention (
      self->conflicts_tab, tg_box_fill_with_conflicts (self->conflicts, self->snapshot) > 0);
  show_list (self);
}

static gboolean
is_current (TgDecisionsPage *self)
{
  return g_str_equal (tg_session_get_page (self->session), "decisions");
}

static void
on_tab_changed (TgDecisionsPage *self, GParamSpec *property, GtkStack *tabs)
{
  const char *tab = gtk_stack_get_visible_child_name (tabs);

  /* Tabs also change as the page is taken apart. */
  if (self->snapshot != NULL && tab != NULL && gtk_widget_get_mapped (GTK_WIDGET (self))
      && is_current (self))
    tg_session_set_tab (self->session, tab);
}

static void
restore_tab (TgDecisionsPage *self)
{
  const char *tab = is_current (self) ? tg_session_get_tab (self->session) : NULL;

  if (tab != NULL && gtk_stack_get_child_by_name (self->tabs, tab) != NULL)
    gtk_stack_set_visible_child_name (self->tabs, tab);
}

static void
show_close_out (TgDecisionsPage *self)
{
  gtk_stack_set_visible_child_name (self->tabs, "close-out");
}

/* A finding's button acts on the whole selection, if that has several rows. */
static void
sign (GtkWidget *widget, const char *action, GVariant *parameter)
{
  TgDecisionsPage *self = TG_DECISIONS_PAGE (widget);
  g_autoptr (GtkBitset) selection = tg_table_view_dup_selection (self->decisions);
  g_autoptr (GHashTable) ids = g_hash_table_new (g_str_hash, g_str_equal);
  g_autofree const char **subjects = NULL;
  const char *subject;
  guint kind;

  g_variant_get (parameter, "(u&s)", &kind, &subject);
  for (guint i = 0; kind <= TG_SIGN_DECISION && i < self->listed->len; i++)
    if (gtk_bitset_contains (selection, i))
      g_hash_table_add (
          ids, (gpointer) ((const TgDecision *) self->listed->pdata[i])->target.finding_id);
  if (*subject != '\0' && g_hash_table_size (ids) == 0)
    g_hash_table_add (ids, (gpointer) subject);
  subjects = (const char **) g_hash_table_get_keys_as_array (ids, NULL);
  tg_sign_dialog_present_for (widget, self->session, kind, subjects);
}

static void
verify (GtkWidget *widget, const char *action, GVariant *parameter)
{
  tg_handover_verify (widget, TG_DECISIONS_PAGE (widget)->session);
}

static void
resolve (GtkWidget *widget, const char *action, GVariant *parameter)
{
  TgDecisionsPage *self = TG_DECISIONS_PAGE (widget);

  if (g_str_equal (action, "decisions.keep-plan"))
    tg_handover_keep_plan (widget, self->session);
  else if (g_str_equal (action, "decisions.keep-policy"))
    tg_show_policy_change (widget, self->session,
                           &tg_snapshot_get_viewer (self->snapshot)->accounts->policy);
  else
    tg_sign_dialog_present_for (widget, self->session, TG_SIGN_DECISION,
                                (const char *[]){ g_variant_get_string (parameter, NULL), NULL });
}

static void
rejoin (GtkWidget *widget, const char *action, GVariant *parameter)
{
  tg_handover_rejoin (widget, TG_DECISIONS_PAGE (widget)->session);
}

/* The name that is offered begins with the study's, or all studies' files would have one name. */
static void
choose_output (GtkWidget *widget, const char *title, const char *ending, const char *action)
{
  g_autofree char *name =
      g_strjoin (" ", tg_snapshot_get_name (TG_DECISIONS_PAGE (widget)->snapshot), ending, NULL);

  tg_choose_path (widget, title, g_strdelimit (name, "/\\:", '-'), action);
}

static void
choose_file (GtkWidget *widget, const char *action, GVariant *parameter)
{
  const char *purpose = g_variant_get_string (parameter, NULL);

  if (g_str_equal (purpose, "export"))
    choose_output (widget, _ ("Export Log"), "review" TG_LOG_FILE_SUFFIX, "decisions.export");
  else if (g_str_equal (purpose, "seal"))
    choose_output (widget, _ ("Seal the Case"), "seal.zip", "decisions.seal");
  else if (g_str_equal (purpose, "take-in-copy"))
    tg_choose_folder_path (widget, _ ("Take In a Copy of the Case"), "decisions.take-in");
  else
    tg_choose_path (widget, _ ("Take In a Log or Seal"), NULL, "decisions.take-in");
}

static void
take_step (GtkWidget *widget, const char *action, GVariant *step)
{
  TgDecisionsPage *self = TG_DECISIONS_PAGE (widget);
  g_autoptr (TgFilter) everything = tg_filter_new ();

  switch (g_variant_get_uint32 (step))
    {
    case TG_CLOSE_OUT_QUEUE:
      tg_session_go (self->session, "findings", everything);
      break;
    case TG_CLOSE_OUT_ACTIONS:
      gtk_drop_down_set_selected (self->list_choice, TG_DECISIONS_OPEN_ACTIONS);
      gtk_stack_set_visible_child_name (self->tabs, "decisions");
      break;
    case TG_CLOSE_OUT_SIGN_OFF:
      tg_sign_dialog_present_for (widget, self->session, TG_SIGN_PERIOD, (const char *[]){ NULL });
      break;
    case TG_CLOSE_OUT_REPORT:
      choose_output (widget, _ ("Save Report"), "review.pdf", "decisions.report");
      break;
    default:
      gtk_widget_activate_action (widget, "decisions.choose", "s", "seal");
    }
}

static void
use_file (GtkWidget *widget, const char *action, GVariant *parameter)
{
  TgSession *session = TG_DECISIONS_PAGE (widget)->session;
  const char *path = g_variant_get_bytestring (parameter);

  if (g_str_equal (action, "decisions.export"))
    tg_handover_export (widget, session, path);
  else if (g_str_equal (action, "decisions.report"))
    tg_handover_save_review (widget, session, path);
  else if (g_str_equal (action, "decisions.seal"))
    tg_sign_dialog_present_for (widget, session, TG_SIGN_SEAL, (const char *[]){ path, NULL });
  else
    tg_handover_take_in (widget, session, path);
}

static void
tg_decisions_page_finalize (GObject *object)
{
  g_object_unref (TG_DECISIONS_PAGE (object)->session);
  g_ptr_array_unref (TG_DECISIONS_PAGE (object)->listed);
  g_free (TG_DECISIONS_PAGE (object)->selected_id);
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
      widget_class, "/org/trailglass/Trailglass/ui/pages/decisions/decisions-page.ui");
  gtk_widget_class_bind_template_child (widget_class, TgDecisionsPage, decisions);
  gtk_widget_class_bind_template_child (widget_class, TgDecisionsPage, close_out);
  gtk_widget_class_bind_template_child (widget_class, TgDecisionsPage, detail);
  gtk_widget_class_bind_template_child (widget_class, TgDecisionsPage, pane);
  gtk_widget_class_bind_template_child (widget_class, TgDecisionsPage, finished);
  gtk_widget_class_bind_template_child (widget_class, TgDecisionsPage, sign_offs);
  gtk_widget_class_bind_template_child (widget_class, TgDecisionsPage, conflicts);
  gtk_widget_class_bind_template_child (widget_class, TgDecisionsPage, conflicts_tab);
  gtk_widget_class_bind_template_child (widget_class, TgDecisionsPage, list_choice);
  gtk_widget_class_bind_template_child (widget_class, TgDecisionsPage, tabs);
  gtk_widget_class_bind_template_callback (widget_class, show_list);
  gtk_widget_class_bind_template_callback (widget_class, show_close_out);
  gtk_widget_class_bind_template_callback (widget_class, on_tab_changed);
  gtk_widget_class_install_action (widget_class, "decisions.verify", NULL, verify);
  gtk_widget_class_install_action (widget_class, "decisions.sign", "(us)", sign);
  gtk_widget_class_install_action (widget_class, "decisions.resolve", "s", resolve);
  gtk_widget_class_install_action (widget_class, "decisions.keep-plan", NULL, resolve);
  gtk_widget_class_install_action (widget_class, "decisions.keep-policy", NULL, resolve);
  gtk_widget_class_install_action (widget_class, "decisions.rejoin", NULL, rejoin);
  gtk_widget_class_install_action (widget_class, "decisions.choose", "s", choose_file);
  gtk_widget_class_install_action (widget_class, "decisions.export", "ay", use_file);
  gtk_widget_class_install_action (widget_class, "decisions.take-in", "ay", use_file);
  gtk_widget_class_install_action (widget_class, "decisions.seal", "ay", use_file);
  gtk_widget_class_install_action (widget_class, "decisions.report", "ay", use_file);
  gtk_widget_class_install_action (widget_class, "decisions.take-step", "u", take_step);
}

static void
tg_decisions_page_init (TgDecisionsPage *self)
{
  static const TgTableDelegate of_decisions = { .selected = on_selected, .dup_export = dup_export };
  g_autoptr (GtkStringList) lists = gtk_string_list_new (NULL);

  gtk_widget_init_template (GTK_WIDGET (self));
  tg_table_view_set_delegate (self->decisions, &of_decisions, self);
  tg_table_view_allow_many (self->decisions);
  for (TgDecisionList list = 0; list < TG_N_DECISION_LISTS; list++)
    gtk_string_list_append (lists, tg_decision_list_get_label (list));
  gtk_drop_down_set_model (self->list_choice, G_LIST_MODEL (lists));
}

GtkWidget *
tg_decisions_page_new (TgSession *session)
{
  TgDecisionsPage *self = g_object_new (tg_decisions_page_get_type (), NULL);

  self->session = g_object_ref (session);
  gtk_stack_add_titled (self->tabs, tg_log_view_new (session), "log", _ ("Log"));
  gtk_stack_add_titled (self->tabs, tg_own_trail_view_new (session), "trail", _ ("Access Trail"));
  tg_session_watch (session, "snapshot", G_CALLBACK (show_case), self);
  tg_session_watch (session, "place", G_CALLBACK (restore_tab), self);
  show_case (self);
  restore_tab (self);
  return GTK_WIDGET (self);
}
