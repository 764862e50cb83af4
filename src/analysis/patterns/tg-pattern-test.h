/* The registry of statistical tests for groups that are unlike their peers, and what each gives. */
#pragma once

#include "analysis/patterns/tg-panel.h"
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

/* One group in one column. */
typedef struct
{
  TgMoments subjects; /* Of the number that each subject is reduced to. */
  TgMoments shown;    /* Of a quantity that people know, for the sentence. */
  TgPeerComparison comparison;
  guint32 pair[2]; /* The units that a test of pairs is about. */
  TgRow example;   /* An event that the sentence quotes. */
} TgPatternCell;

/* One comparison of all groups: a test on one item, or on a form's items pooled. */
typedef struct
{
  const TgPatternTest *test;
  guint aspect;             /* Which of the things that its test measures. */
  const char *form;         /* The columns of a form are combined first. May be NULL. */
  const char *label;        /* Of its item, or its form; NULL if it is about neither. */
  const TgItemValues *item; /* NULL unless it is about values of the panel. */
  const TgItemValues *second_item;
  gboolean is_pooled;
  TgWorry worry;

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
};

guint tg_pattern_tests_get_count (void);
const TgPatternTest *tg_pattern_tests_get (guint index);
