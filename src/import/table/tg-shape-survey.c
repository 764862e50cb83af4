#include "import/table/tg-shape-survey.h"

#include "import/table/tg-change-log.h"

/* These match folded headers. */
#define KEY "^(id|uuid|pk|key|(record|row|entity|object|primary)(id|key|pk|val|vals|values?)?)$"
#define VERSION                                                                                    \
  "^(version|rev(ision)?|history|valid(from|to)|sys(start|end)|effective)"                         \
  "(id|no|num|number|type|start|end|from|to|date|time|tstmp)*$"
#define ITEM "^(col|column|colname|columnname|attr|attribute|property)$"
#define TABLE "^(tbl|table|tablename|entity|entityname|entitytype|recordtype|model)$"
#define PART_OF_A_CHANGE "^(old|new|prev|before|after)|field|item|variable"

static gboolean
header_matches (const TgTableSample *sample, guint column, const char *pattern)
{
  g_autofree char *header = tg_text_fold_name (sample->headers[column]);

  return g_regex_match_simple (pattern, header, 0, 0);
}

static gboolean
has_header (const TgTableSample *sample, const char *pattern)
{
  for (guint i = 0; i < sample->n_columns; i++)
    if (header_matches (sample, i, pattern))
      return TRUE;
  return FALSE;
}

/* A log's own "id" numbers its rows, and so never repeats. */
static gboolean
repeats (const TgTableSample *sample, guint column)
{
  g_autoptr (GHashTable) seen = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint row = 0; row < tg_dataset_get_n_rows (sample->rows); row++)
    {
      const char *cell = tg_dataset_get_cell (sample->rows, row, (int) column);

      if (cell != NULL && *cell != '\0' && !g_hash_table_add (seen, (gpointer) cell))
        return TRUE;
    }
  return FALSE;
}

static gboolean
propose_by_header (TgColumnSurvey *self, const TgTableSample *sample, const char *name,
                   const char *pattern)
{
  for (guint i = 0; tg_column_survey_find (self, name) < 0 && i < self->n_columns; i++)
    if (self->names[i] == NULL && header_matches (sample, i, pattern)
        && (!g_str_equal (name, "record_key") || repeats (sample, i)))
      {
        self->names[i] = name;
        self->grounds[i] = TG_GROUND_NAME;
      }
  return tg_column_survey_find (self, name) >= 0;
}

static gboolean
propose_change_log (TgColumnSurvey *self, const TgTableSample *sample)
{
  const guint n_rows = tg_dataset_get_n_rows (sample->rows);

  for (guint i = 0; tg_column_survey_find (self, "change_log") < 0 && i < self->n_columns; i++)
    {
      guint n_logs = 0;

      for (guint row = 0; self->names[i] == NULL && row < n_rows; row++)
        {
          g_autoptr (GArray) changes =
              tg_change_log_parse (tg_table_sample_get_cell (sample, row, i));

          n_logs += changes != NULL;
        }
      if (n_logs * 2 > n_rows)
        {
          self->names[i] = "change_log";
          self->grounds[i] = TG_GROUND_CONTENT;
        }
    }
  return tg_column_survey_find (self, "change_log") >= 0;
}

/* Columns that number the versions differ in every one, and are no items. */
static void
propose_versions (TgColumnSurvey *self, const TgTableSample *sample)
{
  g_autoptr (GStrvBuilder) ignored = g_strv_builder_new ();
  const int subjects = tg_column_survey_find (self, "subject");

  if (!has_header (sample, VERSION) || has_header (sample, PART_OF_A_CHANGE)
      || !(propose_by_header (self, sample, "record_key", KEY)
           || (subjects >= 0 && repeats (sample, (guint) subjects))))
    return;
  for (guint i = 0; i < self->n_columns; i++)
    {
      if (self->names[i] != NULL && !tg_layout_names_version (self->names[i]))
        {
          self->names[i] = NULL;
          self->grounds[i] = TG_GROUND_NONE;
        }
      if (self->names[i] == NULL && header_matches (sample, i, VERSION "|^iscurrent$"))
        g_strv_builder_add (ignored, sample->headers[i]);
    }
  self->has_versions = TRUE;
  self->ignored = g_strv_builder_end (ignored);
}

void
tg_column_survey_propose_shape (TgColumnSurvey *self, const TgTableSample *sample)
{
  if (tg_column_survey_find (self, "item") >= 0)
    return;
  if (propose_by_header (self, sample, "item", ITEM) || propose_change_log (self, sample))
    {
      propose_by_header (self, sample, "record_key", KEY);
      propose_by_header (self, sample, "form", TABLE);
    }
  else
    propose_versions (self, sample);
}
