/* The facts about a study that checks, indicators and timelines share. They are worked out from a
 * trail, its tables and a plan in a few linear passes, and never change, so any thread may read
 * them. Where the trail and a dataset both give a fact, the trail's is taken.
 *
 * Throughout, a missing row is TG_ROW_NONE, a missing day TG_DAY_NONE and a missing index
 * TG_INDEX_NONE. Each of them sorts last. */
#pragma once

#include "core/tg-list.h"
#include "plan/tg-plan.h"
#include "store/tg-days.h"
#include "store/tg-fields.h"
#include "study/tg-records.h"

#define TG_INDEX_NONE G_MAXUINT32

/* What the plan or the design says of an item; one bit for each key of [items] and [forms]. */
typedef enum
{
  TG_TRAIT_CRITICAL = 1 << 0,
  TG_TRAIT_ELIGIBILITY = 1 << 1,
  TG_TRAIT_BLINDED = 1 << 2,
  TG_TRAIT_MANDATORY = 1 << 3, /* By the plan alone: the design's depend on the group. */
  TG_TRAIT_DERIVED = 1 << 4, /* Also one that only systems write, on a form that people fill in. */
  TG_TRAIT_VISIT_DATE = 1 << 5,
  TG_TRAIT_PROCEDURE_TIME = 1 << 6,
  TG_TRAIT_DIARY_DATE = 1 << 7,
  TG_TRAIT_SAE_FLAG = 1 << 8,
  TG_TRAIT_SAE_AWARE_DATE = 1 << 9,
  TG_TRAIT_AE_TERM = 1 << 10,
  TG_TRAIT_AE_START_DATE = 1 << 11,
  TG_TRAIT_MEDICATION = 1 << 12,
  TG_TRAIT_MEDICATION_START_DATE = 1 << 13,
  TG_TRAIT_MEDICATION_END_DATE = 1 << 14,
  TG_TRAIT_QUESTIONNAIRE = 1 << 15,
  TG_TRAIT_PROCEDURE = 1 << 16,
  TG_TRAIT_MEASUREMENT = 1 << 17,
  TG_TRAIT_DIARY = 1 << 18,
  TG_TRAIT_DOSE_DATE = 1 << 19,
  TG_TRAIT_CONSENT_DATE = 1 << 20,
  TG_TRAIT_COMPLETION_DATE = 1 << 21,
  TG_TRAIT_WITHDRAWAL_DATE = 1 << 22,
  TG_TRAIT_DISPOSITION = 1 << 23,
} TgTraits;

/* One pair of form and item that occurs in the trail. Either may be TG_CODE_NULL. */
typedef struct
{
  TgCode form;
  TgCode item;
  TgTraits traits;
  guint n_fields;    /* Those with a value event. */
  gboolean is_typed; /* Someone other than a system has written it. */
  guint32 next;      /* The next with the same item. */
} TgItem;

/* One form of one subject and visit. Signatures and locks count if on it, in it or around it. */
typedef struct
{
  guint32 first_field, end_field;
  guint32 subject;
  guint32 visit; /* Among its subject's. */
  TgRow first_value, last_value;
  TgRow first_staff_entry, first_patient_value;
  TgRow first_signature, last_signature;
  TgRow first_lock;
  TgTraits traits; /* Of the form, and of any item in it. */
  gboolean is_deleted;
} TgForm;

/* When something happened, and the event or the table row that says so. Where that is a value
 * event, the day is what it wrote, and its own time says nothing. */
typedef struct
{
  TgDay day;
  TgRow row;
  TgRecord record;
} TgMilestone;

typedef struct
{
  const char *key;
  TgRow key_row; /* Any of its events; none if only SDTM has it. */
  guint32 first_form, end_form;
  TgMilestone date;  /* The latest value. Its day is none if that is partial or unreadable. */
  gboolean has_date; /* Some date is given, readable or not. */
  TgRow first_staff_entry;
} TgVisit;

typedef struct
{
  const char *key;
  const char *site_key; /* May be NULL. */
  const char *country;  /* By a dataset; may be NULL. */
  TgCode site;          /* Of its latest event that names one. */
  TgCode site_number;   /* Among the study's site_keys. */
  TgRow key_row;        /* Any of its events; none if only a dataset has it. */
  guint32 first_field, end_field;
  guint32 first_form, end_form;
  TgList *visits; /* TgVisit */
  TgRow first_value;
  TgTraits traits;        /* Of its forms together. */
  TgRecord demographics;  /* Its row of DM, else of ADSL. */
  TgDay first_day;        /* Its earliest visit date. */
  TgMilestone consent;    /* The first. */
  TgMilestone completion; /* The first. */
  TgMilestone withdrawal; /* From the study for any reason, unless it consented again later. */
  TgDay start_day;        /* Its reference start or first dose, by a dataset. */
  TgDay end_day;          /* When it left, where that is known without how, or only roughly. */

  const char *withdrawal_reason; /* In the source's words; may be NULL. */
} TgSubject;

/* Whether a reason for leaving the study is that consent was withdrawn. @text may be NULL. */
gboolean tg_disposition_ends_consent (const char *text);

/* An adverse event or a medication: one row of its form, or of SDTM AE or CM. */
typedef struct
{
  guint32 subject;
  guint32 form;
  TgRecord record;
  const char *term; /* May be NULL. */
  TgRow term_row;   /* The term's latest value, else any value of the entry. */
  TgPeriod start, end;

  /* Of adverse events. */
  gboolean is_serious;
  gboolean is_graded; /* It says whether it is serious. */
  TgRow serious_row;  /* Where it was first marked as serious, even if it no longer is. */
  TgMilestone aware;
} TgOccurrence;

typedef struct
{
  guint32 form;
  TgRow started, completed;
} TgAssessment;

/* One row of the users table. */
typedef struct
{
  TgRecord record;
  const char *user, *role;
  const char *site_key; /* NULL stands for every site. */
  TgCode site;          /* TG_CODE_NULL likewise; TG_CODE_ABSENT if no event names it. */
  TgCode code;          /* The user's; TG_CODE_ABSENT if no event names them. */
  TgRoleClass class;
  TgPeriod period;      /* An open end is G_MININT32 or G_MAXINT32. */
  gboolean is_readable; /* Each date is blank or understood. */
  guint32 next;         /* The same user's next row. */
} TgAuthorization;

typedef struct
{
  TgTrail *trail;
  TgPlan *plan;
  const TgEvents *events;
  const TgFields *fields;
  TgTime now;             /* Of the last dated event. */
  guint n_dated;          /* The rows from this one on are undated. */
  TgDateOrder date_order; /* Of data values: the plan's, else what they prove. */

  /* By row. */
  guint8 *classes; /* TgRoleClass */
  TgDays utc_days;
  TgVector day_shifts; /* To the day at the event's site: 0, 1, or 2 for the day before. */

  /* By field. */
  TgVector field_items; /* Index of its TgItem. */
  TgRow *latest_values;
  TgCode *latest_codes;   /* What it holds now; TG_CODE_NULL if nothing. */
  guint8 *deleted_levels; /* As in TgFieldCursor. */

  TgRows values;            /* Entries and changes. */
  TgRows changes;           /* Modifications and deletions. */
  TgList *changed_fields;   /* guint32, ascending. */
  TgList *rewritten_fields; /* Likewise: those with several value events. */
  TgTraits traits;          /* Of every item and form together. */

  GArray *items;          /* TgItem */
  TgList *forms;          /* TgForm, in the order of fields. */
  GArray *subjects;       /* TgSubject */
  GArray *adverse_events; /* TgOccurrence, less the deleted ones. */
  GArray *medications;    /* Likewise. */
  TgList *queries;        /* TgQuerySpan, in the order of fields. */
  TgList *assessments;    /* TgAssessment, the completed ones. */
  GArray *authorizations; /* TgAuthorization */
  gboolean has_users_table;

  /* A site's number is its code, or lies past the codes for one that only a dataset names. */
  GPtrArray *site_keys;
  TgDictionary *countries;
  TgCode *site_countries; /* By number. */

  TgDay last_dataset_day;         /* Of the subjects' visits, starts and ends. */
  gboolean has_visits_from_tests; /* Visits are dated by findings, which some visits lack. */

  struct _TgStudyIndex *index;
} TgStudy;

/* @trail should have the plan's zones. Both are referenced. */
TgStudy *tg_study_new (const TgTrail *trail, const TgPlan *plan);
TgStudy *tg_study_ref (TgStudy *self);
void tg_study_unref (TgStudy *self);

TgRows tg_study_get_rows (const TgStudy *self, TgEventType type);
gboolean tg_study_has (const TgStudy *self, TgEventType type);

/* The TgRow of each event of one of @types, ascending. */
TgList *tg_study_dup_rows (const TgStudy *self, const TgEventType *types, gsize n_types);

/* The guint32 of each field whose item has one of @traits, ascending. */
TgList *tg_study_dup_fields (const TgStudy *self, TgTraits traits);

/* Asks for the histories of the fields that follow @at in @fields, and hands back those passed.
 * Returns whether @at is one of them. */
gboolean tg_study_prefetch_fields (const TgStudy *self, const TgList *fields, const guint32 *at);

/* NOLINTBEGIN(bugprone-macro-parentheses): the argument is declared, not evaluated. */
/* As TG_FOR_EACH, for a list of fields whose histories are to be read. */
#define TG_FOR_EACH_FIELD(field, study, list)                                                      \
  for (const guint32 *field = (list)->data; tg_study_prefetch_fields (study, list, field); field++)
/* NOLINTEND(bugprone-macro-parentheses) */

/* The events of the fields from @first_field up to @end_field, field by field. */
static inline TgRows
tg_study_get_span (const TgStudy *self, guint first_field, guint end_field)
{
  return (TgRows){ self->fields->rows + self->fields->starts[first_field],
                   self->fields->rows + self->fields->starts[end_field] };
}

static inline TgRows
tg_study_get_history (const TgStudy *self, guint field)
{
  return tg_study_get_span (self, field, field + 1);
}

static inline TgCode
tg_study_get_code (const TgStudy *self, TgRow row, TgColumn column)
{
  return tg_events_get_code (self->events, row, column);
}

static inline guint
tg_study_count_codes (const TgStudy *self, TgColumn column)
{
  return tg_dictionary_get_size (tg_trail_get_dictionary (self->trail, column));
}

/* An array of TG_INDEX_NONE, which is also TG_ROW_NONE, for each code of @column. */
guint32 *tg_study_new_code_table (const TgStudy *self, TgColumn column);

/* TG_TIME_NONE for no row. */
static inline TgTime
tg_study_get_time (const TgStudy *self, TgRow row)
{
  return row != TG_ROW_NONE ? self->events->times[row] : TG_TIME_NONE;
}

/* At the event's site. TG_DAY_NONE for no row. */
static inline TgDay
tg_study_get_day (const TgStudy *self, TgRow row)
{
  guint shift;

  if (row >= self->n_dated)
    return TG_DAY_NONE;
  shift = (guint) tg_vector_get (&self->day_shifts, row);
  return tg_days_get (&self->utc_days, row) + (int) (shift & 1) - (int) (shift >> 1);
}

/* Anyone but a patient, a system or an AI agent. */
static inline gboolean
tg_study_is_staff (const TgStudy *self, TgRow row)
{
  return self->classes[row] < TG_ROLE_PATIENT;
}

static inline guint32
tg_study_get_item_index (const TgStudy *self, guint field)
{
  return (guint32) tg_vector_get (&self->field_items, field);
}

static inline const TgItem *
tg_study_get_item (const TgStudy *self, guint field)
{
  return &g_array_index (self->items, TgItem, tg_study_get_item_index (self, field));
}

static inline const TgSubject *
tg_study_get_subject (const TgStudy *self, guint32 index)
{
  return index != TG_INDEX_NONE ? &g_array_index (self->subjects, TgSubject, index) : NULL;
}

/* Hands back the pages that a pass over subjects or forms leaves behind it. */
void tg_study_release_passed (const TgStudy *self);

/* Does so whenever @index reaches a multiple of @period. Returns whether it is below @length. */
static inline gboolean
tg_study_pass (const TgStudy *self, gsize index, guint length, guint period)
{
  if (index % period == period - 1)
    tg_study_release_passed (self);
  return index < length;
}

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are declared, not evaluated. */
/* As TG_FOR_EACH, but what has been passed does not stay in memory. */
#define TG_FOR_EACH_FORM(form, study)                                                              \
  for (const TgForm *form##_first = (study)->forms->data, *form = form##_first;                    \
       tg_study_pass (study, (gsize) (form - form##_first), (study)->forms->len, 131072); form++)
#define TG_FOR_EACH_SUBJECT(subject, study)                                                        \
  for (const TgSubject *subject##_first = (gpointer) (study)->subjects->data,                      \
                       *subject = subject##_first;                                                 \
       tg_study_pass (study, (gsize) (subject - subject##_first), (study)->subjects->len, 4096);   \
       subject++)
/* NOLINTEND(bugprone-macro-parentheses) */

/* Whether a deletion at @level or further out stands on every one of those fields. */
gboolean tg_study_is_deleted (const TgStudy *self, guint first_field, guint end_field,
                              TgLevel level);

/* The day on which it completed, withdrew or left, whichever came first. */
static inline TgDay
tg_subject_get_last_day (const TgSubject *self)
{
  return MIN (MIN (self->completion.day, self->withdrawal.day), self->end_day);
}

/* From its first visit, else its start, until its last day or today. TG_PERIOD_NONE for NULL, and
 * for a subject who never was. */
TgPeriod tg_study_get_days_on_study (const TgStudy *self, const TgSubject *subject);

/* One that a pass from @form will soon reach, so that its events may be asked for. */
static inline const TgForm *
tg_study_get_form_ahead (const TgStudy *self, const TgForm *form)
{
  return form + MIN (32, &g_array_index (self->forms, TgForm, self->forms->len - 1) - form);
}

/* NULL for a form that is in no visit. */
const TgVisit *tg_study_get_form_visit (const TgStudy *self, const TgForm *form);

TgTraits tg_study_get_traits (const TgStudy *self, TgRow row);

/* By its key, or by its short name in the design. */
gboolean tg_study_item_matches (const TgStudy *self, const TgItem *item, char *const *patterns);

/* Whether the zone of any site is known. */
gboolean tg_study_has_zones (const TgStudy *self);

/* Whether the event's day and hour at its site rest on a stated or given zone. */
gboolean tg_study_knows_zone (const TgStudy *self, TgRow row);

/* The hour at the event's site; -1 where the zone is not known or only a date was given. An event
 * with no site has one only if the plan gives a zone for every site. */
int tg_study_get_hour (const TgStudy *self, TgRow row);

/* The day of the last event, on the clocks of @site; without events, the datasets' last. */
TgDay tg_study_get_today (const TgStudy *self, TgCode site);

gboolean tg_study_is_failed_login (const TgStudy *self, TgRow row);

/* Whether someone looked at data or took it out: a form opened, a report or an export. */
gboolean tg_study_is_viewing (const TgStudy *self, TgRow row);

/* An edit check firing. In a trail that has no such events, a query that a system opened is one. */
gboolean tg_study_is_edit_check (const TgStudy *self, TgRow row);

/* The code of the key that a table means by @name: the key itself, else one that has that key,
 * label or short name in any case. TG_CODE_NULL for NULL, TG_CODE_ABSENT if there is none. */
TgCode tg_study_find_key (const TgStudy *self, TgColumn column, const char *name);

/* By key, label or USUBJID. */
guint32 tg_study_find_subject (const TgStudy *self, const char *name);
guint32 tg_study_get_row_subject (const TgStudy *self, TgRow row);
void tg_study_read_row_subjects (const TgStudy *self, const TgRow *rows, guint length,
                                 guint32 *subjects);

/* By key or label; the first if the visit repeats. NULL if the subject has none such. */
const TgVisit *tg_study_find_visit (const TgStudy *self, const TgSubject *subject,
                                    const char *name);

/* The user's first row of the users table, and the one after @previous. NULL if there is none. */
const TgAuthorization *tg_study_get_authorization (const TgStudy *self, TgCode user);
const TgAuthorization *tg_study_next_authorization (const TgStudy *self,
                                                    const TgAuthorization *previous);

/* The latest value event of the first item with @trait among those fields. */
TgRow tg_study_find_value (const TgStudy *self, guint first_field, guint end_field, TgTraits trait);

/* What the event wrote, decoded by the design; NULL for no row, a blank or a deletion. */
const char *tg_study_get_value (const TgStudy *self, TgRow row);
TgPeriod tg_study_get_date (const TgStudy *self, TgRow row);

/* Remembers how the values last met read as dates, since a study has few dates and many fields.
 * All zeroes is an empty one. */
#define TG_REMEMBERED_DATES 2048
typedef struct
{
  TgCode codes[TG_REMEMBERED_DATES];
  TgPeriod periods[TG_REMEMBERED_DATES];
} TgDateMemo;

/* Reads a value as tg_study_get_date() does. FALSE if it is blank. */
gboolean tg_study_read_date (const TgStudy *self, TgDateMemo *memo, TgCode value, TgPeriod *period);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgStudy, tg_study_unref)
