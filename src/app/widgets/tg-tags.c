#include "app/widgets/tg-tags.h"

#include "core/tg-i18n.h"

void
tg_tag_set (GtkLabel *tag, const char *text, const char *style)
{
  /* Each of these is slow enough to matter in a list, even where it changes nothing. */
  if (text != NULL && !g_str_equal (gtk_label_get_text (tag), text))
    gtk_label_set_text (tag, text);
  if (style != NULL && !gtk_widget_has_css_class (GTK_WIDGET (tag), style))
    gtk_widget_set_css_classes (GTK_WIDGET (tag), (const char *[]){ "tag", style, NULL });
  gtk_widget_set_visible (GTK_WIDGET (tag), text != NULL);
}

GtkLabel *
tg_box_add_tag (GtkBox *box, const char *text, const char *style)
{
  GtkLabel *tag = g_object_new (GTK_TYPE_LABEL, "valign", GTK_ALIGN_CENTER, NULL);

  tg_tag_set (tag, text, style);
  gtk_box_append (box, GTK_WIDGET (tag));
  return tag;
}

void
tg_tag_set_standing (GtkLabel *tag, const TgQueueItem *item)
{
  static const char *const styles[TG_N_VERDICTS] = { [TG_VERDICT_NO_ISSUE] = "settled",
                                                     [TG_VERDICT_EXPLAINED] = "settled",
                                                     [TG_VERDICT_FOLLOW_UP] = "attention",
                                                     [TG_VERDICT_ISSUE] = "high" };
  const TgDecision *decision = item->decision;

  if (item->status == TG_FINDING_DECIDED)
    tg_tag_set (tag, tg_verdict_get_label (decision->verdict), styles[decision->verdict]);
  else if (item->status == TG_FINDING_CHANGED)
    tg_tag_set (tag, _ ("Changed"), "attention");
  else if (item->status == TG_FINDING_CONFLICT)
    tg_tag_set (tag, _ ("Conflict"), "high");
  else if (item->status == TG_FINDING_LAPSED)
    {
      g_autofree char *text =
          g_strjoin (" · ", tg_finding_status_get_label (item->status),
                     decision != NULL ? tg_verdict_get_label (decision->verdict) : NULL, NULL);

      tg_tag_set (tag, text, "quiet");
    }
  else
    tg_tag_set (tag, NULL, NULL);
}

void
tg_tag_set_episode_standing (GtkLabel *tag, const TgEpisode *episode)
{
  tg_tag_set_standing (tag, &(TgQueueItem){ .status = tg_episode_get_status (episode),
                                            .decision = tg_episode_get_decision (episode) });
}
