/* The insides of a trail, for the files that build, save and search one. */
#pragma once

#include "store/tg-fields.h"
#include "store/tg-status.h"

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

/* What trails that differ only in zones share. */
typedef struct
{
  TgEvents events;
  TgDictionary *dictionaries[TG_N_TEXT_COLUMNS]; /* New values use the old values'. */
  TgDesign *design;
  GPtrArray *sources;
  GPtrArray *datasets;
  TgFields *fields;     /* Made once, on first use. */
  TgStatuses *statuses; /* Likewise. */
} TgContents;

struct _TgTrail
{
  TgContents *contents;
  const TgZone **zones; /* By site code. */
  TgVector *week_hours; /* Made once, on first use. */
};

#define TG_N_VECTORS (TG_N_TEXT_COLUMNS + 7)

/* Every vector of @events in turn, the text columns' first. */
TgVector *tg_events_get_vector (TgEvents *events, guint index);

/* Fills the empty @kept with @rows of @all. */
void tg_events_gather (TgEvents *all, const TgRow *rows, guint n_rows, TgEvents *kept);

static inline TgColumn
tg_column_get_dictionary_owner (TgColumn column)
{
  return column == TG_COLUMN_NEW_VALUE ? TG_COLUMN_OLD_VALUE : column;
}

/* With no events and no dictionaries. */
TgContents *tg_contents_new (void);
void tg_contents_unref (TgContents *self);

void tg_statuses_free (TgStatuses *self);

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

/* Sorts @rows by @keys, where keys[i] belongs to rows[i], keeping the order of ties. */
void tg_sort_rows (TgRow *rows, guint64 *keys, guint length);

/* 0, 1, 2 and so on. */
TgRow *tg_rows_new_counting (guint length);

/* A column as a code for each row and a text for each code. */
typedef struct
{
  const TgVector *codes;
  const char **texts; /* NULL for null. */
  guint n_codes;
  TgVector own_codes;
  TgDictionary *own_texts;
} TgFacet;

/* Instant where a stored vector decides the column; otherwise it prints every row's cell. */
void tg_facet_init (TgFacet *self, const TgTrail *trail, TgColumn column);
void tg_facet_init_status (TgFacet *self, const TgTrail *trail, TgTime as_of);
void tg_facet_clear (TgFacet *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (TgFacet, tg_facet_clear)
