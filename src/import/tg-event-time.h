/* Dates events by text, with what the import's options settle, and notes what they do not. */
#pragma once

#include "import/tg-reader.h"

/* Where @text, which may be null, is unreadable or its order is not known, @event is undated. */
TgTimeStatus tg_event_time_read (const TgInput *input, TgSink *sink, TgText text, TgEvent *event);

/* As tg_sink_set_time(), and marks a doubtful hour or a bare day in a zone that the source states.
 */
void tg_event_time_set (TgSink *sink, TgEvent *event, const TgParsedTime *parsed,
                        const TgZone *zone);

/* The zone given for the file's times that name none, or NULL. */
const TgZone *tg_event_time_get_given_zone (const TgInput *input);

/* Names a zone that is not understood. Its times are undated unless @is_mapped. */
void tg_event_time_note_zone (TgSink *sink, TgText name, gboolean is_mapped);

/* For an import that was accepted when a year of two digits was taken to come last: what @orders
 * prove then, and the reading of an ambiguous @text then. Both leave a note. */
TgDateOrder tg_event_time_assume_order (TgSink *sink, guint orders);
TgTimeStatus tg_event_time_assume (TgSink *sink, TgText text, TgParsedTime *parsed);
