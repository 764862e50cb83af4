#include "analysis/fitness/tg-unjoined.h"

#include "core/tg-i18n.h"

/* The keys that others are expected among. */
typedef struct
{
  GHashTable *keys;
  GHashTable *by_outline; /* NULL for an outline that several keys share. */
} KeySet;

static void
key_set_clear (KeySet *self)
{
  g_hash_table_unref (self->keys);
  g_hash_table_unref (self->by_outline);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (KeySet, key_set_clear)

static KeySet
key_set_make (void)
{
  return (KeySet){ g_hash_table_new (g_str_hash, g_str_equal),
                   g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL) };
}

/* Without case, punctuation, leading zeros or a mail domain: what two spellings share. */
static char *
dup_outline (const char *key)
{
  g_autofree char *local = g_strndup (key, strcspn (key, "@"));
  char *outline = tg_text_fold_name (local);
  const gsize n_zeros = strspn (outline, "0");

  return memmove (outline, outline + n_zeros, strlen (outline + n_zeros) + 1);
}

/* @spelling is the key itself or its label. */
static void
key_set_add (KeySet *self, const char *key, const char *spelling)
{
  char *outline = dup_outline (spelling);
  gpointer other = NULL;
  const gboolean is_shared = g_hash_table_lookup_extended (self->by_outline, outline, NULL, &other)
                             && g_strcmp0 (other, key) != 0;

  g_hash_table_add (self->keys, (gpointer) key);
  g_hash_table_replace (self->by_outline, outline, is_shared ? NULL : (gpointer) key);
}

/* Also tries what follows each separator, since one system often puts the study or site first. */
static const char *
key_set_find_likely (const KeySet *self, const char *spelling)
{
  const char *likely = NULL;

  for (const char *rest = spelling; likely == NULL && rest != NULL;
       rest = strpbrk (rest + (*rest != '\0'), "-_/ "))
    {
      g_autofree char *outline = dup_outline (rest);

      likely = *outline != '\0' ? g_hash_table_lookup (self->by_outline, outline) : NULL;
    }
  return likely;
}

static void
add_line (GArray *lines, TgColumn column, const char *key, const char *likely, char *label,
          guint count)
{
  TgFitnessLine line = { .topic = TG_FITNESS_UNJOINED,
                         .name = g_strdup (key),
                         .label = label,
                         .count = count,
                         .column = column,
                         .likely = g_strdup (likely) };

  if (count > 0)
    {
      line.filter = tg_filter_new ();
      tg_filter_add (line.filter, column, key, FALSE);
    }
  g_array_append_val (lines, line);
}

typedef struct
{
  const TgTrail *trail;
  TgColumn column;
  const TgDictionary *dictionary;
  guint *counts;       /* Events by key. */
  gboolean *is_person; /* Some event of the key is not a system's. */
} Usage;

static void
usage_clear (Usage *self)
{
  g_free (self->counts);
  g_free (self->is_person);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Usage, usage_clear)

static Usage
usage_make (const TgTrail *trail, TgColumn column)
{
  const TgEvents *events = tg_trail_get_events (trail);
  const TgDictionary *dictionary = tg_trail_get_dictionary (trail, column);
  const TgDictionary *actors = tg_trail_get_dictionary (trail, TG_COLUMN_ACTOR_TYPE);
  const TgCode human = tg_dictionary_find (actors, "HUMAN");
  const Usage self = { trail, column, dictionary,
                       g_new0 (guint, tg_dictionary_get_size (dictionary)),
                       g_new0 (gboolean, tg_dictionary_get_size (dictionary)) };

  for (TgRow row = 0; row < events->n_rows; row++)
    {
      const TgCode key = tg_events_get_code (events, row, column);
      const TgCode actor = tg_events_get_code (events, row, TG_COLUMN_ACTOR_TYPE);

      self.counts[key]++;
      self.is_person[key] |= actor == TG_CODE_NULL || actor == human;
    }
  return self;
}

static gboolean
add_listed (KeySet *set, const TgTrail *trail, const char *role, const char *column)
{
  for (guint i = 0; i < tg_trail_get_n_datasets (trail); i++)
    {
      const TgDataset *table = tg_trail_get_dataset (trail, i);
      const int index = tg_dataset_find_column (table, column);

      for (guint row = 0; g_strcmp0 (tg_dataset_get_role (table), role) == 0
                          && row < tg_dataset_get_n_rows (table);
           row++)
        if (tg_dataset_get_cell (table, row, index) != NULL)
          key_set_add (set, tg_dataset_get_cell (table, row, index),
                       tg_dataset_get_cell (table, row, index));
    }
  return g_hash_table_size (set->keys) > 0;
}

/* A user who is simply not listed is a finding, not a fault of the data. */
static void
find_unlisted (const TgTrail *trail, TgColumn column, const char *role, GArray *lines)
{
  g_auto (KeySet) listed = key_set_make ();

  if (!add_listed (&listed, trail, role, tg_column_get_name (column)))
    return;

  g_auto (Usage) usage = usage_make (trail, column);
  for (TgCode code = TG_CODE_EMPTY + 1; code < tg_dictionary_get_size (usage.dictionary); code++)
    {
      const char *key = tg_dictionary_get (usage.dictionary, code);
      const char *likely = key_set_find_likely (&listed, tg_trail_get_label (trail, column, code));

      if (likely == NULL)
        likely = key_set_find_likely (&listed, key);
      if (usage.counts[code] == 0 || g_hash_table_contains (listed.keys, key))
        continue;
      if (column == TG_COLUMN_SITE)
        add_line (lines, column, key, likely,
                  g_strdup_printf (_ ("Site %s is not in the sites table"), key),
                  usage.counts[code]);
      else if (likely != NULL && usage.is_person[code])
        add_line (lines, column, key, likely,
                  g_strdup_printf (_ ("User %s is not in the users table"), key),
                  usage.counts[code]);
    }
}

/* Sets, for each subject, the system of its first event, or TG_CODE_ABSENT if it is in several.
 * Returns the system with the most subjects. */
static TgCode
find_systems (const TgTrail *trail, TgCode *system_of)
{
  const TgEvents *events = tg_trail_get_events (trail);
  const guint n_systems =
      tg_dictionary_get_size (tg_trail_get_dictionary (trail, TG_COLUMN_SYSTEM));
  g_autofree guint *n_subjects = g_new0 (guint, n_systems + 1);
  TgCode largest = 1;

  /* Systems count from 1 here, so that 0 is a subject not yet met. */
  for (TgRow row = 0; row < events->n_rows; row++)
    {
      TgCode *system = &system_of[tg_events_get_code (events, row, TG_COLUMN_SUBJECT)];
      const TgCode own = tg_events_get_code (events, row, TG_COLUMN_SYSTEM) + 1;

      if (*system == 0 && ++n_subjects[own] > n_subjects[largest])
        largest = own;
      *system = *system == 0 || *system == own ? own : TG_CODE_ABSENT;
    }
  return largest;
}

static void
find_subjects_of_dataset (const TgDataset *dataset, const KeySet *known, GHashTable *reported,
                          GArray *lines)
{
  const int unique = tg_dataset_find_column (dataset, "USUBJID");
  const int column = unique >= 0 ? unique : tg_dataset_find_column (dataset, "subject");

  for (guint row = 0; column >= 0 && row < tg_dataset_get_n_rows (dataset); row++)
    {
      const char *key = tg_dataset_get_cell (dataset, row, column);
      const char *likely = NULL;

      if (key == NULL || *key == '\0' || g_hash_table_contains (known->keys, key)
          || !g_hash_table_add (reported, (gpointer) key))
        continue;
      likely = key_set_find_likely (known, key);

      /* SDTM's own way of putting the study first needs no alias. */
      if (unique < 0 || likely == NULL)
        add_line (lines, TG_COLUMN_SUBJECT, key, likely,
                  g_strdup_printf (_ ("Subject %s of dataset %s has no events"), key,
                                   tg_dataset_get_name (dataset)),
                  0);
    }
}

static void
find_subjects (const TgTrail *trail, GArray *lines)
{
  const guint n_codes = tg_dictionary_get_size (tg_trail_get_dictionary (trail, TG_COLUMN_SUBJECT));
  const TgDictionary *systems = tg_trail_get_dictionary (trail, TG_COLUMN_SYSTEM);
  g_autoptr (GHashTable) reported = g_hash_table_new (g_str_hash, g_str_equal);
  g_autofree TgCode *system_of = g_new0 (TgCode, n_codes);
  const TgCode largest = find_systems (trail, system_of);
  g_auto (KeySet) known = key_set_make ();
  gboolean has_others = tg_trail_get_n_datasets (trail) > 0;

  for (TgCode code = TG_CODE_EMPTY + 1; code < n_codes; code++)
    has_others |=
        system_of[code] != 0 && system_of[code] != largest && system_of[code] != TG_CODE_ABSENT;
  if (!has_others)
    return;

  g_auto (Usage) usage = usage_make (trail, TG_COLUMN_SUBJECT);
  for (TgCode code = TG_CODE_EMPTY + 1; code < n_codes; code++)
    if (system_of[code] == largest || system_of[code] == TG_CODE_ABSENT)
      {
        const char *key = tg_dictionary_get (usage.dictionary, code);

        key_set_add (&known, key, key);
        key_set_add (&known, key, tg_trail_get_label (trail, TG_COLUMN_SUBJECT, code));
      }
  for (TgCode code = TG_CODE_EMPTY + 1; code < n_codes; code++)
    {
      const char *key = tg_dictionary_get (usage.dictionary, code);
      const char *system = NULL;

      if (usage.counts[code] == 0 || g_hash_table_contains (known.keys, key))
        continue;
      system = tg_dictionary_get (systems, system_of[code] - 1);
      g_hash_table_add (reported, (gpointer) key);
      add_line (lines, TG_COLUMN_SUBJECT, key, key_set_find_likely (&known, key),
                system != NULL
                    ? g_strdup_printf (_ ("Subject %s has events only in %s"), key, system)
                    : g_strdup_printf (
                        _ ("Subject %s has events only in files that name no system"), key),
                usage.counts[code]);
    }
  for (guint i = 0; g_hash_table_size (known.keys) > 0 && i < tg_trail_get_n_datasets (trail); i++)
    find_subjects_of_dataset (tg_trail_get_dataset (trail, i), &known, reported, lines);
}

void
tg_find_unjoined_keys (const TgTrail *trail, GArray *lines)
{
  find_unlisted (trail, TG_COLUMN_SITE, "sites", lines);
  find_unlisted (trail, TG_COLUMN_USER, "users", lines);
  find_subjects (trail, lines);
}
