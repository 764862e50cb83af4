/* Which events are wanted. A filter holds text, not codes, so it outlives any one trail. */
#pragma once

#include "core/tg-column.h"
#include "core/tg-time.h"

/* Matches an event whose @column is any of @values. A key column also matches by label, and ""
 * matches null. */
typedef struct
{
  TgColumn column;
  GStrv values;
  gboolean negated;
  gboolean enabled;
} TgFilterTerm;

/* An event must match every enabled term, the period and the search. */
typedef struct
{
  GPtrArray *terms; /* TgFilterTerm */
  TgTime from;      /* Both ends count; TG_TIME_NONE leaves one open. */
  TgTime to;        /* A period leaves out undated events. */
  char *search;     /* Words that must each occur in some column or label, in any case. */
} TgFilter;

TgFilter *tg_filter_new (void);
TgFilter *tg_filter_copy (const TgFilter *self);
void tg_filter_free (TgFilter *self);

/* Adds @value to the term for @column and @negated, which it creates or enables as need be. */
TgFilterTerm *tg_filter_add (TgFilter *self, TgColumn column, const char *value, gboolean negated);

void tg_filter_set_search (TgFilter *self, const char *search);

/* Whether it lets every event through. */
gboolean tg_filter_is_empty (const TgFilter *self);
gboolean tg_filter_equal (const TgFilter *a, const TgFilter *b);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgFilter, tg_filter_free)
