/* One audit event as a reader hands it over. All text is borrowed for the length of that call. */
#pragma once

#include "core/tg-column.h"
#include "core/tg-event-type.h"
#include "core/tg-text.h"
#include "core/tg-time.h"

typedef enum
{
  /* The time had no zone and was read in the one that the user gave. */
  TG_FLAG_ZONE_GIVEN = 1 << 0,
  /* The time had no zone, none was given, and it was read as UTC. */
  TG_FLAG_ZONE_ASSUMED = 1 << 1,
  TG_FLAG_HOUR_REPEATED = 1 << 2,
  TG_FLAG_HOUR_SKIPPED = 1 << 3,
  /* The source gave a day but no time of day. */
  TG_FLAG_DATE_ONLY = 1 << 4,

  /* The source states no old value, so replay supplies it. */
  TG_FLAG_DERIVE_OLD_VALUE = 1 << 5,
  /* The source says only that a value was written. The reader gives ITEM_VALUE_ENTERED, and replay
   * decides between entered, modified and deleted. */
  TG_FLAG_DERIVE_TYPE = 1 << 6,

  /* Within its file, the sequence outranks the clock in a field's history. */
  TG_FLAG_FILE_SEQUENCE = 1 << 7,
  /* The same across files: the sequence is the source system's own audit number. */
  TG_FLAG_AUDIT_NUMBER = 1 << 8,

  /* The layout has nowhere to put a reason, so a missing one says nothing about the user. */
  TG_FLAG_NO_REASON_FIELD = 1 << 9,
  /* No vocabulary or mapping has the source's word for the action. */
  TG_FLAG_ACTION_UNKNOWN = 1 << 10,
  /* Its record is withheld from a blinded reader, and with it its place in the file. */
  TG_FLAG_MASKED = 1 << 11,

  /* The source names a site, a unit or a value only when it changes, and does not here. The store
   * supplies it from the subject's other events, the design or the field's history. */
  TG_FLAG_DERIVE_SITE = 1 << 12,
  TG_FLAG_DERIVE_UNIT = 1 << 13,
  TG_FLAG_DERIVE_NEW_VALUE = 1 << 14,
  /* Replay supplied the old unit, which the source does not state. */
  TG_FLAG_OLD_UNIT_DERIVED = 1 << 15,

  /* Its group lies in another, which its group repeat names: "OUTER[2]/1". */
  TG_FLAG_NESTED_GROUP = 1 << 16,

  /* The source leaves the form to the design, which may come in another file. */
  TG_FLAG_DERIVE_FORM = 1 << 17,
  /* A lock or signature that the source does not tie to one form and instance. */
  TG_FLAG_PLACE_UNKNOWN = 1 << 18,
  /* Its subject was created before the trail starts, so a first value may be a change. */
  TG_FLAG_STARTS_LATE = 1 << 19,
} TgEventFlags;

/* Where a record lies in its file. */
typedef struct
{
  guint64 line;   /* From 1: the line of a text file, or the row of a table. */
  guint64 offset; /* With @length, whatever the reader needs to quote the record again. */
  guint64 length;
} TgLocation;

typedef struct
{
  TgTime time;
  TgEventType type;
  TgEventFlags flags;
  guint64 sequence; /* Orders events that share a time: lower is earlier. */
  TgText text[TG_N_TEXT_COLUMNS];

  /* The record as written, in a form that the reader never changes once released. The event's id
   * is its hash, so it holds nothing that a mapping, zone or option could alter. Equal identities
   * in two files are one event; within a file they are distinct. */
  TgText identity;
} TgEvent;

#define TG_EVENT_ID_BYTES 12

typedef struct
{
  guint8 bytes[TG_EVENT_ID_BYTES];
} TgEventId;

/* For hash tables. An id is a hash already. */
static inline guint
tg_event_id_hash (gconstpointer id)
{
  guint32 hash;

  memcpy (&hash, id, sizeof hash);
  return hash;
}

static inline gboolean
tg_event_id_equal (gconstpointer a, gconstpointer b)
{
  return memcmp (a, b, sizeof (TgEventId)) == 0;
}
