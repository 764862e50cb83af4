#include "store/tg-trail-editor.h"

#include "store/tg-store-private.h"

struct _TgTrailEditor
{
  TgContents *contents;
  gboolean may_have_unused[TG_N_TEXT_COLUMNS];
  gboolean has_edited; /* More than users. */
};

static const TgCompleter *completers;

void
tg_completers_register (const TgCompleter *all)
{
  completers = all;
}

gboolean
tg_contents_complete (TgContents *self)
{
  TgTrailEditor editor = { .contents = self };

  for (gsize i = 0; completers != NULL && completers[i] != NULL; i++)
    completers[i](&editor);
  for (TgColumn column = TG_COLUMN_VISIT; column <= TG_COLUMN_ITEM; column++)
    if (editor.may_have_unused[column])
      tg_contents_drop_unused_texts (self, column);
  if (editor.may_have_unused[TG_COLUMN_USER])
    tg_contents_drop_unused_texts (self, TG_COLUMN_USER);
  return editor.has_edited;
}

const TgEvents *
tg_trail_editor_get_events (const TgTrailEditor *self)
{
  return &self->contents->events;
}

const TgDesign *
tg_trail_editor_get_design (const TgTrailEditor *self)
{
  return self->contents->design;
}

const TgDictionary *
tg_trail_editor_get_dictionary (const TgTrailEditor *self, TgColumn column)
{
  return self->contents->dictionaries[tg_column_get_dictionary_owner (column)];
}

const char *
tg_trail_editor_get_text (const TgTrailEditor *self, TgRow row, TgColumn column)
{
  return tg_dictionary_get (tg_trail_editor_get_dictionary (self, column),
                            tg_events_get_code (&self->contents->events, row, column));
}

TgCode
tg_trail_editor_intern (TgTrailEditor *self, TgColumn column, TgText text)
{
  self->may_have_unused[column] = TRUE;
  self->has_edited |= column != TG_COLUMN_USER;
  return text.length > 0 ? tg_dictionary_intern (
             self->contents->dictionaries[tg_column_get_dictionary_owner (column)], text)
                         : TG_CODE_NULL;
}

void
tg_trail_editor_set_code (TgTrailEditor *self, TgRow row, TgColumn column, TgCode code)
{
  if (tg_events_get_code (&self->contents->events, row, column) == code)
    return;
  self->may_have_unused[column] = TRUE;
  self->has_edited |= column != TG_COLUMN_USER;
  tg_vector_set (&self->contents->events.codes[column], row, code);
}

void
tg_trail_editor_set_type (TgTrailEditor *self, TgRow row, TgEventType type)
{
  self->has_edited = TRUE;
  tg_vector_set (&self->contents->events.types, row, type);
}

void
tg_trail_editor_set_flag (TgTrailEditor *self, TgRow row, TgEventFlags flag, gboolean is_set)
{
  const TgEventFlags flags = tg_events_get_flags (&self->contents->events, row);

  self->has_edited = TRUE;
  tg_vector_set (&self->contents->events.flags, row, is_set ? flags | flag : flags & ~flag);
}
