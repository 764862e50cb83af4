/* Lets a reader complete its events from what other files state, once all are in time order and
 * before sites and old values are derived. */
#pragma once

#include "store/tg-trail.h"

typedef struct _TgTrailEditor TgTrailEditor;

/* It runs again after every delivery, on events that it has already completed, and must then give
 * what it would give had all the files come at once. */
typedef void (*TgCompleter) (TgTrailEditor *editor);

/* Called once, as the program starts. @all ends in NULL. */
void tg_completers_register (const TgCompleter *all);

const TgEvents *tg_trail_editor_get_events (const TgTrailEditor *self);
const TgDesign *tg_trail_editor_get_design (const TgTrailEditor *self);

/* Valid until the next text of that column is interned. */
const char *tg_trail_editor_get_text (const TgTrailEditor *self, TgRow row, TgColumn column);
const TgDictionary *tg_trail_editor_get_dictionary (const TgTrailEditor *self, TgColumn column);

/* TG_CODE_NULL for an empty @text. */
TgCode tg_trail_editor_intern (TgTrailEditor *self, TgColumn column, TgText text);

void tg_trail_editor_set_code (TgTrailEditor *self, TgRow row, TgColumn column, TgCode code);
void tg_trail_editor_set_type (TgTrailEditor *self, TgRow row, TgEventType type);
void tg_trail_editor_set_flag (TgTrailEditor *self, TgRow row, TgEventFlags flag, gboolean is_set);
