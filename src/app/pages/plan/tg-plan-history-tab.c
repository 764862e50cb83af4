/* The History tab: every version of the plan, newest first, and what each one changed and why. */
#include "app/pages/plan/tg-name-list.h"
#include "app/pages/plan/tg-plan-layout.h"
#include "app/pages/plan/tg-plan-review.h"
#include "app/pages/plan/tg-plan-tabs.h"
#include "app/widgets/tg-signature-card.h"
#include "app/widgets/tg-split-view.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"

#define LIST_WIDTH 340

typedef struct
{
  TgPlanEditor *editor;
  GPtrArray *versions;
  const TgPlanVersion *shown;
  GtkBox *detail;
} Tab;

static void
free_tab (gpointer tab)
{
  g_ptr_array_unref (((Tab *) tab)->versions);
  g_free (tab);
}

static char *
dup_when (const TgPlanVersion *version)
{
  GString *text = g_string_new (NULL);

  if (version->entry != NULL)
    {
      tg_time_append_display (text, version->entry->time, NULL);
      g_string_append (text, " UTC");
    }
  return g_string_free (text, FALSE);
}

static char *
dup_title (const TgPlanVersion *version)
{
  return g_strdup_printf (_ ("Version %u · %s"), version->number,
                          tg_plan_origin_get_label (version->revision.origin));
}

static void
on_restore_clicked (GtkWidget *button, const Tab *tab)
{
  g_autofree char *comment = g_strdup_printf ("Restores version %u", tab->shown->number);

  tg_plan_review_show (
      button, tab->editor,
      &(TgPlanRevision){ tab->shown->revision.text, TG_PLAN_HAND_MADE, .comment = comment }, FALSE);
}

static void
add_summary (Tab *tab)
{
  const TgPlanVersion *version = tab->shown;
  const TgLogEntry *entry = version->entry;
  GtkBox *box = tg_box_add_box (tab->detail, GTK_ORIENTATION_VERTICAL, 6, NULL);
  GtkBox *line = tg_box_add_box (box, GTK_ORIENTATION_HORIZONTAL, 12, NULL);
  g_autofree char *title = dup_title (version);
  g_autofree char *when = dup_when (version);
  GtkWidget *restore;

  gtk_widget_set_hexpand (tg_box_add_label (line, title, "title-3"), TRUE);
  tg_box_add_fact (box, _ ("When"), when, NULL);
  tg_box_add_fact (box, _ ("By"), entry != NULL ? entry->actor : NULL, NULL);
  tg_box_add_fact (box, _ ("Signed"), entry != NULL ? entry->signer_name : NULL, NULL);
  tg_box_add_caution (box, tg_session_get_snapshot (tg_plan_editor_get_session (tab->editor)),
                      entry);
  tg_box_add_fact (box, _ ("File"), version->revision.file, NULL);
  tg_box_add_fact (box, _ ("Comment"), version->revision.comment, NULL);
  if (version->number == tab->versions->len)
    {
      g_object_set (tg_box_add_label (line, _ ("In force"), "waiting"), "wrap", FALSE, "valign",
                    GTK_ALIGN_CENTER, NULL);
      return;
    }
  restore = gtk_button_new_with_label (_ ("Restore…"));
  g_signal_connect (restore, "clicked", G_CALLBACK (on_restore_clicked), tab);
  gtk_box_append (line, restore);
}

static void
add_proposals (const Tab *tab, const GPtrArray *proposals)
{
  GtkListBox *list = tg_plan_add_group (tab->detail, _ ("Accepted proposals"), NULL);

  for (guint i = 0; i < proposals->len; i++)
    {
      const TgProposal *proposal = g_ptr_array_index (proposals, i);
      g_autofree char *title =
          tg_plan_editor_dup_title (tab->editor, proposal->section, proposal->key);
      g_autofree char *words =
          tg_plan_editor_dup_words (tab->editor, proposal->section, proposal->key, proposal->value);
      const char *reason = tg_proposal_get_reason (proposal);
      GtkBox *texts = tg_plan_add_text_row (list, title);

      tg_box_add_label (texts, words, "accent");
      tg_box_add_label (texts, reason, "caption dim-label");
      if (proposal->edited_from != NULL)
        {
          g_autofree char *before = tg_plan_editor_dup_words (tab->editor, proposal->section,
                                                              proposal->key, proposal->edited_from);
          g_autofree char *note = g_strdup_printf (_ ("Edited by hand. The draft had: %s"), before);

          tg_box_add_label (texts, note, "caption");
        }
    }
}

static void
on_row_selected (Tab *tab, GtkListBoxRow *row)
{
  const guint index =
      row != NULL ? tab->versions->len - 1 - (guint) gtk_list_box_row_get_index (row) : 0;
  const TgPlanVersion *previous = index > 0 ? tab->versions->pdata[index - 1] : NULL;
  g_autoptr (GPtrArray) changes = NULL;
  GtkWidget *text;

  if (row == NULL)
    return;
  tab->shown = tab->versions->pdata[index];
  changes =
      tg_plan_diff (previous != NULL ? previous->revision.text : NULL, tab->shown->revision.text);
  tg_box_clear (tab->detail);
  add_summary (tab);
  tg_plan_add_changes (tab->detail, tab->editor, _ ("Changes"), changes);
  if (tab->shown->revision.proposals != NULL)
    add_proposals (tab, tab->shown->revision.proposals);
  text = g_object_new (GTK_TYPE_LABEL, "label", tab->shown->revision.text, "xalign", 0.0, "wrap",
                       TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "selectable", TRUE, "css-classes",
                       (const char *[]){ "monospace", "padded", NULL }, NULL);

  GtkWidget *expander =
      g_object_new (GTK_TYPE_EXPANDER, "label", _ ("Full text"), "child", text, NULL);

  /* Or Tab would try to enter the folded text, and never get past. */
  g_object_bind_property (expander, "expanded", text, "visible", G_BINDING_SYNC_CREATE);
  gtk_box_append (tab->detail, expander);
}

GtkWidget *
tg_plan_history_tab_new (TgPlanEditor *editor)
{
  GPtrArray *versions =
      tg_snapshot_get_plan_versions (tg_session_get_snapshot (tg_plan_editor_get_session (editor)));
  GtkListBox *list;
  GtkWidget *split;
  Tab *tab;

  if (versions->len == 0)
    return g_object_new (ADW_TYPE_STATUS_PAGE, "icon-name", "document-open-recent-symbolic",
                         "title", _ ("No Versions Yet"), "description",
                         _ ("Every plan that is applied is kept in the case's log."), NULL);

  tab = g_memdup2 (&(Tab){ editor, .versions = g_ptr_array_ref (versions) }, sizeof (Tab));
  list = g_object_new (GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_BROWSE, "css-classes",
                       (const char *[]){ "navigation-sidebar", "plan-versions", NULL }, NULL);
  tg_widget_set_accessible_name (list, _ ("Versions"));
  for (guint i = versions->len; i-- > 0;)
    {
      g_autofree char *title = dup_title (versions->pdata[i]);
      g_autofree char *when = dup_when (versions->pdata[i]);

      gtk_list_box_append (list, GTK_WIDGET (tg_name_row_new (title, when)));
    }
  split = g_object_new (TG_TYPE_SPLIT_VIEW, "list",
                        g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", list, "hscrollbar-policy",
                                      GTK_POLICY_NEVER, NULL),
                        "detail", tg_plan_column_new (&tab->detail), "list-width", LIST_WIDTH,
                        "detail-width", 440, "detail-share", 0.7, NULL);
  g_object_set_data_full (G_OBJECT (split), "tab", tab, free_tab);
  g_signal_connect_swapped (list, "row-activated", G_CALLBACK (tg_split_view_show_detail), split);
  g_signal_connect_swapped (list, "row-selected", G_CALLBACK (on_row_selected), tab);
  gtk_list_box_select_row (list, gtk_list_box_get_row_at_index (list, 0));
  return split;
}
