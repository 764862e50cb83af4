/* Sends a table to its layout: events, a reference table, or a plain dataset. */
#include "import/table/tg-input-table.h"

#include "core/tg-i18n.h"
#include "import/table/tg-column-survey.h"
#include "import/table/tg-dialect.h"
#include "import/table/tg-missing-words.h"
#include "import/table/tg-shapes.h"
#include "store/tg-redaction.h"

/* Action words that first come later than this are not offered for mapping until they are met. */
#define SEARCHED_ROWS 200000

/* Without these, a trail that is read with no fault can still hide its changes. */
static gboolean
is_vital (const char *name)
{
  return g_strv_contains ((const char *const[]){ "subject", "item", "old_value", "new_value",
                                                 "user", "reason", "type", NULL },
                          name);
}

static void
note_doubts (TgTableBody *body, const TgColumnSurvey *survey)
{
  if (tg_layout_find (body->layout, "new_value") >= 0 && tg_layout_find (body->layout, "item") < 0)
    {
      tg_sink_note (
          body->sink,
          N_ ("The table has values, but no column is known to name their items. Give it a "
              "mapping."));
      tg_source_set_property (tg_sink_get_source (body->sink), TG_PROPERTY_MAPPING,
                              TG_MAPPING_DOUBTFUL);
    }
  if (survey->has_versions)
    {
      tg_sink_note (body->sink, N_ ("Each row seems to be a version of a record. Give the table a "
                                    "mapping, so that its versions are compared."));
      tg_source_set_property (tg_sink_get_source (body->sink), TG_PROPERTY_MAPPING,
                              TG_MAPPING_DOUBTFUL);
    }
  for (guint i = 0; i < survey->n_columns; i++)
    if (survey->grounds[i] > TG_GROUND_KNOWN && is_vital (survey->names[i]))
      {
        tg_sink_note (body->sink,
                      N_ ("The column “%s” may be the %s, but was kept only as a detail. A mapping "
                          "can say what it is."),
                      body->layout->headers[i], survey->names[i]);
        tg_source_set_property (tg_sink_get_source (body->sink), TG_PROPERTY_MAPPING,
                                TG_MAPPING_DOUBTFUL);
      }
}

static gboolean
has_header (const TgLayout *layout, const char *name)
{
  for (guint i = 0; i < layout->n_columns; i++)
    if (g_ascii_strcasecmp (layout->headers[i], name) == 0)
      return TRUE;
  return FALSE;
}

/* SDTM and ADaM are plainly datasets, and need no note to say so. */
static gboolean
is_cdisc (const TgLayout *layout)
{
  return has_header (layout, "USUBJID")
         && (has_header (layout, "STUDYID") || has_header (layout, "DOMAIN")
             || has_header (layout, "PARAMCD"));
}

static void
note_no_layout (TgTableBody *body, const TgColumnSurvey *survey)
{
  g_autofree char *stem = tg_input_dup_stem (body->input);
  const char *name = body->table->name != NULL ? body->table->name : stem;

  if (survey->is_trail)
    {
      tg_sink_note (body->sink,
                    N_ ("%s looks like an audit trail, but its headers are not known. Until it has "
                        "a mapping it is kept as a dataset, and is not checked."),
                    name);
      tg_source_set_property (tg_sink_get_source (body->sink), TG_PROPERTY_MAPPING,
                              TG_MAPPING_NEEDED);
    }
  else if (body->table->columns == NULL && !is_cdisc (body->layout))
    tg_sink_note (body->sink,
                  N_ ("%s has no header that marks an audit trail, so it is kept as a dataset. If "
                      "it is a trail, give it a mapping."),
                  name);
}

static void
describe (TgTableBody *body)
{
  const TgLayout *layout = body->layout;
  TgSource *source = tg_sink_get_source (body->sink);
  const gboolean is_mapped = layout->own != NULL && layout->own->column_names->len > 0;
  g_autoptr (TgTableSample) sample = NULL;
  g_autoptr (TgColumnSurvey) survey = NULL;

  if (layout->kind != NULL)
    tg_source_set_property (source, "layout",
                            layout->vendor != NULL ? layout->vendor->name : layout->kind);
  if (layout->own != NULL)
    tg_sink_use_rule (body->sink, layout->own);
  if (tg_source_get_property (source, TG_PROPERTY_MAPPING) == NULL)
    tg_source_set_property (source, TG_PROPERTY_MAPPING, TG_MAPPING_POSSIBLE);
  if (is_mapped || layout->vendor != NULL
      || (layout->kind != NULL && !tg_layout_is_events (layout)))
    return;

  sample = tg_table_sample_new (body, 0);
  survey = tg_column_survey_new (sample, layout);
  if (layout->kind != NULL)
    note_doubts (body, survey);
  else
    note_no_layout (body, survey);
}

/* Adds to those of a workbook's earlier sheets. */
static void
keep_other_headers (TgTableBody *body)
{
  const TgLayout *layout = body->layout;
  TgSource *source = tg_sink_get_source (body->sink);
  g_autoptr (GString) lines =
      g_string_new (tg_source_get_property (source, TG_PROPERTY_OTHER_HEADERS));

  for (guint i = 0; i < layout->n_columns; i++)
    if (layout->names[i] == NULL)
      g_string_append_printf (lines, "%s%s", lines->len > 0 ? "\n" : "", layout->headers[i]);
  if (lines->len > 0)
    tg_source_set_property (source, TG_PROPERTY_OTHER_HEADERS, lines->str);
}

/* NULL where each row is one event. */
static const TgDialect *
find_shape (TgTableBody *body)
{
  const TgLayout *layout = body->layout;

  if (tg_layout_has_versions (layout))
    return &tg_shape_versions;
  if (tg_layout_find (layout, "record_key") >= 0 || tg_layout_find (layout, "change_log") >= 0)
    return &tg_shape_columns;
  return NULL;
}

static gboolean
import_events (TgTableBody *body, const TgDialect *dialect, GError **error)
{
  if (dialect == NULL)
    dialect = find_shape (body);
  if (tg_table_body_has_last_values (body) && dialect == NULL)
    dialect = &tg_shape_last_values;
  return tg_event_rows_import (body, dialect, error);
}

gboolean
tg_input_table_import (TgInputTable *table, const TgInput *input, TgSink *sink, GError **error)
{
  g_auto (TgTableBody) body = { 0 };
  const TgDialect *dialect = NULL;
  const char *kind = NULL;

  if (!tg_table_body_init (&body, table, input, sink, error))
    return FALSE;
  kind = body.layout->kind;
  if (g_strcmp0 (kind, tg_table_rule_get (body.layout->vendor, TG_RULE_KIND)) == 0)
    dialect = tg_dialect_find (tg_table_rule_get (body.layout->vendor, TG_RULE_DIALECT));
  if (dialect != NULL && dialect->arrange != NULL)
    dialect->arrange (&body);

  /* A dialect that imports by itself makes identities from the cells that it is given. */
  if (dialect == NULL || dialect->import == NULL)
    body.missing_words = tg_missing_words_find (&body);
  if (input->samples != NULL)
    {
      g_ptr_array_add (input->samples, tg_table_sample_new (&body, SEARCHED_ROWS));
      return TRUE;
    }

  describe (&body);
  if (dialect != NULL || tg_layout_is_events (body.layout))
    keep_other_headers (&body);
  if (dialect != NULL && dialect->import != NULL)
    return dialect->import (&body, error);
  if (tg_layout_is_events (body.layout))
    return import_events (&body, dialect, error);
  return tg_table_body_import_dataset (&body, g_strcmp0 (kind, TG_KIND_DATASET) != 0 ? kind : NULL,
                                       error);
}
