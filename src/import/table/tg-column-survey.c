#include "import/table/tg-column-survey.h"

#include "import/mapping/tg-actions.h"
#include "import/mapping/tg-layouts.h"
#include "import/table/tg-shape-survey.h"

/* The share of a column's filled cells that must be of a kind for the column to be. */
#define CLEAR_SHARE 0.6

typedef struct
{
  TgColumnSurvey *survey;
  const TgTableSample *sample;
  TgActions *actions;
} Profiler;

typedef gboolean (*CellTest) (const Profiler *self, guint row, guint column);

static gboolean
has (const TgColumnSurvey *self, const char *name)
{
  return tg_column_survey_find (self, name) >= 0;
}

static gboolean
parse_cell (const Profiler *self, guint row, guint column, TgParsedTime *parsed)
{
  return tg_time_parse (tg_table_sample_get_cell (self->sample, row, column), TG_DATE_ORDER_UNKNOWN,
                        parsed)
             != TG_TIME_UNREADABLE
         || parsed->unknown_zone[0] != '\0';
}

/* Most numbers of five or nine digits are not times. */
static gboolean
is_timestamp (const Profiler *self, guint row, guint column)
{
  const TgText cell = tg_table_sample_get_cell (self->sample, row, column);
  TgParsedTime parsed;

  return parse_cell (self, row, column, &parsed) && parsed.has_clock && cell.length >= 10;
}

static gboolean
is_date (const Profiler *self, guint row, guint column)
{
  TgParsedTime parsed;

  return parse_cell (self, row, column, &parsed)
         && tg_table_sample_get_cell (self->sample, row, column).length > 5;
}

static gboolean
is_clock (const Profiler *self, guint row, guint column)
{
  const TgText cell = tg_table_sample_get_cell (self->sample, row, column);
  g_autofree char *joined = g_strdup_printf ("2000-01-01 %.*s", (int) cell.length, cell.data);
  TgParsedTime parsed;

  return memchr (cell.data, ':', cell.length) != NULL
         && tg_time_parse (tg_text (joined), TG_DATE_ORDER_UNKNOWN, &parsed) == TG_TIME_READ;
}

static gboolean
is_action (const Profiler *self, guint row, guint column)
{
  const TgAction *action =
      tg_actions_find (self->actions, tg_table_sample_get_cell (self->sample, row, column));

  return action->is_known && action->type != TG_EVENT_OTHER;
}

static gboolean
is_address (const Profiler *self, guint row, guint column)
{
  const TgText cell = tg_table_sample_get_cell (self->sample, row, column);

  return memchr (cell.data, '@', cell.length) != NULL && !memchr (cell.data, ' ', cell.length);
}

/* An old value was the new one of another row, and differs from that of its own. */
static gboolean
is_old_value (const Profiler *self, guint row, guint column)
{
  const TgTableSample *sample = self->sample;
  const TgText cell = tg_table_sample_get_cell (sample, row, column);

  if (column + 1 == sample->n_columns || self->survey->names[column + 1] != NULL
      || tg_text_equal (cell, tg_table_sample_get_cell (sample, row, column + 1)))
    return FALSE;
  for (guint other = 0; other < tg_dataset_get_n_rows (sample->rows); other++)
    if (tg_text_equal (cell, tg_table_sample_get_cell (sample, other, column + 1))
        && tg_table_sample_get_cell (sample, other, column).length == 0)
      return TRUE;
  return FALSE;
}

static gboolean
is_mostly (const Profiler *self, guint column, CellTest test)
{
  const guint n_rows = tg_dataset_get_n_rows (self->sample->rows);
  guint n_filled = 0;
  guint n_failed = 0;

  for (guint row = 0; row < n_rows; row++)
    n_filled += tg_table_sample_get_cell (self->sample, row, column).length > 0;
  for (guint row = 0; row < n_rows && n_failed <= (1 - CLEAR_SHARE) * n_filled; row++)
    n_failed += tg_table_sample_get_cell (self->sample, row, column).length > 0
                && !test (self, row, column);
  return n_filled > 0 && n_failed <= (1 - CLEAR_SHARE) * n_filled;
}

static void
propose (TgColumnSurvey *self, guint column, const char *name, TgGround ground)
{
  self->names[column] = name;
  self->grounds[column] = ground;
}

static gboolean
propose_by_content (const Profiler *self, const char *name, CellTest test)
{
  for (guint i = 0; !has (self->survey, name) && i < self->sample->n_columns; i++)
    if (self->survey->names[i] == NULL && is_mostly (self, i, test))
      propose (self->survey, i, name, TG_GROUND_CONTENT);
  return has (self->survey, name);
}

static void
propose_by_name (const Profiler *self, const char *name, GStrv hints)
{
  for (; *hints != NULL; hints++)
    for (guint i = 0; !has (self->survey, name) && i < self->sample->n_columns; i++)
      {
        g_autofree char *header = tg_text_fold_name (self->sample->headers[i]);

        if (self->survey->names[i] == NULL && strstr (header, *hints) != NULL)
          propose (self->survey, i, name, TG_GROUND_NAME);
      }
}

static gboolean
propose_times (const Profiler *self)
{
  const TgColumnSurvey *survey = self->survey;

  if (has (survey, "timestamp") || has (survey, "date") || has (survey, "time"))
    return TRUE;
  return propose_by_content (self, "timestamp", is_timestamp)
         || (propose_by_content (self, "date", is_date)
             && propose_by_content (self, "time", is_clock));
}

static void
propose_others (const Profiler *self, gboolean has_times)
{
  const TgTableRule *hints = tg_layouts_get ()->hints;
  TgColumnSurvey *survey = self->survey;
  gboolean has_actions = propose_by_content (self, "type", is_action);

  has_actions =
      has_actions && is_mostly (self, (guint) tg_column_survey_find (survey, "type"), is_action);
  if (has_times)
    tg_column_survey_propose_shape (survey, self->sample);
  for (guint i = 0; i < hints->column_names->len; i++)
    if (!survey->has_versions || tg_layout_names_version (hints->column_names->pdata[i]))
      propose_by_name (self, hints->column_names->pdata[i],
                       g_hash_table_lookup (hints->headers, hints->column_names->pdata[i]));
  propose_by_content (self, "user", is_address);
  if (has_times && !survey->has_versions && !has (survey, "old_value") && !has (survey, "new_value")
      && propose_by_content (self, "old_value", is_old_value))
    propose (survey, (guint) tg_column_survey_find (survey, "old_value") + 1, "new_value",
             TG_GROUND_CONTENT);

  survey->is_trail =
      (has (survey, "old_value") && has (survey, "new_value")
       && (has_times || has (survey, "user")))
      || (has_times && (has_actions || (has (survey, "user") && has (survey, "item"))))
      || (has (survey, "user") && has (survey, "record_key"));
}

TgColumnSurvey *
tg_column_survey_new (const TgTableSample *sample, const TgLayout *layout)
{
  g_autoptr (TgActions) actions = tg_actions_new (layout);
  TgColumnSurvey *self = g_new (TgColumnSurvey, 1);
  const Profiler profiler = { self, sample, actions };

  *self = (TgColumnSurvey){ sample->n_columns,
                            g_new0 (const char *, sample->n_columns + 1),
                            g_new0 (TgGround, sample->n_columns + 1),
                            FALSE,
                            FALSE,
                            NULL };
  for (guint i = 0; i < sample->n_columns; i++)
    if (layout->names[i] != NULL)
      propose (self, i, layout->names[i], TG_GROUND_KNOWN);
  if (layout->vendor == NULL && (layout->own == NULL || layout->own->column_names->len == 0))
    propose_others (&profiler, propose_times (&profiler));

  /* SDTM has times, people and reasons, and is never a trail. */
  self->is_trail &= !g_strv_contains ((const char *const *) sample->headers, "DOMAIN");
  self->is_trail |= tg_layout_is_events (layout);
  return self;
}

void
tg_column_survey_free (TgColumnSurvey *self)
{
  g_free (self->names);
  g_free (self->grounds);
  g_strfreev (self->ignored);
  g_free (self);
}

int
tg_column_survey_find (const TgColumnSurvey *self, const char *name)
{
  return tg_strings_find (self->names, self->n_columns, name);
}
