/* What a restricted reader is given in place of a trail and its results. Immutable. */
#pragma once

#include "analysis/checks/tg-check.h"
#include "case/blinding/tg-viewer.h"

/* Where the rows and records of all sites lie in the copy for some. */
typedef struct _TgSitePlaces TgSitePlaces;

typedef struct
{
  TgTrail *trail;
  TgResults *results; /* NULL while the case is unchecked. */
  GStrv warnings;

  GHashTable *stand_ins;     /* A masked event's true id to the one shown, both as text. */
  GHashTable *masked_tables; /* Each TgDataset of the whole trail that has a masked cell. */

  /* Kept only until the results have been made from them. */
  TgTrail *all_sites; /* Blinded, but not limited. */
  TgSitePlaces *places;

  /* What it was made from. */
  TgTrail *whole_trail;
  TgResults *whole_results;
  GStrv blinded;
  GStrv sites;
  gboolean hides_all;
} TgRestriction;

/* Copies the trail, and with blinding runs every check again, unless @earlier, which may be NULL,
 * still holds. @results is NULL until the checks have run. */
TgRestriction *tg_restriction_new (TgTrail *trail, const TgPlan *plan, TgResults *results,
                                   const TgViewer *viewer, TgRestriction *earlier);
void tg_restriction_unref (TgRestriction *self);

/* The steps of the above. These replace the trail, of which @study is. */
void tg_restriction_blind (TgRestriction *self, const TgStudy *study);
TgSitePlaces *tg_restriction_limit_sites (TgRestriction *self, const TgStudy *study);
void tg_site_places_free (TgSitePlaces *self);

/* These replace the results: with those of the blinded trail, and then with the sites' share. */
void tg_restriction_check_blinded (TgRestriction *self, const TgPlan *plan);
void tg_restriction_limit_results (TgRestriction *self, const TgSitePlaces *places,
                                   const TgPlan *plan);

/* Makes @trail, which it takes, the restriction's, in the plan's zones. Returns the one before. */
TgTrail *tg_restriction_swap_trail (TgRestriction *self, TgTrail *trail, const TgPlan *plan);

/* Takes @results, and sets their counts and statuses from the findings that they still have. */
void tg_restriction_take_results (TgRestriction *self, TgResults *results);

/* A TgSource for each of the trail's, without what could quote a record. @holds_secrets is by
 * source; NULL if all do. */
GPtrArray *tg_restriction_redact_sources (const TgRestriction *self, const gboolean *holds_secrets);

/* Whether @id is a masked event's. */
gboolean tg_event_id_is_stand_in (const TgEventId *id);

/* @dataset with its blinded cells masked, or NULL if it has none. @names holds the upper-case keys
 * and names of the blinded items. */
TgDataset *tg_dataset_new_blinded (const TgDataset *dataset, GStrv patterns, GHashTable *names);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgRestriction, tg_restriction_unref)
