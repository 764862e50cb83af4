/* What the tests of table containers share. */
#pragma once

#include "core/tg-error.h"
#include "core/tg-limits.h"
#include "import/import-support.h"

static inline void
assert_refused (GBytes *bytes, TgError code, const char *words)
{
  g_autoptr (GError) error = NULL;

  g_assert_null (import_try_read ("file", NULL, bytes, NULL, &error));
  g_assert_error (error, TG_ERROR, (int) code);
  tg_assert_contains (error->message, words);
}

static inline void
assert_noted (const TgTrail *trail, const char *words)
{
  g_autofree char *notes = import_list_notes (trail);

  tg_assert_contains (notes, words);
}

static inline char *
dup_repeated (const char *before, const char *piece, gsize count, const char *after)
{
  GString *text = g_string_new (before);

  for (gsize i = 0; i < count; i++)
    g_string_append (text, piece);
  return g_string_free (g_string_append (text, after), FALSE);
}
