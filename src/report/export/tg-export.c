/* Chooses the rows of an export, and the writer for its format. */
#include "report/export/tg-export.h"

#include "analysis/compare/tg-casebook.h"
#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-language.h"
#include "report/export/tg-case-database.h"
#include "report/export/tg-odm-export.h"
#include "report/export/tg-output-file.h"
#include "report/tables/tg-event-tables.h"
#include "report/tables/tg-findings-table.h"
#include "store/tg-filter-text.h"
#include "store/tg-query.h"
#include "table/tg-table-write.h"

static const struct
{
  const char *extension;
  const char *other_name;
  const char *label;
} formats[TG_N_EXPORT_FORMATS] = {
  [TG_EXPORT_XLSX] = { "xlsx", "xlsx", N_ ("Excel workbook") },
  [TG_EXPORT_CSV] = { "csv", "csv", N_ ("CSV") },
  [TG_EXPORT_JSON] = { "json", "json", N_ ("JSON") },
  [TG_EXPORT_SQLITE] = { "sqlite", "db", N_ ("SQLite database") },
  [TG_EXPORT_ODM] = { "xml", "odm", N_ ("CDISC ODM 1.3.2") },
};

gboolean
tg_export_format_parse (const char *name, TgExportFormat *format)
{
  for (TgExportFormat each = 0; each < TG_N_EXPORT_FORMATS; each++)
    if (g_ascii_strcasecmp (name, formats[each].extension) == 0
        || g_ascii_strcasecmp (name, formats[each].other_name) == 0)
      {
        *format = each;
        return TRUE;
      }
  return FALSE;
}

const char *
tg_export_format_get_extension (TgExportFormat format)
{
  return formats[format].extension;
}

const char *
tg_export_format_get_label (TgExportFormat format)
{
  return _ (formats[format].label);
}

TgExport *
tg_export_new (TgSnapshot *snapshot, const TgFilter *filter, TgExportFormat format)
{
  TgExport *self = g_new0 (TgExport, 1);

  self->snapshot = tg_snapshot_ref (snapshot);
  self->filter = filter != NULL ? tg_filter_copy (filter) : tg_filter_new ();
  self->format = format;
  self->notes = tg_messages_new ();
  return self;
}

void
tg_export_free (TgExport *self)
{
  g_clear_pointer (&self->table, tg_table_unref);
  tg_snapshot_unref (self->snapshot);
  tg_filter_free (self->filter);
  tg_messages_free (self->notes);
  g_free (self->cut_off);
  g_free (self);
}

const char *
tg_export_get_name (const TgExport *self)
{
  return self->table != NULL     ? tg_table_get_name (self->table)
         : self->cut_off != NULL ? "data"
                                 : "events";
}

static gboolean
read_cut_off (const TgExport *self, TgMoment *moment, GError **error)
{
  g_autoptr (TgFilter) action = tg_filter_dup_action (self->filter);

  if (!tg_filter_is_empty (action) || self->filter->search != NULL
      || self->filter->from != TG_TIME_NONE || self->filter->to != TG_TIME_NONE)
    return tg_fail (error, TG_ERROR_INVALID,
                    _ ("The data at a cut-off can be narrowed only by where they are, such as a "
                       "site or a form."));
  return tg_moment_parse (tg_snapshot_get_study (self->snapshot), self->cut_off, TRUE, moment,
                          error);
}

gboolean
tg_export_needs_checks (const TgExport *self)
{
  return self->cut_off != NULL || (self->format == TG_EXPORT_SQLITE && self->table == NULL);
}

gboolean
tg_export_check (const TgExport *self, GError **error)
{
  TgMoment moment;

  if (self->format == TG_EXPORT_ODM && (self->table != NULL || self->cut_off != NULL))
    return tg_fail (error, TG_ERROR_INVALID,
                    _ ("Only audit events can be exported as ODM. Choose another format."));
  if (tg_export_needs_checks (self) && !tg_snapshot_is_checked (self->snapshot))
    return tg_fail (error, TG_ERROR_BUSY, _ ("This export has to wait until the checks have run."));
  return self->cut_off == NULL || read_cut_off (self, &moment, error);
}

static TgTable *
cut_data (TgExport *self)
{
  TgMessage *undated = tg_moments_dup_undated_note (tg_snapshot_get_trail (self->snapshot));
  g_autoptr (TgSheet) sheet = NULL;
  TgMoment moment = TG_MOMENT_END;

  read_cut_off (self, &moment, NULL);
  sheet = tg_casebook_cut (tg_snapshot_get_study (self->snapshot), self->filter, moment);
  if (undated != NULL)
    tg_messages_take (self->notes, undated);
  return tg_table_ref (sheet->table);
}

static char *
describe_scope (const TgExport *self)
{
  g_autofree char *scope =
      tg_filter_describe (self->filter, tg_snapshot_get_trail (self->snapshot));

  return self->cut_off != NULL ? g_strdup_printf (_ ("Data at %s. %s"), self->cut_off, scope)
                               : g_steal_pointer (&scope);
}

/* Takes @table. */
static gboolean
write_table (TgExport *self, TgTable *table, gboolean is_trail, GOutputStream *stream,
             const TgProgress *progress, GError **error)
{
  g_autoptr (GPtrArray) tables = g_ptr_array_new_with_free_func ((GDestroyNotify) tg_table_unref);
  g_autofree char *scope = describe_scope (self);

  g_ptr_array_add (tables, table);
  self->n_rows = tg_table_get_n_rows (table);
  if (self->format != TG_EXPORT_SQLITE)
    return tg_table_write (table, stream,
                           self->format == TG_EXPORT_XLSX   ? TG_TABLE_FORMAT_XLSX
                           : self->format == TG_EXPORT_JSON ? TG_TABLE_FORMAT_JSON
                           : self->is_raw                   ? TG_TABLE_FORMAT_RAW_CSV
                                                            : TG_TABLE_FORMAT_CSV,
                           progress, error);

  if (is_trail)
    tg_case_database_add_tables (self->snapshot, self->filter, tables);
  if (is_trail && !tg_filter_is_empty (self->filter)
      && tg_trail_get_n_datasets (tg_snapshot_get_trail (self->snapshot)) > 0)
    tg_messages_add (self->notes,
                     N_ ("The datasets are whole. Only events and findings are filtered."));
  g_ptr_array_add (tables, tg_about_table_new (self->snapshot, scope, self->notes));
  return tg_tables_write_sqlite (tables, stream, progress, error);
}

static gboolean
write_trail (TgExport *self, GOutputStream *stream, const TgProgress *progress, GError **error)
{
  TgTrail *trail = tg_snapshot_get_trail (self->snapshot);
  g_autoptr (GArray) rows = tg_trail_select (trail, self->filter, NULL);
  g_autoptr (GArray) fitting = NULL;
  g_autofree char *scope = NULL;
  g_autoptr (GString) description = NULL;

  if (self->format != TG_EXPORT_ODM)
    return write_table (self, tg_events_table_new (trail, rows), TRUE, stream, progress, error);

  fitting = tg_odm_export_arrange (trail, rows, self->notes);
  self->n_rows = fitting->len;
  scope = describe_scope (self);
  description = g_string_new (NULL);
  g_string_printf (description, "%s: %s.", tg_snapshot_get_name (self->snapshot), scope);
  for (guint i = 0; i < self->notes->len; i++)
    g_string_append_printf (description, " %s", tg_messages_get_text (self->notes, i));
  return tg_odm_export_write (trail, fitting, description->str, stream, progress, error);
}

static gboolean
write_in_english (TgExport *self, GOutputStream *stream, const TgProgress *progress, GError **error)
{
  TG_IN_ENGLISH (error);
  TgMessage *limits = tg_viewer_dup_limits (tg_snapshot_get_viewer (self->snapshot));

  if (limits != NULL)
    tg_messages_take (self->notes, limits);
  if (self->table == NULL && self->cut_off == NULL)
    return write_trail (self, stream, progress, error);
  return write_table (self, self->table != NULL ? tg_table_ref (self->table) : cut_data (self),
                      FALSE, stream, progress, error);
}

gboolean
tg_export_write (TgExport *self, GOutputStream *stream, const TgProgress *progress, GError **error)
{
  return tg_export_check (self, error) && write_in_english (self, stream, progress, error);
}

gboolean
tg_export_save (TgExport *self, const char *path, const TgProgress *progress, GError **error)
{
  g_autoptr (TgOutputFile) file = tg_output_file_new (path, error);

  if (file == NULL)
    return FALSE;
  return tg_output_file_finish (
      file,
      tg_export_write (self, tg_output_file_get_stream (file), progress, error)
          && tg_progress_step (progress, _ ("Finishing the file"), -1, error),
      error);
}
