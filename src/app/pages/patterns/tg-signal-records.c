#include "app/pages/patterns/tg-signal-records.h"

#include "app/widgets/tg-event-line.h"
#include "app/widgets/tg-table-view.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"

struct _TgSignalRecords
{
  GtkBox parent_instance;

  TgTableView *table;
  GtkWidget *show_all, *original_pane;
  GtkBox *original;

  TgSession *session; /* The page holds it. */
  TgSketch *sketch;
  TgTable *all;
  GArray *listed; /* TgSighting */
};

G_DEFINE_FINAL_TYPE (TgSignalRecords, tg_signal_records, GTK_TYPE_BOX)

static const TgSighting *
get_listed (TgSignalRecords *self, guint position)
{
  return self->listed != NULL && position < self->listed->len
             ? &g_array_index (self->listed, TgSighting, position)
             : NULL;
}

static void
add_row (GtkBox *box, TgRecord record)
{
  for (guint i = 0; i < tg_dataset_get_n_columns (record.dataset); i++)
    {
      const TgDatasetColumn *column = tg_dataset_get_column (record.dataset, i);

      tg_box_add_fact (box, column->name, tg_dataset_get_cell (record.dataset, record.row, (int) i),
                       NULL);
    }
}

static void
on_selected (gpointer owner, guint position)
{
  TgSignalRecords *self = owner;
  const TgSighting *sighting = get_listed (self, position);
  g_autoptr (GArray) rows = g_array_new (FALSE, FALSE, sizeof (TgRow));

  tg_box_clear (self->original);
  if (sighting != NULL && sighting->row != TG_ROW_NONE)
    tg_box_add_event_lines (self->original, self->session,
                            g_array_append_vals (rows, &sighting->row, 1), TG_ROW_NONE);
  else if (sighting != NULL && sighting->record.dataset != NULL)
    add_row (self->original, sighting->record);
  gtk_widget_set_visible (self->original_pane,
                          gtk_widget_get_first_child (GTK_WIDGET (self->original)) != NULL);
}

static void
on_activated (gpointer owner, guint position)
{
  TgSignalRecords *self = owner;
  const TgSighting *sighting = get_listed (self, position);

  if (sighting != NULL && sighting->row != TG_ROW_NONE)
    tg_session_show_row (self->session, sighting->row);
}

void
tg_signal_records_narrow (TgSignalRecords *self, GArray *sightings)
{
  const gboolean is_narrowed = sightings != NULL && sightings->len > 0;
  g_autoptr (TgTable) part = is_narrowed ? tg_sketch_dup_records (self->sketch, sightings) : NULL;

  g_clear_pointer (&self->listed, g_array_unref);
  if (self->sketch != NULL)
    self->listed = g_array_ref (is_narrowed ? sightings : tg_sketch_get_sightings (self->sketch));
  gtk_widget_set_visible (self->show_all, is_narrowed);
  tg_table_view_set_table (self->table, is_narrowed ? part : self->all,
                           self->sketch != NULL ? _ ("No single record lies behind this figure.")
                                                : NULL);
  on_selected (self, G_MAXUINT);
  if (is_narrowed)
    tg_table_view_select (self->table, 0);
}

static void
show_all (TgSignalRecords *self)
{
  tg_signal_records_narrow (self, NULL);
}

void
tg_signal_records_show (TgSignalRecords *self, TgSession *session, TgSketch *sketch, TgTable *all)
{
  g_clear_pointer (&self->sketch, tg_sketch_free);
  g_clear_pointer (&self->all, tg_table_unref);
  self->session = session;
  self->sketch = sketch;
  self->all = all != NULL ? tg_table_ref (all) : NULL;
  show_all (self);
}

static void
tg_signal_records_finalize (GObject *object)
{
  TgSignalRecords *self = TG_SIGNAL_RECORDS (object);

  g_clear_pointer (&self->listed, g_array_unref);
  g_clear_pointer (&self->all, tg_table_unref);
  g_clear_pointer (&self->sketch, tg_sketch_free);
  G_OBJECT_CLASS (tg_signal_records_parent_class)->finalize (object);
}

static void
tg_signal_records_class_init (TgSignalRecordsClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = tg_signal_records_finalize;
  g_type_ensure (TG_TYPE_TABLE_VIEW);
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/pages/patterns/signal-records.ui");
  gtk_widget_class_bind_template_child (widget_class, TgSignalRecords, table);
  gtk_widget_class_bind_template_child (widget_class, TgSignalRecords, show_all);
  gtk_widget_class_bind_template_child (widget_class, TgSignalRecords, original_pane);
  gtk_widget_class_bind_template_child (widget_class, TgSignalRecords, original);
  gtk_widget_class_bind_template_callback (widget_class, show_all);
}

static void
tg_signal_records_init (TgSignalRecords *self)
{
  static const TgTableDelegate delegate = { .selected = on_selected, .activated = on_activated };

  gtk_widget_init_template (GTK_WIDGET (self));
  tg_table_view_set_delegate (self->table, &delegate, self);
}
