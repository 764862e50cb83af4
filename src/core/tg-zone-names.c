/* Offsets and exact IANA names need no catalogue, so ordinary files never load one. */
#include "core/tg-zone-names.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-zone-catalog.h"
#include "core/tg-zone-private.h"

#define MOST_NAME_BYTES 200
#define MOST_REMEMBERED 100000

/* Days from a time, nearest first, among which both of a zone's seasons are found. */
static const int nearby_days[] = { 0, -1, 1, -30, 30, -90, 90, -150, 150, -210, 210, -270, 270 };

static gsize
match (TgText text, gsize at, const char *word)
{
  const TgText rest = { text.data + at, text.length - at };

  return tg_text_has_prefix_caseless (rest, word) ? strlen (word) : 0;
}

static gsize
scan_abbreviation (TgText text, gsize at, GTimeSpan *offset)
{
  static const struct
  {
    const char *name;
    int hours;
  } zones[] = { { "UTC", 0 },  { "GMT", 0 },  { "Z", 0 },    { "WET", 0 },  { "WEST", 1 },
                { "CET", 1 },  { "CEST", 2 }, { "MEZ", 1 },  { "MESZ", 2 }, { "EET", 2 },
                { "EEST", 3 }, { "EST", -5 }, { "EDT", -4 }, { "MDT", -6 }, { "PDT", -7 },
                { "JST", 9 },  { "KST", 9 } };

  for (gsize i = 0; i < G_N_ELEMENTS (zones) && g_ascii_isalpha (text.data[at]); i++)
    if (match (text, at, zones[i].name) > 0)
      {
        *offset = zones[i].hours * G_TIME_SPAN_HOUR;
        return strlen (zones[i].name);
      }
  return 0;
}

/* "+2", "-0530", "+5:30" or "+05:30:00". */
static gsize
scan_signed (TgText text, gsize start, GTimeSpan *offset)
{
  gsize at = start + (start < text.length && text.data[start] == ' ');
  const gboolean is_ahead = at < text.length && text.data[at] == '+';
  const gsize sign = is_ahead || (at < text.length && text.data[at] == '-')
                         ? 1
                         : match (text, at, "\u2212") + match (text, at, "\u2013");
  int parts[3] = { 0 };

  if (sign == 0)
    return 0;
  at += sign;
  at += at < text.length && text.data[at] == ' ';
  for (int part = 0; part < 3; part++)
    {
      const gsize from = at + (part > 0 && at < text.length && text.data[at] == ':');
      gsize n_digits = 0;

      for (; n_digits < 2 && from + n_digits < text.length
             && g_ascii_isdigit (text.data[from + n_digits]);
           n_digits++)
        parts[part] = parts[part] * 10 + text.data[from + n_digits] - '0';
      if (part > 0 && n_digits == 0)
        break;
      if (n_digits < (part == 0 ? 1U : 2U) || parts[part] > (part == 0 ? 23 : 59))
        return 0;
      at = from + n_digits;
    }
  if (parts[2] != 0)
    return 0;
  *offset = (is_ahead ? 1 : -1) * (parts[0] * G_TIME_SPAN_HOUR + parts[1] * G_TIME_SPAN_MINUTE);
  return at - start;
}

gsize
tg_zone_scan_offset (TgText text, GTimeSpan *offset)
{
  const gsize start = text.length > 0 && text.data[0] == '(';
  gsize at = start;

  if (text.length == start)
    return 0;
  at += scan_abbreviation (text, at, offset);
  at += scan_signed (text, at, offset);
  if (at == start || (at < text.length && g_ascii_isalnum (text.data[at])))
    return 0;
  return start == 0 ? at : match (text, at, ")") > 0 ? at + 1 : 0;
}

static GTimeSpan
get_offset_near (const TgZone *zone, TgTime time, gsize step)
{
  const TgTime near = time + nearby_days[step] * G_TIME_SPAN_DAY;

  return tg_zone_to_local (zone, near) - near;
}

/* The offset that the clocks left and go back to, if they are ahead of it at @time. This tells
 * summer time from a lasting change, and is not misled by Ireland's negative daylight saving. */
static GTimeSpan
get_standard_offset (const TgZone *zone, TgTime time)
{
  const GTimeSpan now = get_offset_near (zone, time, 0);
  GTimeSpan least[2] = { now, now };

  for (gsize i = 1; i < G_N_ELEMENTS (nearby_days); i++)
    least[nearby_days[i] > 0] = MIN (least[nearby_days[i] > 0], get_offset_near (zone, time, i));
  return MAX (least[0], least[1]);
}

/* NULL for summer time where none is kept. */
static const TgZone *
fix_season (const TgZone *zone, TgSeason season, TgTime time)
{
  if (zone == NULL || season == TG_SEASON_ANY)
    return zone;
  if (season == TG_SEASON_STANDARD)
    return tg_zone_for_offset (get_standard_offset (zone, time));
  for (gsize i = 0; i < G_N_ELEMENTS (nearby_days); i++)
    if (get_offset_near (zone, time, i)
        > get_standard_offset (zone, time + nearby_days[i] * G_TIME_SPAN_DAY))
      return tg_zone_for_offset (get_offset_near (zone, time, i));
  return NULL;
}

/* An abbreviation that the time zone database gives to @zone. */
static const TgZone *
find_abbreviation (const TgZone *zone, const char *name, TgTime time)
{
  for (gsize i = 0; zone != NULL && i < G_N_ELEMENTS (nearby_days); i++)
    if (g_ascii_strcasecmp (
            name, tg_zone_get_abbreviation (zone, time + nearby_days[i] * G_TIME_SPAN_DAY))
        == 0)
      return tg_zone_for_offset (get_offset_near (zone, time, i));
  return NULL;
}

static const GArray *
find_meanings (const char *name)
{
  const GArray *meanings = tg_zone_catalog_find (TG_ZONE_NAMES_ENGLISH, name);

  /* A lone word in lower case is no name, and not worth reading every language for. */
  return meanings != NULL || name[strspn (name, "abcdefghijklmnopqrstuvwxyz.")] == '\0'
             ? meanings
             : tg_zone_catalog_find (TG_ZONE_NAMES_OTHER, name);
}

/* The one of @meanings, which may be NULL, that is @zone's. */
static const TgZoneMeaning *
find_own_meaning (const GArray *meanings, const TgZone *zone)
{
  g_autofree char *metazone = meanings != NULL && zone != NULL ? tg_zone_dup_metazone (zone) : NULL;

  for (guint i = 0; metazone != NULL && i < meanings->len; i++)
    if (g_strcmp0 (g_array_index (meanings, TgZoneMeaning, i).metazone, metazone) == 0)
      return &g_array_index (meanings, TgZoneMeaning, i);
  return NULL;
}

/* What all @meanings that hold at @time come to, or NULL. */
static const TgZone *
find_agreed (const GArray *meanings, TgTime time)
{
  const TgZone *agreed = NULL;

  for (guint i = 0; meanings != NULL && i < meanings->len; i++)
    {
      const TgZoneMeaning *meaning = &g_array_index (meanings, TgZoneMeaning, i);
      const TgZone *zone = fix_season (tg_zone_load (meaning->id), meaning->season, time);

      if (zone != NULL && agreed != NULL
          && tg_zone_to_local (zone, time) != tg_zone_to_local (agreed, time))
        return NULL;
      agreed = agreed != NULL ? agreed : zone;
    }
  return agreed;
}

/* Many a country calls its time xST, whatever CLDR lists, and "PT" may be Portugal. */
static gboolean
is_too_short (const char *name)
{
  return g_str_is_ascii (name)
         && (strlen (name) < 3 || (strlen (name) == 3 && g_ascii_strcasecmp (name + 1, "ST") == 0));
}

static const TgZone *
find_named (const char *name, const TgZone *given, TgTime time)
{
  const TgZone *zone = tg_zone_load (name);
  const TgZoneMeaning *own = NULL;
  const GArray *meanings = NULL;

  if (zone != NULL || (zone = find_abbreviation (given, name, time)) != NULL)
    return zone;

  /* Windows says "Pacific Standard Time" all year, and "Mountain" is also said in Arizona. */
  zone = find_agreed (tg_zone_catalog_find (TG_ZONE_NAMES_IDS, name), time);
  if (zone != NULL)
    return find_own_meaning (tg_zone_catalog_find (TG_ZONE_NAMES_ENGLISH, name), given) != NULL
               ? given
               : zone;

  meanings = find_meanings (name);
  own = find_own_meaning (meanings, given);
  zone = own != NULL ? fix_season (given, own->season, time) : NULL;
  return zone != NULL || is_too_short (name) ? zone : find_agreed (meanings, time);
}

static gboolean
keeps_offset (const TgZone *zone, GTimeSpan offset, TgTime time)
{
  for (gsize i = 0; zone != NULL && i < G_N_ELEMENTS (nearby_days); i++)
    if (get_offset_near (zone, time, i) == offset)
      return TRUE;
  return FALSE;
}

static const TgZone *
find_city (const char *name, GTimeSpan offset, TgTime time)
{
  const GArray *cities = tg_zone_catalog_find (TG_ZONE_NAMES_CITIES, name);

  for (guint i = 0; cities != NULL && i < cities->len; i++)
    {
      const TgZone *zone = tg_zone_load (g_array_index (cities, TgZoneMeaning, i).id);

      if (keeps_offset (zone, offset, time))
        return zone;
    }
  return NULL;
}

/* Whether no place with this standard offset has summer time. */
static gboolean
holds_all_year (GTimeSpan offset, TgTime time)
{
  g_auto (GStrv) ids = tg_zone_catalog_list_rules ();

  for (guint i = 0; ids[i] != NULL; i++)
    {
      const TgZone *zone = tg_zone_load (ids[i]);

      if (zone != NULL && get_standard_offset (zone, time) == offset
          && fix_season (zone, TG_SEASON_DAYLIGHT, time) != NULL)
        return FALSE;
    }
  return ids[0] != NULL;
}

/* A menu gives the same offset all year, so it serves only to confirm the places beside it:
 * "(UTC+01:00) Amsterdam, Berlin", "Eastern Time (GMT-5)", "CEST (Europe/Berlin)". */
static const TgZone *
find_described (const char *name, const TgZone *given, TgTime time)
{
  g_auto (GStrv) parts = g_regex_split_simple (
      "\\s*(?:[][(),;]|:(?!\\d)|(?<=\\d)\\s(?=\\pL)|\\s-\\s(?=\\pL)|\\s(?=UTC|GMT))\\s*", name, 0,
      0);
  const TgZone *zone = NULL;
  gboolean has_offset = FALSE;
  GTimeSpan offset = 0;

  for (guint i = 0; parts[i] != NULL; i++)
    {
      GTimeSpan scanned = 0;

      if (zone == NULL && strchr (parts[i], '/') != NULL)
        zone = tg_zone_load (parts[i]);
      if (*parts[i] == '\0'
          || tg_zone_scan_offset (tg_text (parts[i]), &scanned) != strlen (parts[i]))
        continue;
      offset = has_offset ? offset : scanned;
      has_offset = TRUE;
      *parts[i] = '\0';
    }
  if (!has_offset || zone != NULL)
    return !has_offset || keeps_offset (zone, offset, time) ? zone : NULL;

  for (guint i = 0; parts[i] != NULL; i++)
    if (*parts[i] != '\0' && (zone = find_city (parts[i], offset, time)) != NULL)
      return zone;
  for (guint i = 0; parts[i] != NULL; i++)
    if (*parts[i] != '\0' && keeps_offset (zone = find_named (parts[i], given, time), offset, time))
      return zone;
  return holds_all_year (offset, time) ? tg_zone_for_offset (offset) : NULL;
}

static const TgZone *
find_spelled (const char *written, const TgZone *given, TgTime time)
{
  g_autofree char *name = g_utf8_normalize (written, -1, G_NORMALIZE_NFKC);
  const TgZone *zone = find_named (name, given, time);
  char *last = strrchr (name, ' ');

  if (zone != NULL)
    return zone;
  if (g_str_has_suffix (name, " (US & Canada)") && *name != '(')
    {
      *strrchr (name, '(') = '\0';
      return find_spelled (g_strchomp (name), given, time);
    }
  zone = find_described (name, given, time);
  if (zone != NULL || last == NULL || memchr (name, '/', (gsize) (last - name)) == NULL)
    return zone;

  /* Oracle follows a region with its abbreviation: "US/PACIFIC PDT". */
  *last = '\0';
  return find_abbreviation (find_named (name, NULL, time), last + 1, time);
}

static const TgZone *
find_remembered (const char *name, const TgZone *given, TgDay day)
{
  static GMutex mutex;
  static GHashTable *found;
  g_autofree char *key = g_strdup_printf ("%p %d %s", (gconstpointer) given, day, name);
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&mutex);
  gpointer zone = NULL;

  if (found == NULL)
    found = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  if (g_hash_table_lookup_extended (found, key, NULL, &zone))
    return zone;
  if (g_hash_table_size (found) >= MOST_REMEMBERED)
    g_hash_table_remove_all (found);
  zone = (gpointer) find_spelled (name, given, day * G_TIME_SPAN_DAY + 12 * G_TIME_SPAN_HOUR);
  g_hash_table_insert (found, g_steal_pointer (&key), zone);
  return zone;
}

const TgZone *
tg_zone_find (TgText name, const TgZone *given, TgTime local)
{
  /* The database has zones of these names, which keep summer time. */
  static const char *const regions[] = { "WET", "CET", "EET", NULL };
  char copy[MOST_NAME_BYTES + 1];
  const TgZone *zone = NULL;
  GTimeSpan offset = 0;

  name = tg_text_trim (name);
  if (name.length == 0 || name.length > MOST_NAME_BYTES
      || !g_utf8_validate_len (name.data, name.length, NULL))
    return NULL;
  memcpy (copy, name.data, name.length);
  copy[name.length] = '\0';
  /* To POSIX, "CET+1" is an hour behind UTC. */
  if (g_ascii_isalpha (copy[0]) && match (name, 0, "UTC") + match (name, 0, "GMT") == 0
      && strpbrk (copy, "+-") != NULL && tg_zone_scan_offset (name, &offset) == name.length)
    return NULL;
  if (strchr (copy, '/') != NULL || g_strv_contains (regions, copy))
    zone = tg_zone_load (copy);
  if (zone == NULL && tg_zone_scan_offset (name, &offset) == name.length)
    zone = tg_zone_for_offset (offset);
  return zone != NULL ? zone : find_remembered (copy, given, tg_time_get_day (local));
}

gboolean
tg_zone_is_called (const TgZone *zone, const char *name, TgTime local)
{
  return zone != NULL
         && (find_abbreviation (zone, name, local) != NULL
             || find_own_meaning (tg_zone_catalog_find (TG_ZONE_NAMES_ENGLISH, name), zone)
                    != NULL);
}

const TgZone *
tg_zone_lookup (const char *name, GError **error)
{
  /* A fixed day, so that a logged choice always means the same. */
  const TgTime reference = tg_day_from_date ((TgDate){ 2024, 7, 1 }) * G_TIME_SPAN_DAY;
  const TgZone *zone = tg_zone_find (tg_text (name), NULL, reference);

  if (zone == NULL)
    tg_fail (error, TG_ERROR_INVALID,
             _ ("“%s” is not a time zone, or is the name of several. Give a name such as "
                "Europe/Berlin, or an offset such as +01:00."),
             name);
  return zone;
}
