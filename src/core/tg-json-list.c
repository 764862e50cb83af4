/* A strict RFC 8259 scanner that allocates nothing. Its recursion is bounded by the nesting limit.
 */
#include "core/tg-json-list.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-limits.h"

static gboolean scan_value (TgJsonList *self, guint depth, TgJsonKind *kind, GError **error);

static char
peek (const TgJsonList *self)
{
  return self->at < self->text.length ? self->text.data[self->at] : '\0';
}

static gboolean
take (TgJsonList *self, char wanted)
{
  if (peek (self) != wanted)
    return FALSE;
  self->at++;
  return TRUE;
}

static void
skip_space (TgJsonList *self)
{
  for (char c = peek (self); c == ' ' || c == '\n' || c == '\r' || c == '\t'; c = peek (self))
    {
      self->at++;
      self->line += c == '\n' || (c == '\r' && peek (self) != '\n');
    }
}

static gboolean
fail (const TgJsonList *self, TgError code, const char *problem, GError **error)
{
  g_autofree char *place =
      g_strdup_printf (_ ("line %lu (byte %lu)"), (gulong) self->line, (gulong) self->at);

  if (code == TG_ERROR_MALFORMED && self->at >= self->text.length)
    problem = _ ("The file is cut short.");
  return tg_fail_in_file (error, code, self->path, place,
                          _ ("Ask for a complete, unedited export."), "%s", problem);
}

static gboolean
scan_escape (TgJsonList *self)
{
  if (self->is_lax && peek (self) == 'u')
    return take (self, 'u');
  if (!take (self, 'u'))
    return peek (self) != '\0' && strchr ("\"\\/bfnrt", peek (self)) != NULL
           && take (self, peek (self));
  for (guint i = 0; i < 4; i++, self->at++)
    if (!g_ascii_isxdigit (peek (self)))
      return FALSE;
  return TRUE;
}

/* From just after the opening quote. */
static gboolean
scan_string (TgJsonList *self, GError **error)
{
  const gsize start = self->at;

  for (;;)
    {
      const guchar *data = (const guchar *) self->text.data;
      gsize at = self->at;

      while (at < self->text.length && data[at] >= ' ' && data[at] != '"' && data[at] != '\\')
        at++;
      self->at = at;
      if (at - start > TG_MAX_CELL_BYTES && !self->is_unbounded)
        return fail (self, TG_ERROR_LIMIT, _ ("A value is far longer than real data would be."),
                     error);
      if (take (self, '"'))
        return TRUE;
      if (take (self, '\\') && scan_escape (self))
        continue;
      if (self->is_lax && peek (self) != '\0' && peek (self) != '"')
        self->at++;
      else
        return fail (self, TG_ERROR_MALFORMED,
                     _ ("A JSON string holds a line break, a control character or a stray “\\”."),
                     error);
    }
}

static gboolean
scan_digits (TgJsonList *self)
{
  const gsize start = self->at;

  while (g_ascii_isdigit (peek (self)))
    self->at++;
  return self->at > start && self->at - start <= TG_MAX_CELL_BYTES;
}

static gboolean
scan_number (TgJsonList *self)
{
  take (self, '-');
  if ((!take (self, '0') && !scan_digits (self)) || (take (self, '.') && !scan_digits (self)))
    return FALSE;
  if (!take (self, 'e') && !take (self, 'E'))
    return !g_ascii_isdigit (peek (self));
  if (!take (self, '+'))
    take (self, '-');
  return scan_digits (self);
}

static gboolean
scan_word (TgJsonList *self, const char *word)
{
  while (*word != '\0' && take (self, *word))
    word++;
  return *word == '\0';
}

/* Moves to the next value of a container, past any comma and name. FALSE at its end too. */
static gboolean
step (TgJsonList *self, char closer, gboolean is_first, TgText *name, gboolean *has_ended,
      GError **error)
{
  gsize start = 0;

  skip_space (self);
  *has_ended = take (self, closer);
  if (*has_ended)
    return FALSE;
  if (!is_first && !take (self, ','))
    return fail (self, TG_ERROR_MALFORMED, _ ("The JSON lacks a comma or a closing bracket."),
                 error);
  skip_space (self);
  if (closer == ']')
    return TRUE;

  if (!take (self, '"'))
    return fail (self, TG_ERROR_MALFORMED, _ ("The JSON lacks a name in double quotes."), error);
  start = self->at;
  if (!scan_string (self, error))
    return FALSE;
  *name = (TgText){ self->text.data + start, self->at - 1 - start };
  skip_space (self);
  if (!take (self, ':'))
    return fail (self, TG_ERROR_MALFORMED, _ ("The JSON lacks a colon after a name."), error);
  skip_space (self);
  return TRUE;
}

static gboolean
scan_container (TgJsonList *self, char closer, guint depth, GError **error)
{
  gboolean has_ended = FALSE;
  TgJsonKind kind;
  TgText name;

  if (depth > TG_MAX_NESTING_DEPTH)
    return fail (self, TG_ERROR_LIMIT, _ ("The JSON is nested far deeper than real data would be."),
                 error);
  self->at++;
  for (gboolean is_first = TRUE; step (self, closer, is_first, &name, &has_ended, error);
       is_first = FALSE)
    if (!scan_value (self, depth, &kind, error))
      return FALSE;
  return has_ended;
}

static gboolean
scan_value (TgJsonList *self, guint depth, TgJsonKind *kind, GError **error)
{
  const char first = peek (self);
  gboolean is_sound = FALSE;

  switch (first)
    {
    case '"':
      *kind = TG_JSON_STRING;
      self->at++;
      return scan_string (self, error);
    case '[':
      *kind = TG_JSON_ARRAY;
      return scan_container (self, ']', depth + 1, error);
    case '{':
      *kind = TG_JSON_OBJECT;
      return scan_container (self, '}', depth + 1, error);
    case 'n':
      *kind = TG_JSON_NULL;
      is_sound = scan_word (self, "null");
      break;
    case 't':
    case 'f':
      *kind = TG_JSON_BOOLEAN;
      is_sound = scan_word (self, first == 't' ? "true" : "false");
      break;
    default:
      *kind = TG_JSON_NUMBER;
      is_sound = scan_number (self);
    }
  return is_sound || fail (self, TG_ERROR_MALFORMED, _ ("This is not a JSON value."), error);
}

void
tg_json_list_init (TgJsonList *self, const char *path, TgText text)
{
  *self = (TgJsonList){ .path = path, .text = text, .line = 1 };
  skip_space (self);
}

void
tg_json_list_init_records (TgJsonList *self, const char *path, TgText text)
{
  tg_json_list_init (self, path, text);
  self->is_outermost_array = take (self, '[');
  self->closer = self->is_outermost_array ? ']' : '\0';
}

void
tg_json_list_init_within (TgJsonList *self, const TgJsonList *parent, const TgJsonValue *value)
{
  *self = (TgJsonList){ .path = parent->path,
                        .text = parent->text,
                        .at = value->location.offset + 1,
                        .line = value->location.line,
                        .closer = value->kind == TG_JSON_ARRAY ? ']' : '}',
                        .is_unbounded = parent->is_unbounded,
                        .is_lax = parent->is_lax,
                        .has_ended = value->kind < TG_JSON_ARRAY };
}

static gboolean
find_next (TgJsonList *self, TgText *name, GError **error)
{
  if (self->closer == '\0')
    return !tg_json_list_is_at_end (self);
  while (!step (self, self->closer, !self->has_begun, name, &self->has_ended, error))
    {
      if (!self->has_ended || !self->is_outermost_array)
        return FALSE;
      if (tg_json_list_is_at_end (self))
        return FALSE;
      if (!take (self, '['))
        return tg_json_list_check_end (self, error);
      self->has_begun = FALSE;
    }
  return TRUE;
}

gboolean
tg_json_list_next (TgJsonList *self, TgJsonValue *value, GError **error)
{
  *value = (TgJsonValue){ 0 };
  if (self->has_ended || !find_next (self, &value->name, error))
    return FALSE;
  self->has_begun = TRUE;
  value->location = (TgLocation){ self->line, self->at, 0 };
  if (!scan_value (self, self->is_outermost_array ? 1 : 0, &value->kind, error))
    return FALSE;
  value->location.length = self->at - value->location.offset;
  value->text = (TgText){ self->text.data + value->location.offset, value->location.length };
  return TRUE;
}

gboolean
tg_json_list_next_record (TgJsonList *self, TgJsonValue *value, GError **error)
{
  return tg_json_list_next (self, value, error)
         && (value->text.length <= TG_MAX_LINE_BYTES
             || fail (self, TG_ERROR_LIMIT, _ ("A record is far longer than real data would be."),
                      error));
}

gboolean
tg_json_list_next_cell (TgJsonList *self, TgJsonValue *value, GError **error)
{
  return tg_json_list_next (self, value, error)
         && (value->kind < TG_JSON_ARRAY || value->text.length <= TG_MAX_CELL_BYTES
             || fail (self, TG_ERROR_LIMIT, _ ("A value is far longer than real data would be."),
                      error));
}

gboolean
tg_json_list_is_at_end (TgJsonList *self)
{
  skip_space (self);
  return self->at >= self->text.length;
}

gboolean
tg_json_list_take (TgJsonList *self, TgJsonValue *value, GError **error)
{
  return tg_json_list_is_at_end (self) ? fail (self, TG_ERROR_MALFORMED, NULL, error)
                                       : tg_json_list_next (self, value, error);
}

gboolean
tg_json_list_check_end (TgJsonList *self, GError **error)
{
  return tg_json_list_is_at_end (self)
         || fail (self, TG_ERROR_MALFORMED, _ ("Text follows the end of the JSON."), error);
}

gboolean
tg_json_find_member (const TgJsonList *parent, const TgJsonValue *object, const char *name,
                     TgJsonValue *member)
{
  TgJsonList members;

  tg_json_list_init_within (&members, parent, object);
  while (tg_json_list_next (&members, member, NULL))
    if (tg_text_equal (member->name, tg_text (name)))
      return TRUE;
  return FALSE;
}

gboolean
tg_json_list_init_head (TgJsonList *self, const char *head)
{
  tg_json_list_init (self, "", tg_text (head));
  self->closer = '}';
  return take (self, '{');
}

const char *
tg_json_head_find_member (const char *head, const char *name)
{
  TgJsonList members;
  TgJsonValue member;

  for (gboolean has_more = tg_json_list_init_head (&members, head); has_more;)
    {
      has_more = tg_json_list_next (&members, &member, NULL);
      if (member.location.offset > 0 && tg_text_equal (member.name, tg_text (name)))
        return head + member.location.offset;
    }
  return NULL;
}
