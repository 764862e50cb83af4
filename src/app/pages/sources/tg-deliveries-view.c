#include "app/pages/sources/tg-deliveries-view.h"

#include "app/models/tg-array-model.h"
#include "app/widgets/tg-box-binding.h"
#include "app/widgets/tg-text-question.h"
#include "app/widgets/tg-widgets.h"
#include "case/entries/tg-manifest.h"
#include "core/tg-i18n.h"

G_DECLARE_FINAL_TYPE (TgDeliveriesView, tg_deliveries_view, TG, DELIVERIES_VIEW, AdwBin)

struct _TgDeliveriesView
{
  AdwBin parent_instance;

  GtkBox *cards;
  TgSession *session;
  TgManifest *manifest;
  TgArrayModel *deliveries; /* Of the manifest, latest first. Kept by the cards' box. */
};

G_DEFINE_FINAL_TYPE (TgDeliveriesView, tg_deliveries_view, ADW_TYPE_BIN)

static void
withdraw (GtkWidget *widget, const char *reason, gpointer name)
{
  TgSession *session = tg_session_find (widget);

  tg_session_request_change (session, tg_opening_new (TG_OPENING_WITHDRAWAL,
                                                      (const char *const[]){ name, reason, NULL },
                                                      tg_session_get_case (session)));
}

static void
ask_to_withdraw (TgDeliveriesView *self, GtkButton *button)
{
  g_autoptr (TgArrayItem) item =
      g_list_model_get_item (G_LIST_MODEL (self->deliveries), tg_button_get_number (button));
  const TgDelivery *delivery = tg_array_item_get_record (item);
  g_autofree char *heading = g_strdup_printf (_ ("Withdraw “%s”?"), delivery->name);
  const TgTextQuestion question = {
    .heading = heading,
    .body =
        _ ("Its events and datasets leave the review. Its files stay in the evidence, and the log "
           "records your reason."),
    .hint = _ ("Reason"),
    .accept = _ ("_Withdraw"),
    .is_destructive = TRUE,
  };

  tg_ask_text (GTK_WIDGET (self), &question, withdraw, g_strdup (delivery->name), g_free);
}

static GtkWidget *
new_card (gpointer item, gpointer view)
{
  TgDeliveriesView *self = view;
  const TgDelivery *delivery = tg_array_item_get_record (item);
  const TgDeliveryTotals totals =
      tg_delivery_add_up (delivery, tg_session_get_trail (self->session));
  const guint n_files = delivery->files->len;
  GtkBox *card = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 6));
  GtkBox *head = tg_box_add_box (card, GTK_ORIENTATION_HORIZONTAL, 12, NULL);
  g_autoptr (GString) time = g_string_new (NULL);
  g_autofree char *events = tg_text_format_count (totals.events);
  g_autofree char *duplicates = tg_text_format_count (totals.duplicates);
  g_autofree char *files =
      g_strdup_printf (ngettext ("%u file: %s", "%u files: %s, …", n_files), n_files,
                       ((const TgPackageFile *) delivery->files->pdata[0])->path);

  gtk_widget_add_css_class (GTK_WIDGET (card), "card");
  gtk_widget_add_css_class (GTK_WIDGET (card), "source-account");
  gtk_widget_set_hexpand (tg_box_add_label (head, delivery->name, "title-4"), TRUE);
  tg_time_append_display (time, delivery->time, NULL);
  tg_box_add_fact (card, _ ("Imported"), g_string_append (time, " UTC")->str, NULL);
  tg_box_add_fact (card, _ ("Brought"), files, NULL);
  tg_box_add_fact (card, C_ ("delivery", "Withdrawn"), delivery->withdrawn_because, "error");
  if (delivery->withdrawn_because != NULL)
    return GTK_WIDGET (card);
  tg_box_add_fact (card, _ ("New events"), events, NULL);
  tg_box_add_fact (card, _ ("Duplicates"), duplicates, NULL);
  tg_box_add_button (head, _ ("_Withdraw…"), NULL, G_CALLBACK (ask_to_withdraw), self,
                     tg_array_item_get_position (item));
  return GTK_WIDGET (card);
}

static void
show_deliveries (TgDeliveriesView *self)
{
  g_autoptr (GPtrArray) latest_first = g_ptr_array_new ();

  if (!gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  g_clear_pointer (&self->manifest, tg_manifest_free);
  self->manifest = tg_manifest_new (
      tg_snapshot_get_entries_without_findings (tg_session_get_snapshot (self->session)), NULL);
  for (guint i = self->manifest->deliveries->len; i-- > 0;)
    g_ptr_array_add (latest_first, self->manifest->deliveries->pdata[i]);
  tg_array_model_set_records (self->deliveries, latest_first);
}

GtkWidget *
tg_deliveries_view_new (TgSession *session)
{
  TgDeliveriesView *self = g_object_new (tg_deliveries_view_get_type (), NULL);

  self->session = g_object_ref (session);
  tg_session_watch (session, "snapshot", G_CALLBACK (show_deliveries), self);
  g_signal_connect_after (self, "map", G_CALLBACK (show_deliveries), NULL);
  return GTK_WIDGET (self);
}

static void
tg_deliveries_view_finalize (GObject *object)
{
  TgDeliveriesView *self = TG_DELIVERIES_VIEW (object);

  g_clear_pointer (&self->manifest, tg_manifest_free);
  g_object_unref (self->session);
  G_OBJECT_CLASS (tg_deliveries_view_parent_class)->finalize (object);
}

static void
tg_deliveries_view_class_init (TgDeliveriesViewClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = tg_deliveries_view_finalize;
  gtk_widget_class_set_template_from_resource (
      GTK_WIDGET_CLASS (klass), "/org/trailglass/Trailglass/ui/pages/sources/deliveries-view.ui");
  gtk_widget_class_bind_template_child (GTK_WIDGET_CLASS (klass), TgDeliveriesView, cards);
}

static void
tg_deliveries_view_init (TgDeliveriesView *self)
{
  g_autoptr (TgArrayModel) deliveries = tg_array_model_new ();

  self->deliveries = deliveries;
  gtk_widget_init_template (GTK_WIDGET (self));
  tg_box_bind_model (self->cards, G_LIST_MODEL (deliveries), new_card, self);
}
