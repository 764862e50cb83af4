#include "app/pages/decisions/tg-sign-off-view.h"

#include "app/models/tg-signing-job.h"
#include "app/widgets/tg-signature-card.h"
#include "app/widgets/tg-tags.h"
#include "app/widgets/tg-widgets.h"
#include "case/review/tg-review-state.h"
#include "core/tg-i18n.h"

void
tg_box_add_sign_button (GtkBox *box, const char *label, guint kind, const char *subject)
{
  tg_box_add_action_button (box, label, "decisions.sign", g_variant_new ("(us)", kind, subject));
}

static GtkBox *
add_title (GtkBox *box, const char *title, const char *style)
{
  GtkBox *row = tg_box_add_box (box, GTK_ORIENTATION_HORIZONTAL, 8, NULL);

  gtk_widget_set_hexpand (tg_box_add_label (row, title, style), TRUE);
  return row;
}

static void
add_period (GtkBox *box, const TgSnapshot *snapshot, const TgSignatureCautions *cautions,
            const TgSignOff *sign_off)
{
  GtkBox *card = tg_box_add_box (box, GTK_ORIENTATION_VERTICAL, 4, "card signed-card");
  g_autofree char *period = tg_sign_off_describe_period (sign_off);
  g_autofree char *counts = tg_sign_off_describe_counts (sign_off);
  g_auto (GStrv) changes = tg_snapshot_list_changes (snapshot, sign_off);
  GtkBox *top = add_title (card, period, "heading");

  if (changes[0] == NULL)
    tg_box_add_tag (top, _ ("Current"), "settled");
  else
    tg_box_add_tag (top, _ ("No longer current"), "attention");
  tg_box_add_label (card, sign_off->comment, NULL);
  tg_box_add_label (card, counts, "dim-label");
  for (GStrv change = changes; *change != NULL; change++)
    tg_box_add_label (card, *change, "caption warning");
  tg_box_add_signature (card, sign_off->entry, cautions);
  if (sign_off->approval != NULL)
    tg_box_add_signature (card, sign_off->approval, cautions);
  else
    tg_box_add_sign_button (top, _ ("Approve…"), TG_SIGN_PERIOD_APPROVAL, sign_off->entry->hash);
}

static void
add_clear_check (GtkBox *box, const TgSnapshot *snapshot, const TgSignatureCautions *cautions,
                 const TgCheckResult *result)
{
  const TgCheckReview *review = tg_snapshot_find_check_review (snapshot, result);
  GtkBox *card = tg_box_add_box (box, GTK_ORIENTATION_VERTICAL, 2, "card signed-card");
  GtkBox *top = add_title (card, tg_queue_get_title (result->check), "heading");

  if (result->why != NULL)
    tg_box_add_label (card, tg_message_get_text (result->why), "caption warning");
  if (review == NULL)
    {
      tg_box_add_sign_button (top, _ ("Sign…"), TG_SIGN_CHECKS, result->check->id);
      return;
    }
  tg_box_add_tag (top, _ ("Reviewed"), "settled");
  tg_box_add_label (card, review->comment, NULL);
  tg_box_add_signature (card, review->entry, cautions);
}

void
tg_box_fill_with_sign_offs (GtkBox *box, const TgSnapshot *snapshot)
{
  const GArray *sign_offs = tg_decisions_get_sign_offs (tg_snapshot_get_decisions (snapshot));
  g_autoptr (GPtrArray) unreviewed = tg_snapshot_list_unreviewed_checks (snapshot);
  g_autoptr (TgSignatureCautions) cautions = tg_snapshot_new_cautions (snapshot);
  gboolean has_clear_check = FALSE;
  GtkBox *title;

  tg_box_clear (box);
  tg_box_add_sign_button (add_title (box, _ ("Review periods"), "title-4"),
                          _ ("Sign Off a Period…"), TG_SIGN_PERIOD, "");
  if (sign_offs->len == 0)
    tg_box_add_label (box,
                      _ ("No period is signed off yet. A sign-off records the evidence, the plan, "
                         "the coverage and what is still open."),
                      "dim-label");
  for (guint i = sign_offs->len; i-- > 0;)
    add_period (box, snapshot, cautions, &g_array_index (sign_offs, TgSignOff, i));

  title = add_title (box, _ ("Checks that found nothing"), "title-4");
  gtk_widget_set_margin_top (GTK_WIDGET (title), 16);
  if (unreviewed->len > 0)
    tg_box_add_sign_button (title, _ ("Sign All as Reviewed…"), TG_SIGN_CHECKS, "");
  for (guint i = 0; i < tg_queue_get_n_checks (tg_snapshot_get_queue (snapshot)); i++)
    if (tg_queue_get_check (tg_snapshot_get_queue (snapshot), i)->status == TG_CHECK_CLEAR)
      {
        add_clear_check (box, snapshot, cautions,
                         tg_queue_get_check (tg_snapshot_get_queue (snapshot), i));
        has_clear_check = TRUE;
      }
  if (!has_clear_check)
    tg_box_add_label (box, _ ("Every check either found something or did not run."), "dim-label");
}
