/* The insides of a trail, for the files that build, save and search one. Whatever in it grows with
 * the events is an array of core/tg-array.h. */
#pragma once

#include "core/tg-array.h"
#include "store/tg-fields.h"
#include "store/tg-redaction.h"
#include "store/tg-series.h"
#include "store/tg-status.h"
#include "store/tg-trail-builder.h"

struct _TgDataset
{
  char *name;
  char *label;
  char *role;
  guint source;
  GArray *columns;       /* TgDatasetColumn, whose strings it owns. */
  GHashTable *positions; /* By name, as written and folded, plus one. */
  TgDictionary *texts;   /* Of every cell. */
  GArray *codes;         /* A TgVector for each column. */
  TgVector lines;
};

/* An event that was dropped because it says again what another does (tg-repeats.h). */
typedef struct
{
  TgEventId id, original;
} TgRepeat;

/* What trails that differ only in zones share. */
typedef struct
{
  TgEvents events;
  TgDictionary *dictionaries[TG_N_TEXT_COLUMNS]; /* Old and new share theirs. */
  TgDesign *design;
  GPtrArray *sources;
  GPtrArray *datasets;
  TgRepeat *repeats; /* For the next delivery, which may hold the same records. */
  guint n_repeats;
  TgStandIn *stand_ins;
  guint n_stand_ins;
  TgFields *fields;           /* Made once, on first use. */
  TgStatuses *statuses;       /* Likewise. */
  guint64 fingerprint;        /* Of the index that it was loaded from, or 0. */
  struct _TgColumns *columns; /* Likewise, or NULL. */
  struct _TgColumns *earlier; /* Those that a delivery was added to, or NULL. */
} TgContents;

/* The texts that hold each of the words last searched for. */
typedef struct _TgSearches TgSearches;
TgSearches *tg_searches_new (void);
void tg_searches_free (TgSearches *self);

struct _TgTrail
{
  TgContents *contents;
  const TgZone **zones;       /* By site code. */
  const TgZone **given_zones; /* By source. */
  TgVector *week_hours;       /* Made once, on first use. */
  TgSearches *searches;
};

struct _TgOrigins
{
  TgSeries *parts[TG_N_ORIGIN_PARTS];
};

/* A copy of @earlier, or empty if that is NULL. Events own it. */
TgOrigins *tg_origins_new (const TgOrigins *earlier);

#define TG_N_VECTORS (TG_N_TEXT_COLUMNS + 4)

/* Every vector of @events in turn, the text columns' first. */
TgVector *tg_events_get_vector (const TgEvents *events, guint index);

void tg_events_clear (TgEvents *self);

/* Fills the empty @kept with @rows of @all, which are in time order. If they are all the rows, it
 * shares each column that their order leaves as it is. */
void tg_events_gather (const TgEvents *all, const TgRow *rows, guint n_rows, TgEvents *kept);

/* The numbers that it has so far. */
static inline void
tg_vector_spill (const TgVector *self)
{
  tg_array_spill_head (self->data, tg_vector_count_bytes (self->length, self->width));
}

/* Fills the empty @merged with @base and @added in time order, and clears @added. */
void tg_events_merge (const TgEvents *base, TgEvents *added, TgEvents *merged);

/* Turns some times into small numbers in the same order. */
typedef struct
{
  TgTime first;
  gboolean in_seconds;
  guint64 undated; /* The number for no time, which is the largest. */
} TgTimeScale;

/* It also holds for times that are up to @margin, in whole seconds, away from those. */
TgTimeScale tg_time_scale_fit (const TgTime *times, guint length, GTimeSpan margin);

static inline guint64
tg_time_scale_count (const TgTimeScale *self, TgTime time)
{
  const guint64 since = (guint64) time - (guint64) self->first;

  return time == TG_TIME_NONE ? self->undated
         : self->in_seconds   ? since / G_TIME_SPAN_SECOND
                              : since;
}

static inline TgColumn
tg_column_get_dictionary_owner (TgColumn column)
{
  return column == TG_COLUMN_NEW_VALUE  ? TG_COLUMN_OLD_VALUE
         : column == TG_COLUMN_OLD_UNIT ? TG_COLUMN_UNIT
                                        : column;
}

/* With no events and no dictionaries. */
TgContents *tg_contents_new (void);
void tg_contents_unref (TgContents *self);

/* Makes the dictionary of @column anew, from the texts that events still have. */
void tg_contents_drop_unused_texts (TgContents *contents, TgColumn column);
void tg_contents_drop_all_unused_texts (TgContents *contents);

/* The texts that masked events brought exchange codes, as if the rows had been read in the order
 * of @arrivals. @column must have a dictionary to itself. */
void tg_contents_reorder_masked_texts (TgContents *contents, TgColumn column,
                                       const TgVector *arrivals);

/* Spills all that replay does not write to. Only for contents that are not yet shared. */
void tg_contents_spill (TgContents *self);

/* Runs the completers of store/tg-trail-editor.h. Only for contents that are not yet shared.
 * Returns whether they may have changed more than users' names. */
gboolean tg_contents_complete (TgContents *self);

/* The by-field order of @rows, which rise. It takes them. */
TgFields *tg_fields_new (const TgTrail *trail, TgRow *rows, guint n_rows);
void tg_fields_free (TgFields *self);
gboolean tg_fields_equal (const TgFields *a, const TgFields *b);

/* Whether the study is part of a field's key. */
gboolean tg_trail_has_studies (const TgTrail *self);

/* Negative if the field of @a comes first. @level is where they part, TG_N_LEVELS if they do not.
 */
int tg_trail_compare_fields (const TgTrail *self, TgRow a, TgRow b, TgLevel *level);

/* @rows are one field's, and rise. Where a source's own order outranks its clock, restores it. */
void tg_events_order_by_sequence (const TgEvents *events, TgRow *rows, guint length);

/* Makes the fields of @self from those of @base, if that is quicker than sorting. Every event of
 * @base must be in @self with the same keys, codes and flags. */
void tg_trail_continue_fields (TgTrail *self, const TgTrail *base);

/* For each row of @field, one that a walk over all fields will soon reach, to be prefetched. */
static inline TgRows
tg_fields_get_rows_ahead (const TgFields *self, guint field)
{
  const guint n_rows = self->starts[self->n_fields], distance = 24;

  return (TgRows){ self->rows + MIN (self->starts[field] + distance, n_rows),
                   self->rows + MIN (self->starts[field + 1] + distance, n_rows) };
}

void tg_statuses_free (TgStatuses *self);
gboolean tg_statuses_equal (const TgStatuses *a, const TgStatuses *b);

/* With tg_dictionary_get_bytes(), the stored form: where each code's text starts, then the end. */
const guint64 *tg_dictionary_get_starts (const TgDictionary *self);

/* With the texts of @codes, which are distinct and not blank, in that order. */
TgDictionary *tg_dictionary_new_part (const TgDictionary *self, const TgCode *codes, guint length);

void tg_dictionary_spill (TgDictionary *self);

/* References both arrays. */
TgDictionary *tg_dictionary_new_from_arrays (const char *bytes, const guint64 *starts, guint size);

/* Takes @contents. */
TgTrail *tg_trail_new (TgContents *contents);

/* Events of one group have comparable sequences. */
static inline guint64
tg_events_get_order_group (const TgEvents *events, TgRow row)
{
  return (tg_events_get_flags (events, row) & TG_FLAG_AUDIT_NUMBER) != 0
             ? 0
             : tg_vector_get (&events->sources, row) + 1;
}

/* Fills in what the sources left to be derived. Only for a trail that is not yet shared. */
void tg_trail_replay (TgTrail *self);

/* Sorts @places by the cells of the @rows that they number. @changes gets 0 where a cell is that
 * of the place before. */
void tg_trail_sort_places (const TgTrail *self, const TgRow *rows, guint32 *places, guint length,
                           TgColumn column, guint8 *changes);
