/* Entries are listed by kind and key. Most keys mean the same in every study and version, and are
 * answered by their latest entry; only the others are searched. */
#include "store/tg-design.h"

#include <string.h>

/* Deeper than any real chain of inclusions; it ends one that is a circle. */
#define MOST_INCLUSIONS 64

typedef struct
{
  GPtrArray *entries;
  const TgDesignEntry *latest; /* With a label, if any has one. */
} Key;

struct _TgDesign
{
  GStringChunk *strings; /* Interned, so entries compare by pointer. */
  GPtrArray *entries;
  GHashTable *distinct;
  GHashTable *by_key[TG_N_DESIGN_KINDS];
  gboolean varies[TG_N_DESIGN_KINDS];
  GHashTable *codes; /* The latest entry for each study, version, list and value. */
};

static guint
hash_entry (gconstpointer data)
{
  const TgDesignEntry *entry = data;

  return g_direct_hash (entry->key) + 31 * g_direct_hash (entry->parent)
         + 961 * g_direct_hash (entry->version);
}

static gboolean
entries_equal (gconstpointer first, gconstpointer second)
{
  const TgDesignEntry *a = first;
  const TgDesignEntry *b = second;

  return a->kind == b->kind && a->key == b->key && a->label == b->label && a->name == b->name
         && a->parent == b->parent && a->parent_study == b->parent_study && a->study == b->study
         && a->version == b->version && a->data_type == b->data_type && a->code_list == b->code_list
         && a->unit == b->unit && a->order == b->order && a->mandatory == b->mandatory
         && a->derived == b->derived;
}

/* A code's key is the caller's text, and all else the design's own. */
static guint
hash_code (gconstpointer data)
{
  const TgDesignEntry *code = data;

  return g_str_hash (code->key) + 31 * g_direct_hash (code->parent)
         + 961 * g_direct_hash (code->version);
}

static gboolean
codes_equal (gconstpointer first, gconstpointer second)
{
  const TgDesignEntry *a = first;
  const TgDesignEntry *b = second;

  return a->parent == b->parent && a->version == b->version && a->study == b->study
         && g_str_equal (a->key, b->key);
}

static void
free_key (gpointer data)
{
  Key *key = data;

  g_ptr_array_unref (key->entries);
  g_free (key);
}

TgDesign *
tg_design_new (void)
{
  TgDesign *self = g_new0 (TgDesign, 1);

  self->strings = g_string_chunk_new (4096);
  self->entries = g_ptr_array_new_with_free_func (g_free);
  self->distinct = g_hash_table_new (hash_entry, entries_equal);
  for (guint kind = 0; kind < TG_N_DESIGN_KINDS; kind++)
    self->by_key[kind] = g_hash_table_new_full (g_str_hash, g_str_equal, NULL, free_key);
  self->codes = g_hash_table_new (hash_code, codes_equal);
  return self;
}

TgDesign *
tg_design_copy (const TgDesign *self)
{
  TgDesign *copy = tg_design_new ();

  for (guint i = 0; i < self->entries->len; i++)
    tg_design_add (copy, self->entries->pdata[i]);
  return copy;
}

void
tg_design_free (TgDesign *self)
{
  g_hash_table_unref (self->codes);
  for (guint kind = 0; kind < TG_N_DESIGN_KINDS; kind++)
    g_hash_table_unref (self->by_key[kind]);
  g_hash_table_unref (self->distinct);
  g_ptr_array_unref (self->entries);
  g_string_chunk_free (self->strings);
  g_free (self);
}

static Key *
find_key (const TgDesign *self, TgDesignKind kind, const char *key)
{
  return key != NULL ? g_hash_table_lookup (self->by_key[kind], key) : NULL;
}

/* An entry that only places its key in a parent says nothing of what the key is. */
static gboolean
is_definition (const TgDesignEntry *entry)
{
  return entry->label != NULL || entry->name != NULL || entry->data_type != NULL
         || entry->code_list != NULL || entry->kind == TG_DESIGN_VERSION
         || entry->kind == TG_DESIGN_CODE_LIST;
}

/* The latest in that study, and in that version unless it is NULL. One with a label is preferred.
 */
static const TgDesignEntry *
find_definition (const Key *key, TgDesignScope scope)
{
  const TgDesignEntry *found = NULL;

  for (guint i = key != NULL ? key->entries->len : 0; i-- > 0;)
    {
      const TgDesignEntry *entry = key->entries->pdata[i];

      if (!is_definition (entry) || g_strcmp0 (entry->study, scope.study) != 0
          || (scope.version != NULL && g_strcmp0 (entry->version, scope.version) != 0))
        continue;
      if (entry->label != NULL)
        return entry;
      found = found != NULL ? found : entry;
    }
  return found;
}

static gboolean
has_other_label (const TgDesignEntry *known, const TgDesignEntry *entry)
{
  return entry->label != NULL && known != NULL && known->label != entry->label;
}

/* A label that returns is stored again, so that a copy or a saved design ends the same way. */
static gboolean
is_known (const TgDesign *self, const Key *key, const TgDesignEntry *entry)
{
  if (!g_hash_table_contains (self->distinct, entry))
    return FALSE;
  if (entry->kind == TG_DESIGN_CODE)
    return !has_other_label (g_hash_table_lookup (self->codes, entry), entry);
  return !has_other_label (find_definition (key, (TgDesignScope){ entry->study, entry->version }),
                           entry);
}

static void
add_to_key (TgDesign *self, Key *key, TgDesignEntry *entry)
{
  if (key == NULL)
    {
      key = g_memdup2 (&(Key){ g_ptr_array_new (), entry }, sizeof (Key));
      g_hash_table_insert (self->by_key[entry->kind], (gpointer) entry->key, key);
    }
  g_ptr_array_add (key->entries, entry);
  self->varies[entry->kind] |= key->latest->label != NULL && has_other_label (key->latest, entry);
  if (key->latest->label == NULL || entry->label != NULL)
    key->latest = entry;
}

void
tg_design_add (TgDesign *self, const TgDesignEntry *entry)
{
  TgDesignEntry copy = *entry;
  const char **const strings[] = { &copy.key,          &copy.label, &copy.name,    &copy.parent,
                                   &copy.parent_study, &copy.study, &copy.version, &copy.data_type,
                                   &copy.code_list,    &copy.unit };
  Key *key = find_key (self, entry->kind, entry->key);
  TgDesignEntry *stored;

  for (gsize i = 0; i < G_N_ELEMENTS (strings); i++)
    if (*strings[i] != NULL)
      *strings[i] = g_string_chunk_insert_const (self->strings, *strings[i]);
  if (is_known (self, key, &copy))
    return;
  if (copy.kind == TG_DESIGN_CODE && copy.parent != NULL)
    tg_design_add (self, &(TgDesignEntry){ .kind = TG_DESIGN_CODE_LIST,
                                           .key = copy.parent,
                                           .study = copy.study,
                                           .version = copy.version });

  stored = g_memdup2 (&copy, sizeof copy);
  g_ptr_array_add (self->entries, stored);
  g_hash_table_add (self->distinct, stored);
  add_to_key (self, key, stored);
  if (stored->kind == TG_DESIGN_CODE)
    g_hash_table_add (self->codes, stored);
}

guint
tg_design_get_n_entries (const TgDesign *self)
{
  return self->entries->len;
}

const TgDesignEntry *
tg_design_get_entry (const TgDesign *self, guint index)
{
  return self->entries->pdata[index];
}

const TgDesignEntry *
tg_design_find (const TgDesign *self, TgDesignKind kind, const char *key)
{
  const Key *found = find_key (self, kind, key);

  return found != NULL ? found->latest : NULL;
}

const GPtrArray *
tg_design_find_all (const TgDesign *self, TgDesignKind kind, const char *key)
{
  static const GPtrArray none;
  const Key *found = find_key (self, kind, key);

  return found != NULL ? found->entries : &none;
}

gboolean
tg_design_varies (const TgDesign *self, TgDesignKind kind)
{
  return self->varies[kind];
}

const TgDesignEntry *
tg_design_find_included (const TgDesign *self, const TgDesignEntry *version, guint depth)
{
  const char *study = version->parent_study != NULL ? version->parent_study : version->study;

  return depth < MOST_INCLUSIONS ? find_definition (
             find_key (self, TG_DESIGN_VERSION, version->parent), (TgDesignScope){ study, NULL })
                                 : NULL;
}

static const TgDesignEntry *
find_in_version (const TgDesign *self, const Key *key, TgDesignScope scope)
{
  const TgDesignEntry *found = find_definition (key, scope);
  const TgDesignEntry *version =
      found == NULL ? find_definition (find_key (self, TG_DESIGN_VERSION, scope.version),
                                       (TgDesignScope){ scope.study, NULL })
                    : NULL;

  for (guint depth = 0; found == NULL && version != NULL; depth++)
    {
      version = tg_design_find_included (self, version, depth);
      if (version != NULL)
        found = find_definition (key, (TgDesignScope){ version->study, version->key });
    }
  return found;
}

const TgDesignEntry *
tg_design_find_in (const TgDesign *self, TgDesignScope scope, TgDesignKind kind, const char *key)
{
  const Key *known = find_key (self, kind, key);
  const TgDesignEntry *found =
      known != NULL && scope.version != NULL ? find_in_version (self, known, scope) : NULL;

  if (found == NULL)
    found = find_definition (known, (TgDesignScope){ scope.study, NULL });
  return found != NULL ? found : find_definition (known, (TgDesignScope){ NULL, NULL });
}

static const char *
decode_in (const TgDesign *self, const TgDesignEntry *list, const char *value)
{
  const TgDesignEntry *code = g_hash_table_lookup (
      self->codes,
      &(TgDesignEntry){
          .key = value, .parent = list->key, .study = list->study, .version = list->version });

  return code != NULL ? code->label : NULL;
}

/* Ticked boxes are written "1,2". The few combinations that occur are interned. */
static const char *
decode_several (const TgDesign *self, const TgDesignEntry *list, const char *value)
{
  g_auto (GStrv) codes = g_strsplit (value, ",", -1);
  g_autoptr (GString) labels = g_string_new (NULL);

  for (GStrv code = codes; *code != NULL; code++)
    {
      const char *label = decode_in (self, list, *code);

      if (label == NULL)
        return NULL;
      g_string_append (labels, code > codes ? ", " : "");
      g_string_append (labels, label);
    }
  return g_intern_string (labels->str);
}

const char *
tg_design_decode (const TgDesign *self, TgDesignScope scope, const TgDesignEntry *item,
                  const char *value)
{
  const TgDesignEntry *list;
  const char *label;

  if (item == NULL || value == NULL)
    return NULL;
  list = tg_design_find_in (self, scope, TG_DESIGN_CODE_LIST, item->code_list);
  if (list == NULL)
    return NULL;
  label = decode_in (self, list, value);
  return label == NULL && strchr (value, ',') != NULL ? decode_several (self, list, value) : label;
}
