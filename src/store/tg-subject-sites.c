/* An event takes the site last stated before it, else the first stated after it, else the design's.
 * Where the site is part of the subject's key, the key is completed too. */
#include "store/tg-subject-sites.h"

typedef struct
{
  GArray *sites; /* TgCode: all that are stated, the earliest first. */
  TgCode present;
} Subject;

typedef struct
{
  TgContents *contents;
  TgEvents *events;
  gboolean has_studies;
  guint8 *is_per_site;  /* By source. */
  GHashTable *subjects; /* Subject, by study and key without a site. */
  GString *id;
} Placing;

static void
free_subject (gpointer data)
{
  Subject *subject = data;

  g_array_unref (subject->sites);
  g_free (subject);
}

static const char *
get_text (const Placing *self, TgRow row, TgColumn column)
{
  return tg_dictionary_get (self->contents->dictionaries[column],
                            tg_events_get_code (self->events, row, column));
}

static gboolean
is_unplaced (const Placing *self, TgRow row)
{
  return (tg_events_get_flags (self->events, row) & TG_FLAG_DERIVE_SITE) != 0;
}

static gboolean
is_per_site (const Placing *self, TgRow row)
{
  return self->is_per_site[tg_vector_get (&self->events->sources, row)];
}

static const char *
get_bare_key (const Placing *self, TgRow row)
{
  const char *key = get_text (self, row, TG_COLUMN_SUBJECT);
  const char *site = is_per_site (self, row) ? get_text (self, row, TG_COLUMN_SITE) : NULL;

  return site != NULL && g_str_has_prefix (key, site) && key[strlen (site)] == '/'
             ? key + strlen (site) + 1
             : key;
}

static void
add_site (Subject *subject, TgCode site)
{
  for (guint i = 0; i < subject->sites->len; i++)
    if (g_array_index (subject->sites, TgCode, i) == site)
      return;
  g_array_append_val (subject->sites, site);
}

/* Adds it if need be. NULL for an event without a subject. */
static Subject *
find_subject (Placing *self, TgRow row)
{
  const char *study = self->has_studies ? get_text (self, row, TG_COLUMN_STUDY) : NULL;
  Subject *subject;

  if (get_text (self, row, TG_COLUMN_SUBJECT) == NULL)
    return NULL;
  g_string_assign (self->id, study != NULL ? study : "");
  g_string_append (g_string_append_c (self->id, '\n'), get_bare_key (self, row));
  subject = g_hash_table_lookup (self->subjects, self->id->str);
  if (subject == NULL)
    {
      subject = g_new0 (Subject, 1);
      subject->sites = g_array_new (FALSE, FALSE, sizeof (TgCode));
      g_hash_table_insert (self->subjects, g_strdup (self->id->str), subject);
    }
  return subject;
}

/* A snapshot places its subjects without making any event. */
static void
add_sites_of_design (Placing *self, TgRow row, Subject *subject)
{
  const GPtrArray *entries =
      tg_design_find_all (self->contents->design, TG_DESIGN_SUBJECT, get_bare_key (self, row));

  for (guint i = 0; i < entries->len; i++)
    {
      const TgDesignEntry *entry = entries->pdata[i];

      if (entry->parent != NULL
          && g_strcmp0 (entry->study, get_text (self, row, TG_COLUMN_STUDY)) == 0)
        add_site (subject, tg_dictionary_intern (self->contents->dictionaries[TG_COLUMN_SITE],
                                                 tg_text (entry->parent)));
    }
}

/* Of several subjects with one number, the one at the place where the event was recorded. */
static TgCode
choose_by_location (const Placing *self, TgRow row, const Subject *subject)
{
  const char *details = get_text (self, row, TG_COLUMN_DETAILS);
  g_auto (GStrv) lines = g_strsplit (details != NULL ? details : "", "\n", -1);

  for (guint i = 0; i < subject->sites->len; i++)
    {
      const TgCode site = g_array_index (subject->sites, TgCode, i);
      g_autofree char *line = g_strconcat (
          "LocationOID: ", tg_dictionary_get (self->contents->dictionaries[TG_COLUMN_SITE], site),
          NULL);

      if (g_strv_contains ((const char *const *) lines, line))
        return site;
    }
  return TG_CODE_NULL;
}

static void
place (Placing *self, TgRow row, Subject *subject)
{
  TgDictionary *const *texts = self->contents->dictionaries;
  TgCode site = subject->present;

  if (site == TG_CODE_NULL)
    add_sites_of_design (self, row, subject);
  if (is_per_site (self, row) && subject->sites->len > 1)
    site = choose_by_location (self, row, subject);
  else if (site == TG_CODE_NULL && subject->sites->len > 0)
    site = g_array_index (subject->sites, TgCode, 0);

  if (is_per_site (self, row))
    {
      g_autofree char *key = site != TG_CODE_NULL
                                 ? g_strconcat (tg_dictionary_get (texts[TG_COLUMN_SITE], site),
                                                "/", get_bare_key (self, row), NULL)
                                 : g_strdup (get_bare_key (self, row));

      tg_vector_set (&self->events->codes[TG_COLUMN_SUBJECT], row,
                     tg_dictionary_intern (texts[TG_COLUMN_SUBJECT], tg_text (key)));
    }
  tg_vector_set (&self->events->codes[TG_COLUMN_SITE], row, site);
}

static void
place_all (Placing *self)
{
  for (guint pass = 0; pass < 2; pass++)
    for (TgRow row = 0; row < self->events->n_rows; row++)
      {
        const TgCode site = tg_events_get_code (self->events, row, TG_COLUMN_SITE);
        const gboolean is_stated = site != TG_CODE_NULL && !is_unplaced (self, row);
        Subject *subject =
            is_stated || (pass == 1 && is_unplaced (self, row)) ? find_subject (self, row) : NULL;

        if (subject == NULL)
          continue;
        if (!is_stated)
          place (self, row, subject);
        else if (pass == 0)
          add_site (subject, site);
        else
          subject->present = site;
      }
}

gboolean
tg_contents_derive_sites (TgContents *self)
{
  g_autoptr (GHashTable) subjects =
      g_hash_table_new_full (g_str_hash, g_str_equal, g_free, free_subject);
  g_autoptr (GString) id = g_string_new (NULL);
  g_autofree guint8 *per_site = g_new0 (guint8, self->sources->len + 1);
  Placing placing = { self,
                      &self->events,
                      tg_dictionary_get_size (self->dictionaries[TG_COLUMN_STUDY])
                          > TG_CODE_EMPTY + 2,
                      per_site,
                      subjects,
                      id };
  TgRow first = self->events.flags.largest >= TG_FLAG_DERIVE_SITE ? 0 : self->events.n_rows;
  gboolean has_keys_to_complete = FALSE;

  while (first < self->events.n_rows && !is_unplaced (&placing, first))
    first++;
  if (first == self->events.n_rows)
    return FALSE;
  for (guint i = 0; i < self->sources->len; i++)
    {
      per_site[i] = tg_source_get_property (self->sources->pdata[i], TG_PROPERTY_PER_SITE) != NULL;
      has_keys_to_complete |= per_site[i];
    }
  place_all (&placing);
  if (has_keys_to_complete)
    tg_contents_drop_unused_texts (self, TG_COLUMN_SUBJECT);
  return has_keys_to_complete;
}
