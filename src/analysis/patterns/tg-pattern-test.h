/* The registry of statistical tests for groups that are unlike their peers, and what each gives. */
#pragma once

#include "analysis/patterns/tg-panel.h"
#include "analysis/patterns/tg-sketch-kind.h"
#include "analysis/statistics/tg-peers.h"
#include "core/tg-message.h"

/* Each family is scored by itself. */
typedef enum
{
  TG_FAMILY_VALUES,
  TG_FAMILY_TRAIL,
  TG_N_FAMILIES
} TgPatternFamily;

/* "values", and its translation for people. */
const char *tg_pattern_family_get_name (TgPatternFamily family);
const char *tg_pattern_family_get_label (TgPatternFamily family);

typedef struct _TgPatternTest TgPatternTest;
typedef struct _TgPatternRun TgPatternRun;

/* The events and table rows that show something. Either array may be NULL. */
typedef struct
{
  GArray *rows;    /* TgRow */
  GArray *records; /* TgRecord */
  guint extent;    /* How much of it there is: the round values, the missing adverse events. */
} TgPatternEvidence;

void tg_pattern_evidence_clear (TgPatternEvidence *self);

/* A column whose p is above this has no part in a signal. */
#define TG_FAINTEST_P 0.05

/* One group in one column. */
typedef struct
{
  TgMoments subjects; /* Of the number that each subject is reduced to. */
  TgMoments shown;    /* Of a quantity that people know, for the sentence. */
  TgPeerComparison comparison;
  guint32 pair[2];            /* The units that a test of pairs is about. */
  TgRow example;              /* An event that the sentence quotes. */
  TgPatternEvidence evidence; /* Read it through tg_patterns_add_evidence(). */
} TgPatternCell;

/* One comparison of all groups: a test on one item, or on a form's items pooled. */
typedef struct
{
  const TgPatternTest *test;
  guint aspect;             /* Which of the things that its test measures. */
  const char *form;         /* The columns of a form are combined first. May be NULL. */
  const char *label;        /* Of its item, or its form; NULL if it is about neither. */
  const char *key;          /* Of an item that is not the panel's; else NULL. */
  const TgItemValues *item; /* NULL unless it is about values of the panel. */
  const TgItemValues *second_item;
  gboolean is_pooled;
  gboolean is_aside;   /* It is listed, and counts towards no score. */
  guint fewest_visits; /* A subject with fewer values of its item is left out. */
  TgWorry worry;
  double least_spread; /* As in TgPeerShape. */

  /* Whether one of a subject's values shows what is measured; NULL if all do. */
  gboolean (*shows) (const TgItemValues *item, TgReadings own, const TgReading *reading);

  TgPatternCell *cells; /* By group. */
  TgMoments shown;      /* Of all groups. */
} TgPatternColumn;

/* Pass all texts but the id through _() to show. */
struct _TgPatternTest
{
  const char *id; /* A public interface. */
  TgPatternFamily family;
  const char *title;
  const char *description;
  const char *innocent; /* The usual innocent explanations. */
  const char *lack;     /* What to say where it could compare no one. */

  void (*run) (TgPatternRun *run);

  /* One sentence with its figures, for a group that was compared in a column that is not pooled. */
  TgMessage *(*describe) (const TgCohort *cohort, const TgPatternColumn *column, guint group);

  TgSketchKind sketches[TG_MOST_ASPECTS]; /* By aspect. */
};

guint tg_pattern_tests_get_count (void);
const TgPatternTest *tg_pattern_tests_get (guint index);
guint tg_pattern_test_get_index (const TgPatternTest *self);

/* A test's check, and so its section of the plan, is named by this and the test's id. */
#define TG_PATTERN_CHECK_PREFIX "pattern-"

gboolean tg_pattern_test_is_off (const TgPatternTest *self, const TgPlan *plan);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (TgPatternEvidence, tg_pattern_evidence_clear)
