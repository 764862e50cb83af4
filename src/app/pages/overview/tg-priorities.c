/* Checks come in the queue's order. */
#include "app/pages/overview/tg-priorities.h"

#include "app/pages/overview/tg-tiles.h"
#include "app/widgets/tg-drill.h"
#include "app/widgets/tg-tags.h"
#include "app/widgets/tg-widgets.h"
#include "case/queue/tg-queue-tally.h"
#include "core/tg-i18n.h"
#include "report/charts/tg-axis.h"

#define MOST_CHECKS 6

static void
add_check (GtkBox *box, const TgWaitingCheck *check)
{
  const TgFinding *first = check->first;
  GtkBox *line = tg_drill_add_line (box);
  g_autofree char *number = tg_text_format_count (check->n_waiting);

  tg_drill_add_name (line, tg_queue_get_title (first->check));
  tg_box_add_tag (line, tg_severity_get_label (first->severity),
                  tg_severity_get_name (first->severity));
  g_object_set (tg_box_add_label (line, number, "numeric"), "wrap", FALSE, "width-chars", 3,
                "xalign", 1.0, NULL);
  tg_drill_attach_action (gtk_widget_get_parent (GTK_WIDGET (line)), "findings",
                          "findings.show-check", g_variant_new_uint32 (check->position));
}

/* It opens the coverage at the first check that could not run. */
static void
add_gaps (GtkBox *box, guint count, guint first)
{
  if (count == 0)
    return;

  g_autofree char *text = g_strdup_printf (
      ngettext ("%u check could not run", "%u checks could not run", count), count);
  GtkBox *line = tg_drill_add_line (box);
  gtk_box_append (line, gtk_image_new_from_icon_name ("dialog-question-symbolic"));
  tg_drill_add_name (line, text);
  gtk_widget_add_css_class (GTK_WIDGET (line), "dim-label");
  tg_drill_attach_action (gtk_widget_get_parent (GTK_WIDGET (line)), "findings",
                          "findings.show-check", g_variant_new_uint32 (first));
}

static void
show_progress (GtkBox *box, TgSession *session, guint n_done, guint n_findings)
{
  g_autofree char *share =
      tg_number_format (tg_ratio_get_value ((TgRatio){ n_done, n_findings }), TG_NUMBER_PERCENT);
  g_autofree char *done = tg_text_format_count (n_done);
  g_autofree char *all = tg_text_format_count (n_findings);
  g_autofree char *detail =
      g_strdup_printf (ngettext ("%s of %s finding", "%s of %s findings", n_findings), done, all);

  tg_box_clear (box);
  tg_drill_attach (tg_tiles_add (box, GTK_TYPE_BUTTON, share, _ ("Reviewed"), detail), session,
                   "findings", NULL);
}

void
tg_priorities_show_findings (GtkBox *box, GtkBox *progress, TgSession *session,
                             const GPtrArray *findings)
{
  const TgQueue *queue = tg_snapshot_get_queue (tg_session_get_snapshot (session));
  g_autoptr (TgQueueTally) tally = tg_queue_tally_new (queue, findings);

  show_progress (progress, session, tally->n_standing - tally->n_waiting, tally->n_standing);
  tg_box_clear (box);
  for (guint i = 0; i < MIN (tally->checks->len, MOST_CHECKS); i++)
    add_check (box, &g_array_index (tally->checks, TgWaitingCheck, i));
  tg_drill_add_remainder (box, tally->checks->len, MOST_CHECKS);
  if (tally->n_waiting == 0)
    tg_box_add_label (box, _ ("No finding in scope is waiting for a decision."), "dim-label more");
  add_gaps (box, tally->n_not_assessable, tally->first_not_assessable);
}
