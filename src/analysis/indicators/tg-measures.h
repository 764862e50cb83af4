/* All that indicators count, worked out once from the study's facts, so that a new scope costs only
 * sums. Immutable, and safe on any thread. */
#pragma once

#include "analysis/indicators/tg-indicator.h"
#include "study/tg-study.h"

/* What one row adds to the indicators that count fields and values. */
typedef enum
{
  TG_ROW_SOLE = 1 << 0, /* The only value event of its field. */
  TG_ROW_CHANGE = 1 << 1,
  TG_ROW_DELETION = 1 << 2,
  TG_ROW_CRITICAL = 1 << 3,
  TG_ROW_QUERY = 1 << 4,
  TG_ROW_TIMED = 1 << 5, /* A value by site staff, at a known hour. */
  TG_ROW_NIGHT = 1 << 6,
} TgRowBits;

/* One addition to a numerator and a denominator. In a mean, those of a subject are adjacent. */
typedef struct
{
  TgRow row;       /* The event that shows it; none only on the calendar. */
  guint32 subject; /* Or TG_INDEX_NONE. */
  TgCode site;
  TgDay first, last; /* On the calendar: its days. Its @n is for each of them. */
  float y, n;
} TgObservation;

/* Where an indicator's observations stand, which decides the scopes that it can follow. */
typedef enum
{
  TG_BASIS_FIELDS,   /* It has none, and counts TgRowBits. */
  TG_BASIS_EVENTS,   /* Each is in scope if its event is. */
  TG_BASIS_SUBJECTS, /* On the calendar of a subject. */
  TG_BASIS_USERS,    /* On the calendar of a user. */
} TgBasis;

typedef struct
{
  TgBasis basis;
  TgList *observations; /* TgObservation */
  const char *lack;     /* Why it is not assessable, untranslated; else NULL. */
  guint n_skipped;      /* Observations left out for want of a date or a zone. */
} TgMeasure;

typedef struct
{
  TgStudy *study;
  TgMeasure measures[TG_N_INDICATORS];
  guint8 *bits; /* TgRowBits, by row. */

  /* TgRow: the value events of each field that has several, each field ended by TG_ROW_NONE. */
  TgList *rewritten;

  guint8 *is_staff; /* By user: some event of theirs is a staff member's. */
} TgMeasures;

/* Linear in the trail. */
TgMeasures *tg_measures_new (TgStudy *study);
TgMeasures *tg_measures_ref (TgMeasures *self);
void tg_measures_unref (TgMeasures *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgMeasures, tg_measures_unref)
