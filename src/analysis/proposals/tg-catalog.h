/* The study's own lists of items, forms, visits, sites, roles and users, as a plan would name
 * them: from the trail, the design and the reference tables. Immutable, and one pass to make. */
#pragma once

#include "plan/tg-plan-text.h"
#include "plan/tg-plan.h"

typedef enum
{
  TG_CATALOG_ITEMS,
  TG_CATALOG_FORMS,
  TG_CATALOG_VISITS,
  TG_CATALOG_SITES,
  TG_CATALOG_ROLES,
  TG_CATALOG_USERS,
  TG_N_CATALOG_KINDS
} TgCatalogKind;

#define TG_CATALOG_SAMPLES 16

typedef struct _TgCatalogEntry TgCatalogEntry;
struct _TgCatalogEntry
{
  char *key;         /* As a plan writes it: "AE.AESER". */
  const char *own;   /* The source's own key: "AESER". */
  const char *label; /* The source's key if there is none. */
  const char *name;  /* The design's variable or login name, else the source's key. */
  guint n_events;    /* Of an item, only its value events. */

  /* Items. */
  const TgCatalogEntry *form;              /* May be NULL. */
  const char *samples[TG_CATALOG_SAMPLES]; /* Its first values, up to a NULL. */
  gboolean is_derived;

  /* Sites; each may be NULL. */
  const char *country;
  const char *address; /* Its parts are separated by commas. */
  const char *zone;

  /* Users and roles. */
  const char *role; /* NULL for a user with none. */
  gboolean is_system;
  guint n_values, n_verifications, n_signatures;
};

typedef struct _TgCatalog TgCatalog;

TgCatalog *tg_catalog_new (TgTrail *trail);
TgCatalog *tg_catalog_ref (TgCatalog *self);
void tg_catalog_unref (TgCatalog *self);

/* TgCatalogEntry: visits in the design's order or as first seen, the rest in natural order. */
const GPtrArray *tg_catalog_list (const TgCatalog *self, TgCatalogKind kind);

/* By its key in a plan; NULL if there is none. */
const TgCatalogEntry *tg_catalog_find (const TgCatalog *self, TgCatalogKind kind, const char *key);

/* What the study calls an entry of a plan's list: "Date of consent (Eligibility)". NULL if it has
 * no other name. */
char *tg_catalog_dup_label (const TgCatalog *self, TgCatalogKind kind, const char *name);

/* A schedule may also name a visit by its label, in any case. */
const TgCatalogEntry *tg_catalog_find_visit (const TgCatalog *self, const char *name);

/* What the schedule of @text calls @visit, else its key. Valid until the next edit. */
const char *tg_catalog_get_schedule_key (const TgCatalog *self, const TgCatalogEntry *visit,
                                         const TgPlanText *text);

/* The list that a key's entries come from, or for a section of the study's own keys, the one that
 * those come from. FALSE if there is none. */
gboolean tg_catalog_kind_for_key (const TgPlanKey *key, TgCatalogKind *kind);

/* Whether one entry of a plan's list, such as "IE.*", names @entry. */
gboolean tg_catalog_entry_matches (const TgCatalogEntry *entry, TgCatalogKind kind,
                                   const char *pattern);
guint tg_catalog_count_matches (const TgCatalog *self, TgCatalogKind kind, const char *pattern);

/* tg_plan_settle() by the names in @trail. @accounts, the ids of the case's own, may be NULL. */
TgPlan *tg_catalog_settle_plan (const TgPlan *plan, TgTrail *trail, const char *const *accounts);

/* The same in two steps, of which only the first reads the trail: it gives the names that exist. */
GStrv tg_catalog_dup_known_names (const TgPlan *plan, TgTrail *trail, const char *const *accounts);
TgPlan *tg_catalog_settle_by_names (const TgPlan *plan, char *const *known);

/* A sentence for each key of the settled @plan that names what the study does not have. With a NULL
 * @self, only for the names that bear on blinding. */
GStrv tg_catalog_dup_warnings (const TgCatalog *self, const TgPlan *plan);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgCatalog, tg_catalog_unref)
