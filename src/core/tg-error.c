#include "core/tg-error.h"

#include "core/tg-message.h"

typedef struct
{
  TgMessage *message; /* NULL if only the text was given. */
} TgErrorPrivate;

static void
tg_error_private_init (TgErrorPrivate *self)
{
  self->message = NULL;
}

static void
tg_error_private_copy (const TgErrorPrivate *self, TgErrorPrivate *copy)
{
  copy->message = tg_message_copy (self->message);
}

static void
tg_error_private_clear (TgErrorPrivate *self)
{
  tg_message_free (self->message);
}

G_DEFINE_EXTENDED_ERROR (TgError, tg_error)

gboolean
tg_fail_in_file (GError **error, TgError code, const char *file, const char *place,
                 const char *remedy, const char *problem_format, ...)
{
  g_autofree char *problem = NULL;
  va_list args;

  va_start (args, problem_format);
  problem = tg_phrase_new_valist (problem_format, args);
  va_end (args);

  if (place == NULL)
    return tg_fail (error, code, "%s: %s %s", file, problem, TG_WORDS (remedy));
  return tg_fail (error, code, "%s, %s: %s %s", file, place, problem, TG_WORDS (remedy));
}

gboolean
tg_fail (GError **error, TgError code, const char *format, ...)
{
  TgMessage *message;
  GError *failure;
  va_list args;

  if (error == NULL)
    return FALSE;
  va_start (args, format);
  message = tg_message_new_valist (format, args);
  va_end (args);

  failure = g_error_new_literal (TG_ERROR, (int) code, tg_message_get_text (message));
  tg_error_get_private (failure)->message = message;
  g_propagate_error (error, failure);
  return FALSE;
}

void
tg_error_translate (GError *error)
{
  const TgMessage *message =
      error->domain == TG_ERROR ? tg_error_get_private (error)->message : NULL;
  const char *english = tg_message_get_english (message);
  g_autofree char *said = error->message;

  /* What g_prefix_error() put before it, or another domain's text, may be an id by itself. */
  if (english != NULL && g_str_has_suffix (said, english))
    {
      said[strlen (said) - strlen (english)] = '\0';
      error->message = tg_dup_for_user ("%s%s", TG_WORDS (said), tg_message_as_phrase (message));
    }
  else
    error->message = tg_dup_for_user ("%s", said);
}
