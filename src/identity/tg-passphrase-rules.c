/* Length matters, and kinds of character do not. Nothing here copies the passphrase. */
#include "identity/tg-passphrase-rules.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"

#include <string.h>

#define LEAST_DISTINCT_CHARACTERS 4
#define LONGEST_SUFFIX 4

static const char *const sequences[] = { "01234567890123456789", "9876543210",
                                         "abcdefghijklmnopqrstuvwxyz", "qwertyuiopasdfghjkl" };

static guint
count_distinct (const char *text)
{
  guint count = 0;

  for (const char *at = text; *at != '\0'; at = g_utf8_next_char (at))
    count += g_utf8_strchr (text, at - text, g_utf8_get_char (at)) == NULL;
  return count;
}

/* "Password123!" is no better than "password". */
static gboolean
is_padded_word (const char *passphrase, const char *word)
{
  const char *rest = passphrase + MIN (strlen (word), strlen (passphrase));

  return g_ascii_strncasecmp (passphrase, word, strlen (word)) == 0
         && strlen (rest) <= LONGEST_SUFFIX && strpbrk (rest, G_CSET_a_2_z G_CSET_A_2_Z) == NULL;
}

static gboolean
is_obvious (const char *passphrase, const char *id)
{
  for (gsize i = 0; i < G_N_ELEMENTS (sequences); i++)
    if (strstr (sequences[i], passphrase) != NULL)
      return TRUE;
  return count_distinct (passphrase) < LEAST_DISTINCT_CHARACTERS || is_padded_word (passphrase, id)
         || is_padded_word (passphrase, "password") || is_padded_word (passphrase, "trailglass");
}

gboolean
tg_passphrase_check (const char *passphrase, const char *id, guint least_characters, GError **error)
{
  if (!g_utf8_validate (passphrase, -1, NULL) || g_utf8_strlen (passphrase, -1) < least_characters)
    return tg_fail (error, TG_ERROR_INVALID,
                    _ ("A passphrase needs at least %u characters of text."), least_characters);
  return !is_obvious (passphrase, id)
         || tg_fail (error, TG_ERROR_INVALID,
                     _ ("That passphrase is too easy to guess. Use a few unrelated words, and not "
                        "your id or a run of keys."));
}
