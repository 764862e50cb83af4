#include "app/review/tg-signature-card.h"

#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"

void
tg_box_add_signature_card (GtkBox *box, const TgDecision *decision)
{
  GtkBox *card = tg_box_add_box (box, GTK_ORIENTATION_VERTICAL, 4, "value-card");
  g_autofree char *signer =
      g_strdup_printf ("%s (%s, %s)", decision->entry->signer_name, decision->entry->actor,
                       tg_signer_standing_get_label (decision->standing));
  g_autoptr (GString) time = g_string_new (NULL);

  tg_time_append_display (time, decision->entry->time, NULL);
  tg_box_add_label (card, tg_verdict_get_label (decision->verdict), "heading");
  if (decision->is_superseded)
    tg_box_add_label (card, _ ("Superseded by a later decision"), "caption warning");
  tg_box_add_label (card, decision->comment, NULL);
  tg_box_add_fact (card, _ ("Signed by"), signer, NULL);
  tg_box_add_fact (card, _ ("When"), g_string_append (time, " UTC")->str, NULL);
  tg_box_add_fact (card, _ ("Meaning"), tg_meaning_get_label (decision->entry->meaning), NULL);
}
