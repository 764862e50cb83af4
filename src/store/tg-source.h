/* One file of a package, and the account of what became of its records:
 * records + split = events + rows + duplicates + rejected. */
#pragma once

#include "core/tg-event.h"
#include "core/tg-message.h"

/* Set where a source that may leave out sites was read with the site as part of a subject's key. */
#define TG_PROPERTY_PER_SITE "subjects-per-site"

typedef struct
{
  TgLocation location;
  TgMessage *reason;
} TgRejection;

typedef struct
{
  char *path; /* As people know it: "delivery.zip/edc/audit.xml". */
  char *sha256;
  guint64 size;
  char *format;   /* The reader's id, or "archive" or "attachment". */
  char *snapshot; /* The name of its delivery. */
  char *import;   /* The SHA-256 of the log entry that brought it in, or another key for it. */

  guint64 records;
  guint64 split; /* Outcomes beyond the first, where one record gives several. */
  guint64 events;
  guint64 rows;
  guint64 duplicates;
  guint64 rejected;

  GArray *rejections;     /* TgRejection, one for each. */
  TgMessages *notes;      /* Sentences for the reviewer. */
  GHashTable *properties; /* Facts by name: "layout", "encoding", "file-oid", "plan", ... */
  GArray *duplicate_ids;  /* TgEventId of each event that an earlier source had brought. */
} TgSource;

/* A source that holds tables has this property, with one of the three values after it. */
#define TG_PROPERTY_MAPPING "mapping"
#define TG_MAPPING_POSSIBLE "possible"
#define TG_MAPPING_DOUBTFUL                                                                        \
  "doubtful"                       /* Read as events, but a column that matters may be missed. */
#define TG_MAPPING_NEEDED "needed" /* It looks like a trail, but could not be read as one. */

/* "complete" or the value below, where a reader or a mapping says how much history a source has. */
#define TG_PROPERTY_HISTORY "history"
#define TG_HISTORY_LAST_VALUES "last-values"

/* The name of the user's rule that it was read by. */
#define TG_PROPERTY_RULE "rule"

/* The path of an earlier source, some of whose events it says again in another way. */
#define TG_PROPERTY_REPEATS "repeats"

/* Set where those stay events of its own, as they did when it was imported. */
#define TG_PROPERTY_KEEPS_REPEATS "keeps-repeats"

TgSource *tg_source_new (const char *path, const char *sha256, guint64 size, const char *format);
TgSource *tg_source_ref (TgSource *self);
void tg_source_unref (TgSource *self);

const char *tg_source_get_property (const TgSource *self, const char *name);
void tg_source_set_property (TgSource *self, const char *name, const char *value);

/* Whether it holds a table whose mapping is doubtful or needed. */
gboolean tg_source_wants_mapping (const TgSource *self);

/* Whether it is ODM that Trailglass wrote. */
gboolean tg_source_is_own_odm (const TgSource *self);

/* Both take the message. A note that the source has already is dropped. */
void tg_source_add_note (TgSource *self, TgMessage *note);
void tg_source_add_rejection (TgSource *self, const TgLocation *location, TgMessage *reason);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgSource, tg_source_unref)
