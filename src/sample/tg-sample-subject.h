/* One subject of the sample study while its events are being written. */
#pragma once

#include "sample/tg-sample-private.h"

#define TG_SAMPLE_VALUE_BYTES 24

typedef struct
{
  const char *user, *role;
} TgSampleActor;

typedef struct
{
  guint number, ordinal; /* In the study from 0, and at its site from 1. */
  const TgSampleSite *site;
  const TgZone *zone;
  GRand *random;
  TgSampleActor coordinator, investigator, participant;
  const char *device;
  guint visit;
  TgDay visit_day;
  TgDay lock_day;
  guint serials;
  double levels[TG_SAMPLE_N_FORMS][TG_SAMPLE_MOST_ITEMS]; /* Its usual values, in SDs. */
  char values[TG_SAMPLE_N_FORMS][TG_SAMPLE_MOST_ITEMS]
             [TG_SAMPLE_VALUE_BYTES]; /* As last entered. */
  TgSampleEvent place;                /* The keys of what is being worked on. */
  TgSampleEmit emit;
  gpointer user_data;
} TgSampleSubject;

void tg_sample_draw_levels (TgSampleSubject *self);

/* Puts a new value for each of the form's items in @self's values. */
void tg_sample_draw_values (TgSampleSubject *self, const TgSampleForm *form);

/* Whether an incident at the present visit concerns the item. */
gboolean tg_sample_has_incident (const TgSampleSubject *self, const char *item);

/* Adds what goes wrong around the present visit, beyond its routine. */
void tg_sample_add_incidents (TgSampleSubject *self);
