/* The one reader of a field's history. It steps through the field's own events and those of the
 * records around it, and applies to each its row of tg_transitions.
 *
 * - A field holds its last value. A blank clears it.
 * - Deleting a record deletes the values in it, until one is written again or a record around it is
 *   restored. That leaves out an inner record that was deleted by another action.
 * - A mark counts if it is on the field, a record around it, its site or the study. A new value
 *   voids a verification and a signature.
 * - A query counts on its own field alone. Queries are told apart by their reference, and those
 *   with none close in the order opened.
 * - A field with no value has no status.
 *
 * Fields are taken in ascending order. A pass is linear, and allocates nothing for a field. */
#pragma once

#include "store/tg-enclosure.h"
#include "store/tg-field-state.h"
#include "store/tg-transition.h"

/* Read it, but change it only through the functions below. A missing row is TG_ROW_NONE. */
typedef struct
{
  const TgEvents *events;
  const TgFields *fields;
  TgEnclosure *enclosure;

  guint field;
  const TgAround *around;
  TgMoment moment;   /* Where the steps end, as it fell for this field. */
  TgRows own, outer; /* Still to come. */

  /* The last step. */
  TgRow row;
  TgEventType type;
  const TgTransition *transition;
  gboolean is_own;

  /* What the steps so far have left. */
  TgValue value;                /* As in TgFieldState. */
  TgRow written;                /* The last value event. */
  TgCode code;                  /* What that wrote. */
  gboolean is_cleared;          /* It left the field blank. */
  TgRow restored;               /* What has brought it back since. */
  guint deleted_levels;         /* Bit (1 << level) for each deletion that stands. */
  guint ever_deleted_levels;    /* Likewise, standing or not. */
  TgRow deletions[TG_N_LEVELS]; /* The last at each of those. */
  guint marked, outdated;       /* As TgStatusSet: those not lifted, and those before @written. */
  TgRow marks[TG_N_STATUSES];   /* The event that set each of those. */
  GArray *queries;              /* TgQuerySpan, as opened. */
  guint n_open_queries;
} TgFieldCursor;

TgFieldCursor *tg_field_cursor_new (const TgTrail *trail);
void tg_field_cursor_free (TgFieldCursor *self);

/* Goes to before the first event of @field, which may be the present one but no earlier. */
void tg_field_cursor_seek (TgFieldCursor *self, guint field);

/* The same but quicker, for a reader of what events write: the steps may leave out the marks around
 * the field, and no value stands before the first. */
void tg_field_cursor_seek_values (TgFieldCursor *self, guint field);

/* A field's rows lie far apart in memory, so a pass over all fields should call this before every
 * TG_PREFETCH_FIELDS of them. @by_row, which may be NULL, is a table that it reads for values. */
#define TG_PREFETCH_FIELDS 128
void tg_field_cursor_prefetch (const TgFieldCursor *self, guint first_field, const guint8 *by_row);

/* Applies the next event. FALSE if there is none. */
gboolean tg_field_cursor_step (TgFieldCursor *self);

/* Goes to @field, and gives @moment as it falls there, which is a fixed one. */
TgMoment tg_field_cursor_fix_moment (TgFieldCursor *self, guint field, TgMoment moment);

/* Goes to @field and steps up to @moment. */
TgFieldState tg_field_cursor_read (TgFieldCursor *self, guint field, TgMoment moment);

static inline gboolean
tg_field_cursor_has_value (const TgFieldCursor *self)
{
  return self->value.row != TG_ROW_NONE && !self->is_cleared && self->deleted_levels == 0;
}

TgStatusSet tg_field_cursor_get_statuses (const TgFieldCursor *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgFieldCursor, tg_field_cursor_free)
