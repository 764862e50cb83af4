/* All that one profile's page shows, gathered on a worker. What does not apply stays NULL. */
#pragma once

#include "analysis/compare/tg-sheet.h"
#include "app/models/tg-session.h"
#include "report/profiles/tg-profile-sections.h"
#include "report/profiles/tg-visit-list.h"

typedef struct
{
  TgSnapshot *snapshot;
  TgColumn column;
  char *key;
  gboolean site_time;

  TgProfile *profile;
  TgSection *introduction;
  GPtrArray *episodes; /* const TgEpisode, those that wait first. */
  guint n_waiting;
  GPtrArray *actions; /* const TgQueueItem */
  GArray *queries;    /* TgRow, of the open ones. */
  TgChart *timeline;  /* For a site, of its staff. */

  /* Of a site or a user. */
  TgRanking *ranking;
  TgSection *verdicts, *patterns, *news;

  /* Of a site. */
  TgTable *staff, *subjects;
  TgVisitList *visit;

  /* Of a subject. */
  GPtrArray *story;     /* TgStoryLine */
  GPtrArray *casebooks; /* TgSheet, one for each study that has the key. */
  GArray *datasets;     /* TgSubjectRows */

  /* Of a user. */
  GPtrArray *sections;          /* TgSection */
  GArray *changes, *signatures; /* TgRow */
} TgProfileContent;

/* For the profile that @session is at; NULL if it is elsewhere. */
TgProfileContent *tg_profile_content_new (TgSession *session);
void tg_profile_content_free (gpointer data);

/* Whether both are of one profile; and whether they would also show the same. */
gboolean tg_profile_content_is_about (const TgProfileContent *self, const TgProfileContent *other);
gboolean tg_profile_content_equal (const TgProfileContent *self, const TgProfileContent *other);

/* A TgWork's run. */
gboolean tg_profile_content_gather (gpointer data, const TgProgress *progress, GError **error);
