/* Walks from a version to those that it includes. A definition replaces an included one whole, and
 * so also the list of what it holds, even where it lists nothing. */
#include "store/tg-design-version.h"

static char *
dup_id (TgDesignKind kind, const char *parent, const char *key)
{
  return g_strdup_printf ("%u\n%s\n%s", kind, parent != NULL ? parent : "", key);
}

const TgDesignEntry *
tg_design_version_find (const TgDesignVersion *self, TgDesignKind kind, const char *parent,
                        const char *key)
{
  g_autofree char *id = dup_id (kind, parent, key);

  return g_hash_table_lookup (self->by_id, id);
}

/* Records @version as the one that lists the @kind in @parent, unless a nearer one does. */
static gboolean
claim_list (GHashTable *listers, TgDesignKind kind, const char *parent,
            const TgDesignEntry *version)
{
  g_autofree char *list = dup_id (kind, parent, "");
  const TgDesignEntry *lister = g_hash_table_lookup (listers, list);

  if (lister == NULL)
    g_hash_table_insert (listers, g_steal_pointer (&list), (gpointer) version);
  return lister == NULL || lister == version;
}

static void
claim_members (GHashTable *listers, const TgDesignEntry *definition, const TgDesignEntry *version)
{
  static const TgDesignKind holdings[][2] = {
    { TG_DESIGN_VISIT, TG_DESIGN_FORM }, { TG_DESIGN_FORM, TG_DESIGN_GROUP },
    { TG_DESIGN_GROUP, TG_DESIGN_ITEM }, { TG_DESIGN_ITEM, TG_DESIGN_UNIT },
    { TG_DESIGN_ITEM, TG_DESIGN_LIMIT }, { TG_DESIGN_CODE_LIST, TG_DESIGN_CODE },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (holdings); i++)
    if (holdings[i][0] == definition->kind)
      claim_list (listers, holdings[i][1], definition->key, version);
}

/* Last first, so that the latest of two equal entries counts. */
static void
add_own_entries (TgDesignVersion *self, const TgDesign *design, const TgDesignEntry *version,
                 GHashTable *listers)
{
  for (guint i = tg_design_get_n_entries (design); i-- > 0;)
    {
      const TgDesignEntry *entry = tg_design_get_entry (design, i);

      /* A design keeps one copy of each text. */
      if (entry->version != version->key || entry->study != version->study
          || tg_design_version_find (self, entry->kind, entry->parent, entry->key) != NULL)
        continue;
      if (entry->parent == NULL)
        claim_members (listers, entry, version);
      else if (!claim_list (listers, entry->kind, entry->parent, version))
        continue;
      g_hash_table_insert (self->by_id, dup_id (entry->kind, entry->parent, entry->key),
                           (gpointer) entry);
      g_ptr_array_add (self->entries, (gpointer) entry);
    }
}

void
tg_design_version_init (TgDesignVersion *self, const TgDesign *design, const TgDesignEntry *version)
{
  g_autoptr (GHashTable) listers = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  *self = (TgDesignVersion){ g_ptr_array_new (),
                             g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL), NULL };
  for (guint depth = 0; version != NULL; depth++)
    {
      add_own_entries (self, design, version, listers);
      if (version->parent != NULL && tg_design_find_included (design, version, 0) == NULL)
        self->incomplete = version;
      version = tg_design_find_included (design, version, depth);
    }
  for (guint low = 0, high = self->entries->len; low + 1 < high; low++, high--)
    {
      gpointer entry = self->entries->pdata[low];

      self->entries->pdata[low] = self->entries->pdata[high - 1];
      self->entries->pdata[high - 1] = entry;
    }
}

void
tg_design_version_clear (TgDesignVersion *self)
{
  g_clear_pointer (&self->entries, g_ptr_array_unref);
  g_clear_pointer (&self->by_id, g_hash_table_unref);
}
