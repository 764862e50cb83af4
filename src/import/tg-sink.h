/* Where a reader puts what it finds in one file. The sink keeps the account: each record that the
 * reader begins must end as at least one event, row or rejection, or the import fails. */
#pragma once

#include "core/tg-message.h"
#include "core/tg-progress.h"
#include "import/tg-first-spelling.h"
#include "import/tg-import-options.h"
#include "store/tg-trail-builder.h"

typedef struct _TgSink TgSink;

/* Begins @source in @builder. Everything is borrowed until the sink is freed. */
TgSink *tg_sink_new (TgTrailBuilder *builder, TgSource *source, const TgImportOptions *options,
                     const TgProgress *progress, GError **error);
void tg_sink_free (TgSink *self);

/* Checks the account, and notes what the reviewer should know: undated events, assumed zones. */
gboolean tg_sink_finish (TgSink *self, GError **error);

/* Starts a record. @position, the bytes read so far, drives progress. Fails when cancelled. */
gboolean tg_sink_begin_record (TgSink *self, const TgLocation *location, guint64 position,
                               GError **error);

/* For long work between records. Fails when cancelled. */
gboolean tg_sink_pulse (TgSink *self, GError **error);

/* The outcomes of the present record. Empty text counts as null, except in old and new values. */
void tg_sink_add_event (TgSink *self, const TgEvent *event);
void tg_sink_add_row (TgSink *self, TgDataset *dataset, const TgText *cells);
void tg_sink_reject (TgSink *self, const char *reason_format, ...) G_GNUC_PRINTF (2, 3);

/* Sets the event's time and its flags. @zone overrides the import's and may be NULL. With a NULL
 * @parsed the event is undated. */
void tg_sink_set_time (TgSink *self, TgEvent *event, const TgParsedTime *parsed,
                       const TgZone *zone);

/* Borrowed; give it columns, then rows through tg_sink_add_row(). */
TgDataset *tg_sink_add_dataset (TgSink *self, const char *name, const char *label,
                                const char *role);

void tg_sink_add_design (TgSink *self, const TgDesignEntry *entry);

/* The key that @text is an alias of in the column called @name, which may be NULL; else @text. */
TgText tg_sink_resolve (const TgSink *self, const char *name, TgText text);

/* Records that a rule of the user's mapping applies to the source. */
void tg_sink_use_rule (TgSink *self, const TgTableRule *rule);

/* A sentence for the reviewer, shown with the source. Like a rejection's reason it is kept as a
 * message, so mark the format with N_() or NN_(), and pass a count as TG_COUNT(). */
void tg_sink_note (TgSink *self, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* Borrowed. What is added to it applies to the identities of the events that follow. */
TgFirstSpelling *tg_sink_get_first_spelling (TgSink *self);

/* For its path in messages, and to set properties. */
TgSource *tg_sink_get_source (TgSink *self);

/* A draft is a sink for another thread, which reads ahead in the same source. It takes records of
 * one event each, and labels, and only holds them. */
gboolean tg_sink_allows_drafts (const TgSink *self);
TgSink *tg_sink_new_draft (const TgSink *self);
void tg_sink_empty_draft (TgSink *draft);

/* FALSE also once it has rejected a record. */
gboolean tg_sink_draft_has_room (const TgSink *draft);

/* Each TgDesignEntry that it was given, with only its kind, key and label. */
const GArray *tg_sink_get_draft_labels (const TgSink *draft);

/* Whether @draft has rejected nothing, and has no note that @self lacks. */
gboolean tg_sink_can_adopt (const TgSink *self, const TgSink *draft);

/* What a draft could not know, and is added to each of its events. The sums may wrap. */
typedef struct
{
  guint64 lines, sequence;
} TgSinkShift;

/* Takes the draft's records as its own next. Fails as tg_sink_begin_record() does. */
gboolean tg_sink_adopt (TgSink *self, TgSink *draft, TgSinkShift shift, guint64 position,
                        GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgSink, tg_sink_free)
