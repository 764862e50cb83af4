#include "store/tg-design.h"

#include <string.h>

struct _TgDesign
{
  GStringChunk *strings; /* Interned, so entries compare by pointer. */
  GPtrArray *entries;
  GHashTable *distinct;
  GHashTable *by_key[TG_N_DESIGN_KINDS];
  GHashTable *by_scope; /* "SCOPE\nKEY" to an item's entry in a version, or a code's in a list. */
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
         && a->parent == b->parent && a->study == b->study && a->version == b->version
         && a->data_type == b->data_type && a->code_list == b->code_list && a->unit == b->unit
         && a->order == b->order && a->mandatory == b->mandatory && a->derived == b->derived;
}

TgDesign *
tg_design_new (void)
{
  TgDesign *self = g_new0 (TgDesign, 1);

  self->strings = g_string_chunk_new (4096);
  self->entries = g_ptr_array_new_with_free_func (g_free);
  self->distinct = g_hash_table_new (hash_entry, entries_equal);
  for (guint kind = 0; kind < TG_N_DESIGN_KINDS; kind++)
    self->by_key[kind] = g_hash_table_new (g_str_hash, g_str_equal);
  self->by_scope = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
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
  g_hash_table_unref (self->by_scope);
  for (guint kind = 0; kind < TG_N_DESIGN_KINDS; kind++)
    g_hash_table_unref (self->by_key[kind]);
  g_hash_table_unref (self->distinct);
  g_ptr_array_unref (self->entries);
  g_string_chunk_free (self->strings);
  g_free (self);
}

static char *
make_scope_key (TgDesignKind kind, const char *version, const char *parent, const char *key)
{
  return g_strdup_printf ("%u\n%s\n%s\n%s", kind, version != NULL ? version : "",
                          parent != NULL ? parent : "", key);
}

static const TgDesignEntry *
find_in_scope (const TgDesign *self, TgDesignKind kind, const char *version, const char *parent,
               const char *key)
{
  g_autofree char *scope_key = make_scope_key (kind, version, parent, key);
  const TgDesignEntry *entry = g_hash_table_lookup (self->by_scope, scope_key);

  return entry != NULL || version == NULL ? entry : find_in_scope (self, kind, NULL, parent, key);
}

void
tg_design_add (TgDesign *self, const TgDesignEntry *entry)
{
  TgDesignEntry copy = *entry;
  const char **const strings[] = { &copy.key,       &copy.label,     &copy.name,
                                   &copy.parent,    &copy.study,     &copy.version,
                                   &copy.data_type, &copy.code_list, &copy.unit };
  const TgDesignEntry *latest = tg_design_find (self, entry->kind, entry->key);
  const gboolean is_code = entry->kind == TG_DESIGN_CODE;
  const gboolean renames =
      entry->label != NULL && latest != NULL && g_strcmp0 (latest->label, entry->label) != 0;
  TgDesignEntry *stored;

  for (gsize i = 0; i < G_N_ELEMENTS (strings); i++)
    if (*strings[i] != NULL)
      *strings[i] = g_string_chunk_insert_const (self->strings, *strings[i]);

  /* A label that returns is stored again, so that a copy or a saved design ends the same way. */
  if (g_hash_table_contains (self->distinct, &copy) && (is_code || !renames))
    return;
  stored = g_memdup2 (&copy, sizeof copy);
  g_ptr_array_add (self->entries, stored);
  g_hash_table_add (self->distinct, stored);

  if (latest == NULL || latest->label == NULL || stored->label != NULL)
    g_hash_table_insert (self->by_key[stored->kind], (gpointer) stored->key, stored);
  if (is_code
      || (stored->kind == TG_DESIGN_ITEM
          && (stored->data_type != NULL || stored->code_list != NULL)))
    {
      const char *list = is_code ? stored->parent : NULL;

      g_hash_table_insert (self->by_scope,
                           make_scope_key (stored->kind, stored->version, list, stored->key),
                           stored);
      g_hash_table_insert (self->by_scope, make_scope_key (stored->kind, NULL, list, stored->key),
                           stored);
    }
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
  return key != NULL ? g_hash_table_lookup (self->by_key[kind], key) : NULL;
}

const char *
tg_design_decode (const TgDesign *self, const char *version, const char *item, const char *value)
{
  const TgDesignEntry *entry;

  if (item == NULL || value == NULL || g_hash_table_size (self->by_key[TG_DESIGN_CODE]) == 0)
    return NULL;
  entry = find_in_scope (self, TG_DESIGN_ITEM, version, NULL, item);
  if (entry == NULL || entry->code_list == NULL)
    return NULL;
  entry = find_in_scope (self, TG_DESIGN_CODE, entry->version, entry->code_list, value);
  return entry != NULL ? entry->label : NULL;
}
