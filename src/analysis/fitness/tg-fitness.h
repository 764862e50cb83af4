/* How fit a trail is for review: what it covers, what it leaves unsaid, and what did not join. */
#pragma once

#include "store/tg-query.h"

typedef enum
{
  TG_FITNESS_KIND,     /* One of the eight kinds of audit trail, or none of them. */
  TG_FITNESS_SHARE,    /* The events that have something, out of those that should. */
  TG_FITNESS_ACTION,   /* An action word that maps to no type. */
  TG_FITNESS_RECORDS,  /* Records or files that gave no new event. */
  TG_FITNESS_UNJOINED, /* A key that one source has and another lacks. */
  TG_N_FITNESS_TOPICS
} TgFitnessTopic;

/* "share", and its heading for people. */
const char *tg_fitness_topic_get_name (TgFitnessTopic topic);
const char *tg_fitness_topic_get_title (TgFitnessTopic topic);

typedef struct
{
  TgFitnessTopic topic;
  char *name;  /* Stable, or else the word or key itself. */
  char *label; /* For people. */
  guint64 count;
  guint64 total;    /* Of a share. */
  TgFilter *filter; /* The events counted; for a share, those that fall short. May be NULL. */

  TgColumn column; /* Of a key. */
  char *likely;    /* The key that it probably is another spelling of; may be NULL. */
} TgFitnessLine;

typedef struct
{
  TgTime first, last; /* TG_TIME_NONE if no event is dated. */
  GArray *lines;      /* TgFitnessLine, by topic. */
} TgFitness;

/* Takes a few passes over the trail. */
TgFitness *tg_fitness_new (const TgTrail *trail);
void tg_fitness_free (TgFitness *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgFitness, tg_fitness_free)
