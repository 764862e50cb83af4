/* Column 0 is always the record's place in its file. */
#include "app/pages/sources/tg-record-view.h"

#include "app/models/tg-work.h"
#include "app/widgets/tg-table-view.h"
#include "core/tg-i18n.h"
#include "core/tg-retell.h"
#include "report/tables/tg-event-tables.h"

#define CHARACTER_WIDTH 9
#define MEASURED_ROWS 100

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

static const char *
get_style (gpointer owner, guint position, guint column)
{
  return column == 0 ? "dim-label" : NULL;
}

static void
append_dataset_cell (gpointer owner, guint position, guint column, GString *out)
{
  const TgDataset *dataset = TG_RECORD_VIEW (owner)->dataset;
  const char *cell = tg_dataset_get_cell (dataset, position, (int) column - 1);

  if (column == 0)
    g_string_append_printf (out, "%" G_GUINT64_FORMAT, tg_dataset_get_line (dataset, position));
  else if (cell != NULL)
    g_string_append (out, cell);
}

static void
append_column_label (gpointer owner, guint position, guint column, GString *out)
{
  const char *label =
      column > 0 ? tg_dataset_get_column (TG_RECORD_VIEW (owner)->dataset, column - 1)->label
                 : NULL;

  if (label != NULL)
    g_string_append_printf (out, "%s%s", out->len > 0 ? "\n" : "", label);
}

static TgTable *
dup_dataset_export (gpointer owner, const TgTable *shown)
{
  return tg_dataset_table_new (TG_RECORD_VIEW (owner)->dataset);
}

static int
measure_column (const TgDataset *dataset, guint column)
{
  glong longest = g_utf8_strlen (tg_dataset_get_column (dataset, column)->name, -1);

  for (guint row = 0; row < MIN (tg_dataset_get_n_rows (dataset), MEASURED_ROWS); row++)
    {
      const char *cell = tg_dataset_get_cell (dataset, row, (int) column);

      if (cell != NULL)
        longest = MAX (longest, g_utf8_strlen (cell, -1));
    }
  return CHARACTER_WIDTH * (int) (MIN (longest, 36) + 3);
}

static void
show_part (TgRecordView *self)
{
  const guint first = gtk_drop_down_get_selected (self->parts) * COLUMNS_PER_PART;
  const guint end = MIN (first + COLUMNS_PER_PART, tg_dataset_get_n_columns (self->dataset));

  tg_table_view_clear_columns (self->table);
  tg_table_view_add_column (self->table, 0, _ ("Line"), 80, FALSE);
  for (guint i = first; i < end; i++)
    tg_table_view_add_column (self->table, i + 1, tg_dataset_get_column (self->dataset, i)->name,
                              measure_column (self->dataset, i), i + 1 == end);
  tg_table_view_set_rows (self->table, tg_dataset_get_n_rows (self->dataset),
                          _ ("The file gives this dataset no rows."));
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

static void
append_rejection_cell (gpointer owner, guint position, guint column, GString *out)
{
  const TgRejection *rejection =
      &g_array_index (TG_RECORD_VIEW (owner)->source->rejections, TgRejection, position);

  if (column == 0)
    g_string_append_printf (out, "%" G_GUINT64_FORMAT, rejection->location.line);
  else
    tg_retell_append (out, rejection->reason);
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
  static const TgTableDelegate delegate = { .append_cell = append_dataset_cell,
                                            .get_style = get_style,
                                            .append_tooltip = append_column_label,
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
  static const TgTableDelegate delegate = { .append_cell = append_rejection_cell,
                                            .get_style = get_style,
                                            .selected = on_rejection_selected };
  TgRecordView *self = record_view_new (session, &delegate);

  self->source = source;
  gtk_widget_show (self->original_pane);
  tg_table_view_add_column (self->table, 0, _ ("Line"), 80, FALSE);
  tg_table_view_add_column (self->table, 1, _ ("Why it was rejected"), 400, TRUE);
  tg_table_view_set_rows (self->table, source->rejections->len, NULL);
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
