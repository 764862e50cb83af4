/* Loads a bundled vocabulary. A fault in one is a fault in the program, so it aborts. */
#include "import/mapping/tg-vocabulary.h"

#include "core/tg-ini.h"

struct _TgVocabulary
{
  GHashTable *types;    /* By "action/new value"; the value may be empty. */
  GHashTable *words;    /* The set of "list/word". */
  GHashTable *meanings; /* By "list/word". */
};

static char *
make_key (const char *first, const char *second)
{
  g_autofree char *folded_first = tg_text_fold_name (first);
  g_autofree char *folded_second = tg_text_fold_name (second != NULL ? second : "");

  return g_strconcat (folded_first, "/", folded_second, NULL);
}

static void
load_actions (TgVocabulary *self, const TgIni *file)
{
  g_auto (GStrv) actions = tg_ini_dup_keys (file, "actions");

  for (guint i = 0; actions != NULL && actions[i] != NULL; i++)
    {
      const char *name = tg_ini_get (file, "actions", actions[i]);
      g_auto (GStrv) parts = g_strsplit (actions[i], "/", 2);
      TgEventType type = TG_EVENT_OTHER;

      if (!tg_event_type_parse (name, &type))
        g_error ("A vocabulary names the unknown event type %s", name);
      g_hash_table_insert (self->types, make_key (parts[0], parts[1]),
                           g_memdup2 (&type, sizeof type));
    }
}

static void
load_words (TgVocabulary *self, const TgIni *file)
{
  g_auto (GStrv) lists = tg_ini_dup_keys (file, "words");

  for (guint i = 0; lists != NULL && lists[i] != NULL; i++)
    {
      g_auto (GStrv) words = tg_ini_dup_values (file, "words", lists[i]);

      for (guint j = 0; words[j] != NULL; j++)
        g_hash_table_add (self->words, make_key (lists[i], words[j]));
    }
}

static void
load_meanings (TgVocabulary *self, const TgIni *file)
{
  g_auto (GStrv) keys = tg_ini_dup_keys (file, "meanings");

  for (guint i = 0; keys != NULL && keys[i] != NULL; i++)
    {
      g_auto (GStrv) parts = g_strsplit (keys[i], "/", 2);

      g_hash_table_insert (self->meanings, make_key (parts[0], parts[1]),
                           g_strdup (tg_ini_get (file, "meanings", keys[i])));
    }
}

TgVocabulary *
tg_vocabulary_new (const char *vendor)
{
  g_autofree char *path =
      g_strdup_printf ("/org/trailglass/Trailglass/vocabularies/%s.ini", vendor);
  g_autoptr (TgIni) file = tg_ini_load_resource (path);
  TgVocabulary *self = g_new (TgVocabulary, 1);

  self->types = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  self->words = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  self->meanings = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  load_actions (self, file);
  load_meanings (self, file);
  load_words (self, file);
  return self;
}

void
tg_vocabulary_free (TgVocabulary *self)
{
  g_hash_table_unref (self->types);
  g_hash_table_unref (self->words);
  g_hash_table_unref (self->meanings);
  g_free (self);
}

static const TgEventType *
look_up (const TgVocabulary *self, const char *action, const char *new_value)
{
  g_autofree char *key = make_key (action, new_value);

  return g_hash_table_lookup (self->types, key);
}

gboolean
tg_vocabulary_find_type (const TgVocabulary *self, const char *action, const char *new_value,
                         TgEventType *type)
{
  const TgEventType *found = new_value != NULL ? look_up (self, action, new_value) : NULL;

  if (found == NULL)
    found = look_up (self, action, NULL);
  if (found != NULL)
    *type = *found;
  return found != NULL;
}

const char *
tg_vocabulary_get_meaning (const TgVocabulary *self, const char *list, const char *word)
{
  g_autofree char *key = word != NULL ? make_key (list, word) : NULL;

  return key != NULL ? g_hash_table_lookup (self->meanings, key) : NULL;
}

gboolean
tg_vocabulary_lists (const TgVocabulary *self, const char *list, const char *word)
{
  g_autofree char *key = word != NULL ? make_key (list, word) : NULL;

  return key != NULL && g_hash_table_contains (self->words, key);
}
