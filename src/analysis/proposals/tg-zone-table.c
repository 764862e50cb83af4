/* Reads zone.tab and iso3166.tab, once, and data/drafting/countries.ini. */
#include "analysis/proposals/tg-zone-table.h"

#include "analysis/proposals/tg-drafter.h"
#include "core/tg-system.h"

typedef struct
{
  GPtrArray *zones;     /* Rows of code, place, zone. */
  GPtrArray *countries; /* Rows of code, name. */
  const TgIni *extras;
} Tables;

static GPtrArray *
read_rows (const char *name, guint n_columns)
{
  g_autofree char *path = tg_system_dup_zone_file (name);
  g_autofree char *text = NULL;
  g_auto (GStrv) lines =
      g_strsplit (g_file_get_contents (path, &text, NULL, NULL) ? text : "", "\n", -1);
  GPtrArray *rows = g_ptr_array_new ();

  for (GStrv line = lines; *line != NULL; line++)
    {
      g_auto (GStrv) cells = g_strsplit (*line, "\t", -1);

      if (**line != '#' && g_strv_length (cells) >= n_columns)
        g_ptr_array_add (rows, g_steal_pointer (&cells));
    }
  return rows;
}

static int
compare_zones (gconstpointer a, gconstpointer b)
{
  return strcmp ((*(const GStrv *) a)[2], (*(const GStrv *) b)[2]);
}

static const Tables *
get_tables (void)
{
  static Tables tables;
  static gsize is_read;

  if (g_once_init_enter (&is_read))
    {
      tables = (Tables){ read_rows ("zone.tab", 3), read_rows ("iso3166.tab", 2),
                         tg_drafter_load ("countries.ini") };
      g_ptr_array_sort (tables.zones, compare_zones);
      g_once_init_leave (&is_read, TRUE);
    }
  return &tables;
}

GStrv
tg_zone_table_dup_zones (const char *country)
{
  const GPtrArray *rows = get_tables ()->zones;
  g_autoptr (GStrvBuilder) zones = g_strv_builder_new ();

  for (guint i = 0; i < rows->len; i++)
    if (country == NULL || g_str_equal (((GStrv) rows->pdata[i])[0], country))
      g_strv_builder_add (zones, ((GStrv) rows->pdata[i])[2]);
  return g_strv_builder_end (zones);
}

static char *
dup_code_for_three_letters (const char *letters)
{
  const char initial[] = { g_ascii_toupper (letters[0]), '\0' };
  g_auto (GStrv) pairs = tg_ini_dup_values (get_tables ()->extras, "codes", initial);

  for (GStrv pair = pairs; pair != NULL && *pair != NULL; pair++)
    if (g_ascii_strcasecmp (letters, (const char[]){ (*pair)[0], (*pair)[1], (*pair)[2], '\0' })
        == 0)
      return g_strdup (*pair + 3);
  return NULL;
}

char *
tg_zone_table_dup_country_code (const char *country)
{
  const Tables *tables = get_tables ();
  g_autofree char *folded = tg_text_fold_name (country);
  char *code = g_strdup (tg_ini_get (tables->extras, "names", folded));

  for (guint i = 0; code == NULL && i < tables->countries->len; i++)
    {
      const GStrv row = tables->countries->pdata[i];
      g_autofree char *name = tg_text_fold_name (row[1]);

      if (g_ascii_strcasecmp (row[0], folded) == 0 || g_str_equal (name, folded))
        code = g_strdup (row[0]);
    }
  return code != NULL ? code : dup_code_for_three_letters (folded);
}

static gboolean
has_words (const char *words, const char *name)
{
  g_autofree char *wanted = tg_value_fold_words (name);

  return strstr (words, wanted) != NULL;
}

char *
tg_zone_table_dup_zone_of_region (const char *country, const char *address)
{
  g_autofree char *section = g_strconcat ("regions ", country, NULL);
  g_auto (GStrv) zones = tg_ini_dup_keys (get_tables ()->extras, section);
  g_auto (GStrv) parts = g_strsplit (address != NULL ? address : "", ",", -1);

  /* From the end, as a city may be named like another state. A postal code may follow. */
  for (guint i = g_strv_length (parts); i-- > 0;)
    {
      g_autofree char *name = g_strndup (parts[i], strcspn (parts[i], "0123456789"));

      for (GStrv zone = zones; *zone != NULL; zone++)
        for (GStrv region = tg_ini_find (get_tables ()->extras, section, *zone)->values;
             *region != NULL; region++)
          if (g_ascii_strcasecmp (*region, g_strstrip (name)) == 0)
            return g_strdup (*zone);
    }
  return NULL;
}

char *
tg_zone_table_dup_zone_of_city (const char *country, const char *text)
{
  g_autofree char *words = tg_value_fold_words (text);
  g_auto (GStrv) zones = tg_zone_table_dup_zones (country);

  for (GStrv zone = zones; *zone != NULL; zone++)
    {
      const TgIniLine *cities = tg_ini_find (get_tables ()->extras, "cities", *zone);

      /* North Dakota's "Center" is a word in many a site's name. */
      if (country != NULL && strchr (*zone, '/') == strrchr (*zone, '/')
          && has_words (words, strchr (*zone, '/')))
        return g_strdup (*zone);
      for (guint i = 0; cities != NULL && cities->values[i] != NULL; i++)
        if (has_words (words, cities->values[i]))
          return g_strdup (*zone);
    }
  return NULL;
}

char *
tg_zone_table_dup_main_zone (const char *country)
{
  g_auto (GStrv) zones = tg_zone_table_dup_zones (country);

  if (g_strv_length (zones) == 1)
    return g_strdup (zones[0]);
  return g_strdup (tg_ini_get (get_tables ()->extras, "main-zones", country));
}
