/* TgMessages, a list of messages. */
#include "core/tg-message.h"

TgMessages *
tg_messages_new (void)
{
  return g_new0 (TgMessages, 1);
}

TgMessages *
tg_messages_copy (const TgMessages *self)
{
  TgMessages *copy = self != NULL ? tg_messages_new () : NULL;

  for (guint i = 0; self != NULL && i < self->len; i++)
    tg_messages_take (copy, tg_message_copy (self->items[i]));
  return copy;
}

void
tg_messages_free (TgMessages *self)
{
  if (self == NULL)
    return;
  for (guint i = 0; i < self->len; i++)
    tg_message_free (self->items[i]);
  g_free (self->items);
  g_free (self);
}

void
tg_messages_take (TgMessages *self, TgMessage *message)
{
  /* It is full whenever its length is a power of two. */
  if ((self->len & (self->len - 1)) == 0)
    self->items = g_renew (TgMessage *, self->items, MAX (1, 2 * self->len));
  self->items[self->len++] = message;
}

void
tg_messages_add (TgMessages *self, const char *format, ...)
{
  va_list args;

  va_start (args, format);
  tg_messages_take (self, tg_message_new_valist (format, args));
  va_end (args);
}

gboolean
tg_messages_contain (const TgMessages *self, const TgMessage *message)
{
  for (guint i = 0; i < self->len; i++)
    if (tg_message_equal (self->items[i], message))
      return TRUE;
  return FALSE;
}

TgMessage *
tg_messages_join (const TgMessages *self, const char *separator)
{
  g_autofree const char **phrases = g_new (const char *, self->len + 1);

  for (guint i = 0; i < self->len; i++)
    phrases[i] = tg_message_as_phrase (self->items[i]);
  return tg_message_new_list (separator, phrases, self->len);
}
