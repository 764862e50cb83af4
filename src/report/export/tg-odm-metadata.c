/* One pass over the events gathers the keys; each then gets an OID that is free in its scope. */
#include "report/export/tg-odm-metadata.h"

#include "store/tg-labels.h"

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

/* The root holds the studies, and a study all else. Its visits, forms, groups and items are also
 * held by each version that uses them, and have one OID in all. */
typedef struct Definition Definition;
struct Definition
{
  TgColumn column;
  TgCode code;
  TgRow first_row;
  char *oid;
  gboolean repeats;
  gboolean has_bare_values; /* An item that is sometimes written without a unit. */
  GTree *members;           /* Definition: those that it defines, and owns. */
  GTree *references;        /* Definition: those that it lists. */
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

/* With one study, events that name none are of it too. */
static TgCode
get_code (const TgOdmMetadata *self, TgRow row, TgColumn column)
{
  return column == TG_COLUMN_STUDY
                 && tg_dictionary_get_size (tg_trail_get_dictionary (self->trail, column))
                        == TG_CODE_EMPTY + 2
             ? TG_CODE_EMPTY + 1
             : tg_events_get_code (self->events, row, column);
}

/* Adds it if need be. */
static Definition *
find_member (const TgOdmMetadata *self, Definition *owner, TgRow row, TgColumn column)
{
  const Definition wanted = { .column = column == TG_COLUMN_OLD_UNIT ? TG_COLUMN_UNIT : column,
                              .code = get_code (self, row, column),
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
find_in_study (const TgOdmMetadata *self, TgRow row, TgColumn column)
{
  Definition *study = find_member (self, self->root, row, TG_COLUMN_STUDY);

  return column == TG_COLUMN_STUDY ? study : find_member (self, study, row, column);
}

TgLevel
tg_odm_get_depth (const TgEvents *events, TgRow row)
{
  return tg_event_type_is_value (tg_events_get_type (events, row))
             ? TG_LEVEL_ITEM
             : MAX (tg_events_get_level (events, row), TG_LEVEL_SUBJECT);
}

static void
gather_units (TgOdmMetadata *self, TgRow row, Definition *item)
{
  for (TgColumn value = TG_COLUMN_OLD_VALUE; value <= TG_COLUMN_NEW_VALUE; value++)
    if (get_code (self, row, tg_column_get_unit (value)) != TG_CODE_NULL)
      {
        Definition *unit = find_in_study (self, row, tg_column_get_unit (value));

        g_tree_insert (item->references, unit, unit);
      }
    else
      item->has_bare_values |= !tg_code_is_blank (get_code (self, row, value));
}

static void
gather (TgOdmMetadata *self, TgRow row)
{
  Definition *version = find_in_study (self, row, TG_COLUMN_METADATA_VERSION);
  Definition *parent = version;

  find_in_study (self, row, TG_COLUMN_USER);
  find_in_study (self, row, TG_COLUMN_SITE);
  for (TgLevel level = TG_LEVEL_VISIT; level <= tg_odm_get_depth (self->events, row); level++)
    {
      const TgOdmLevel *at = &tg_odm_levels[level];
      Definition *child = find_member (self, version, row, at->key);

      find_in_study (self, row, at->key);
      child->repeats |= at->repeat_attribute != NULL
                        && tg_events_get_code (self->events, row, at->repeat) != TG_CODE_NULL;
      g_tree_insert (parent->references, child, child);
      parent = child;
    }
  if (tg_event_type_is_value (tg_events_get_type (self->events, row)))
    gather_units (self, row, parent);
}

static const char *
get_key (const TgOdmMetadata *self, const Definition *definition)
{
  return tg_dictionary_get (tg_trail_get_dictionary (self->trail, definition->column),
                            definition->code);
}

static gboolean
is_in_version (TgColumn column)
{
  return column >= TG_COLUMN_VISIT && column <= TG_COLUMN_ITEM;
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

      /* What a version defines shares one set of OIDs. Each other kind has its own. */
      if (member->column != column && !(is_in_version (column) && is_in_version (member->column)))
        g_hash_table_remove_all (taken);
      column = member->column;
      member->oid = mended != NULL ? mended : g_strdup (key);
      while (g_hash_table_contains (taken, member->oid))
        {
          g_autofree char *clashing = member->oid;

          member->oid = g_strconcat (clashing, ".", tg_column_get_name (column), NULL);
        }
      g_hash_table_add (taken, member->oid);
      if (column == TG_COLUMN_STUDY)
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
  return find_in_study (self, row, column)->oid;
}

/* Of a definition within a version. */
static const char *
get_oid (const TgOdmMetadata *self, const Definition *definition)
{
  return tg_odm_metadata_get_oid (self, definition->first_row, definition->column);
}

static const char *
get_label (const TgOdmMetadata *self, const Definition *definition)
{
  const char *label =
      tg_trail_get_label_in (self->trail, tg_trail_get_scope (self->trail, definition->first_row),
                             definition->column, get_key (self, definition));

  return label != NULL ? label : TG_ODM_NO_KEY;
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
write_references (const TgOdmMetadata *self, const Definition *parent, TgLevel level,
                  TgXmlWriter *xml)
{
  g_autoptr (GPtrArray) children = list (parent->references);

  for (guint i = 0; i < children->len; i++)
    tg_xml_writer_add (xml, tg_odm_levels[level].reference, NULL,
                       tg_odm_levels[level].key_attribute, get_oid (self, children->pdata[i]),
                       "Mandatory", "No", NULL);
}

/* An item's only unit would also be taken for that of its values without one. */
static void
write_unit_references (const Definition *item, TgXmlWriter *xml)
{
  g_autoptr (GPtrArray) units = list (item->references);

  for (guint i = 0; i < units->len && (units->len > 1 || !item->has_bare_values); i++)
    tg_xml_writer_add (xml, "MeasurementUnitRef", NULL, "MeasurementUnitOID",
                       ((const Definition *) units->pdata[i])->oid, NULL);
}

static void
write_definition (const TgOdmMetadata *self, const Definition *definition, TgLevel level,
                  TgXmlWriter *xml)
{
  const gboolean is_item = level == TG_LEVEL_ITEM;

  /* Values are kept as they were written, whether or not they fit the source's data type. */
  tg_xml_writer_open (xml, tg_odm_levels[level].definition, "OID", get_oid (self, definition),
                      "Name", get_label (self, definition), "Repeating",
                      is_item               ? NULL
                      : definition->repeats ? "Yes"
                                            : "No",
                      "Type", level == TG_LEVEL_VISIT ? "Common" : NULL, "DataType",
                      is_item ? "text" : NULL, NULL);
  if (is_item)
    write_unit_references (definition, xml);
  else
    write_references (self, definition, level + 1, xml);
  tg_xml_writer_close (xml);
}

static void
write_version (const TgOdmMetadata *self, const Definition *version, TgXmlWriter *xml)
{
  g_autoptr (GPtrArray) members = list (version->members);

  tg_xml_writer_open (xml, "MetaDataVersion", "OID", version->oid, "Name", version->oid, NULL);
  tg_xml_writer_open (xml, "Protocol", NULL);
  write_references (self, version, TG_LEVEL_VISIT, xml);
  tg_xml_writer_close (xml);
  for (TgLevel level = TG_LEVEL_VISIT; level < TG_N_LEVELS; level++)
    for (guint i = 0; i < members->len; i++)
      if (((const Definition *) members->pdata[i])->column == tg_odm_levels[level].key)
        write_definition (self, members->pdata[i], level, xml);
  tg_xml_writer_close (xml);
}

static void
write_unit (const TgOdmMetadata *self, const Definition *unit, TgXmlWriter *xml)
{
  tg_xml_writer_open (xml, "MeasurementUnit", "OID", unit->oid, "Name", get_label (self, unit),
                      NULL);
  tg_xml_writer_open (xml, "Symbol", NULL);
  tg_xml_writer_add (xml, "TranslatedText", get_label (self, unit), NULL);
  tg_xml_writer_close (xml);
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
  tg_xml_writer_open (xml, "BasicDefinitions", NULL);
  write_each (self, study, TG_COLUMN_UNIT, write_unit, xml);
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
                     "MetaDataVersionOID",
                     tg_odm_metadata_get_oid (self, site->first_row, TG_COLUMN_METADATA_VERSION),
                     "EffectiveDate", day->str, NULL);
  tg_xml_writer_close (xml);
}

static void
write_admin_data (const TgOdmMetadata *self, const Definition *study, TgXmlWriter *xml)
{
  tg_xml_writer_open (xml, "AdminData", "StudyOID", study->oid, NULL);
  write_each (self, study, TG_COLUMN_USER, write_user, xml);
  write_each (self, study, TG_COLUMN_SITE, write_site, xml);
  tg_xml_writer_close (xml);
}

void
tg_odm_metadata_write (const TgOdmMetadata *self, TgXmlWriter *xml)
{
  write_each (self, self->root, TG_COLUMN_STUDY, write_study, xml);
  write_each (self, self->root, TG_COLUMN_STUDY, write_admin_data, xml);
}
