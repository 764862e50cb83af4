/* Copies of a trail with events left out or masked. Nothing of what was taken out stays behind in
 * a dictionary. */
#pragma once

#include "store/tg-trail.h"

/* Stands for masked text. It is data, and so is never translated. */
#define TG_MASK "[blinded]"

/* A source's property: a line for each header of its trails that maps to no column. An original
 * record shows those cells, whether or not its events do. */
#define TG_PROPERTY_OTHER_HEADERS "other-headers"

typedef struct
{
  TgRow row; /* In the copy. */
  TgEventId id;
  TgEventType type;
  gboolean masks_annotations; /* Otherwise only its id and its place in its file go. */
  gboolean masks_values;
  guint writing; /* For a value: the how-manieth of its field, from 1. Else 0. */
} TgEventMask;

/* The copy takes @design, and references the sources and datasets. */
typedef struct
{
  const GArray *rows;  /* The TgRow to keep, in the copy's order. */
  const GArray *masks; /* TgEventMask; may be NULL. Only for a trail that has none yet. */
  TgDesign *design;
  GPtrArray *sources;
  GPtrArray *datasets;
} TgRedaction;

/* Linear in the trail. If it keeps every row, the copy shares each column that the masks leave
 * alone. It has only the zones that its sites table gives. */
TgTrail *tg_trail_new_redacted (const TgTrail *self, const TgRedaction *redaction);

typedef struct
{
  TgEventId true_id, shown_id;
} TgStandIn;

/* One for each event that was masked on the way to @self, in the order of true ids. */
const TgStandIn *tg_trail_get_stand_ins (const TgTrail *self, guint *length);

/* The id that is shown for @true_id; NULL unless that event is masked. */
const TgEventId *tg_trail_find_stand_in (const TgTrail *self, const TgEventId *true_id);

/* With the name, source and columns of @self, and no rows. */
TgDataset *tg_dataset_new_like (const TgDataset *self);

/* A copy without the reasons for rejection, which may quote any record. So may its notes. */
TgSource *tg_source_new_redacted (const TgSource *self, gboolean keeps_notes);
