#include "app/pages/decisions/tg-conflicts-view.h"

#include "app/widgets/tg-tags.h"
#include "app/widgets/tg-widgets.h"
#include "case/handover/tg-case-conflicts.h"
#include "core/tg-i18n.h"

/* One signing can decide very many findings. The list of decisions has them all. */
#define MOST_DECISIONS_SHOWN 50

static void
add_conflict (GtkBox *box, const TgConflict *conflict)
{
  GtkBox *card = tg_box_add_box (box, GTK_ORIENTATION_VERTICAL, 4, "card signed-card");
  GtkBox *top = tg_box_add_box (card, GTK_ORIENTATION_HORIZONTAL, 8, NULL);

  gtk_widget_set_hexpand (
      tg_box_add_label (top, tg_conflict_kind_get_label (conflict->kind), "heading"), TRUE);
  tg_box_add_tag (top, conflict->remedy != NULL ? _ ("To resolve") : _ ("Kept on view"),
                  conflict->remedy != NULL ? "attention" : "quiet");
  if (conflict->kind == TG_CONFLICT_DECISION)
    tg_box_add_action_button (top, _ ("Resolve…"), "decisions.resolve",
                              g_variant_new_string (conflict->subject));
  else if (conflict->kind == TG_CONFLICT_PLAN)
    tg_box_add_action_button (top, _ ("Keep This Plan"), "decisions.keep-plan", NULL);
  else if (conflict->kind == TG_CONFLICT_POLICY)
    tg_box_add_action_button (top, _ ("Keep This Policy…"), "decisions.keep-policy", NULL);
  tg_box_add_label (card, conflict->description, NULL);
  if (conflict->remedy != NULL)
    tg_box_add_label (card, conflict->remedy, "caption dim-label");
}

guint
tg_box_fill_with_conflicts (GtkBox *box, const TgSnapshot *snapshot)
{
  g_autoptr (GPtrArray) conflicts = tg_snapshot_list_conflicts (snapshot);
  guint n_open = 0, n_decisions = 0;

  tg_box_clear (box);
  if (conflicts->len == 0)
    g_object_set (
        tg_box_add_label (
            box,
            _ ("There are no conflicts. When two copies of the case change the same thing "
               "and are merged, it is listed here."),
            "dim-label"),
        "vexpand", TRUE, "xalign", 0.5, "yalign", 0.5, "justify", GTK_JUSTIFY_CENTER, NULL);
  for (guint i = 0; i < conflicts->len; i++)
    {
      const TgConflict *conflict = conflicts->pdata[i];

      n_open += conflict->remedy != NULL;
      if (conflict->kind != TG_CONFLICT_DECISION || ++n_decisions <= MOST_DECISIONS_SHOWN)
        add_conflict (box, conflict);
    }
  if (n_decisions > MOST_DECISIONS_SHOWN)
    tg_box_add_label (box, _ ("More findings are in conflict. The Decisions tab lists them all."),
                      "dim-label");
  return n_open;
}
