#include "app/pages/plan/tg-question-row.h"

#include "app/pages/plan/tg-name-list.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"

#define MOST_ANSWERS 6

void
tg_box_add_gain (GtkBox *box, const GPtrArray *gains, gboolean turns_off)
{
  g_autoptr (GString) titles = g_string_new (NULL);
  g_autofree char *text = NULL;

  if (gains->len == 0)
    return;
  for (guint i = 0; i < gains->len; i++)
    g_string_append_printf (titles, "%s%s", i > 0 ? " · " : "",
                            _ (((const TgCheck *) gains->pdata[i])->title));
  text = g_strdup_printf (
      turns_off ? ngettext ("Turns %u check off: %s", "Turns %u checks off: %s", gains->len)
                : ngettext ("Lets %u check run: %s", "Lets %u checks run: %s", gains->len),
      gains->len, titles->str);
  tg_box_add_label (box, text, "caption accent");
}

/* "Coordinator: Ann Lee, Bo Chen", "Week 4: Day 28 ± 3", or the items alone. */
static char *
dup_answer (TgPlanEditor *editor, const TgDraft *draft, const TgQuestion *question,
            const TgProposal *proposal)
{
  const TgPlanKey *key = tg_plan_find_key (proposal->section, proposal->key);
  g_autofree char *names = tg_draft_dup_names (draft, proposal);
  g_autofree char *words =
      tg_plan_editor_dup_words (editor, proposal->section, proposal->key, proposal->value);
  const char *value =
      proposal->is_entry && names != NULL && key->type != TG_PLAN_USERS ? names : words;

  if (g_str_equal (key->key, TG_PLAN_ANY_KEY))
    return g_strdup_printf (_ ("%s: %s"), names, value);
  return g_str_equal (key->label, question->title)
             ? g_strdup (value)
             : g_strdup_printf (_ ("%s: %s"), _ (key->label), value);
}

/* A reason that the next answer shares is given once, after both. */
static void
add_answers (GtkBox *texts, TgPlanEditor *editor, const TgDraft *draft, const TgQuestion *question)
{
  const GPtrArray *proposals = question->proposals;
  const guint n_shown = proposals->len > MOST_ANSWERS + 1 ? MOST_ANSWERS : proposals->len;
  g_autofree char *rest = g_strdup_printf (ngettext ("and %u more (Draft Plan lists them all)",
                                                     "and %u more (Draft Plan lists them all)",
                                                     proposals->len - n_shown),
                                           proposals->len - n_shown);

  for (guint i = 0; i < n_shown; i++)
    {
      const char *reason = tg_proposal_get_reason (proposals->pdata[i]);
      g_autofree char *answer = dup_answer (editor, draft, question, proposals->pdata[i]);

      if (!question->turns_off)
        gtk_widget_set_margin_top (tg_box_add_label (texts, answer, NULL), 2);
      if (i + 1 == n_shown
          || !g_str_equal (reason, tg_proposal_get_reason (proposals->pdata[i + 1])))
        tg_box_add_label (texts, reason, "caption dim-label");
    }
  if (n_shown < proposals->len)
    tg_box_add_label (texts, rest, NULL);
}

GtkCheckButton *
tg_question_row_add (GtkListBox *list, TgPlanEditor *editor, const TgDraft *draft,
                     const TgQuestion *question)
{
  GtkBox *line = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 0));
  g_autofree char *title = question->turns_off
                               ? g_strdup_printf (_ ("Not used: %s"), _ (question->title))
                               : g_strdup (_ (question->title));
  GtkWidget *tick = g_object_new (GTK_TYPE_CHECK_BUTTON, "label", title, "active", TRUE, NULL);
  GtkBox *texts;

  gtk_widget_add_css_class (GTK_WIDGET (line), "plan-row");
  gtk_widget_add_css_class (tick, "heading");
  gtk_box_append (line, tick);
  texts = tg_box_add_box (line, GTK_ORIENTATION_VERTICAL, 2, "plan-answers");
  tg_box_add_gain (texts, question->gains, question->turns_off);
  add_answers (texts, editor, draft, question);
  tg_widget_set_accessible_name (tick, title);
  gtk_accessible_update_relation (GTK_ACCESSIBLE (tick), GTK_ACCESSIBLE_RELATION_DESCRIBED_BY,
                                  texts, NULL, -1);
  gtk_list_box_append (list, g_object_new (GTK_TYPE_LIST_BOX_ROW, "child", line, "activatable",
                                           FALSE, "focusable", FALSE, NULL));
  return GTK_CHECK_BUTTON (tick);
}
