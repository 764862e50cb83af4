/* The next step is that of the whole review. The episodes are the scope's, in the queue's order. */
#include "app/pages/overview/tg-priorities.h"

#include "app/widgets/tg-cards.h"
#include "app/widgets/tg-drill.h"
#include "app/widgets/tg-tags.h"
#include "app/widgets/tg-widgets.h"
#include "case/queue/tg-queue-tally.h"
#include "core/tg-i18n.h"

#define MOST_EPISODES 5

static void
open_close_out (TgSession *session)
{
  tg_session_go (session, "decisions", NULL);
  tg_session_show_tab (session, "close-out");
}

static void
add_step (GtkBox *card, TgSession *session, const TgCloseOut *close_out, TgCloseOutStep step)
{
  const TgCloseOutStatus *status = &close_out->steps[step];
  const gboolean is_next = step == close_out->next;
  GtkBox *line = tg_drill_add_line (card);
  GtkWidget *button = gtk_widget_get_parent (GTK_WIDGET (line));
  GtkBox *words = tg_box_add_box (line, GTK_ORIENTATION_VERTICAL, 0, NULL);

  gtk_widget_set_hexpand (GTK_WIDGET (words), TRUE);
  tg_box_add_label (words, tg_close_out_step_get_label (step), is_next ? "heading" : NULL);
  tg_box_add_label (words, status->summary, "caption");
  if (status->state == TG_CLOSE_OUT_OVERDUE || status->state == TG_CLOSE_OUT_OUTDATED)
    tg_box_add_tag (line, tg_close_out_state_get_label (status->state),
                    status->state == TG_CLOSE_OUT_OVERDUE ? "high" : "attention");
  gtk_box_append (line, gtk_image_new_from_icon_name ("go-next-symbolic"));
  if (is_next)
    gtk_widget_add_css_class (button, "next-step");
  if (step == TG_CLOSE_OUT_QUEUE)
    tg_drill_attach (button, session, "findings", tg_filter_new ());
  else
    g_signal_connect_swapped (button, "clicked", G_CALLBACK (open_close_out), session);
}

/* Open actions are said whatever is next, so that no progress hides them. */
static void
add_next (GtkBox *box, TgSession *session, const TgCloseOut *close_out)
{
  const TgCloseOutStep next = close_out->next;
  g_autofree char *place = g_strdup_printf (_ ("Step %u of %u"), next + 1, TG_N_CLOSE_OUT_STEPS);
  GtkBox *header;
  GtkBox *card = tg_box_add_card (box, _ ("What Is Next"), &header);

  tg_box_add_button (header, next < TG_N_CLOSE_OUT_STEPS ? place : _ ("Close-Out"),
                     "flat caption drill", G_CALLBACK (open_close_out), session, 0);
  if (next < TG_N_CLOSE_OUT_STEPS)
    add_step (card, session, close_out, next);
  else
    tg_box_add_label (card,
                      close_out->steps[TG_CLOSE_OUT_SEAL].state == TG_CLOSE_OUT_DONE
                          ? _ ("The review is closed out")
                          : _ ("Nothing is left for you to do"),
                      "ranked-name");
  if (next != TG_CLOSE_OUT_ACTIONS
      && close_out->steps[TG_CLOSE_OUT_ACTIONS].state < TG_CLOSE_OUT_DONE)
    add_step (card, session, close_out, TG_CLOSE_OUT_ACTIONS);
}

static void
add_episode (GtkBox *card, const TgEpisode *episode)
{
  GtkBox *line = tg_drill_add_line (card);
  g_autofree char *title = tg_episode_dup_title (episode);

  gtk_widget_set_hexpand (tg_box_add_label (line, title, NULL), TRUE);
  tg_box_add_tag (line, tg_severity_get_label (episode->severity),
                  tg_severity_get_name (episode->severity));
  tg_drill_attach_action (gtk_widget_get_parent (GTK_WIDGET (line)), "findings",
                          "findings.show-episode", g_variant_new_string (episode->id));
}

/* It opens the coverage at the first check that could not run. */
static void
add_gaps (GtkBox *card, guint count, guint first)
{
  if (count == 0)
    return;

  g_autofree char *text = g_strdup_printf (
      ngettext ("%u check could not run", "%u checks could not run", count), count);
  GtkBox *line = tg_drill_add_line (card);
  gtk_box_append (line, gtk_image_new_from_icon_name ("dialog-information-symbolic"));
  tg_box_add_label (line, text, NULL);
  gtk_widget_add_css_class (GTK_WIDGET (line), "dim-label");
  tg_drill_attach_action (gtk_widget_get_parent (GTK_WIDGET (line)), "findings",
                          "findings.show-check", g_variant_new_uint32 (first));
}

static void
add_waiting (GtkBox *box, TgSession *session, const GPtrArray *findings)
{
  g_autoptr (TgQueueTally) tally =
      tg_queue_tally_new (tg_snapshot_get_queue (tg_session_get_snapshot (session)), findings);
  g_autoptr (GPtrArray) waiting = g_ptr_array_new (), episodes = NULL;
  g_autofree char *some = tg_text_format_count (tally->n_waiting_episodes);
  g_autofree char *all = tg_text_format_count (tally->n_episodes);
  g_autofree char *count = g_strdup_printf (
      ngettext ("%s of %s episode", "%s of %s episodes", tally->n_episodes), some, all);
  GtkBox *header;
  GtkBox *card = tg_box_add_card (box, _ ("What Is Waiting"), &header);
  GtkBox *total = tg_drill_add_line (header);

  tg_box_add_label (total, count, "caption");
  tg_drill_attach (gtk_widget_get_parent (GTK_WIDGET (total)), session, "findings", NULL);
  gtk_widget_set_vexpand (gtk_widget_get_parent (GTK_WIDGET (card)), TRUE);
  for (guint i = 0; i < findings->len; i++)
    if (tg_queue_item_is_waiting (findings->pdata[i]))
      g_ptr_array_add (waiting, findings->pdata[i]);
  episodes = tg_queue_list_episodes (waiting);
  for (guint i = 0; i < MIN (episodes->len, MOST_EPISODES); i++)
    add_episode (card, episodes->pdata[i]);
  if (episodes->len == 0)
    tg_box_add_label (card, _ ("No finding in scope is waiting for a decision."), "dim-label more");
  add_gaps (card, tally->n_not_assessable, tally->first_not_assessable);
}

void
tg_priorities_show (GtkBox *box, TgSession *session, const GPtrArray *findings,
                    const TgCloseOut *close_out)
{
  tg_box_clear (box);
  add_next (box, session, close_out);
  add_waiting (box, session, findings);
}
