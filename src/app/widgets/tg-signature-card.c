#include "app/widgets/tg-signature-card.h"

#include "app/widgets/tg-tags.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"

void
tg_box_add_signature (GtkBox *box, const TgLogEntry *entry, const TgSignatureCautions *cautions)
{
  g_autofree char *text = tg_entry_describe_signature (entry);
  g_autofree char *caution = tg_signature_cautions_describe (cautions, entry);

  tg_box_add_label (box, text, "caption");
  if (caution != NULL)
    tg_box_add_label (box, caution, "caption warning");
}

/* The name goes above the text, so that two cards fit side by side. */
static void
add_field (GtkBox *box, const char *name, const char *text)
{
  GtkBox *field;

  if (text == NULL)
    return;
  field = tg_box_add_box (box, GTK_ORIENTATION_VERTICAL, 0, NULL);
  tg_box_add_label (field, name, "caption dim-label");
  tg_box_add_label (field, *text != '\0' ? text : _ ("(cleared)"), NULL);
}

static void
add_capa (GtkBox *box, const TgCapa *capa)
{
  for (TgCapaField field = 0; field < TG_N_CAPA_FIELDS; field++)
    add_field (box, tg_capa_field_get_label (field), capa->fields[field]);
}

static void
add_step (GtkBox *card, const TgDecision *decision, const TgStep *step,
          const TgSignatureCautions *cautions)
{
  gtk_box_append (card, gtk_separator_new (GTK_ORIENTATION_HORIZONTAL));
  tg_box_add_label (card, tg_step_kind_get_label (step->kind), "caption-heading");
  if (step->kind == TG_STEP_APPROVED && step->entry != decision->approval)
    tg_box_add_label (card, _ ("No longer the approval in force"), "caption warning");
  if (step->comment != NULL)
    tg_box_add_label (card, step->comment, NULL);
  add_capa (card, &step->stated);
  tg_box_add_signature (card, step->entry, cautions);
}

static void
add_card (GtkBox *box, const TgDecision *decision, const TgSignatureCautions *cautions)
{
  GtkBox *card = tg_box_add_box (box, GTK_ORIENTATION_VERTICAL, 4, "value-card");
  GtkBox *top = tg_box_add_box (card, GTK_ORIENTATION_HORIZONTAL, 8, NULL);
  g_autofree char *origin = tg_decision_describe_origin (decision);
  const gboolean needs_work = decision->is_in_conflict || tg_decision_has_open_actions (decision);

  tg_box_add_label (top, tg_verdict_get_label (decision->verdict), "heading");
  tg_box_add_tag (top, tg_decision_get_state_label (decision), needs_work ? "attention" : "quiet");
  tg_box_add_label (card, decision->comment, NULL);
  if (g_strcmp0 (decision->reason, decision->comment) != 0)
    add_field (card, _ ("Reason for the correction"), decision->reason);
  add_capa (card, &decision->stated);
  tg_box_add_signature (card, decision->entry, cautions);
  tg_box_add_label (card,
                    origin != NULL ? origin : tg_signer_standing_get_label (decision->standing),
                    "caption dim-label");
  for (guint i = 0; decision->steps != NULL && i < decision->steps->len; i++)
    add_step (card, decision, &g_array_index (decision->steps, TgStep, i), cautions);
}

void
tg_box_add_decision_history (GtkBox *box, const TgSnapshot *snapshot, const char *finding_id)
{
  const GPtrArray *history =
      tg_decisions_get_history (tg_snapshot_get_decisions (snapshot), finding_id);
  g_autoptr (TgSignatureCautions) cautions =
      history != NULL ? tg_snapshot_new_cautions (snapshot) : NULL;
  GtkBox *pair = NULL;
  guint n_rivals = 0;

  for (guint i = 0; history != NULL && i < history->len; i++)
    {
      if (!((const TgDecision *) history->pdata[i])->is_in_conflict)
        continue;
      if (n_rivals == 0)
        tg_box_add_label (box,
                          _ ("These decisions were made apart, and disagree. Deciding again "
                             "supersedes them all."),
                          "finding-note");
      if (n_rivals++ % 2 == 0)
        pair = tg_box_add_box (box, GTK_ORIENTATION_HORIZONTAL, 8, NULL);
      gtk_box_set_homogeneous (pair, TRUE);
      add_card (pair, history->pdata[i], cautions);
    }
  for (guint i = history != NULL ? history->len : 0; i-- > 0;)
    if (!((const TgDecision *) history->pdata[i])->is_in_conflict)
      add_card (box, history->pdata[i], cautions);
}

void
tg_box_add_caution (GtkBox *facts, const TgSnapshot *snapshot, const TgLogEntry *entry)
{
  g_autoptr (TgSignatureCautions) cautions = tg_snapshot_new_cautions (snapshot);
  g_autofree char *caution = tg_signature_cautions_describe (cautions, entry);

  tg_box_add_fact (facts, _ ("Caution"), caution, "warning");
}
