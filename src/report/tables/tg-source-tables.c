#include "report/tables/tg-source-tables.h"

#include "core/tg-i18n.h"

const char *
tg_source_get_format_label (const TgSource *source)
{
  static const char *const labels[][2] = {
    { "odm", "CDISC ODM" },
    { "csv", "CSV" },
    { "xpt", "SAS XPT" },
    { "xlsx", "Excel" },
    { "xls", "Excel 97" },
    { "json", "JSON" },
    { "dataset-json", "Dataset-JSON" },
    { "fhir-json", "FHIR JSON" },
    { "fhir-xml", "FHIR XML" },
    { "plan", N_ ("Review plan") },
    { "archive", N_ ("Archive") },
    { "attachment", N_ ("Other file") },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (labels); i++)
    if (g_str_equal (labels[i][0], source->format))
      return _ (labels[i][1]);
  return source->format;
}

TgTable *
tg_sources_table_new (const TgTrail *trail)
{
  static const TgTableColumn columns[] = {
    { .name = "path",
      .title = N_ ("File"),
      .flags = TG_TABLE_STRONG,
      .meaning = "A file that was imported." },
    { .name = "format", .title = N_ ("Format"), .meaning = "What it was read as." },
    { .name = "records",
      .title = N_ ("Records"),
      .type = TG_TABLE_COUNT,
      .flags = TG_TABLE_NUMBER },
    { .name = "split", .type = TG_TABLE_COUNT },
    { .name = "events",
      .title = N_ ("Events"),
      .type = TG_TABLE_COUNT,
      .flags = TG_TABLE_NUMBER,
      .meaning = "How many events it gave." },
    { .name = "rows", .title = N_ ("Rows"), .type = TG_TABLE_COUNT, .flags = TG_TABLE_NUMBER },
    { .name = "duplicates",
      .title = N_ ("Duplicates"),
      .type = TG_TABLE_COUNT,
      .flags = TG_TABLE_NUMBER },
    { .name = "rejected",
      .title = N_ ("Rejected"),
      .type = TG_TABLE_COUNT,
      .flags = TG_TABLE_NUMBER,
      .meaning = "How many of its records could not be read." },
    { .name = "snapshot", .meaning = "The delivery that brought it." },
    { .name = "sha256", .meaning = "Its hash, as received." },
    { 0 },
  };
  TgTable *table = tg_table_new (columns);

  tg_table_set_name (table, "sources");
  for (guint i = 0; i < tg_trail_get_n_sources (trail); i++)
    {
      const TgSource *source = tg_trail_get_source (trail, i);
      const guint64 counts[] = { source->records, source->split,      source->events,
                                 source->rows,    source->duplicates, source->rejected };

      tg_table_add (table, source->path);
      tg_table_add_labelled (table, source->format, tg_source_get_format_label (source),
                             TG_TONE_PLAIN);
      for (gsize j = 0; j < G_N_ELEMENTS (counts); j++)
        tg_table_add_count (table, counts[j]);
      tg_table_add (table, source->snapshot);
      tg_table_add (table, source->sha256);
    }
  return table;
}

TgTable *
tg_source_notes_table_new (const TgTrail *trail, const char *const *warnings)
{
  static const TgTableColumn columns[] = {
    { .name = "path", .title = N_ ("File") },
    { .name = "note", .title = N_ ("Noted on reading it") },
    { 0 },
  };
  TgTable *table = tg_table_new (columns);

  tg_table_set_name (table, "notes");
  for (; warnings != NULL && *warnings != NULL; warnings++)
    {
      tg_table_add (table, NULL);
      tg_table_add (table, *warnings);
    }
  for (guint i = 0; i < tg_trail_get_n_sources (trail); i++)
    {
      const TgSource *source = tg_trail_get_source (trail, i);

      for (guint j = 0; j < source->notes->len; j++)
        {
          tg_table_add (table, source->path);
          tg_table_add (table, tg_messages_get_text (source->notes, j));
        }
    }
  return table;
}

TgTable *
tg_rejections_table_new (const TgTrail *trail, const TgSource *only)
{
  static const TgTableColumn columns[] = {
    { .name = "path" },
    { .name = "line", .title = N_ ("Line"), .type = TG_TABLE_COUNT, .width = 80 },
    { .name = "reason",
      .title = N_ ("Why it was rejected"),
      .flags = TG_TABLE_EXPANDS,
      .width = 400 },
    { 0 },
  };
  TgTable *table = tg_table_new (columns);

  tg_table_set_name (table, "rejections");
  for (guint i = 0; i < tg_trail_get_n_sources (trail); i++)
    {
      const TgSource *source = tg_trail_get_source (trail, i);

      for (guint j = 0; (only == NULL || only == source) && j < source->rejections->len; j++)
        {
          const TgRejection *rejection = &g_array_index (source->rejections, TgRejection, j);
          g_autofree char *line = g_strdup_printf ("%" G_GUINT64_FORMAT, rejection->location.line);

          tg_table_add (table, source->path);
          tg_table_add_toned (table, line, TG_TONE_DIM);
          tg_table_add (table, tg_message_get_text (rejection->reason));
        }
    }
  return table;
}
