#include "app/dialogs/import/tg-mapping-preview.h"

#include "app/widgets/tg-table-view.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "report/tables/tg-event-tables.h"

#define MOST_WRITTEN_COLUMNS 40

static const struct
{
  TgColumn column;
  int width;
} shown[] = { { TG_COLUMN_TIMESTAMP, 155 }, { TG_COLUMN_TYPE, 80 },    { TG_COLUMN_USER, 90 },
              { TG_COLUMN_SUBJECT, 80 },    { TG_COLUMN_ITEM, 80 },    { TG_COLUMN_OLD_VALUE, 80 },
              { TG_COLUMN_NEW_VALUE, 80 },  { TG_COLUMN_REASON, 140 }, { TG_COLUMN_SITE, 70 },
              { TG_COLUMN_VISIT, 80 },      { TG_COLUMN_FORM, 80 },    { TG_COLUMN_DETAILS, 240 } };

struct _TgMappingPreview
{
  AdwBin parent_instance;

  TgTableView *written;
  TgTableView *events;
  GtkLabel *remarks;

  const TgTableSample *sample;
  TgTrail *trail;
};

G_DEFINE_FINAL_TYPE (TgMappingPreview, tg_mapping_preview, ADW_TYPE_BIN)

/* Keys are shown as they were read, without the design's labels. */
static TgTone
append_event (gconstpointer trail, guint row, guint column, GString *out)
{
  if (column == TG_COLUMN_TYPE
      || (column == TG_COLUMN_TIMESTAMP && tg_trail_get_events (trail)->times[row] != TG_TIME_NONE))
    tg_event_append_label (trail, row, column, FALSE, out);
  else
    tg_trail_append_cell (trail, row, column, out);
  return TG_TONE_PLAIN;
}

static TgTable *
tabulate_events (TgTrail *trail)
{
  static const TgTableSource source = { .append_label = append_event,
                                        .free_data = (GDestroyNotify) tg_trail_unref };
  TgTableColumn columns[G_N_ELEMENTS (shown) + 1] = { 0 };

  for (gsize i = 0; i < G_N_ELEMENTS (shown); i++)
    columns[i] = tg_event_table_column (shown[i].column, shown[i].width, 0);
  columns[0].title = _ ("Time (UTC)");
  return tg_table_new_lazy (columns, tg_trail_get_n_rows (trail), &source, tg_trail_ref (trail));
}

static void
show_written (TgMappingPreview *self, const TgTableSample *sample)
{
  const guint n_columns = MIN (sample->n_columns, MOST_WRITTEN_COLUMNS);
  g_autoptr (TgTable) table = tg_table_new (NULL);

  for (guint i = 0; i < n_columns; i++)
    tg_table_add_column (
        table, &(TgTableColumn){ .title = sample->headers[i], .flags = TG_TABLE_VERBATIM });
  for (guint row = 0; row < tg_dataset_get_n_rows (sample->rows); row++)
    for (guint i = 0; i < n_columns; i++)
      {
        const TgText cell = tg_table_sample_get_cell (sample, row, i);

        tg_table_take (table, g_strndup (cell.data, cell.length));
      }
  self->sample = sample;
  tg_table_view_set_table (self->written, table, _ ("The table has no rows."));
}

static char *
dup_remarks (const TgSource *source)
{
  GString *text = g_string_new (NULL);

  if (source->rejected > 0)
    g_string_append_printf (text,
                            ngettext ("%u of these rows is rejected. ",
                                      "%u of these rows are rejected. ", source->rejected),
                            (guint) source->rejected);
  for (guint i = 0; i < source->notes->len; i++)
    g_string_append_printf (text, "%s ", tg_messages_get_text (source->notes, i));
  return g_string_free (text, FALSE);
}

static const char *
explain (const GError *error)
{
  if (g_error_matches (error, TG_ERROR, TG_ERROR_NEEDS_DATE_ORDER))
    return _ ("Day and month cannot be told apart. Choose the date order.");
  if (g_error_matches (error, TG_ERROR, TG_ERROR_NEEDS_MAPPING))
    return _ ("Choose the column that says when each event happened.");
  return error->message;
}

/* The reference table that the rows give; NULL if they are events. */
static const TgDataset *
find_reference (const TgTrail *trail)
{
  const TgDataset *table =
      tg_trail_get_n_datasets (trail) > 0 ? tg_trail_get_dataset (trail, 0) : NULL;

  return table != NULL && tg_dataset_get_role (table) != NULL ? table : NULL;
}

/* Without its key, a table would count as delivered and list no one. */
static const char *
find_fault (const TgDataset *table)
{
  if (g_str_equal (tg_dataset_get_role (table), "sites"))
    return tg_dataset_find_column (table, "site") < 0 ? _ ("Choose the column that names the site.")
                                                      : NULL;
  if (tg_dataset_find_column (table, "user") < 0)
    return _ ("Choose the column that names the user.");
  return NULL;
}

gboolean
tg_mapping_preview_show (TgMappingPreview *self, const TgTableSample *sample,
                         const TgImportOptions *options)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *remarks = NULL;
  TgTrail *trail;
  g_autoptr (TgTable) events = NULL;
  const char *fault = NULL;

  if (sample != self->sample)
    show_written (self, sample);
  g_clear_pointer (&self->trail, tg_trail_unref);
  self->trail = trail = tg_table_sample_try (sample, options, &error);
  if (trail != NULL)
    {
      const TgDataset *table = find_reference (trail);

      remarks = dup_remarks (tg_trail_get_source (trail, 0));
      fault = table != NULL ? find_fault (table) : NULL;
      if (fault == NULL)
        events = table != NULL ? tg_dataset_table_new (table) : tabulate_events (trail);
    }
  tg_table_view_set_table (self->events, events,
                           error != NULL   ? explain (error)
                           : fault != NULL ? fault
                                           : _ ("These rows give no events."));
  g_object_set (self->remarks, "label", remarks, "tooltip-text", remarks, NULL);
  return events != NULL;
}

const TgTrail *
tg_mapping_preview_get_trail (TgMappingPreview *self)
{
  return self->trail;
}

static void
tg_mapping_preview_finalize (GObject *object)
{
  g_clear_pointer (&TG_MAPPING_PREVIEW (object)->trail, tg_trail_unref);
  G_OBJECT_CLASS (tg_mapping_preview_parent_class)->finalize (object);
}

static void
tg_mapping_preview_class_init (TgMappingPreviewClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = tg_mapping_preview_finalize;
  g_type_ensure (TG_TYPE_TABLE_VIEW);
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/dialogs/import/mapping-preview.ui");
  gtk_widget_class_bind_template_child (widget_class, TgMappingPreview, written);
  gtk_widget_class_bind_template_child (widget_class, TgMappingPreview, events);
  gtk_widget_class_bind_template_child (widget_class, TgMappingPreview, remarks);
}

static void
tg_mapping_preview_init (TgMappingPreview *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
