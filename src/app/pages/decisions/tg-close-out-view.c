#include "app/pages/decisions/tg-close-out-view.h"

#include "app/widgets/tg-tags.h"
#include "app/widgets/tg-widgets.h"
#include "case/review/tg-close-out.h"
#include "core/tg-i18n.h"

static const struct
{
  const char *button;
  const char *button_once_done;
  TgAction right;
} steps[TG_N_CLOSE_OUT_STEPS] = {
  [TG_CLOSE_OUT_QUEUE] = { N_ ("Review Findings"), N_ ("Show Findings"), TG_ACTION_READ },
  [TG_CLOSE_OUT_ACTIONS] = { N_ ("Show Open Actions"), NULL, TG_ACTION_READ },
  [TG_CLOSE_OUT_SIGN_OFF] = { N_ ("Sign Off…"), N_ ("Sign Off Again…"), TG_ACTION_SIGN_OFF },
  [TG_CLOSE_OUT_REPORT] = { N_ ("Save Report…"), N_ ("Save Again…"), TG_ACTION_EXPORT },
  [TG_CLOSE_OUT_SEAL] = { N_ ("Seal…"), N_ ("Seal Again…"), TG_ACTION_SEAL },
};

static void
add_marker (GtkBox *card, TgCloseOutStep step, gboolean is_done)
{
  g_autofree char *number = g_strdup_printf ("%u", step + 1);

  gtk_box_append (card, g_object_new (GTK_TYPE_LABEL, "label", is_done ? "✓" : number, "valign",
                                      GTK_ALIGN_START, "css-classes",
                                      (const char *[]){ "step-marker", NULL }, NULL));
}

/* Someone who has not signed in says who they are as they sign, and is judged then. */
static void
add_button (GtkBox *card, GtkBox *texts, const TgViewer *viewer, const TgCloseOut *close_out,
            TgCloseOutStep step)
{
  const TgCloseOutState state = close_out->steps[step].state;
  const char *label =
      state < TG_CLOSE_OUT_OUTDATED ? steps[step].button : steps[step].button_once_done;
  g_autoptr (GError) refusal = NULL;
  GtkWidget *button;

  if (label == NULL || state == TG_CLOSE_OUT_NOT_SHOWN)
    return;
  if (viewer->id != NULL && !tg_viewer_may (viewer, steps[step].right, &refusal))
    {
      if (state != TG_CLOSE_OUT_DONE)
        tg_box_add_label (texts, refusal->message, "caption dim-label");
      return;
    }
  button = tg_box_add_action_button (card, _ (label), "decisions.take-step",
                                     g_variant_new_uint32 (step));
  if (step == close_out->next)
    {
      gtk_widget_add_css_class (button, "suggested-action");
      gtk_widget_add_css_class (button, "first-focus");
    }
  else if (state == TG_CLOSE_OUT_DONE)
    gtk_widget_add_css_class (button, "flat");
}

static void
add_step (GtkBox *box, const TgViewer *viewer, const TgCloseOut *close_out, TgCloseOutStep step)
{
  static const char *const tag_styles[] = {
    [TG_CLOSE_OUT_TO_DO] = "quiet",        [TG_CLOSE_OUT_OVERDUE] = "high",
    [TG_CLOSE_OUT_OUTDATED] = "attention", [TG_CLOSE_OUT_DONE] = "settled",
    [TG_CLOSE_OUT_NOT_SHOWN] = "quiet",
  };
  const TgCloseOutStatus *status = &close_out->steps[step];
  const gboolean is_done = status->state == TG_CLOSE_OUT_DONE;
  GtkBox *card = tg_box_add_box (box, GTK_ORIENTATION_HORIZONTAL, 14,
                                 step == close_out->next ? "card step next"
                                 : is_done               ? "card step done"
                                                         : "card step");
  GtkBox *texts, *title;

  add_marker (card, step, is_done);
  texts = tg_box_add_box (card, GTK_ORIENTATION_VERTICAL, 3, NULL);
  title = tg_box_add_box (texts, GTK_ORIENTATION_HORIZONTAL, 8, NULL);
  gtk_widget_set_hexpand (GTK_WIDGET (texts), TRUE);
  g_object_set (tg_box_add_label (title, tg_close_out_step_get_label (step), "heading"), "wrap",
                FALSE, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
  tg_box_add_tag (title, tg_close_out_state_get_label (status->state), tag_styles[status->state]);
  tg_box_add_label (texts, status->summary, NULL);
  for (GStrv change = status->changes; change != NULL && *change != NULL; change++)
    tg_box_add_label (texts, *change, "caption warning");
  add_button (card, texts, viewer, close_out, step);
}

void
tg_box_fill_with_close_out (GtkBox *box, const TgSnapshot *snapshot)
{
  g_autoptr (TgCloseOut) close_out = tg_close_out_new (snapshot);
  g_autofree char *heading = NULL;

  if (close_out->next < TG_N_CLOSE_OUT_STEPS)
    heading = g_strdup_printf (_ ("Next: %s"), tg_close_out_step_get_label (close_out->next));
  else
    heading = g_strdup (close_out->steps[TG_CLOSE_OUT_SEAL].state == TG_CLOSE_OUT_DONE
                            ? _ ("The review is closed out")
                            : _ ("Nothing is left for you to do"));
  tg_box_clear (box);
  tg_box_add_label (box, heading, "title-2");
  if (close_out->next < TG_CLOSE_OUT_SIGN_OFF)
    tg_box_add_label (box,
                      close_out->steps[TG_CLOSE_OUT_SIGN_OFF].state == TG_CLOSE_OUT_DONE
                          ? _ ("The sign-off lists this as still open.")
                          : _ ("You can also sign off now. The sign-off then lists whatever is "
                               "still open."),
                      "dim-label");
  for (TgCloseOutStep step = 0; step < TG_N_CLOSE_OUT_STEPS; step++)
    add_step (box, tg_snapshot_get_viewer (snapshot), close_out, step);
}
