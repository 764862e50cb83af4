/* CLDR's keys have a colon where a zone's id has a slash, and "001" stands for the world. */
#include "core/tg-zone-catalog.h"

#include "core/tg-cldr.h"
#include "core/tg-zone-private.h"

#define METAZONE_PREFIX "meta:"

typedef struct
{
  GHashTable *meanings; /* By folded name. */
  GHashTable *leaders;  /* The zone that stands for each metazone. */
} Loader;

static const char *
intern_id (const char *key)
{
  g_autofree char *id = g_strdelimit (g_strdup (key), ":", '/');

  return g_intern_string (id);
}

static void
add (Loader *loader, const char *name, TgZoneMeaning meaning)
{
  g_autofree char *key = tg_cldr_fold (name);
  GArray *meanings = g_hash_table_lookup (loader->meanings, key);

  if (*key == '\0' || meaning.id == NULL)
    return;
  if (meanings == NULL)
    {
      meanings = g_array_sized_new (FALSE, FALSE, sizeof meaning, 1);
      g_hash_table_insert (loader->meanings, g_steal_pointer (&key), meanings);
    }
  g_array_append_val (meanings, meaning);
}

static void
add_id (const char *const *keys, int index, const char *value, gpointer loader)
{
  /* The others are codes of three letters that old programs gave to zones as they saw fit. */
  if (strchr (keys[0], ':') != NULL)
    add (loader, keys[0], (TgZoneMeaning){ .id = intern_id (keys[0]) });
}

static void
add_windows_name (const char *const *keys, int index, const char *value, gpointer loader)
{
  if (g_strcmp0 (keys[1], "001") == 0)
    add (loader, keys[0], (TgZoneMeaning){ .id = intern_id (value) });
}

static void
add_city (const char *const *keys, int index, const char *value, gpointer loader)
{
  if (strchr (keys[0], ':') != NULL && !g_str_has_prefix (keys[0], "Etc:"))
    add (loader, strrchr (keys[0], ':') + 1, (TgZoneMeaning){ .id = intern_id (keys[0]) });
}

static void
add_leader (const char *const *keys, int index, const char *value, gpointer leaders)
{
  if (g_strcmp0 (keys[1], "001") == 0)
    g_hash_table_insert (leaders, (gpointer) g_intern_string (keys[0]),
                         (gpointer) intern_id (value));
}

/* The second key is "l" or "s" for long or short, then generic, standard or daylight. */
static void
add_name (const char *const *keys, int index, const char *value, gpointer user_data)
{
  Loader *loader = user_data;
  TgZoneMeaning meaning = { 0 };

  if (keys[1] == NULL || strlen (keys[1]) != 2 || strchr ("ls", keys[1][0]) == NULL)
    return;
  meaning.season = keys[1][1] == 'g'   ? TG_SEASON_ANY
                   : keys[1][1] == 's' ? TG_SEASON_STANDARD
                                       : TG_SEASON_DAYLIGHT;
  if (g_str_has_prefix (keys[0], METAZONE_PREFIX))
    meaning.metazone = g_intern_string (keys[0] + strlen (METAZONE_PREFIX));
  meaning.id = meaning.metazone != NULL ? g_hash_table_lookup (loader->leaders, meaning.metazone)
                                        : intern_id (keys[0]);
  add (loader, value, meaning);
}

static GHashTable *
load (TgZoneNames names)
{
  g_autoptr (GHashTable) leaders = g_hash_table_new (g_str_hash, g_str_equal);
  Loader loader = { g_hash_table_new (g_str_hash, g_str_equal), leaders };
  g_auto (GStrv) bundles = NULL;

  if (names == TG_ZONE_NAMES_IDS)
    tg_cldr_walk (TG_CLDR_MAIN, "windowsZones", "mapTimezones", add_windows_name, &loader);
  if (names == TG_ZONE_NAMES_IDS || names == TG_ZONE_NAMES_CITIES)
    {
      const TgCldrFunc func = names == TG_ZONE_NAMES_IDS ? add_id : add_city;

      tg_cldr_walk (TG_CLDR_MAIN, "keyTypeData", "typeMap/timezone", func, &loader);
      tg_cldr_walk (TG_CLDR_MAIN, "keyTypeData", "typeAlias/timezone", func, &loader);
      return loader.meanings;
    }

  bundles = names == TG_ZONE_NAMES_ENGLISH ? g_strsplit ("en tzdbNames", " ", -1)
                                           : tg_cldr_list_languages ();
  tg_cldr_walk (TG_CLDR_MAIN, "metaZones", "mapTimezones", add_leader, leaders);
  for (guint i = 0; bundles[i] != NULL; i++)
    tg_cldr_walk (TG_CLDR_ZONES, bundles[i], "zoneStrings", add_name, &loader);
  return loader.meanings;
}

const GArray *
tg_zone_catalog_find (TgZoneNames names, const char *name)
{
  static GHashTable *tables[TG_N_ZONE_NAMES];
  g_autofree char *key = tg_cldr_fold (name);

  if (g_once_init_enter (&tables[names]))
    g_once_init_leave (&tables[names], load (names));
  return g_hash_table_lookup (tables[names], key);
}

static void
add_rule (const char *const *keys, int index, const char *value, gpointer ids)
{
  if (g_strcmp0 (keys[1], "001") == 0)
    g_strv_builder_add (ids, value);
}

GStrv
tg_zone_catalog_list_rules (void)
{
  g_autoptr (GStrvBuilder) ids = g_strv_builder_new ();

  tg_cldr_walk (TG_CLDR_MAIN, "windowsZones", "mapTimezones", add_rule, ids);
  return g_strv_builder_end (ids);
}

/* CLDR keeps to a zone's first name: Asia:Calcutta for Asia/Kolkata. */
static char *
dup_path (const char *table, const TgZone *zone)
{
  g_autofree char *key = g_strdelimit (g_strdup (tg_zone_get_id (zone)), "/", ':');
  g_autofree char *path = g_strconcat ("typeAlias/timezone/", key, NULL);
  g_autofree char *first = tg_cldr_dup ("keyTypeData", path);

  return g_strconcat (table, "/", first != NULL ? g_strdelimit (first, "/", ':') : key, NULL);
}

/* Each period is a metazone, and perhaps its first and last moments. */
static void
keep_metazone (const char *const *keys, int index, const char *value, gpointer metazone)
{
  if (index == 0)
    *(const char **) metazone = g_intern_string (value);
}

char *
tg_zone_dup_metazone (const TgZone *zone)
{
  g_autofree char *path = tg_zone_get_id (zone) != NULL ? dup_path ("metazoneInfo", zone) : NULL;
  const char *metazone = NULL;

  if (path != NULL)
    tg_cldr_walk (TG_CLDR_MAIN, "metaZones", path, keep_metazone, &metazone);
  return g_strdup (metazone);
}

/* A zone's short code begins with its country's: "plwaw". */
char *
tg_zone_dup_language (const TgZone *zone)
{
  g_autofree char *path =
      tg_zone_get_id (zone) != NULL ? dup_path ("typeMap/timezone", zone) : NULL;
  g_autofree char *code = path != NULL ? tg_cldr_dup ("keyTypeData", path) : NULL;
  g_autofree char *country = code != NULL && strlen (code) == 5 ? g_ascii_strup (code, 2) : NULL;

  return country != NULL ? tg_cldr_dup_language (country) : NULL;
}
