/* The steps of sorting findings into episodes. Acts are found first, and are never split. Chance
 * and then habits take whole acts, and each act that is left is an episode. */
#pragma once

#include "analysis/episodes/tg-outline.h"

typedef enum
{
  TG_MANNER_OMISSION = 1 << 0, /* Something was not done, so its events are no act. */
  TG_MANNER_BURST = 1 << 1,    /* Each sitting among its events is one act, however long. */
  TG_MANNER_OF_SITE = 1 << 2,  /* Its habit is a site's before it is that of whoever typed. */
  TG_MANNER_UNDATED = 1 << 3,  /* Its events do not say when it happened. */
  TG_MANNER_NO_HABIT = 1 << 4,
  TG_MANNER_SIGNAL = 1 << 5, /* Its events are a sample of a habit, and no act. */
  TG_MANNER_GRAVE = 1 << 6,
} TgMannerFlags;

/* How a check's findings go together. */
typedef struct
{
  TgMannerFlags flags;
  TgOccasions occasions;
} TgManner;

TgManner tg_check_get_manner (const TgCheck *check);

/* Findings are known by their index, and an act by that of its first. */
typedef struct
{
  const TgStudy *study;
  const TgFinding *const *findings;
  guint n_findings, n_standing;
  TgManner *manners;
  guint *acts;    /* Each finding's. */
  guint *nexts;   /* The next finding of the same act, or TG_INDEX_NONE. */
  guint *indices; /* Of an act's outline, or TG_INDEX_NONE while it is free. */
  GArray *outlines;
} TgSorting;

/* NOLINTBEGIN(bugprone-macro-parentheses): the argument is declared, not evaluated. */
#define TG_FOR_EACH_OF_ACT(member, sorting, act)                                                   \
  for (guint member = (act); member != TG_INDEX_NONE; member = (sorting)->nexts[member])
/* NOLINTEND(bugprone-macro-parentheses) */

static inline gboolean
tg_sorting_is_free_act (const TgSorting *self, guint index)
{
  return self->acts[index] == index && self->indices[index] == TG_INDEX_NONE;
}

/* Whether it is about a user, a site, a device or a whole subject, rather than one place. */
gboolean tg_finding_is_wide (const TgFinding *finding);

/* Names it for the finding @lead, and returns its index. Its id comes from its kind and the
 * @n_names @names alone. */
guint tg_sorting_add_outline (TgSorting *self, TgOutline outline, guint lead,
                              const char *const *names, gsize n_names);

/* Fills in acts and nexts. */
void tg_sorting_find_acts (TgSorting *self);

void tg_sorting_find_chance (TgSorting *self);
void tg_sorting_find_habits (TgSorting *self);

/* Counts each user's and site's occasions when they are first asked for. */
typedef struct _TgOccasionCounter TgOccasionCounter;

TgOccasionCounter *tg_occasion_counter_new (const TgStudy *study);
void tg_occasion_counter_free (TgOccasionCounter *self);

/* 0 where there are none, or they cannot be counted. */
guint tg_occasion_counter_count (TgOccasionCounter *self, TgOccasions occasions, TgColumn by,
                                 const char *owner);

/* Takes TG_MANNER_OF_SITE from the findings of a site where the fault is only one user's. */
void tg_sorting_single_out_users (TgSorting *self, TgOccasionCounter *counter);

/* Gives @habit, which has its owner, findings and kind of occasion, its rate and trend. @days has
 * the TgDay of each dated finding, and the check has @n_in_study findings in all. */
void tg_habit_measure (TgHabit *habit, TgOccasionCounter *counter, const GArray *days,
                       guint n_in_study);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgOccasionCounter, tg_occasion_counter_free)
