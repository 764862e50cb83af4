/* The one error domain. A message about input names the file, the place and the remedy. */
#pragma once

#include <gio/gio.h>

#define TG_ERROR (tg_error_quark ())

typedef enum
{
  TG_ERROR_MALFORMED,        /* A file breaks its format or is cut short. */
  TG_ERROR_UNSUPPORTED,      /* A file is sound, but of a kind that cannot be read. */
  TG_ERROR_LIMIT,            /* Input exceeds a limit of tg-limits.h. */
  TG_ERROR_NEEDS_DATE_ORDER, /* Day and month cannot be told apart. */
  TG_ERROR_NEEDS_ENCODING,
  TG_ERROR_NEEDS_MAPPING,
  TG_ERROR_NEEDS_PASSWORD,
  TG_ERROR_INVALID, /* An option, setting or request makes no sense. */
  TG_ERROR_NOT_FOUND,
  TG_ERROR_DENIED,  /* A wrong passphrase, or no authority. */
  TG_ERROR_DAMAGED, /* Part of a case is missing or altered. */
  TG_ERROR_NEWER,   /* Written by a later version. */
  TG_ERROR_BUSY,    /* Another program is changing the case. */
  TG_ERROR_STORAGE,
} TgError;

GQuark tg_error_quark (void);

/* Sets "FILE, PLACE: PROBLEM REMEDY" and returns FALSE. @place ("line 12") may be NULL;
 * @remedy and the problem are whole sentences. */
gboolean tg_fail_in_file (GError **error, TgError code, const char *file, const char *place,
                          const char *remedy, const char *problem_format, ...) G_GNUC_PRINTF (6, 7);

/* Sets a TG_ERROR and returns FALSE. Both functions take phrases (tg-message.h) for a %s, and so
 * for @place, and both keep the message with the error. */
gboolean tg_fail (GError **error, TgError code, const char *format, ...) G_GNUC_PRINTF (3, 4);

/* Says in the user's language an error that was raised under TG_IN_ENGLISH. */
void tg_error_translate (GError *error);
