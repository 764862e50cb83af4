/* Holds every pooled element in memory. */
#include "import/odm/tg-odm-pool.h"

#include "import/odm/tg-odm-import.h"

typedef struct
{
  const TgXmlNode *node;
  char *study;
  gboolean is_used;
} Entry;

struct _TgOdmPool
{
  TgArena arena;
  GPtrArray *entries;
  GHashTable *by_id;           /* By "element id"; NULL where two claim it. */
  GHashTable *section_records; /* By the offset of their section. */
};

static const char *const pool_names[] = { "AuditRecords", "Signatures", "Annotations", NULL };

static void
free_entry (gpointer data)
{
  Entry *entry = data;

  g_free (entry->study);
  g_free (entry);
}

static gboolean
is_section (const TgXmlNode *node)
{
  return tg_odm_is (node, "ClinicalData") || tg_odm_is (node, "ReferenceData");
}

gboolean
tg_odm_is_pool (const TgXmlNode *node)
{
  return tg_odm_is_standard (node) && g_strv_contains (pool_names, node->name)
         && is_section (node->parent);
}

static gboolean
is_section_record (const TgXmlNode *node)
{
  return tg_odm_is (node, "AuditRecord") && tg_xml_node_is_in (node, TG_ODM_2_NAMESPACE)
         && is_section (node->parent);
}

static gboolean
is_container (const TgXmlNode *node)
{
  return !tg_odm_is_pool (node->parent) && !is_section_record (node);
}

static void
add_entry (TgOdmPool *self, const TgXmlNode *tree)
{
  Entry *entry = g_new0 (Entry, 1);
  const char *id = tg_xml_node_get (tree, "ID");

  entry->node = tg_xml_node_copy (tree, &self->arena);
  entry->study = g_strdup (tg_xml_node_get (tree->parent->parent, "StudyOID"));
  g_ptr_array_add (self->entries, entry);
  if (id != NULL)
    {
      char *key = g_strconcat (tree->name, " ", id, NULL);

      g_hash_table_insert (self->by_id, key,
                           g_hash_table_contains (self->by_id, key) ? NULL : entry);
    }
}

static gboolean
take_entry (const TgXmlNode *tree, gpointer user_data, GError **error)
{
  TgOdmPool *self = user_data;

  if (is_section_record (tree))
    g_hash_table_insert (self->section_records,
                         g_memdup2 (&tree->parent->location.offset, sizeof (guint64)),
                         tg_xml_node_copy (tree, &self->arena));
  else
    add_entry (self, tree);
  return TRUE;
}

TgOdmPool *
tg_odm_pool_new (TgXmlDocument *document, gboolean may_have_pool, GError **error)
{
  static const TgXmlHandler handler = { .is_container = is_container, .take = take_entry };
  g_autoptr (TgOdmPool) self = g_new0 (TgOdmPool, 1);

  self->entries = g_ptr_array_new_with_free_func (free_entry);
  self->by_id = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  self->section_records = g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, NULL);
  if (may_have_pool && !tg_xml_document_parse (document, &handler, self, error))
    return NULL;
  return g_steal_pointer (&self);
}

void
tg_odm_pool_free (TgOdmPool *self)
{
  g_hash_table_unref (self->by_id);
  g_hash_table_unref (self->section_records);
  g_ptr_array_unref (self->entries);
  tg_arena_clear (&self->arena);
  g_free (self);
}

const TgXmlNode *
tg_odm_pool_use (TgOdmPool *self, const char *element, const char *id)
{
  g_autofree char *key = g_strconcat (element, " ", id, NULL);
  Entry *entry = g_hash_table_lookup (self->by_id, key);

  if (entry == NULL)
    return NULL;
  entry->is_used = TRUE;
  return entry->node;
}

const TgXmlNode *
tg_odm_pool_find_section_record (const TgOdmPool *self, const TgXmlNode *section)
{
  return g_hash_table_lookup (self->section_records, &section->location.offset);
}

void
tg_odm_pool_for_each_unused (const TgOdmPool *self, TgOdmPoolFunc func, gpointer user_data)
{
  for (guint i = 0; i < self->entries->len; i++)
    {
      const Entry *entry = g_ptr_array_index (self->entries, i);

      if (!entry->is_used)
        func (entry->node, entry->study, user_data);
    }
}
