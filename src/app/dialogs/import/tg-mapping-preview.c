#include "app/dialogs/import/tg-mapping-preview.h"

#include "app/widgets/tg-table-view.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"

#define MOST_WRITTEN_COLUMNS 40
#define MOST_WRITTEN_CHARACTERS 28
#define CHARACTER_WIDTH 8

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
  TgTrail *trail; /* NULL while the rows cannot be read. */
};

G_DEFINE_FINAL_TYPE (TgMappingPreview, tg_mapping_preview, ADW_TYPE_BIN)

static void
append_written (gpointer owner, guint position, guint column, GString *out)
{
  const TgText cell =
      tg_table_sample_get_cell (((TgMappingPreview *) owner)->sample, position, column);

  g_string_append_len (out, cell.data, (gssize) cell.length);
}

static void
append_event (gpointer owner, guint position, guint column, GString *out)
{
  const TgTrail *trail = ((TgMappingPreview *) owner)->trail;

  if (column == TG_COLUMN_TYPE)
    g_string_append (
        out, tg_event_type_get_label (tg_events_get_type (tg_trail_get_events (trail), position)));
  else if (column == TG_COLUMN_TIMESTAMP
           && tg_trail_get_events (trail)->times[position] != TG_TIME_NONE)
    tg_time_append_display (out, tg_trail_get_events (trail)->times[position], NULL);
  else
    tg_trail_append_cell (trail, position, column, out);
}

static int
measure_column (const TgTableSample *sample, guint column)
{
  gsize longest = strlen (sample->headers[column]);

  for (guint row = 0; row < tg_dataset_get_n_rows (sample->rows); row++)
    longest = MAX (longest, tg_table_sample_get_cell (sample, row, column).length);
  return (int) (MIN (longest, MOST_WRITTEN_CHARACTERS) + 2) * CHARACTER_WIDTH;
}

static void
show_written (TgMappingPreview *self, const TgTableSample *sample)
{
  tg_table_view_set_rows (self->written, 0, "");
  tg_table_view_clear_columns (self->written);
  self->sample = sample;
  for (guint i = 0; i < MIN (sample->n_columns, MOST_WRITTEN_COLUMNS); i++)
    tg_table_view_add_column (self->written, i, sample->headers[i], measure_column (sample, i),
                              FALSE);
  tg_table_view_set_rows (self->written, tg_dataset_get_n_rows (sample->rows),
                          _ ("The table has no rows."));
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
    g_string_append_printf (text, "%s ", (const char *) source->notes->pdata[i]);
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

gboolean
tg_mapping_preview_show (TgMappingPreview *self, const TgTableSample *sample,
                         const TgImportOptions *options)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *remarks = NULL;

  if (sample != self->sample)
    show_written (self, sample);
  tg_table_view_set_rows (self->events, 0, "");
  g_clear_pointer (&self->trail, tg_trail_unref);
  self->trail = tg_table_sample_try (sample, options, &error);
  if (self->trail != NULL)
    remarks = dup_remarks (tg_trail_get_source (self->trail, 0));
  tg_table_view_set_rows (self->events, self->trail != NULL ? tg_trail_get_n_rows (self->trail) : 0,
                          error != NULL ? explain (error) : _ ("These rows give no events."));
  g_object_set (self->remarks, "label", remarks, "tooltip-text", remarks, NULL);
  return self->trail != NULL;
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
  static const TgTableDelegate written = { .append_cell = append_written };
  static const TgTableDelegate events = { .append_cell = append_event };

  gtk_widget_init_template (GTK_WIDGET (self));
  tg_table_view_set_delegate (self->written, &written, self);
  tg_table_view_set_delegate (self->events, &events, self);
  for (gsize i = 0; i < G_N_ELEMENTS (shown); i++)
    tg_table_view_add_column (self->events, shown[i].column,
                              i == 0 ? _ ("Time (UTC)") : tg_column_get_title (shown[i].column),
                              shown[i].width, FALSE);
}
