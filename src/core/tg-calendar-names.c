/* One table holds the words of all languages, since a file does not say which it is in. */
#include "core/tg-calendar-names.h"

#include "core/tg-cldr.h"
#include "core/tg-zone-catalog.h"

#define SHORTEST_NAME 3
#define CALENDAR "calendar/gregorian"

typedef struct
{
  TgWordRoles roles, western_roles;
  guint months, western_months; /* A bit for each. */
} Entry;

typedef struct
{
  GHashTable *entries; /* By folded word, and a month's name also as "pl lipca". */
  const char *language;
  gboolean is_western;
} Loader;

static Entry *
get_entry (const Loader *loader, const char *key)
{
  Entry *entry = g_hash_table_lookup (loader->entries, key);

  if (entry == NULL)
    g_hash_table_insert (loader->entries, g_strdup (key), entry = g_new0 (Entry, 1));
  return entry;
}

static void
add_word (const Loader *loader, const char *word, TgWordRoles roles)
{
  g_autofree char *key = tg_cldr_fold (word);
  Entry *entry = get_entry (loader, key);

  entry->roles |= roles;
  entry->western_roles |= loader->is_western ? roles : 0;
}

/* Programs cut western names to any length, and their abbreviations differ from CLDR's. */
static void
add_month (const Loader *loader, const char *name, int index)
{
  g_autofree char *key = tg_cldr_fold (name);
  g_autofree char *own = g_strdup_printf ("%.2s %s", loader->language, key);

  get_entry (loader, key)->months |= 1U << index;
  get_entry (loader, own)->months |= 1U << index;
  for (gsize length = strlen (key); loader->is_western && length >= SHORTEST_NAME; length--)
    {
      key[length] = '\0';
      get_entry (loader, key)->western_months |= 1U << index;
    }
}

/* What a pattern has in quotes, and its words in other scripts. */
static void
add_literals (const Loader *loader, const char *pattern)
{
  g_autoptr (GString) word = g_string_new (NULL);
  g_autoptr (GPtrArray) words = g_ptr_array_new_with_free_func (g_free);
  gboolean is_quoted = FALSE, has_hour = FALSE, has_date = FALSE;

  for (const char *at = pattern;; at = g_utf8_next_char (at))
    {
      const gunichar character = g_utf8_get_char (at);

      is_quoted ^= character == '\'';
      if ((is_quoted || character > 0x7F) && tg_cldr_fold_character (character) != 0)
        {
          g_string_append_unichar (word, character);
          continue;
        }
      if (word->len > 0)
        g_ptr_array_add (words, g_strdup (word->str));
      g_string_truncate (word, 0);
      has_hour |= character == 'H' || character == 'h';
      has_date |= character == 'd' || character == '{';
      if (character == 0)
        break;
    }
  for (guint i = 0; i < words->len; i++)
    add_word (loader, words->pdata[i],
              (has_hour ? TG_WORD_IN_CLOCK : 0) | (has_date || has_hour ? TG_WORD_IN_DATE : 0));
}

static TgWordRoles
get_period (const char *key)
{
  return g_str_has_prefix (key, "morning")     ? TG_WORD_MORNING
         : g_str_has_prefix (key, "afternoon") ? TG_WORD_AFTERNOON
         : g_str_has_prefix (key, "evening")   ? TG_WORD_EVENING
         : g_str_has_prefix (key, "night")     ? TG_WORD_NIGHT
                                               : 0;
}

/* Names are under their context and then their width. Narrow ones are mere initials. */
static void
add_resource (const char *const *keys, int index, const char *value, gpointer loader)
{
  const gboolean is_name =
      keys[1] != NULL && keys[2] != NULL && keys[3] != NULL && !g_str_equal (keys[2], "narrow");

  if (g_str_equal (keys[0], "monthNames") && is_name && index < 12)
    add_month (loader, value, index);
  else if (g_str_equal (keys[0], "dayNames") && is_name)
    add_word (loader, value, TG_WORD_IN_DATE);
  else if (g_str_equal (keys[0], "dayPeriod") && is_name)
    add_word (loader, value, get_period (keys[3]));
  else if (g_str_equal (keys[0], "AmPmMarkers") || g_str_equal (keys[0], "AmPmMarkersAbbr"))
    add_word (loader, value, index == 0 ? TG_WORD_AM : TG_WORD_PM);
  else if (g_str_has_prefix (keys[0], "DateTimePatterns")
           || (g_str_equal (keys[0], "availableFormats") && g_strcmp0 (keys[1], "H") == 0))
    add_literals (loader, value);
}

static GHashTable *
load (void)
{
  static const char *const western[] = { "en", "de", "de_AT", "fr", "es", "it", "nl", "pt", NULL };
  static const char *const ordinals[] = { "st", "nd", "rd", "th", "of", "er", NULL };
  g_auto (GStrv) languages = tg_cldr_list_languages ();
  Loader loader = { g_hash_table_new (g_str_hash, g_str_equal), "de", TRUE };

  /* What programs write beside CLDR's words: Windows and Java 8 abbreviate März so. */
  add_month (&loader, "Mrz", 2);
  for (guint i = 0; ordinals[i] != NULL; i++)
    add_word (&loader, ordinals[i], TG_WORD_IN_DATE);
  for (guint i = 0; western[i] != NULL; i++)
    tg_cldr_walk (TG_CLDR_MAIN, loader.language = western[i], CALENDAR, add_resource, &loader);
  loader.is_western = FALSE;
  for (guint i = 0; languages[i] != NULL; i++)
    tg_cldr_walk (TG_CLDR_MAIN, loader.language = languages[i], CALENDAR, add_resource, &loader);
  return loader.entries;
}

static int
get_only_month (guint months)
{
  return months != 0 && (months & (months - 1)) == 0 ? g_bit_nth_lsf (months, -1) + 1 : 0;
}

gboolean
tg_calendar_find_word (const char *folded, const TgZone *zone, TgCalendarWord *word)
{
  static GHashTable *entries;
  const Entry *entry = NULL;

  if (g_once_init_enter (&entries))
    g_once_init_leave (&entries, load ());
  entry = g_hash_table_lookup (entries, folded);
  if (entry == NULL)
    return FALSE;

  *word = (TgCalendarWord){
    entry->roles, entry->western_roles, (entry->months | entry->western_months) != 0,
    get_only_month (entry->western_months != 0 ? entry->western_months : entry->months)
  };
  if (word->is_month && word->month == 0 && zone != NULL)
    {
      g_autofree char *language = tg_zone_dup_language (zone);
      g_autofree char *own = g_strconcat (language != NULL ? language : "", " ", folded, NULL);

      entry = g_hash_table_lookup (entries, own);
      word->month = entry != NULL ? get_only_month (entry->months) : 0;
    }
  return word->is_month || word->roles != 0;
}

static int
find_english (TgText word, const char *const *names)
{
  for (int i = 0; word.length >= SHORTEST_NAME && names[i] != NULL; i++)
    if (g_ascii_strncasecmp (names[i], word.data, word.length) == 0)
      return i + 1;
  return 0;
}

int
tg_calendar_find_english_month (TgText word)
{
  static const char *const months[] = { "january",  "february", "march",  "april",     "may",
                                        "june",     "july",     "august", "september", "october",
                                        "november", "december", NULL };

  return find_english (word, months);
}

gboolean
tg_calendar_is_english_weekday (TgText word)
{
  static const char *const weekdays[] = { "monday", "tuesday",  "wednesday", "thursday",
                                          "friday", "saturday", "sunday",    NULL };

  return find_english (word, weekdays) != 0;
}
