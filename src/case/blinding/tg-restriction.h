/* What a restricted reader is given in place of a trail and its results. */
#pragma once

#include "analysis/checks/tg-check.h"
#include "case/blinding/tg-viewer.h"

/* Where the rows and records of all sites lie in the copy for some. */
typedef struct _TgSitePlaces TgSitePlaces;

typedef struct
{
  TgTrail *trail;
  GHashTable *masked_tables; /* Each TgDataset of the whole trail that has a masked cell. */
  GHashTable *secret_tables; /* Those of them that do not merely mention the arm, as DM does. */

  /* Both NULL unless the treatment is masked. */
  GHashTable *treatment_items; /* From tg_treatment_find_items(). */
  GHashTable *treatments;      /* The cells that it has in tables, borrowed from the whole trail. */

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

/* One that keeps nothing from anyone yet. */
TgRestriction *tg_restriction_new_open (TgTrail *whole);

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

/* A step of tg_restriction_make_results(). It leaves the checks' counts to be made again. */
TgResults *tg_restriction_limit_results (TgRestriction *self, const TgResults *all, TgStudy *shown);

/* A copy of @finding for @results, without events or records. */
TgFinding *tg_finding_new_carried (const TgFinding *finding, const TgResults *results);

/* Makes @trail, which it takes, the restriction's, in the plan's zones. Returns the one before. */
TgTrail *tg_restriction_swap_trail (TgRestriction *self, TgTrail *trail, const TgPlan *plan);

/* A TgSource for each of the trail's, without what could quote a record. @holds_secrets is by
 * source; NULL if all do. */
GPtrArray *tg_restriction_redact_sources (const TgRestriction *self, const gboolean *holds_secrets);

/* Whether @id is a masked event's. */
gboolean tg_event_id_is_stand_in (const TgEventId *id);

/* A new reference to @dataset, or a copy with its blinded cells masked. @names holds the upper-case
 * keys and names of the blinded items. */
TgDataset *tg_restriction_blind_dataset (TgRestriction *self, const TgDataset *dataset,
                                         GHashTable *names);

/* Whether the item with these keys, of which either may be NULL, is masked. */
gboolean tg_restriction_blinds_item (const TgRestriction *self, const TgDesign *design,
                                     const char *form, const char *item);

/* Whether @check compares treatments that are masked. */
gboolean tg_restriction_blinds_check (const TgRestriction *self, const TgCheck *check);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgRestriction, tg_restriction_free)
