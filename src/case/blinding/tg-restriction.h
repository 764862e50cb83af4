/* What a restricted reader is given in place of a trail and its results. */
#pragma once

#include "analysis/checks/tg-check.h"
#include "case/blinding/tg-viewer.h"

/* Where the rows and records of all sites lie in the copy for some. */
typedef struct _TgSitePlaces TgSitePlaces;

typedef struct
{
  TgTrail *trail;
  GHashTable *stand_ins;     /* A masked event's true id to the one shown, both as text. */
  GHashTable *masked_tables; /* Each TgDataset of the whole trail that has a masked cell. */

  /* For a reader who is limited to some sites, and only until their results have been made. */
  TgStudy *all_sites; /* Blinded, but not limited. */
  TgSitePlaces *places;

  /* What is kept from them. */
  GStrv blinded;
  GStrv sites;
  gboolean hides_all;
} TgRestriction;

/* Copies the trail of @whole, with the items masked and the sites left out that @viewer may not
 * see. */
TgRestriction *tg_restriction_new (TgStudy *whole, const TgViewer *viewer);

/* For a reader who is refused: @whole without any of its data. */
TgRestriction *tg_restriction_new_hiding_all (TgTrail *whole, const TgPlan *plan);
void tg_restriction_free (TgRestriction *self);

/* Whether it keeps just what must be kept from @viewer. */
gboolean tg_restriction_suits (const TgRestriction *self, const TgViewer *viewer);

/* The reader's share of @whole, where @shown is the study of their trail. With blinding it runs
 * every check again. It fails only if cancelled, and may succeed only once. */
TgResults *tg_restriction_make_results (TgRestriction *self, TgResults *whole, TgStudy *shown,
                                        const TgProgress *progress, GError **error);

/* The steps of tg_restriction_new(). These replace the trail, of which @study is. */
void tg_restriction_blind (TgRestriction *self, const TgStudy *study);
TgSitePlaces *tg_restriction_limit_sites (TgRestriction *self, const TgStudy *study);
void tg_site_places_free (TgSitePlaces *self);

/* The steps of tg_restriction_make_results(). Each leaves the checks' counts to be made again. */
void tg_results_drop_artefacts (TgResults *results, const TgResults *whole);
TgResults *tg_restriction_limit_results (TgRestriction *self, const TgResults *all, TgStudy *shown);

/* Makes @trail, which it takes, the restriction's, in the plan's zones. Returns the one before. */
TgTrail *tg_restriction_swap_trail (TgRestriction *self, TgTrail *trail, const TgPlan *plan);

/* A TgSource for each of the trail's, without what could quote a record. @holds_secrets is by
 * source; NULL if all do. */
GPtrArray *tg_restriction_redact_sources (const TgRestriction *self, const gboolean *holds_secrets);

/* Whether @id is a masked event's. */
gboolean tg_event_id_is_stand_in (const TgEventId *id);

/* @dataset with its blinded cells masked, or NULL if it has none. @names holds the upper-case keys
 * and names of the blinded items. */
TgDataset *tg_dataset_new_blinded (const TgDataset *dataset, GStrv patterns, GHashTable *names);

/* Whether a blinded name matches @item, in capitals or not. */
gboolean tg_restriction_blinds_item (const TgRestriction *self, const TgStudy *study,
                                     const TgItem *item);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgRestriction, tg_restriction_free)
