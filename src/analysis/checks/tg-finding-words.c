#include "analysis/checks/tg-finding-words.h"

#include "core/tg-i18n.h"
#include "core/tg-language.h"
#include "store/tg-cell.h"
#include "store/tg-labels.h"

#define LONGEST_QUOTE 60

const char *
tg_finding_refer (TgPhrase *room, TgFindingReference kind, TgRow row, TgColumn column)
{
  return tg_phrase_init_reference (room, (TgReference){ (guint16) kind, (guint16) column, row });
}

TgMessage *
tg_finding_quote (const char *text)
{
  if (text == NULL || *text == '\0')
    return tg_message_new (N_ ("blank"));
  if (g_utf8_strlen (text, -1) <= LONGEST_QUOTE)
    return tg_message_new (N_ ("“%s”"), text);
  return tg_message_new (N_ ("“%.*s…”"),
                         (int) (g_utf8_offset_to_pointer (text, LONGEST_QUOTE) - text), text);
}

static TgMessage *
resolve_place (const TgFinding *self)
{
  static const TgColumn columns[] = { TG_COLUMN_SUBJECT, TG_COLUMN_VISIT, TG_COLUMN_FORM,
                                      TG_COLUMN_ITEM };
  const gboolean has_place = self->texts == NULL || self->texts[TG_COLUMN_SUBJECT] != NULL;
  g_autoptr (GString) out = g_string_new (NULL);

  for (gsize i = 0; has_place && i < G_N_ELEMENTS (columns); i++)
    {
      const char *key = tg_finding_get_text (self, self->trail, columns[i]);

      if (key != NULL)
        g_string_append_printf (out, "%s%s", out->len > 0 ? " › " : "",
                                tg_finding_get_label (self, self->trail, columns[i]));
    }

  tg_question_drop_colon (out);
  if (out->len > 0)
    g_string_append (out, ": ");
  return tg_message_new_text (out->str);
}

static TgMessage *
resolve_label (const TgTrail *trail, TgRow row, TgColumn column)
{
  const char *label = tg_trail_get_row_label (trail, row, column);
  g_autoptr (GString) shown = g_string_new (label);

  if (column == TG_COLUMN_ITEM)
    tg_question_drop_colon (shown);
  if (label != NULL)
    return tg_message_new_text (shown->str);
  return tg_message_new (column == TG_COLUMN_USER ? N_ ("an unnamed user") : N_ ("(unnamed)"));
}

static TgMessage *
resolve (TgReference reference, gconstpointer finding)
{
  const TgFinding *self = finding;
  g_autofree char *value = NULL;

  if (reference.kind == TG_FINDING_PLACE)
    return resolve_place (self);

  /* The message may come from a cache that was edited. */
  if (reference.row >= tg_trail_get_n_rows (self->trail) || reference.column >= TG_N_TEXT_COLUMNS)
    return tg_message_new_text ("");
  if (reference.kind == TG_FINDING_LABEL)
    return resolve_label (self->trail, reference.row, reference.column);
  value = tg_trail_dup_shown (self->trail, reference.row, reference.column);
  return tg_finding_quote (value);
}

const char *
tg_finding_get_summary (const TgFinding *self)
{
  return tg_message_get_resolved_text (self->message, resolve, self);
}

const char *
tg_finding_get_english (const TgFinding *self)
{
  TG_IN_ENGLISH (NULL);

  return tg_finding_get_summary (self);
}

TgMessage *
tg_finding_dup_resolved_message (const TgFinding *self)
{
  return tg_message_new_resolved (self->message, resolve, self);
}
