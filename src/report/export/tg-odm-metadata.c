/* One pass over the events gathers the keys; each then gets an OID that is free in its scope. */
#include "report/export/tg-odm-metadata.h"

const TgOdmLevel tg_odm_levels[TG_N_LEVELS] = {
  [TG_LEVEL_SUBJECT] = { "SubjectData", "SubjectKey", NULL, TG_COLUMN_SUBJECT, 0, NULL, NULL },
  [TG_LEVEL_VISIT] = { "StudyEventData", "StudyEventOID", "StudyEventRepeatKey", TG_COLUMN_VISIT,
                       TG_COLUMN_VISIT_REPEAT, "StudyEventDef", "StudyEventRef" },
  [TG_LEVEL_FORM] = { "FormData", "FormOID", "FormRepeatKey", TG_COLUMN_FORM, TG_COLUMN_FORM_REPEAT,
                      "FormDef", "FormRef" },
  [TG_LEVEL_GROUP] = { "ItemGroupData", "ItemGroupOID", "ItemGroupRepeatKey", TG_COLUMN_GROUP,
                       TG_COLUMN_GROUP_REPEAT, "ItemGroupDef", "ItemGroupRef" },
  [TG_LEVEL_ITEM] = { "ItemData", "ItemOID", NULL, TG_COLUMN_ITEM, 0, "ItemDef", "ItemRef" },
};

/* A study, version, site, user, visit, form, group or item. The root holds the first kinds. */
typedef struct Definition Definition;
struct Definition
{
  TgColumn column;
  TgCode code;
  TgRow first_row;
  char *oid;
  gboolean repeats;
  GTree *members;    /* Definition: those that it defines, and owns. */
  GTree *references; /* Definition: those that it lists. */
};

struct _TgOdmMetadata
{
  const TgTrail *trail;
  const TgEvents *events;
  Definition *root;
};

/* Items come first, so that they keep their keys where OIDs clash. */
static int
compare_definitions (gconstpointer a, gconstpointer b, gpointer user_data)
{
  const Definition *first = a, *second = b;

  if (first->column != second->column)
    return first->column > second->column ? -1 : 1;
  return (first->code > second->code) - (first->code < second->code);
}

static void
free_definition (gpointer data)
{
  Definition *definition = data;

  g_tree_unref (definition->references);
  g_tree_unref (definition->members);
  g_free (definition->oid);
  g_free (definition);
}

static Definition *
make_definition (Definition definition)
{
  definition.members = g_tree_new_full (compare_definitions, NULL, NULL, free_definition);
  definition.references = g_tree_new_with_data (compare_definitions, NULL);
  return g_memdup2 (&definition, sizeof definition);
}

/* The definitions of @tree in order. */
static GPtrArray *
list (GTree *tree)
{
  GPtrArray *definitions = g_ptr_array_new ();

  for (GTreeNode *node = g_tree_node_first (tree); node != NULL; node = g_tree_node_next (node))
    g_ptr_array_add (definitions, g_tree_node_value (node));
  return definitions;
}

/* Adds it if need be. */
static Definition *
find_member (const TgOdmMetadata *self, Definition *owner, TgRow row, TgColumn column)
{
  const Definition wanted = { .column = column,
                              .code = tg_events_get_code (self->events, row, column),
                              .first_row = row };
  Definition *member = g_tree_lookup (owner->members, &wanted);

  if (member == NULL)
    {
      member = make_definition (wanted);
      g_tree_insert (owner->members, member, member);
    }
  return member;
}

static Definition *
find_version (const TgOdmMetadata *self, TgRow row)
{
  return find_member (self, find_member (self, self->root, row, TG_COLUMN_STUDY), row,
                      TG_COLUMN_METADATA_VERSION);
}

TgLevel
tg_odm_get_depth (const TgEvents *events, TgRow row)
{
  return tg_event_type_is_value (tg_events_get_type (events, row))
             ? TG_LEVEL_ITEM
             : MAX (tg_events_get_level (events, row), TG_LEVEL_SUBJECT);
}

static void
gather (TgOdmMetadata *self, TgRow row)
{
  Definition *version = find_version (self, row);
  Definition *parent = version;

  find_member (self, self->root, row, TG_COLUMN_USER);
  find_member (self, self->root, row, TG_COLUMN_SITE);
  for (TgLevel level = TG_LEVEL_VISIT; level <= tg_odm_get_depth (self->events, row); level++)
    {
      const TgOdmLevel *at = &tg_odm_levels[level];
      Definition *child = find_member (self, version, row, at->key);

      child->repeats |= at->repeat_attribute != NULL
                        && tg_events_get_code (self->events, row, at->repeat) != TG_CODE_NULL;
      g_tree_insert (parent->references, child, child);
      parent = child;
    }
}

static const char *
get_key (const TgOdmMetadata *self, const Definition *definition)
{
  return tg_trail_get_text (self->trail, definition->first_row, definition->column);
}

static void
give_oids (const TgOdmMetadata *self, const Definition *owner)
{
  g_autoptr (GHashTable) taken = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GPtrArray) members = list (owner->members);
  TgColumn column = TG_N_COLUMNS;

  for (guint i = 0; i < members->len; i++)
    {
      Definition *member = members->pdata[i];
      const char *key = get_key (self, member) != NULL ? get_key (self, member) : TG_ODM_NO_KEY;
      char *mended = tg_xml_dup_mended (key);

      /* Studies, sites and users each have OIDs of their own. */
      if (owner == self->root && member->column != column)
        g_hash_table_remove_all (taken);
      column = member->column;
      member->oid = mended != NULL ? mended : g_strdup (key);
      while (g_hash_table_contains (taken, member->oid))
        {
          g_autofree char *clashing = member->oid;

          member->oid = g_strconcat (clashing, ".", tg_column_get_name (column), NULL);
        }
      g_hash_table_add (taken, member->oid);
      give_oids (self, member);
    }
}

TgOdmMetadata *
tg_odm_metadata_new (const TgTrail *trail, const GArray *rows)
{
  TgOdmMetadata *self = g_new (TgOdmMetadata, 1);

  *self =
      (TgOdmMetadata){ trail, tg_trail_get_events (trail), make_definition ((Definition){ 0 }) };
  for (guint i = 0; i < rows->len; i++)
    gather (self, g_array_index (rows, TgRow, i));
  give_oids (self, self->root);
  return self;
}

void
tg_odm_metadata_free (TgOdmMetadata *self)
{
  free_definition (self->root);
  g_free (self);
}

const char *
tg_odm_metadata_get_oid (const TgOdmMetadata *self, TgRow row, TgColumn column)
{
  const gboolean is_in_version = column >= TG_COLUMN_VISIT && column <= TG_COLUMN_ITEM;

  if (column == TG_COLUMN_METADATA_VERSION)
    return find_version (self, row)->oid;
  return find_member (self, is_in_version ? find_version (self, row) : self->root, row, column)
      ->oid;
}

static const char *
get_label (const TgOdmMetadata *self, const Definition *definition)
{
  return get_key (self, definition) != NULL
             ? tg_trail_get_label (self->trail, definition->column, definition->code)
             : TG_ODM_NO_KEY;
}

static void
write_each (const TgOdmMetadata *self, const Definition *owner, TgColumn column,
            void (*write) (const TgOdmMetadata *, const Definition *, TgXmlWriter *),
            TgXmlWriter *xml)
{
  g_autoptr (GPtrArray) members = list (owner->members);

  for (guint i = 0; i < members->len; i++)
    if (((const Definition *) members->pdata[i])->column == column)
      write (self, members->pdata[i], xml);
}

static void
write_references (const Definition *parent, TgLevel level, TgXmlWriter *xml)
{
  g_autoptr (GPtrArray) children = list (parent->references);

  for (guint i = 0; i < children->len; i++)
    tg_xml_writer_add (xml, tg_odm_levels[level].reference, NULL,
                       tg_odm_levels[level].key_attribute,
                       ((const Definition *) children->pdata[i])->oid, "Mandatory", "No", NULL);
}

static void
write_definition (const TgOdmMetadata *self, const Definition *definition, TgLevel level,
                  TgXmlWriter *xml)
{
  const gboolean is_item = level == TG_LEVEL_ITEM;

  /* Values are kept as they were written, whether or not they fit the source's data type. */
  tg_xml_writer_open (xml, tg_odm_levels[level].definition, "OID", definition->oid, "Name",
                      get_label (self, definition), "Repeating",
                      is_item               ? NULL
                      : definition->repeats ? "Yes"
                                            : "No",
                      "Type", level == TG_LEVEL_VISIT ? "Common" : NULL, "DataType",
                      is_item ? "text" : NULL, NULL);
  if (!is_item)
    write_references (definition, level + 1, xml);
  tg_xml_writer_close (xml);
}

static void
write_version (const TgOdmMetadata *self, const Definition *version, TgXmlWriter *xml)
{
  g_autoptr (GPtrArray) members = list (version->members);

  tg_xml_writer_open (xml, "MetaDataVersion", "OID", version->oid, "Name", version->oid, NULL);
  tg_xml_writer_open (xml, "Protocol", NULL);
  write_references (version, TG_LEVEL_VISIT, xml);
  tg_xml_writer_close (xml);
  for (TgLevel level = TG_LEVEL_VISIT; level < TG_N_LEVELS; level++)
    for (guint i = 0; i < members->len; i++)
      if (((const Definition *) members->pdata[i])->column == tg_odm_levels[level].key)
        write_definition (self, members->pdata[i], level, xml);
  tg_xml_writer_close (xml);
}

static void
write_study (const TgOdmMetadata *self, const Definition *study, TgXmlWriter *xml)
{
  tg_xml_writer_open (xml, "Study", "OID", study->oid, NULL);
  tg_xml_writer_open (xml, "GlobalVariables", NULL);
  tg_xml_writer_add (xml, "StudyName", get_label (self, study), NULL);
  tg_xml_writer_add (xml, "StudyDescription",
                     "The definitions are those that the audit trail uses, not the study's design.",
                     NULL);
  tg_xml_writer_add (xml, "ProtocolName", study->oid, NULL);
  tg_xml_writer_close (xml);
  write_each (self, study, TG_COLUMN_METADATA_VERSION, write_version, xml);
  tg_xml_writer_close (xml);
}

static void
write_user (const TgOdmMetadata *self, const Definition *user, TgXmlWriter *xml)
{
  tg_xml_writer_open (xml, "User", "OID", user->oid, NULL);
  tg_xml_writer_add (xml, "DisplayName", get_label (self, user), NULL);
  tg_xml_writer_close (xml);
}

/* A location must name a version and a date: those of its first event. */
static void
write_site (const TgOdmMetadata *self, const Definition *site, TgXmlWriter *xml)
{
  g_autoptr (GString) day = g_string_new (NULL);

  tg_day_append (day, tg_time_get_day (self->events->times[site->first_row]));
  tg_xml_writer_open (xml, "Location", "OID", site->oid, "Name", get_label (self, site), NULL);
  tg_xml_writer_add (xml, "MetaDataVersionRef", NULL, "StudyOID",
                     tg_odm_metadata_get_oid (self, site->first_row, TG_COLUMN_STUDY),
                     "MetaDataVersionOID", find_version (self, site->first_row)->oid,
                     "EffectiveDate", day->str, NULL);
  tg_xml_writer_close (xml);
}

void
tg_odm_metadata_write (const TgOdmMetadata *self, TgXmlWriter *xml)
{
  write_each (self, self->root, TG_COLUMN_STUDY, write_study, xml);
  tg_xml_writer_open (xml, "AdminData", NULL);
  write_each (self, self->root, TG_COLUMN_USER, write_user, xml);
  write_each (self, self->root, TG_COLUMN_SITE, write_site, xml);
  tg_xml_writer_close (xml);
}
