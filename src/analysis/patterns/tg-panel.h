/* The study's numeric values, item by item, subject by subject and visit by visit, wherever they
 * came from. Once scored it never changes. */
#pragma once

#include "analysis/patterns/tg-cohort.h"

/* An item with fewer distinct values is a code or a scale, and no measurement. */
#define TG_FEWEST_DISTINCT_VALUES 10

typedef struct
{
  guint32 unit;   /* Of the cohort. */
  guint32 visit;  /* Its place in the study's order of visits. */
  guint32 origin; /* Its event, or its place among the panel's records. */
  float value;
  float z; /* Its normal score in the whole study, less the visit's mean. */
} TgReading;

/* A value that a tenth or more of an item's readings have, such as the 0 of a count or the end of a
 * scale. Their one z stands for a whole range. */
#define TG_MOST_HEAPS 10

typedef struct
{
  float value;
  float variance; /* Of the normal scores in that range. */
} TgHeap;

/* One item at one time point. */
typedef struct
{
  char *form, *key;
  char *form_label, *label;
  char *unit;             /* Of measurement; may be NULL. */
  gboolean is_in_dataset; /* Else in the trail. */
  TgList *readings;       /* TgReading, by unit, then by visit. */

  /* What scoring works out. */
  float *centres;   /* By group: the mean of its subjects' mean z. */
  guint32 *sizes;   /* By group: its subjects with a reading. */
  double spread;    /* The SD of z about those centres. */
  int decimals;     /* The precision that holds 95% of the values. */
  double low, high; /* Percentiles 5 and 95. */
  guint n_visits;
  TgHeap heaps[TG_MOST_HEAPS];
  guint n_heaps;
  gboolean has_other_units; /* Some groups were left out, as they seem to use one. */
} TgItemValues;

typedef struct
{
  const TgCohort *cohort;
  GPtrArray *items; /* TgItemValues; those of a form are adjacent. */
  GArray *records;  /* TgRecord */
} TgPanel;

/* The readings of one unit. */
typedef struct
{
  const TgReading *begin, *end;
} TgReadings;

/* An empty panel, which borrows @cohort. */
TgPanel *tg_panel_new (const TgCohort *cohort);
void tg_panel_free (TgPanel *self);

/* Copies the texts of @names. Append its readings in any order; of several for one unit and visit,
 * the first counts. */
TgItemValues *tg_panel_add_item (TgPanel *self, const TgItemValues *names);

/* Orders and scores the readings, and drops the items that are no measurements. */
void tg_panel_score (TgPanel *self);

static inline const TgItemValues *
tg_panel_get_item (const TgPanel *self, guint index)
{
  return self->items->pdata[index];
}

/* The index after the last item of the form that the item @first is in. */
guint tg_panel_find_form_end (const TgPanel *self, guint first);

/* Moves @readings on to the next unit. Begin with all zeroes; FALSE after the last. */
gboolean tg_item_values_next (const TgItemValues *self, TgReadings *readings);

/* Empty if the unit has none. */
TgReadings tg_item_values_find (const TgItemValues *self, guint32 unit);

/* The values of one group, as doubles in rising order. */
GArray *tg_item_values_dup_group (const TgItemValues *self, const TgCohort *cohort, guint group);

static inline guint
tg_readings_count (TgReadings self)
{
  return (guint) (self.end - self.begin);
}

double tg_readings_get_mean_z (TgReadings self);

/* How much a reading's z could differ without showing in its value. */
static inline double
tg_item_values_get_blur (const TgItemValues *self, const TgReading *reading)
{
  for (guint i = 0; i < self->n_heaps; i++)
    if (self->heaps[i].value == reading->value)
      return self->heaps[i].variance;
  return 0;
}

/* The value's last digit, at the item's precision; -1 if it is written more finely. */
int tg_item_values_get_digit (const TgItemValues *self, float value);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgPanel, tg_panel_free)
