/* Each subject's names, consent and end of study, as the trail has them. */
#include "study/tg-study-private.h"

static TgSubject *
get_subject (TgStudy *self, guint32 index)
{
  return (TgSubject *) tg_study_get_subject (self, index);
}

void
tg_study_name_subject (TgStudy *self, const char *name, guint32 index)
{
  if (name != NULL && !g_hash_table_contains (self->index->subjects, name))
    g_hash_table_insert (self->index->subjects, (gpointer) name, GUINT_TO_POINTER (index + 1));
}

TgSubject
tg_subject_make (const char *key)
{
  return (TgSubject){ .key = key,
                      .key_row = TG_ROW_NONE,
                      .visits = tg_list_new (),
                      .first_value = TG_ROW_NONE,
                      .first_day = TG_DAY_NONE,
                      .consent = TG_MILESTONE_NONE,
                      .completion = TG_MILESTONE_NONE,
                      .withdrawal = TG_MILESTONE_NONE,
                      .start_day = TG_DAY_NONE,
                      .end_day = TG_DAY_NONE };
}

guint32
tg_study_add_subject (TgStudy *self, const char *key)
{
  const TgSubject subject = tg_subject_make (key);

  tg_study_name_subject (self, key, self->subjects->len);
  g_array_append_val (self->subjects, subject);
  return self->subjects->len - 1;
}

TgVisit
tg_visit_make (const char *key)
{
  return (TgVisit){
    .key = key, .key_row = TG_ROW_NONE, .date = TG_MILESTONE_NONE, .first_staff_entry = TG_ROW_NONE
  };
}

TgVisit *
tg_subject_add_visit (TgSubject *self, const char *key)
{
  TgList *visits = self->visits;

  if (visits->room == 0)
    visits->data = tg_array_new_copy (visits->data, visits->len * sizeof (TgVisit));
  tg_list_add (visits, TgVisit, tg_visit_make (key));
  return &g_array_index (visits, TgVisit, visits->len - 1);
}

guint32
tg_study_find_subject (const TgStudy *self, const char *name)
{
  return name != NULL ? GPOINTER_TO_UINT (g_hash_table_lookup (self->index->subjects, name)) - 1
                      : TG_INDEX_NONE;
}

static gboolean
has_several_studies (const TgStudy *self)
{
  return tg_study_count_codes (self, TG_COLUMN_STUDY) > TG_CODE_EMPTY + 2;
}

guint32
tg_study_get_row_subject (const TgStudy *self, TgRow row)
{
  guint32 index = self->index->first_subjects[tg_study_get_code (self, row, TG_COLUMN_SUBJECT)];

  /* Studies may share a subject key; their subjects follow one another in the order of fields. */
  if (index != TG_INDEX_NONE && has_several_studies (self)
      && tg_study_get_code (self, tg_study_get_subject (self, index)->key_row, TG_COLUMN_STUDY)
             != tg_study_get_code (self, row, TG_COLUMN_STUDY))
    {
      const guint field = tg_trail_find_field (self->trail, row);

      while (tg_study_get_subject (self, index)->end_field <= field)
        index++;
    }
  return index;
}

void
tg_study_read_row_subjects (const TgStudy *self, const TgRow *rows, guint length, guint32 *subjects)
{
  const guint32 *first_subjects = self->index->first_subjects;

  if (has_several_studies (self))
    {
      for (guint i = 0; i < length; i++)
        subjects[i] = tg_study_get_row_subject (self, rows[i]);
      return;
    }
  tg_vector_read (&self->events->codes[TG_COLUMN_SUBJECT], rows, length, subjects);
  for (guint i = 0; i < length; i++)
    subjects[i] = first_subjects[subjects[i]];
}

const TgVisit *
tg_study_find_visit (const TgStudy *self, const TgSubject *subject, const char *name)
{
  const TgCode code = tg_study_find_key (self, TG_COLUMN_VISIT, name);
  const char *key =
      code != TG_CODE_ABSENT
          ? tg_dictionary_get (tg_trail_get_dictionary (self->trail, TG_COLUMN_VISIT), code)
          : name;

  TG_FOR_EACH (const TgVisit, visit, subject->visits)
    if (key != NULL
        && (visit->key == key
            || (visit->key_row == TG_ROW_NONE && g_ascii_strcasecmp (visit->key, key) == 0)))
      return visit;
  return NULL;
}

const TgVisit *
tg_study_get_form_visit (const TgStudy *self, const TgForm *form)
{
  return form->visit != TG_INDEX_NONE ? &g_array_index (
             tg_study_get_subject (self, form->subject)->visits, TgVisit, form->visit)
                                      : NULL;
}

static void
index_subjects (TgStudy *self)
{
  self->index->first_subjects = tg_study_new_code_table (self, TG_COLUMN_SUBJECT);
  for (guint32 index = self->subjects->len; index-- > 0;)
    {
      const TgCode code =
          tg_study_get_code (self, get_subject (self, index)->key_row, TG_COLUMN_SUBJECT);

      self->index->first_subjects[code] = index;
      tg_study_name_subject (self, tg_trail_get_label (self->trail, TG_COLUMN_SUBJECT, code),
                             index);
    }
  TG_FOR_EACH (TgSubject, subject, self->subjects)
    subject->site_key =
        tg_dictionary_get (tg_trail_get_dictionary (self->trail, TG_COLUMN_SITE), subject->site);
}

TgDisposition
tg_disposition_read (const char *text)
{
  static const char *const endings[] = { " withdr",
                                         " discontinu",
                                         " terminat",
                                         " lost to",
                                         " screen fail",
                                         " death ",
                                         " died ",
                                         " dropped",
                                         " deceased ",
                                         " abgebrochen ",
                                         " abbruch ",
                                         " studienabbruch ",
                                         " vorzeitig",
                                         " widerruf",
                                         " verstorben ",
                                         " retrait ",
                                         " premature",
                                         " perdu de vue ",
                                         " deces ",
                                         " abandon",
                                         " retirad",
                                         " fallecid",
                                         " perdida de seguimiento " };
  static const char *const completions[] = {
    " completed ",       " complete ",           " completed study ",
    " study completed ", " abgeschlossen ",      " regular beendet ",
    " termine ",         " terminee ",           " etude terminee ",
    " completado ",      " estudio completado ", NULL
  };
  g_autofree char *words = tg_value_fold_words (text);

  for (gsize i = 0; i < G_N_ELEMENTS (endings); i++)
    if (strstr (words, endings[i]) != NULL)
      return TG_DISPOSITION_WITHDRAWN;
  if (g_strv_contains (completions, words))
    return TG_DISPOSITION_COMPLETED;
  return g_str_equal (words, " informed consent obtained ") ? TG_DISPOSITION_CONSENTED
                                                            : TG_DISPOSITION_OTHER;
}

TgMilestone *
tg_subject_get_milestone (TgSubject *self, TgDisposition disposition)
{
  return disposition == TG_DISPOSITION_CONSENTED   ? &self->consent
         : disposition == TG_DISPOSITION_COMPLETED ? &self->completion
                                                   : &self->withdrawal;
}

static void
read_milestones (TgStudy *self)
{
  static const TgEventType types[] = { TG_EVENT_CONSENT_SIGNED, TG_EVENT_SUBJECT_COMPLETED,
                                       TG_EVENT_CONSENT_WITHDRAWN,
                                       TG_EVENT_SUBJECT_STATUS_CHANGED };
  g_autoptr (TgList) rows = tg_study_dup_rows (self, types, G_N_ELEMENTS (types));

  TG_FOR_EACH (const TgRow, at, rows)
    {
      const TgRow row = *at;
      const TgEventType type = tg_events_get_type (self->events, row);
      const TgDisposition status = type == TG_EVENT_CONSENT_SIGNED      ? TG_DISPOSITION_CONSENTED
                                   : type == TG_EVENT_SUBJECT_COMPLETED ? TG_DISPOSITION_COMPLETED
                                   : type == TG_EVENT_CONSENT_WITHDRAWN
                                       ? TG_DISPOSITION_WITHDRAWN
                                       : tg_disposition_read (tg_study_get_value (self, row));
      TgSubject *subject = status != TG_DISPOSITION_OTHER
                               ? get_subject (self, tg_study_get_row_subject (self, row))
                               : NULL;

      if (subject == NULL)
        continue;
      if (status == TG_DISPOSITION_CONSENTED && tg_study_get_day (self, row) != TG_DAY_NONE)
        subject->withdrawal = TG_MILESTONE_NONE;
      if (tg_subject_get_milestone (subject, status)->row == TG_ROW_NONE)
        *tg_subject_get_milestone (subject, status) =
            (TgMilestone){ tg_study_get_day (self, row), row, { NULL, 0 } };
    }
}

void
tg_study_read_subjects (TgStudy *self)
{
  index_subjects (self);
  read_milestones (self);
}

TgPeriod
tg_study_get_days_on_study (const TgStudy *self, const TgSubject *subject)
{
  TgPeriod days;

  if (subject == NULL)
    return TG_PERIOD_NONE;
  days.first = subject->first_day != TG_DAY_NONE ? subject->first_day : subject->start_day;
  days.last = MIN (tg_subject_get_last_day (subject), tg_study_get_today (self, subject->site));
  return days.last != TG_DAY_NONE && days.last >= days.first ? days : TG_PERIOD_NONE;
}
