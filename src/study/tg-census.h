/* Who is in a scope: the subjects, sites and users that its events name, and the subjects and
 * sites that only datasets do. */
#pragma once

#include "store/tg-query.h"
#include "study/tg-study.h"

/* Whether the filter's terms on @column let @key through, as tg_trail_select() judges an event:
 * by key, else by label. */
gboolean tg_study_admits (const TgStudy *self, const TgFilter *filter, TgColumn column,
                          const char *key);

/* Those in a scope that no event of the trail names. */
typedef struct
{
  GPtrArray *subjects, *sites; /* Borrowed keys. */
} TgUnlogged;

/* @rows are those that @filter selects; both are NULL for the whole study.
 *
 * Such a subject is in scope if the filter names only sites and subjects, and its period meets the
 * subject's days on study. Where no dataset shares a subject with the trail, they are probably the
 * same people under other keys, and none is taken. */
TgUnlogged tg_study_find_unlogged (const TgStudy *self, const TgFilter *filter, const GArray *rows);
void tg_unlogged_clear (TgUnlogged *self);

/* As tg_trail_summarize(), with the unlogged subjects and sites. */
void tg_study_summarize (const TgStudy *self, const TgFilter *filter, const GArray *rows,
                         TgSummary *summary);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (TgUnlogged, tg_unlogged_clear)
