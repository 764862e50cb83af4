/* A sighting in words, and the table of records. */
#include "report/charts/patterns/tg-sketch.h"

#include "store/tg-labels.h"

char *
tg_item_values_dup_title (const TgItemValues *item)
{
  return tg_string_is_blank (item->unit) ? g_strdup (item->label)
                                         : g_strdup_printf ("%s (%s)", item->label, item->unit);
}

char *
tg_item_values_format (const TgItemValues *item, double value)
{
  return tg_item_values_get_digit (item, (float) value) >= 0
             ? g_strdup_printf ("%.*f", item->decimals, value + 0.0)
             : g_strdup_printf ("%.7g", value);
}

const char *
tg_sketch_get_visit (const TgSketch *self, const TgSighting *sighting)
{
  const TgTrail *trail = self->cohort->study->trail;
  const char *key;

  if (self->kind == TG_SKETCH_ADVERSE_EVENTS)
    return NULL;
  if (sighting->row != TG_ROW_NONE)
    return tg_trail_get_row_label (trail, sighting->row, TG_COLUMN_VISIT);
  key = tg_record_get (sighting->record, "AVISIT");
  if (key == NULL)
    key = tg_record_get (sighting->record, "VISIT");
  return key != NULL ? tg_trail_get_label_in (trail, (TgDesignScope){ 0 }, TG_COLUMN_VISIT, key)
                     : tg_record_get (sighting->record, "VISITNUM");
}

double
tg_sketch_get_moment (const TgSketch *self, const TgSighting *sighting)
{
  return (double) tg_trail_get_local_time (self->cohort->study->trail, sighting->row)
         / G_TIME_SPAN_DAY;
}

static void
append_reading (const TgSketch *self, const TgSighting *sighting, GString *out)
{
  const TgItemValues *item = sighting->item;
  g_autofree char *value = tg_item_values_format (item, sighting->value);

  if (self->kind == TG_SKETCH_SCATTER || self->kind == TG_SKETCH_TWINS)
    g_string_append_printf (out, "%s: ", item->label);
  g_string_append (out, value);
  if (!tg_string_is_blank (item->unit))
    g_string_append_printf (out, " %s", item->unit);
}

char *
tg_sketch_dup_value (const TgSketch *self, const TgSighting *sighting)
{
  const TgTrail *trail = self->cohort->study->trail;
  GString *out = g_string_new (NULL);

  switch (self->kind)
    {
    case TG_SKETCH_ADVERSE_EVENTS:
      g_string_printf (out, _ ("Adverse events: %.0f. Days on study: %.0f."), sighting->value,
                       sighting->position);
      break;
    case TG_SKETCH_TYPING:
    case TG_SKETCH_READING:
      g_string_printf (out, _ ("%.1f s, at "), sighting->value);
      G_GNUC_FALLTHROUGH;
    case TG_SKETCH_SAVES:
    case TG_SKETCH_DIARIES:
      tg_time_append_display (out, tg_trail_get_local_time (trail, sighting->row), NULL);
      break;
    case TG_SKETCH_REASONS:
      g_string_append (out, tg_trail_get_text (trail, sighting->row, TG_COLUMN_REASON));
      break;
    case TG_SKETCH_ARROWS:
    case TG_SKETCH_CROSSINGS:
      g_string_printf (out, "%s: %.7g → %.7g",
                       tg_trail_get_row_label (trail, sighting->row, TG_COLUMN_ITEM),
                       sighting->reference, sighting->value);
      break;
    case TG_SKETCH_DAYS:
      tg_day_append (out, (TgDay) sighting->value);
      g_string_append (out, _ (", planned for "));
      tg_day_append (out, (TgDay) sighting->reference);
      break;
    case TG_SKETCH_WEEKDAYS:
      g_string_printf (out, "%s ",
                       tg_sketch_name_weekday (tg_day_get_weekday ((TgDay) sighting->value)));
      tg_day_append (out, (TgDay) sighting->value);
      break;
    default:
      append_reading (self, sighting, out);
    }
  return g_string_free (out, FALSE);
}

static char *
dup_place (const TgTrail *trail, const TgSighting *sighting)
{
  const TgDataset *dataset = sighting->record.dataset;
  GString *place;

  if (sighting->row == TG_ROW_NONE)
    return dataset == NULL ? NULL
                           : g_strdup_printf (
                               _ ("%s, line %lu"),
                               tg_trail_get_source (trail, tg_dataset_get_source (dataset))->path,
                               (gulong) tg_dataset_get_line (dataset, sighting->record.row));
  place = g_string_new (tg_trail_get_action (trail, sighting->row));
  if (tg_trail_get_text (trail, sighting->row, TG_COLUMN_USER) != NULL)
    g_string_append_printf (place, " · %s",
                            tg_trail_get_row_label (trail, sighting->row, TG_COLUMN_USER));
  return g_string_free (place, FALSE);
}

TgTable *
tg_sketch_dup_records (const TgSketch *self, const GArray *sightings)
{
  static const TgTableColumn columns[] = {
    { .name = "subject", .title = N_ ("Subject"), .id = 0, .width = 110 },
    { .name = "visit", .title = N_ ("Visit"), .id = 1, .width = 120 },
    { .name = "recorded",
      .title = N_ ("Recorded"),
      .flags = TG_TABLE_EXPANDS,
      .id = 2,
      .width = 130 },
    { .name = "counted", .title = N_ ("Counted"), .id = 3, .width = 70 },
    { .name = "origin", .title = N_ ("From"), .flags = TG_TABLE_EXPANDS, .id = 4, .width = 130 },
    { 0 },
  };
  TgTable *table = tg_table_new (columns);

  tg_table_set_name (table, "pattern-records");
  TG_FOR_EACH (const TgSighting, sighting, sightings)
    {
      tg_table_add (table, tg_cohort_get_unit (self->cohort, sighting->unit)->label);
      tg_table_add (table, tg_sketch_get_visit (self, sighting));
      tg_table_take (table, tg_sketch_dup_value (self, sighting));
      tg_table_add (table, sighting->is_hit ? _ ("Yes") : NULL);
      tg_table_take (table, dup_place (self->cohort->study->trail, sighting));
    }
  return table;
}
