#include "study/tg-study-milestones.h"

#include "study/tg-study-private.h"

#define END_DATES (TG_TRAIT_COMPLETION_DATE | TG_TRAIT_WITHDRAWAL_DATE)

#define END_TRAITS (END_DATES | TG_TRAIT_DISPOSITION)

/* A disposition form also records the protocol's milestones. */
#define STILL_ON_STUDY                                                                             \
  "consent| randomi| enrol| screened| ongoing| continu| active| laufend| en cours| en curso"

/* What one form says of how and when its subject left. */
typedef struct
{
  TgDisposition status;
  TgMilestone date;
  TgRow answer;       /* The disposition that it goes by. */
  const char *reason; /* Of a withdrawal; may be NULL. */
  gboolean is_on_study;
} End;

#define END_NONE ((End){ TG_DISPOSITION_OTHER, TG_MILESTONE_NONE, TG_ROW_NONE, NULL, FALSE })

static gboolean
holds_value (const TgStudy *self, guint field)
{
  return self->latest_codes[field] != TG_CODE_NULL
         && tg_study_get_value (self, self->latest_values[field]) != NULL
         && !tg_study_is_deleted (self, field, field + 1, TG_LEVEL_GROUP);
}

static TgMilestone
read_date (const TgStudy *self, guint field)
{
  const TgRow row = self->latest_values[field];

  return (TgMilestone){ tg_period_get_day (tg_study_get_date (self, row)), row, { NULL, 0 } };
}

/* The earliest. One that cannot be read may be that, so it leaves the day open. */
static void
read_consent (const TgStudy *self, TgSubject *subject)
{
  TgMilestone first = TG_MILESTONE_NONE;

  for (guint field = subject->first_field; field < subject->end_field; field++)
    if ((tg_study_get_item (self, field)->traits & TG_TRAIT_CONSENT_DATE) != 0
        && holds_value (self, field))
      {
        const TgMilestone date = read_date (self, field);

        if (first.row == TG_ROW_NONE
            || (first.day != TG_DAY_NONE && (date.day == TG_DAY_NONE || date.day < first.day)))
          first = date;
      }
  if (first.row != TG_ROW_NONE && (first.day != TG_DAY_NONE || subject->consent.day == TG_DAY_NONE))
    subject->consent = first;
}

static gboolean
has_words (const char *text, const char *pattern)
{
  g_autofree char *words = tg_value_fold_words (text);

  return g_regex_match_simple (pattern, words, 0, 0);
}

/* A disposition is a status or a reason for leaving, or the answer to "Did the subject complete the
 * study?". A code that the design does not explain says nothing, but for 1 and 0 as that answer. */
static void
read_disposition (const TgStudy *self, guint field, End *end)
{
  const TgRow row = self->latest_values[field];
  const char *value = tg_study_get_value (self, row);
  const char *label =
      tg_trail_get_label (self->trail, TG_COLUMN_ITEM, tg_study_get_item (self, field)->item);
  const gboolean is_no = has_words (value, "^ (n|no|0|false|nein|non) $");
  TgDisposition status = tg_disposition_read (value);

  if (is_no || tg_value_is_yes (value))
    status = has_words (label, "reason|decod|grund|motif|raison|motivo") ? TG_DISPOSITION_OTHER
             : is_no                                                     ? TG_DISPOSITION_WITHDRAWN
                                                                         : TG_DISPOSITION_COMPLETED;
  else if (status < TG_DISPOSITION_COMPLETED && has_words (value, STILL_ON_STUDY))
    end->is_on_study = TRUE;
  else if (status == TG_DISPOSITION_OTHER && has_words (value, "\\pL{4}"))
    status = has_words (value, "^(?!.* (not|non|no) ).* complet") ? TG_DISPOSITION_COMPLETED
                                                                  : TG_DISPOSITION_WITHDRAWN;
  if (status < TG_DISPOSITION_COMPLETED || status < end->status)
    return;
  end->status = status;
  end->answer = row;
  if (status == TG_DISPOSITION_WITHDRAWN && !is_no)
    end->reason = value;
}

/* An item that is listed as both dates leaves it to the disposition which it is. */
static End
read_end (const TgStudy *self, guint first_field, guint end_field)
{
  End end = END_NONE;

  for (guint field = first_field; field < end_field; field++)
    if ((tg_study_get_item (self, field)->traits & TG_TRAIT_DISPOSITION) != 0
        && holds_value (self, field))
      read_disposition (self, field, &end);
  if (end.is_on_study && end.status == TG_DISPOSITION_OTHER)
    return END_NONE;
  for (guint field = first_field; field < end_field; field++)
    {
      const TgItem *item = tg_study_get_item (self, field);
      const TgTraits dates = item->traits & END_DATES;
      const TgDisposition own =
          dates == TG_TRAIT_COMPLETION_DATE ? TG_DISPOSITION_COMPLETED : TG_DISPOSITION_WITHDRAWN;
      const char *label;

      if (dates == 0 || !holds_value (self, field) || (dates != END_DATES && own < end.status))
        continue;
      end.date = read_date (self, field);
      if (dates == END_DATES || (own != end.status && end.answer != TG_ROW_NONE))
        continue;
      end.status = own;
      label = tg_trail_get_label (self->trail, TG_COLUMN_ITEM, item->item);
      if (end.reason == NULL && tg_disposition_ends_consent (label))
        end.reason = label;
    }
  return end;
}

static TgDay
find_last_visit (const TgSubject *subject)
{
  TgDay last = subject->first_day;

  TG_FOR_EACH (const TgVisit, visit, subject->visits)
    if (visit->date.day != TG_DAY_NONE)
      last = MAX (last, visit->date.day);
  return last;
}

/* With no date, it counts from when it was recorded, as a change of status does. That may be long
 * after the subject left, so the subject is on study only until its last visit. */
static void
take_end (const TgStudy *self, TgSubject *subject, End end)
{
  const gboolean is_dated = end.date.day != TG_DAY_NONE;

  if (end.status == TG_DISPOSITION_OTHER)
    {
      subject->end_day = MIN (subject->end_day, end.date.day);
      return;
    }
  if (!is_dated && MIN (subject->completion.day, subject->withdrawal.day) != TG_DAY_NONE)
    return;
  if (!is_dated)
    {
      end.date.row = MIN (end.date.row, end.answer);
      end.date.day = tg_study_get_day (self, end.date.row);
      subject->end_day = find_last_visit (subject);
    }
  subject->completion = subject->withdrawal = TG_MILESTONE_NONE;
  *tg_subject_get_milestone (subject, end.status) = end.date;
  subject->withdrawal_reason = end.reason;
}

/* Whether the form asks the same thing more than once, as a log does. */
static gboolean
has_rows (const TgStudy *self, const TgForm *form)
{
  const TgItem *first = NULL;

  for (guint field = form->first_field; field < form->end_field; field++)
    {
      const TgItem *item = tg_study_get_item (self, field);

      if (item == first)
        return TRUE;
      if (first == NULL && (item->traits & END_TRAITS) != 0)
        first = item;
    }
  return FALSE;
}

static gboolean
follows (const End *end, const End *other)
{
  if (end->date.day != TG_DAY_NONE)
    return other->date.day == TG_DAY_NONE || end->date.day >= other->date.day;
  return end->status != TG_DISPOSITION_OTHER && other->date.day == TG_DAY_NONE
         && (other->answer == TG_ROW_NONE || end->answer > other->answer);
}

/* Forms may also end the screening or the treatment. The last ends the study. */
static void
read_ends (const TgStudy *self, TgSubject *subject)
{
  End last = END_NONE;

  for (guint32 i = subject->first_form; i < subject->end_form; i++)
    {
      const TgForm *form = &g_array_index (self->forms, TgForm, i);
      const gboolean says_end = (form->traits & END_TRAITS) != 0;
      const gboolean is_log = says_end && has_rows (self, form);

      for (guint first = form->first_field, next; says_end && first < form->end_field; first = next)
        {
          End end;

          next = first + 1;
          while (next < form->end_field && (!is_log || self->fields->breaks[next] > TG_LEVEL_GROUP))
            next++;
          end = read_end (self, first, next);
          if (follows (&end, &last))
            last = end;
        }
    }
  take_end (self, subject, last);
}

void
tg_study_read_milestone_items (TgStudy *self)
{
  TG_FOR_EACH (TgSubject, subject, self->subjects)
    {
      const TgRecord disposition = subject->withdrawal.record;

      if (subject->withdrawal.row != TG_ROW_NONE)
        subject->withdrawal_reason = tg_study_get_value (self, subject->withdrawal.row);
      else if (disposition.dataset != NULL)
        subject->withdrawal_reason = tg_record_get (
            disposition, tg_record_get (disposition, "DSDECOD") != NULL ? "DSDECOD" : "DSTERM");
      if ((self->traits & TG_TRAIT_CONSENT_DATE) != 0 && subject->consent.row == TG_ROW_NONE)
        read_consent (self, subject);
      if ((self->traits & END_TRAITS) != 0 && subject->completion.row == TG_ROW_NONE
          && subject->withdrawal.row == TG_ROW_NONE)
        read_ends (self, subject);
    }
}

gboolean
tg_disposition_ends_consent (const char *text)
{
  return text != NULL
         && has_words (text, " withdr|widerruf|zuruckgez|ruckzug| retrait| retir| revoca")
         && has_words (
             text, " consent| by (the )?(subject|patient|participant) | (subject|patient) withdr|"
                   "einwilligung|einverstandnis");
}
