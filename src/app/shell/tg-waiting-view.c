#include "app/shell/tg-waiting-view.h"

#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"
#include "core/tg-noun.h"

G_DECLARE_FINAL_TYPE (TgWaitingView, tg_waiting_view, TG, WAITING_VIEW, AdwBin)

enum
{
  EVENTS,
  SUBJECTS,
  SITES,
  USERS,
  N_FIGURES
};

struct _TgWaitingView
{
  AdwBin parent_instance;

  AdwStatusPage *page;
  GtkProgressBar *bar;
  GtkBox *counts;
  GtkButton *toggle;
  GtkLabel *figures[N_FIGURES], *titles[N_FIGURES];
  TgChecking *checking;
};

G_DEFINE_FINAL_TYPE (TgWaitingView, tg_waiting_view, ADW_TYPE_BIN)

static void
show_counts (TgWaitingView *self, const TgCheckingStatus *status)
{
  static const TgNoun nouns[] = { TG_NOUN_EVENT, TG_NOUN_SUBJECT, TG_NOUN_SITE, TG_NOUN_USER };
  const TgSummary *summary = &status->summary;
  const guint counts[] = { summary->events, summary->subjects, summary->sites, summary->users };

  for (guint i = 0; i < N_FIGURES; i++)
    {
      g_autofree char *text = status->has_summary ? tg_text_format_count (counts[i]) : NULL;

      gtk_label_set_label (self->figures[i], text != NULL ? text : "…");
      gtk_label_set_label (self->titles[i], tg_noun_get_label (nouns[i], counts[i]));
    }
}

static void
show_status (TgWaitingView *self)
{
  const TgCheckingStatus *status = tg_checking_get_status (self->checking);
  g_autofree char *description = g_markup_escape_text (
      status->failure != NULL ? status->failure
      : status->is_stopped
          ? _ ("Nothing is known about findings until they have run. Events and Sources can be "
               "read without them.")
          : _ ("This page appears when they have finished. Events and Sources can be read "
               "meanwhile."),
      -1);

  adw_status_page_set_title (self->page, status->is_stopped ? _ ("The Checks Have Not Run")
                                                            : _ ("The Checks Are Running"));
  adw_status_page_set_description (self->page, description);
  gtk_button_set_label (self->toggle, status->is_stopped ? _ ("_Run the Checks") : _ ("_Stop"));
  gtk_widget_set_visible (GTK_WIDGET (self->bar), !status->is_stopped);
  gtk_progress_bar_set_fraction (self->bar, MAX (status->fraction, 0));
  show_counts (self, status);
}

static void
on_toggled (TgWaitingView *self)
{
  if (tg_checking_get_status (self->checking)->is_stopped)
    tg_checking_resume (self->checking);
  else
    tg_checking_stop (self->checking);
}

GtkWidget *
tg_waiting_view_new (TgChecking *checking)
{
  TgWaitingView *self = g_object_new (tg_waiting_view_get_type (), NULL);

  self->checking = g_object_ref (checking);
  g_signal_connect_object (checking, "changed", G_CALLBACK (show_status), self, G_CONNECT_SWAPPED);
  show_status (self);
  return GTK_WIDGET (self);
}

static void
tg_waiting_view_finalize (GObject *object)
{
  g_object_unref (TG_WAITING_VIEW (object)->checking);
  G_OBJECT_CLASS (tg_waiting_view_parent_class)->finalize (object);
}

static void
tg_waiting_view_class_init (TgWaitingViewClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = tg_waiting_view_finalize;
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/shell/waiting-view.ui");
  gtk_widget_class_bind_template_child (widget_class, TgWaitingView, page);
  gtk_widget_class_bind_template_child (widget_class, TgWaitingView, bar);
  gtk_widget_class_bind_template_child (widget_class, TgWaitingView, counts);
  gtk_widget_class_bind_template_child (widget_class, TgWaitingView, toggle);
  gtk_widget_class_bind_template_callback (widget_class, on_toggled);
}

static void
tg_waiting_view_init (TgWaitingView *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  for (guint i = 0; i < N_FIGURES; i++)
    {
      GtkBox *card = tg_box_add_box (self->counts, GTK_ORIENTATION_VERTICAL, 0, "card padded");

      self->figures[i] = GTK_LABEL (tg_box_add_label (card, NULL, "title-2 numeric"));
      gtk_label_set_wrap (self->figures[i], FALSE);
      self->titles[i] = GTK_LABEL (tg_box_add_label (card, NULL, NULL));
    }
}
