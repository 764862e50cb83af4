/* Everything that was imported, in memory: events as columns, datasets, design and sources.
 *
 * A trail never changes, so any thread that holds a reference may read it. Rows are numbered in
 * time order, ties in their source's order, undated events last. A row number means nothing in
 * another trail; an event's id does. */
#pragma once

#include "core/tg-event.h"
#include "store/tg-dataset.h"
#include "store/tg-design.h"
#include "store/tg-dictionary.h"
#include "store/tg-source.h"
#include "store/tg-vector.h"

typedef guint32 TgRow;
#define TG_ROW_NONE G_MAXUINT32

/* For sorting and searching an array of rows. */
static inline int
tg_row_compare (gconstpointer a, gconstpointer b)
{
  return (*(const TgRow *) a > *(const TgRow *) b) - (*(const TgRow *) a < *(const TgRow *) b);
}

typedef struct _TgTrail TgTrail;

/* Where events stood in their sources, kept in the order of reading, in which it takes little room.
 */
typedef struct _TgOrigins TgOrigins;

typedef enum
{
  TG_ORIGIN_SEQUENCE,
  TG_ORIGIN_LINE,
  TG_ORIGIN_OFFSET,
  TG_ORIGIN_LENGTH,
  TG_N_ORIGIN_PARTS
} TgOriginPart;

/* The raw columns, for scans. */
typedef struct
{
  guint n_rows;
  TgTime *times;
  TgEventId *ids;
  TgVector codes[TG_N_TEXT_COLUMNS]; /* Only old and new values are ever TG_CODE_EMPTY. */
  TgVector types;
  TgVector flags;
  TgVector sources;
  TgVector arrivals; /* Each row's number in the order of reading. */
  TgOrigins *origins;
} TgEvents;

static inline TgCode
tg_events_get_code (const TgEvents *events, TgRow row, TgColumn column)
{
  return (TgCode) tg_vector_get (&events->codes[column], row);
}

static inline TgEventType
tg_events_get_type (const TgEvents *events, TgRow row)
{
  return (TgEventType) tg_vector_get (&events->types, row);
}

static inline TgEventFlags
tg_events_get_flags (const TgEvents *events, TgRow row)
{
  return (TgEventFlags) tg_vector_get (&events->flags, row);
}

/* The first row at @time or later, which may be one past the last. */
TgRow tg_events_find_time (const TgEvents *events, TgTime time);

guint64 tg_events_get_origin (const TgEvents *events, TgRow row, TgOriginPart part);

TgTrail *tg_trail_ref (TgTrail *self);
void tg_trail_unref (TgTrail *self);

/* The same trail with some sites in other zones than the sites table gives. @zones maps a site's
 * key, or "*" for every site that has none, to a const TgZone. It shares all its columns. */
TgTrail *tg_trail_new_with_zones (TgTrail *self, GHashTable *zones);

const TgEvents *tg_trail_get_events (const TgTrail *self);
guint tg_trail_get_n_rows (const TgTrail *self);

/* Of a text column. Old and new values share one, so their codes can be compared. */
const TgDictionary *tg_trail_get_dictionary (const TgTrail *self, TgColumn column);

/* Of a text column; NULL where null. */
const char *tg_trail_get_text (const TgTrail *self, TgRow row, TgColumn column);

/* The design's name for a key of a text column; the key itself if it has none, or studies differ.
 * For one event's, see tg-labels.h. */
const char *tg_trail_get_label (const TgTrail *self, TgColumn column, TgCode code);

/* Appends any column as listings print it; a label falls back to its key. FALSE where null. */
gboolean tg_trail_append_cell (const TgTrail *self, TgRow row, TgColumn column, GString *out);
char *tg_trail_dup_cell (const TgTrail *self, TgRow row, TgColumn column);

/* One "name: value" line of an event's details, by folded name; NULL if it has none. */
char *tg_trail_dup_detail (const TgTrail *self, TgRow row, const char *name);

/* NULL where the site's zone is not known, which reads as UTC. */
const TgZone *tg_trail_get_site_zone (const TgTrail *self, TgCode site);

/* The wall-clock time at the event's site. */
TgTime tg_trail_get_local_time (const TgTrail *self, TgRow row);

TgLocation tg_trail_get_location (const TgTrail *self, TgRow row);

/* Ids are written "e1" and 24 hexadecimal digits. */
#define TG_EVENT_ID_PREFIX "e1"
void tg_event_id_append (GString *out, const TgEventId *id);

const TgDesign *tg_trail_get_design (const TgTrail *self);

/* In the order of import. */
guint tg_trail_get_n_sources (const TgTrail *self);
const TgSource *tg_trail_get_source (const TgTrail *self, guint index);
const TgSource *tg_trail_get_row_source (const TgTrail *self, TgRow row);

/* By source, whether two of its events may come from the same bytes. */
gboolean *tg_trail_find_shared_records (const TgTrail *self);

/* In the order of import. Names are unique: a second "DM" is "DM (2)". */
guint tg_trail_get_n_datasets (const TgTrail *self);
const TgDataset *tg_trail_get_dataset (const TgTrail *self, guint index);

/* By name, whatever its case; NULL if there is none. */
const TgDataset *tg_trail_find_dataset (const TgTrail *self, const char *name);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgTrail, tg_trail_unref)
