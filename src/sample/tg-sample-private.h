/* What the parts of the sample study share. No text here needs quoting in CSV or XML. */
#pragma once

#include "core/tg-event-type.h"
#include "core/tg-time.h"

#define TG_SAMPLE_STUDY "LUMEN-3"

/* The study's natural size, which is the sum of its sites' sizes. Only these subjects have
 * incidents, or events outside events.csv. */
#define TG_SAMPLE_N_SUBJECTS 64

/* The site that fills in diaries recruits this many at a time, so that their diaries overlap. */
#define TG_SAMPLE_INTAKE 3

#define TG_SAMPLE_N_SITES 10
#define TG_SAMPLE_N_VISITS 6
#define TG_SAMPLE_N_FORMS 8
#define TG_SAMPLE_N_TRANSFERS 2
#define TG_SAMPLE_WRITTEN "02JUN25:08:00:00"
#define TG_SAMPLE_MOST_ITEMS 5

/* What a site does with every subject, and no rule can see. */
typedef enum
{
  TG_SAMPLE_HONEST,
  TG_SAMPLE_INVENTS_VALUES,
  TG_SAMPLE_FILLS_IN_DIARIES,
} TgSampleHabit;

typedef struct
{
  const char *key, *name, *country, *zone;
  guint size;         /* Its subjects, in every TG_SAMPLE_N_SUBJECTS of the study's. */
  int longest_lag;    /* Days from a visit to its entry. */
  int pace;           /* Seconds that a field usually takes. */
  double change_rate; /* Of its measurements. */
  double round_rate;  /* Of its blood pressures, to the nearest 5. */
  double event_rate;  /* Adverse events for each visit on treatment. */
  TgSampleHabit habit;
} TgSampleSite;

typedef struct
{
  const char *key, *label;
  int day;
} TgSampleVisit;

typedef enum
{
  TG_SAMPLE_NUMBER,
  TG_SAMPLE_SCORE,
  TG_SAMPLE_YES_NO,
  TG_SAMPLE_DATE,
  TG_SAMPLE_TERM,
  TG_SAMPLE_SERIAL,
} TgSampleValueKind;

typedef struct
{
  const char *key, *label;
  TgSampleValueKind kind;
  int mean, sd;     /* For yes and no, a mean of 1 is yes. */
  double stability; /* The share of its variance that lies between subjects. */
  double link;      /* Its correlation with the item before it. */
} TgSampleItem;

typedef struct
{
  const char *key, *label, *system;
  TgSampleItem items[TG_SAMPLE_MOST_ITEMS + 1]; /* Ended by a NULL key. */
  gboolean is_daily;                            /* From screening to baseline. */
} TgSampleForm;

extern const TgSampleSite tg_sample_sites[TG_SAMPLE_N_SITES];
extern const TgSampleVisit tg_sample_visits[TG_SAMPLE_N_VISITS];
extern const TgSampleForm tg_sample_forms[TG_SAMPLE_N_FORMS];

/* A form has one group, which shares its key. */
typedef struct
{
  TgTime time;
  TgEventType type;
  const char *system, *site, *subject, *visit, *form, *form_repeat, *item;
  const char *old_value, *new_value, *reason, *user, *role, *device, *outcome;
} TgSampleEvent;

typedef void (*TgSampleEmit) (const TgSampleEvent *event, gpointer user_data);

/* Each appends a whole file for a study of @n_subjects. */
void tg_sample_append_sites (GString *out, guint n_subjects);
void tg_sample_append_users (GString *out, guint n_subjects);
void tg_sample_append_training (GString *out, guint n_subjects);
void tg_sample_append_plan (GString *out, guint n_subjects);
void tg_sample_append_prohibited (GString *out, guint n_subjects);
void tg_sample_append_edit_checks (GString *out, guint n_subjects);
void tg_sample_append_demographics (GString *out, guint n_subjects);
void tg_sample_append_medications (GString *out, guint n_subjects);
void tg_sample_append_manifest (GString *out, guint n_subjects);
void tg_sample_append_randomization (GString *out, guint n_subjects);
void tg_sample_append_dispensing (GString *out, guint n_subjects);
void tg_sample_append_safety_listing (GString *out, guint n_subjects);
void tg_sample_append_change_requests (GString *out, guint n_subjects);

void tg_sample_append_governance (GString *out);

/* NULL for an event that is no assessment. */
const char *tg_sample_get_assessment_version (const TgSampleEvent *event);

/* Subjects are dealt to the sites in turn, by their sizes. @ordinal, which may be NULL, is the
 * subject's number at its site, from 1. */
const TgSampleSite *tg_sample_get_site (guint subject, guint *ordinal);
char *tg_sample_subject_key (guint subject);
TgDay tg_sample_get_first_day (guint subject);
TgDay tg_sample_next_working_day (TgDay day);

void tg_sample_run_subject (guint subject, TgSampleEmit emit, gpointer user_data);

void tg_sample_odm_begin (GString *out);
void tg_sample_odm_append (GString *out, const TgSampleEvent *event);
void tg_sample_odm_end (GString *out);

/* One member of text columns; version 8 if a name is too long for version 5. @cells holds the
 * rows one after another. */
void tg_sample_xpt_append (GString *out, const char *name, const char *label, const char *written,
                           const char *const *columns, const GPtrArray *cells);

/* Keeps a transfer's @cells up to date with each event in turn, then writes them. */
void tg_sample_transfer_follow (guint transfer, GPtrArray *cells, const TgSampleEvent *event);
void tg_sample_transfer_append (guint transfer, const GPtrArray *cells, GString *out);
