#include "core/tg-error.h"

G_DEFINE_QUARK (tg_error, tg_error)

gboolean
tg_fail_in_file (GError **error, TgError code, const char *file, const char *place,
                 const char *remedy, const char *problem_format, ...)
{
  g_autofree char *problem = NULL;
  va_list args;

  va_start (args, problem_format);
  problem = g_strdup_vprintf (problem_format, args);
  va_end (args);

  if (place == NULL)
    return tg_fail (error, code, "%s: %s %s", file, problem, remedy);
  return tg_fail (error, code, "%s, %s: %s %s", file, place, problem, remedy);
}

gboolean
tg_fail (GError **error, TgError code, const char *format, ...)
{
  g_autofree char *message = NULL;
  g_autofree char *valid = NULL;
  va_list args;

  va_start (args, format);
  message = g_strdup_vprintf (format, args);
  va_end (args);

  /* Messages quote file names and input, which may be in any encoding. */
  valid = g_utf8_make_valid (message, -1);
  g_set_error_literal (error, TG_ERROR, (int) code, valid);
  return FALSE;
}
