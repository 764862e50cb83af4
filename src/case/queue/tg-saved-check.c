#include "case/queue/tg-saved-check.h"

#include "analysis/checks/tg-finding-words.h"
#include "core/tg-i18n.h"
#include "core/tg-json.h"
#include "core/tg-language.h"
#include "store/tg-event-day.h"
#include "store/tg-labels.h"
#include "store/tg-query.h"

#define MOST_UNIT_COLUMNS 9

/* The columns that tell one finding from another. The first few name its place to people. */
static const struct
{
  guint n_named;
  guint n_columns;
  TgColumn columns[MOST_UNIT_COLUMNS];
} units[TG_N_FINDING_UNITS] = {
  [TG_PER_FIELD] = { 4,
                     9,
                     { TG_COLUMN_SUBJECT, TG_COLUMN_VISIT, TG_COLUMN_FORM, TG_COLUMN_ITEM,
                       TG_COLUMN_STUDY, TG_COLUMN_VISIT_REPEAT, TG_COLUMN_FORM_REPEAT,
                       TG_COLUMN_GROUP, TG_COLUMN_GROUP_REPEAT } },
  [TG_PER_EVENT] = { 4, 0, { TG_COLUMN_SUBJECT, TG_COLUMN_VISIT, TG_COLUMN_FORM, TG_COLUMN_ITEM } },
  [TG_PER_SUBJECT] = { 1, 2, { TG_COLUMN_SUBJECT, TG_COLUMN_STUDY } },
  [TG_PER_SITE] = { 1, 1, { TG_COLUMN_SITE } },
  [TG_PER_USER] = { 1, 1, { TG_COLUMN_USER } },
};

TgSavedCheck *
tg_saved_check_new (const TgLogEntry *entry, guint version)
{
  g_autofree TgSavedCheck *self = g_new0 (TgSavedCheck, 1);
  const char *id = tg_json_get_string (tg_log_entry_get_body (entry), "check");

  if (id == NULL
      || tg_check_definition_read (&self->definition, tg_log_entry_get_body (entry)) == NULL)
    return NULL;
  self->saved = entry;
  self->check = (TgCheck){ .id = id,
                           .title = self->definition.name,
                           .severity = self->definition.severity,
                           .version = version };
  self->result =
      (TgCheckResult){ .check = &self->check,
                       .status = TG_CHECK_CLEAR,
                       .settings = tg_check_definition_dup_settings (&self->definition) };
  return g_steal_pointer (&self);
}

void
tg_saved_check_free (TgSavedCheck *self)
{
  tg_filter_free ((TgFilter *) self->definition.filter);
  tg_message_free (self->result.why);
  g_free (self->result.settings);
  g_free (self);
}

/* As in the ids of built-in checks, the study that was imported first counts as none. */
static TgCode
get_key_code (const TgEvents *events, TgRow row, TgColumn column)
{
  const TgCode code = tg_events_get_code (events, row, column);

  return column == TG_COLUMN_STUDY && code <= TG_CODE_EMPTY + 1 ? TG_CODE_NULL : code;
}

static void
append_key (GString *key, const TgTrail *trail, TgRow row, TgFindingUnit unit)
{
  if (unit == TG_PER_EVENT)
    tg_event_id_append (key, &tg_trail_get_events (trail)->ids[row]);
  for (guint i = 0; i < units[unit].n_columns; i++)
    {
      const TgColumn column = units[unit].columns[i];
      const char *text =
          tg_dictionary_get (tg_trail_get_dictionary (trail, column),
                             get_key_code (tg_trail_get_events (trail), row, column));

      /* No UTF-8 text holds this byte. */
      g_string_append_c (g_string_append (key, text != NULL ? text : ""), '\xff');
    }
}

/* The key of each finding to its rows. */
static GHashTable *
gather (const TgCheckDefinition *definition, const TgTrail *trail)
{
  g_autoptr (GArray) matches = tg_trail_select (trail, definition->filter, NULL);
  g_autoptr (GString) key = g_string_new (NULL);
  GHashTable *gathered =
      g_hash_table_new_full (g_str_hash, g_str_equal, g_free, (GDestroyNotify) g_array_unref);

  for (guint i = 0; i < matches->len; i++)
    {
      const TgRow row = g_array_index (matches, TgRow, i);
      GArray *rows;

      append_key (g_string_truncate (key, 0), trail, row, definition->unit);
      rows = g_hash_table_lookup (gathered, key->str);
      if (rows == NULL)
        {
          rows = g_array_new (FALSE, FALSE, sizeof (TgRow));
          g_hash_table_insert (gathered, g_strdup (key->str), rows);
        }
      g_array_append_val (rows, row);
    }
  return gathered;
}

guint
tg_check_definition_count (const TgCheckDefinition *definition, const TgTrail *trail)
{
  g_autoptr (GArray) matches = tg_trail_select (trail, definition->filter, NULL);
  g_autoptr (GArray) counts = NULL;

  if (definition->unit == TG_PER_EVENT)
    return matches->len;
  counts = tg_trail_count_by (trail, matches, units[definition->unit].columns,
                              units[definition->unit].n_columns);
  return counts->len;
}

static TgMessage *
summarize (const TgSavedCheck *self, const TgTrail *trail, const GArray *rows)
{
  const TgFindingUnit unit = self->definition.unit;
  const TgEvents *events = tg_trail_get_events (trail);
  const TgRow last = g_array_index (rows, TgRow, rows->len - 1);
  const char *day =
      events->times[last] == TG_TIME_NONE
          ? TG_WORDS (N_ ("an unknown date"))
          : tg_phrase_init_day (&(TgPhrase){ 0 }, tg_trail_get_event_day (trail, last));
  g_autofree char *sentence = tg_phrase_new (
      NN_ ("%u event matches “%s”, by %s on %s.", "%u events match “%s”, the last by %s on %s.",
           rows->len),
      rows->len, self->definition.name,
      tg_finding_refer (&(TgPhrase){ 0 }, TG_FINDING_LABEL, last, TG_COLUMN_USER), day);
  g_autoptr (GString) out = g_string_new (NULL);

  for (guint i = 0; i < units[unit].n_named; i++)
    {
      const TgColumn column = units[unit].columns[i];
      const char *label = tg_trail_get_row_label (trail, last, column);

      if (label != NULL)
        g_string_append_printf (out, "%s%s", out->len > 0 ? " › " : "", label);
    }
  return tg_message_new ("%s%s%s", out->str, out->len > 0 ? ": " : "", sentence);
}

/* A filter on a column that the trail never fills finds nothing, which is not the same as clear. */
static TgMessage *
dup_why_not_assessable (const TgFilter *filter, const TgTrail *trail)
{
  TG_IN_ENGLISH (NULL); /* So that a column's title comes as its id. */

  if (tg_trail_get_n_rows (trail) == 0)
    return tg_message_new (N_ ("The case has no audit events. Ask for the audit trail."));
  for (guint i = 0; i < filter->terms->len; i++)
    {
      const TgFilterTerm *term = filter->terms->pdata[i];

      if (!term->negated && term->column < TG_N_TEXT_COLUMNS
          && tg_dictionary_get_size (tg_trail_get_dictionary (trail, term->column))
                 <= TG_CODE_EMPTY + 1)
        return tg_message_new (N_ ("No event fills the column “%s”. Ask for an export that does."),
                               TG_WORDS (tg_column_get_title (term->column)));
    }
  return NULL;
}

void
tg_saved_check_run (TgSavedCheck *self, const TgTrail *trail, GPtrArray *findings)
{
  g_autoptr (GHashTable) gathered = NULL;
  GHashTableIter iter;
  gpointer key, rows;

  if (self->retired != NULL)
    {
      self->result.status = TG_CHECK_OFF;
      self->result.why =
          tg_message_new (N_ ("Retired by %s: %s"), self->retired->actor,
                          tg_json_get_string (tg_log_entry_get_body (self->retired), "reason"));
      return;
    }
  gathered = gather (&self->definition, trail);
  for (g_hash_table_iter_init (&iter, gathered); g_hash_table_iter_next (&iter, &key, &rows);)
    {
      TgOwnFinding *own = tg_own_finding_new (trail, &self->check, g_array_ref (rows));

      own->finding.id = tg_own_finding_make_id (self->check.id, key);
      own->finding.message = summarize (self, trail, rows);
      own->finding.settings = self->result.settings;
      g_ptr_array_add (findings, own);
    }

  self->result.n_findings = g_hash_table_size (gathered);
  if (self->result.n_findings > 0)
    self->result.status = TG_CHECK_FINDINGS;
  else
    self->result.why = dup_why_not_assessable (self->definition.filter, trail);
  if (self->result.why != NULL)
    self->result.status = TG_CHECK_NOT_ASSESSABLE;
}
