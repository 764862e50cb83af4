/* What the design calls the keys and values of events. A key is looked up in its event's study and
 * version, since two studies may use one key for different things. */
#pragma once

#include "store/tg-trail.h"

TgDesignScope tg_trail_get_scope (const TgTrail *self, TgRow row);

/* As tg_design_find_in(). Failing that, the definition in a study that no event names: exports of
 * one study's design and trail often spell its key differently. NULL if those studies disagree. */
const TgDesignEntry *tg_trail_find_definition (const TgTrail *self, TgDesignScope scope,
                                               TgDesignKind kind, const char *key);

/* The name that @scope gives @key of a text column, else @key itself. */
const char *tg_trail_get_label_in (const TgTrail *self, TgDesignScope scope, TgColumn column,
                                   const char *key);

/* The same for the event's own key. */
const char *tg_trail_get_row_label (const TgTrail *self, TgRow row, TgColumn column);

/* What the event did, for people: its type's label, or the source's own word if it has no type. */
const char *tg_trail_get_action (const TgTrail *self, TgRow row);

/* For people, from what tg_event_type_get_category() gives; any other text is returned. */
const char *tg_event_category_get_label (const char *category);

/* Appends " #2" after the name of the event's visit, form or group. A first repeat goes unsaid, as
 * does a lone form's: some systems number even what does not repeat. Rave's "YEAR2[1]/CYCLE1[3]" is
 * " #3 (YEAR2)". */
void tg_trail_append_repeat (const TgTrail *self, TgRow row, TgColumn column, GString *out);

/* Whether events with the same key in @column may have different labels. */
gboolean tg_trail_labels_vary (const TgTrail *self, TgColumn column);

/* The event under whose version the old or new value of @row was written. */
TgRow tg_trail_find_writer (const TgTrail *self, TgRow row, TgColumn column);

/* What the old or new value stands for in its item's code list, or NULL. */
const char *tg_trail_decode (const TgTrail *self, TgRow row, TgColumn column);

/* Appends " kg" after an old or new value that has a unit. Does nothing for any other @column. */
void tg_trail_append_unit (const TgTrail *self, TgRow row, TgColumn column, GString *out);

/* After an item's label is appended. A question on a form often ends with a colon, which plans and
 * filters still match it by. */
void tg_question_drop_colon (GString *out);

/* A cell for people: a key by its label, a value decoded and with its unit. FALSE where null. */
gboolean tg_trail_append_shown (const TgTrail *self, TgRow row, TgColumn column, GString *out);
char *tg_trail_dup_shown (const TgTrail *self, TgRow row, TgColumn column);

/* "Site 204", from a site's label. A name of several words says what it is, and is left alone. */
char *tg_site_label_dup_title (const char *label);
