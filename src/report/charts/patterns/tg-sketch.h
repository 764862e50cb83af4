/* What the plots of the tests are made from, and the steps that they share. */
#pragma once

#include "core/tg-i18n.h"
#include "report/charts/patterns/tg-pattern-chart.h"
#include "report/charts/patterns/tg-xy-chart.h"
#include "store/tg-week.h"

struct _TgSketch
{
  TgPatterns *patterns;
  const TgCohort *cohort;
  const TgPatternColumn *column;
  TgSketchKind kind;
  guint group;
  TgInk ink;           /* Of the group: its flag's, where this column has a part in that. */
  GPtrArray *observed; /* By group: its TgSighting. NULL for an item's, which are read as needed. */
  GPtrArray *seen;     /* The same by unit, each NULL until needed. */
  GArray *peers; /* The other groups of its class that were compared, the most typical first. */
};

GArray *tg_sketch_get_seen (const TgSketch *self, guint group);

/* For one look, so that they need be neither sorted nor kept. */
GArray *tg_sketch_dup_unordered (const TgSketch *self, guint group);

static inline const char *
tg_sketch_get_label (const TgSketch *self, guint group)
{
  return tg_cohort_get_group (self->cohort, group)->label;
}

/* 0 is Monday. */
static inline const char *
tg_sketch_name_weekday (int day)
{
  return _ (tg_week_hour_get_weekday ((guint) day * 24));
}

/* The sightings of one unit. */
typedef struct
{
  const TgSighting *begin, *end;
} TgUnitSpan;

/* Of the units of @group that have at least @fewest sightings. */
GArray *tg_sketch_list_units (const TgSketch *self, guint group, guint fewest);

/* The plot's title, from what it shows and of which item. */
char *tg_sketch_dup_title (const TgSketch *self);

/* What the sightings are, in the plural and with a capital. */
const char *tg_sketch_get_counted (const TgSketch *self);

/* A chart whose marks are single sightings, and one of those marks. */
TgXyChart *tg_sketch_new_chart (const TgSketch *self);
guint tg_sketch_add_mark (const TgSketch *self, TgXyChart *chart, const TgSighting *sighting);

/* Calls @fill for a facet of the group, and for one of its most typical peer. */
void tg_sketch_add_pair (const TgSketch *self, TgXyChart *chart,
                         void (*fill) (const TgSketch *self, TgXyChart *chart, TgFacet *facet,
                                       guint group));

/* Adds "(12 of 40)" to the title of a facet that leaves some out. */
void tg_facet_note_part (TgFacet *facet, guint n_shown, guint n_all);

/* "Temperature (F)" */
char *tg_item_values_dup_title (const TgItemValues *item);
char *tg_item_values_format (const TgItemValues *item, double value);

/* NULL if it is of no visit. */
const char *tg_sketch_get_visit (const TgSketch *self, const TgSighting *sighting);
char *tg_sketch_dup_value (const TgSketch *self, const TgSighting *sighting);

/* In days since 1970, on the clocks of its site. */
double tg_sketch_get_moment (const TgSketch *self, const TgSighting *sighting);

TgChart *tg_sketch_funnel (const TgSketch *self);
TgChart *tg_sketch_strips (const TgSketch *self);
TgChart *tg_sketch_lines (const TgSketch *self);
TgChart *tg_sketch_digits (const TgSketch *self);
TgChart *tg_sketch_grid (const TgSketch *self);
TgChart *tg_sketch_scatter (const TgSketch *self);
TgChart *tg_sketch_twins (const TgSketch *self);
TgChart *tg_sketch_adverse_events (const TgSketch *self);
TgChart *tg_sketch_paces (const TgSketch *self);
TgChart *tg_sketch_saves (const TgSketch *self);
TgChart *tg_sketch_reasons (const TgSketch *self);
TgChart *tg_sketch_arrows (const TgSketch *self);
TgChart *tg_sketch_diaries (const TgSketch *self);
TgChart *tg_sketch_days (const TgSketch *self);
TgChart *tg_sketch_weekdays (const TgSketch *self);
