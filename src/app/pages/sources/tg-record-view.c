#include "app/pages/sources/tg-record-view.h"

#include "app/models/tg-work.h"
#include "app/widgets/tg-table-view.h"
#include "core/tg-i18n.h"
#include "report/tables/tg-event-tables.h"
#include "report/tables/tg-source-tables.h"

/* GTK builds cells for every column, on screen or not, so a wide dataset is shown in parts. */
#define COLUMNS_PER_PART 40

G_DECLARE_FINAL_TYPE (TgRecordView, tg_record_view, TG, RECORD_VIEW, AdwBin)

struct _TgRecordView
{
  AdwBin parent_instance;

  GtkDropDown *parts;
  TgTableView *table;
  GtkWidget *original_pane;
  GtkTextBuffer *original;

  TgCase *opened;
  TgTrail *trail;
  const TgDataset *dataset;
  const TgSource *source;
  GCancellable *quoting;
};

G_DEFINE_FINAL_TYPE (TgRecordView, tg_record_view, ADW_TYPE_BIN)

static void
append_column_label (gpointer owner, guint position, guint column, GString *out)
{
  const TgDataset *dataset = TG_RECORD_VIEW (owner)->dataset;
  const char *label = column < tg_dataset_get_n_columns (dataset)
                          ? tg_dataset_get_column (dataset, column)->label
                          : NULL;

  if (label != NULL)
    g_string_append_printf (out, "%s%s", out->len > 0 ? "\n" : "", label);
}

static TgTable *
dup_dataset_export (gpointer owner, const TgTable *shown)
{
  return tg_dataset_table_new (TG_RECORD_VIEW (owner)->dataset);
}

static void
show_part (TgRecordView *self)
{
  const guint first = gtk_drop_down_get_selected (self->parts) * COLUMNS_PER_PART;
  g_autoptr (TgTable) part = tg_dataset_table_new_part (self->dataset, first, COLUMNS_PER_PART);

  tg_table_view_set_table (self->table, part, _ ("The file gives this dataset no rows."));
}

static void
list_parts (TgRecordView *self)
{
  const guint n_columns = tg_dataset_get_n_columns (self->dataset);
  g_autoptr (GtkStringList) names = gtk_string_list_new (NULL);

  for (guint first = 0; first < MAX (n_columns, 1); first += COLUMNS_PER_PART)
    gtk_string_list_take (names,
                          g_strdup_printf (_ ("Columns %u to %u of %u"), first + 1,
                                           MIN (first + COLUMNS_PER_PART, n_columns), n_columns));
  gtk_drop_down_set_model (self->parts, G_LIST_MODEL (names));
  gtk_widget_set_visible (GTK_WIDGET (self->parts), n_columns > COLUMNS_PER_PART);
  g_signal_connect_object (self->parts, "notify::selected", G_CALLBACK (show_part), self,
                           G_CONNECT_SWAPPED);
}

typedef struct
{
  TgCase *opened;
  TgTrail *trail; /* Keeps the source alive. */
  const TgSource *source;
  TgLocation location;
  char *text;
} Quote;

static gboolean
read_quote (gpointer job, const TgProgress *progress, GError **error)
{
  Quote *quote = job;

  quote->text = tg_case_quote (quote->opened, quote->source, &quote->location, error);
  return quote->text != NULL;
}

static void
show_quote (gpointer owner, gpointer job, const GError *error)
{
  g_autofree char *text =
      g_utf8_make_valid (error != NULL ? error->message : ((Quote *) job)->text, -1);

  gtk_text_buffer_set_text (TG_RECORD_VIEW (owner)->original, text, -1);
}

static void
quote_free (gpointer job)
{
  Quote *quote = job;

  tg_case_unref (quote->opened);
  tg_trail_unref (quote->trail);
  g_free (quote->text);
  g_free (quote);
}

static void
on_rejection_selected (gpointer owner, guint position)
{
  static const TgWork work = { read_quote, show_quote, NULL, quote_free };
  TgRecordView *self = owner;
  const Quote quote = { tg_case_ref (self->opened), tg_trail_ref (self->trail), self->source,
                        g_array_index (self->source->rejections, TgRejection, position).location,
                        NULL };

  tg_work_start (&work, self, g_memdup2 (&quote, sizeof quote), &self->quoting);
}

static TgRecordView *
record_view_new (TgSession *session, const TgTableDelegate *delegate)
{
  TgRecordView *self = g_object_new (tg_record_view_get_type (), NULL);

  self->opened = tg_case_ref (tg_session_get_case (session));
  self->trail = tg_trail_ref (tg_snapshot_get_trail (tg_session_get_snapshot (session)));
  tg_table_view_set_delegate (self->table, delegate, self);
  tg_table_view_allow_many (self->table);
  return self;
}

GtkWidget *
tg_record_view_new_for_dataset (TgSession *session, const TgDataset *dataset)
{
  static const TgTableDelegate delegate = { .append_tooltip = append_column_label,
                                            .dup_export = dup_dataset_export };
  TgRecordView *self = record_view_new (session, &delegate);

  self->dataset = dataset;
  list_parts (self);
  show_part (self);
  return GTK_WIDGET (self);
}

GtkWidget *
tg_record_view_new_for_rejections (TgSession *session, const TgSource *source)
{
  static const TgTableDelegate delegate = { .selected = on_rejection_selected };
  TgRecordView *self = record_view_new (session, &delegate);
  g_autoptr (TgTable) rejections = tg_rejections_table_new (self->trail, source);

  self->source = source;
  gtk_widget_show (self->original_pane);
  tg_table_view_set_table (self->table, rejections, NULL);
  tg_table_view_select (self->table, 0);
  return GTK_WIDGET (self);
}

static void
tg_record_view_finalize (GObject *object)
{
  TgRecordView *self = TG_RECORD_VIEW (object);

  g_clear_object (&self->quoting);
  tg_trail_unref (self->trail);
  tg_case_unref (self->opened);
  G_OBJECT_CLASS (tg_record_view_parent_class)->finalize (object);
}

static void
tg_record_view_class_init (TgRecordViewClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = tg_record_view_finalize;
  g_type_ensure (TG_TYPE_TABLE_VIEW);
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/pages/sources/record-view.ui");
  gtk_widget_class_bind_template_child (widget_class, TgRecordView, parts);
  gtk_widget_class_bind_template_child (widget_class, TgRecordView, table);
  gtk_widget_class_bind_template_child (widget_class, TgRecordView, original_pane);
  gtk_widget_class_bind_template_child (widget_class, TgRecordView, original);
}

static void
tg_record_view_init (TgRecordView *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
