#include "core/tg-cldr.h"

#include <unicode/udata.h>
#include <unicode/uloc.h>
#include <unicode/ures.h>

#define MOST_KEYS 8

/* Latin, Greek and Cyrillic, whose accents are often left out. Elsewhere marks are vowels. */
#define IS_ALPHABETIC(c) ((c) < 0x530 || ((c) >= 0x1E00 && (c) < 0x2000))
#define DOTLESS_I 0x131
#define FINAL_SIGMA 0x3C2

G_DEFINE_AUTOPTR_CLEANUP_FUNC (UResourceBundle, ures_close)

typedef struct
{
  TgCldrFunc func;
  gpointer user_data;
  const char *keys[MOST_KEYS + 1];
} Walk;

static void
visit (Walk *walk, const UResourceBundle *resource, int depth, int index)
{
  const UResType type = ures_getType (resource);
  UErrorCode status = U_ZERO_ERROR;

  if (type == URES_STRING)
    {
      int32_t length = 0;
      const UChar *units = ures_getString (resource, &length, &status);
      g_autofree char *value = g_utf16_to_utf8 (units, length, NULL, NULL, NULL);

      walk->keys[depth] = NULL;
      if (value != NULL)
        walk->func (walk->keys, index, value, walk->user_data);
    }
  if ((type != URES_TABLE && type != URES_ARRAY) || depth == MOST_KEYS)
    return;
  for (int i = 0; i < ures_getSize (resource); i++, status = U_ZERO_ERROR)
    {
      g_autoptr (UResourceBundle) member = ures_getByIndex (resource, i, NULL, &status);

      if (U_FAILURE (status))
        continue;
      walk->keys[depth] = type == URES_TABLE ? ures_getKey (member) : "";
      if (walk->keys[depth] != NULL)
        visit (walk, member, depth + 1, i);
    }
}

void
tg_cldr_walk (TgCldrTree tree, const char *bundle, const char *path, TgCldrFunc func,
              gpointer user_data)
{
  UErrorCode status = U_ZERO_ERROR;
  g_auto (GStrv) keys = g_strsplit (path, "/", -1);
  g_autoptr (UResourceBundle) resource =
      ures_openDirect (tree == TG_CLDR_ZONES ? U_ICUDATA_ALIAS "-zone" : NULL, bundle, &status);

  for (guint i = 0; keys[i] != NULL && status == U_ZERO_ERROR; i++)
    {
      g_autoptr (UResourceBundle) parent = g_steal_pointer (&resource);

      resource = ures_getByKey (parent, keys[i], NULL, &status);
    }
  if (status == U_ZERO_ERROR)
    visit (&(Walk){ func, user_data, { NULL } }, resource, 0, 0);
}

static void
keep_value (const char *const *keys, int index, const char *value, gpointer kept)
{
  g_free (*(char **) kept);
  *(char **) kept = g_strdup (value);
}

char *
tg_cldr_dup (const char *bundle, const char *path)
{
  char *value = NULL;

  tg_cldr_walk (TG_CLDR_MAIN, bundle, path, keep_value, &value);
  return value;
}

GStrv
tg_cldr_list_languages (void)
{
  g_autoptr (GStrvBuilder) bundles = g_strv_builder_new ();

  for (int i = 0; i < uloc_countAvailable (); i++)
    {
      const char *name = uloc_getAvailable (i);

      if (strcspn (name, "_") == strlen ("zh"))
        g_strv_builder_add (bundles, name);
    }
  return g_strv_builder_end (bundles);
}

char *
tg_cldr_dup_language (const char *country)
{
  g_autofree char *locale = g_strconcat ("und_", country, NULL);
  char likely[ULOC_FULLNAME_CAPACITY] = "";
  UErrorCode status = U_ZERO_ERROR;

  uloc_addLikelySubtags (locale, likely, sizeof likely - 1, &status);
  return g_strndup (likely, strcspn (likely, "_"));
}

gunichar
tg_cldr_fold_character (gunichar character)
{
  if (!IS_ALPHABETIC (character))
    return g_unichar_isalnum (character) || g_unichar_ismark (character)
               ? g_unichar_tolower (character)
               : 0;
  if (!g_unichar_isalnum (character) || g_unichar_type (character) == G_UNICODE_MODIFIER_LETTER)
    return 0;
  g_unichar_fully_decompose (character, FALSE, &character, 1);
  character = g_unichar_tolower (character);
  return character == DOTLESS_I ? 'i' : character == FINAL_SIGMA ? FINAL_SIGMA + 1 : character;
}

char *
tg_cldr_fold (const char *name)
{
  g_autofree char *normal =
      g_str_is_ascii (name) ? NULL : g_utf8_normalize (name, -1, G_NORMALIZE_NFKC);
  GString *folded = g_string_new (NULL);

  for (const char *at = normal != NULL ? normal : name; *at != '\0'; at = g_utf8_next_char (at))
    {
      const gunichar character = tg_cldr_fold_character (g_utf8_get_char (at));

      if (character != 0)
        g_string_append_unichar (folded, character);
      else if ((*at == '+' || *at == '-') && g_ascii_isdigit (at[1]))
        g_string_append_c (folded, *at);
    }
  return g_string_free (folded, FALSE);
}
