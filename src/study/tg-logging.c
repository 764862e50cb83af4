#include "study/tg-logging.h"

#include "core/tg-ini.h"

/* One file, or the files of one import where the system writes several. */
typedef struct
{
  const char *rule; /* Its section; NULL if it holds no value. */
  const TgSource *source;
  TgCode user;
  gboolean has_several_users, has_project_events, has_files;
  gboolean overlaps; /* It repeats events of an earlier one, so nothing lies between the two. */
  gboolean may_hide;
} Export;

typedef struct
{
  const TgStudy *study;
  const TgIni *rules;
  guint n_sources;
  Export *exports;
  guint *export_of_source;
} Survey;

static const TgIni *
get_rules (void)
{
  static TgIni *rules;

  if (g_once_init_enter (&rules))
    g_once_init_leave (&rules,
                       tg_ini_load_resource ("/org/trailglass/Trailglass/systems/logging.ini"));
  return rules;
}

static gboolean
lists (const Survey *self, const char *rule, const char *key, const char *word)
{
  const TgIniLine *line = rule != NULL ? tg_ini_find (self->rules, rule, key) : NULL;

  return line != NULL && word != NULL && g_strv_contains ((const char *const *) line->values, word);
}

static const char *
find_rule (const Survey *self, const TgSource *source, const char *system)
{
  for (guint i = 0; i < self->rules->len; i++)
    {
      const TgIniLine *line = tg_ini_get_line (self->rules, i);

      if (line->kind == TG_INI_HEADING && lists (self, line->section, "system", system)
          && (lists (self, line->section, "format", source->format)
              || lists (self, line->section, "layout", tg_source_get_property (source, "layout"))))
        return line->section;
    }
  return NULL;
}

static Export *
get_export (const Survey *self, TgRow row)
{
  return &self->exports[self->export_of_source[tg_vector_get (&self->study->events->sources, row)]];
}

static void
join_delivery (Survey *self, guint index)
{
  for (guint i = 0; i < self->n_sources; i++)
    if (g_strcmp0 (tg_trail_get_source (self->study->trail, i)->import,
                   self->exports[index].source->import)
            == 0
        && self->exports[i].rule == NULL)
      self->export_of_source[i] = index;
}

/* FALSE if some value is from a system that is not known to log @type. */
static gboolean
find_exports (Survey *self, TgEventType type)
{
  const TgStudy *study = self->study;

  TG_FOR_EACH_ROW (row, study->values)
    {
      Export *export = get_export (self, row);

      if (export->rule != NULL)
        continue;
      export->source = tg_trail_get_row_source (study->trail, row);
      export->rule =
          find_rule (self, export->source, tg_trail_get_text (study->trail, row, TG_COLUMN_SYSTEM));
      if (!lists (self, export->rule, "logs", tg_event_type_get_name (type)))
        return FALSE;
      if (lists (self, export->rule, "complete", "whole-delivery"))
        join_delivery (self, (guint) (export - self->exports));
    }
  return tg_rows_count (study->values) > 0;
}

static void
read_sources (Survey *self)
{
  for (guint i = 0; i < self->n_sources; i++)
    {
      const TgSource *source = tg_trail_get_source (self->study->trail, i);
      Export *export = &self->exports[self->export_of_source[i]];
      const TgIniLine *files =
          export->rule != NULL ? tg_ini_find (self->rules, export->rule, "files") : NULL;
      g_autofree char *name = g_path_get_basename (source->path);

      export->overlaps |= source->duplicates > 0;
      export->may_hide |= source->rejected > 0;
      export->has_files |= files == NULL;
      for (guint j = 0; files != NULL && files->values[j] != NULL; j++)
        export->has_files |= g_pattern_match_simple (files->values[j], name);
    }
}

/* Whether every subject is followed from its creation, with no gap between exports. */
static gboolean
read_events (Survey *self)
{
  const TgStudy *study = self->study;
  const guint n_subjects = tg_study_count_codes (study, TG_COLUMN_SUBJECT);
  g_autofree const Export **firsts = g_new0 (const Export *, n_subjects);
  g_autofree gboolean *is_created = g_new0 (gboolean, n_subjects);
  gboolean is_whole = TRUE;

  TG_FOR_EACH_ROW (row, tg_study_get_rows (study, TG_EVENT_SUBJECT_CREATED))
    is_created[tg_study_get_code (study, row, TG_COLUMN_SUBJECT)] |=
        lists (self, get_export (self, row)->rule, "creation",
               tg_trail_get_text (study->trail, row, TG_COLUMN_SOURCE_TYPE));
  for (TgRow row = 0; row < study->events->n_rows; row++)
    {
      const TgCode subject = tg_study_get_code (study, row, TG_COLUMN_SUBJECT);
      const TgCode user = tg_study_get_code (study, row, TG_COLUMN_USER);
      const TgEventFlags flags = tg_events_get_flags (study->events, row);
      Export *export = get_export (self, row);

      if (export->rule == NULL)
        continue;
      export->has_project_events |= subject == TG_CODE_NULL;
      export->user = export->user != TG_CODE_NULL ? export->user : user;
      export->has_several_users |= user != TG_CODE_NULL && user != export->user;
      export->may_hide |= (flags & TG_FLAG_ACTION_UNKNOWN) != 0;
      if (subject == TG_CODE_NULL)
        continue;
      if (firsts[subject] == NULL)
        {
          firsts[subject] = export;
          is_whole &=
              is_created[subject] || tg_ini_find (self->rules, export->rule, "creation") == NULL;
        }
      is_whole &=
          (flags & TG_FLAG_STARTS_LATE) == 0 && (firsts[subject] == export || export->overlaps);
    }
  return is_whole;
}

static TgAbsence
judge_export (const Survey *self, const Export *export)
{
  if (!export->has_files
      || (!export->has_project_events && lists (self, export->rule, "complete", "project-events"))
      || (!export->has_several_users && lists (self, export->rule, "complete", "several-users")))
    return TG_ABSENCE_MAY_BE_CUT;
  for (TgEventType type = 0; type < TG_N_EVENT_TYPES; type++)
    if (lists (self, export->rule, "unless", tg_event_type_get_name (type)))
      TG_FOR_EACH_ROW (row, tg_study_get_rows (self->study, type))
        if (get_export (self, row) == export)
          return TG_ABSENCE_MAY_BE_UNREAD;
  return export->may_hide ? TG_ABSENCE_MAY_BE_UNREAD : TG_ABSENCE_PROVEN;
}

TgAbsence
tg_study_judge_absence (const TgStudy *self, TgEventType type, const char **system)
{
  const guint n_sources = tg_trail_get_n_sources (self->trail);
  g_autofree Export *exports = g_new0 (Export, n_sources);
  g_autofree guint *export_of_source = g_new (guint, n_sources);
  Survey survey = { self, get_rules (), n_sources, exports, export_of_source };
  TgAbsence absence;

  for (guint i = 0; i < n_sources; i++)
    export_of_source[i] = i;
  if (!find_exports (&survey, type))
    return TG_ABSENCE_UNKNOWN;
  read_sources (&survey);
  absence = read_events (&survey) ? TG_ABSENCE_PROVEN : TG_ABSENCE_STARTS_LATE;
  *system = tg_trail_get_text (self->trail, *self->values.begin, TG_COLUMN_SYSTEM);
  for (guint i = 0; absence == TG_ABSENCE_PROVEN && i < n_sources; i++)
    if (exports[i].rule != NULL)
      {
        *system = tg_ini_get (survey.rules, exports[i].rule, "system");
        absence = judge_export (&survey, &exports[i]);
      }
  return absence;
}
