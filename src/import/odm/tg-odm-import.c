/* The state of one ODM import, and the ways in which its elements are told apart. */
#include "import/odm/tg-odm-import.h"

#include "core/tg-i18n.h"

#define DATASET_XML_NAMESPACE "http://www.cdisc.org/ns/Dataset-XML/"

static const struct
{
  const char *element;
  const char *attribute;
  TgColumn column;
} key_attributes[] = {
  { "SubjectData", "SubjectKey", TG_COLUMN_SUBJECT },
  { "StudyEventData", "StudyEventOID", TG_COLUMN_VISIT },
  { "StudyEventData", "StudyEventRepeatKey", TG_COLUMN_VISIT_REPEAT },
  { "FormData", "FormOID", TG_COLUMN_FORM },
  { "FormData", "FormRepeatKey", TG_COLUMN_FORM_REPEAT },
  { "ItemGroupData", "ItemGroupOID", TG_COLUMN_GROUP },
  { "ItemGroupData", "ItemGroupRepeatKey", TG_COLUMN_GROUP_REPEAT },
  { "ItemData", "ItemOID", TG_COLUMN_ITEM },
};

static GHashTable *
new_string_map (void)
{
  return g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
}

/* What must be known before the file is parsed. */
static void
survey (TgOdmImport *self)
{
  enum
  {
    OPENCLINICA = 1 << 0,
    ODM_2_RECORDS = 1 << 1 | 1 << 2,
    POOLS = 1 << 3 | 1 << 4 | 1 << 5,
  };
  static const char *const words[] = { TG_OPENCLINICA_NAMESPACE,
                                       TG_ODM_2_NAMESPACE,
                                       "AuditRecord",
                                       "AuditRecords",
                                       "Signatures",
                                       "Annotations",
                                       NULL };
  static const char *const notes[] = { "DiscrepancyNote ", NULL };
  const guint found = tg_xml_document_find_words (self->document, words);

  self->is_openclinica = (found & OPENCLINICA) != 0;
  self->has_discrepancy_notes =
      self->is_openclinica && tg_xml_document_find_words (self->document, notes) != 0;
  self->may_have_pool = (found & POOLS) != 0 || (found & ODM_2_RECORDS) == ODM_2_RECORDS;
}

void
tg_odm_import_init (TgOdmImport *self, const TgInput *input, TgXmlDocument *document, TgSink *sink)
{
  *self = (TgOdmImport){
    .input = input,
    .sink = sink,
    .document = document,
    .standard = tg_vocabulary_new ("odm"),
    .inform = tg_vocabulary_new ("inform"),
    .viedoc = tg_vocabulary_new ("viedoc"),
    .rave = tg_vocabulary_new ("rave"),
    .openclinica = tg_vocabulary_new ("openclinica"),
    .parent_studies = new_string_map (),
    .studies = g_ptr_array_new_with_free_func (g_free),
    .admin = tg_design_new (),
    .signature_definitions = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL),
    .sites_by_identifier = new_string_map (),
    .sites_left = new_string_map (),
    .ranged_items = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL),
    .subject_sites = new_string_map (),
    .query_is_open = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL),
    .rave_actions = new_string_map (),
  };
  survey (self);
}

void
tg_odm_import_clear (TgOdmImport *self)
{
  g_clear_pointer (&self->standard, tg_vocabulary_free);
  g_clear_pointer (&self->inform, tg_vocabulary_free);
  g_clear_pointer (&self->viedoc, tg_vocabulary_free);
  g_clear_pointer (&self->rave, tg_vocabulary_free);
  g_clear_pointer (&self->openclinica, tg_vocabulary_free);
  g_clear_pointer (&self->system, g_free);
  g_clear_pointer (&self->last_user, g_free);
  g_clear_pointer (&self->parent_studies, g_hash_table_unref);
  g_clear_pointer (&self->studies, g_ptr_array_unref);
  g_clear_pointer (&self->admin, tg_design_free);
  g_clear_pointer (&self->signature_definitions, g_hash_table_unref);
  g_clear_pointer (&self->sites_by_identifier, g_hash_table_unref);
  g_clear_pointer (&self->sites_left, g_hash_table_unref);
  g_clear_pointer (&self->ranged_items, g_hash_table_unref);
  tg_arena_clear (&self->arena);
  g_clear_pointer (&self->subject_sites, g_hash_table_unref);
  g_clear_pointer (&self->query_is_open, g_hash_table_unref);
  g_clear_pointer (&self->rave_actions, g_hash_table_unref);
  g_clear_error (&self->error);
  if (self->spare_identity != NULL)
    {
      g_string_free (g_steal_pointer (&self->spare_identity), TRUE);
      g_string_free (g_steal_pointer (&self->spare_details), TRUE);
    }
}

gboolean
tg_odm_import_begin_record (TgOdmImport *self, const TgLocation *location)
{
  return self->error == NULL
         && tg_sink_begin_record (self->sink, location,
                                  tg_xml_document_get_position (self->document, location),
                                  &self->error);
}

void
tg_odm_import_fail (TgOdmImport *self, TgError code, const TgXmlNode *node, const char *remedy,
                    const char *problem)
{
  g_autofree char *place = tg_phrase_new (N_ ("line %lu"), (gulong) node->location.line);

  if (self->error == NULL)
    tg_fail_in_file (&self->error, code, self->input->path, place, remedy, "%s", problem);
}

const char *
tg_odm_import_resolve_study (const TgOdmImport *self, const char *oid)
{
  const char *parent = oid != NULL ? g_hash_table_lookup (self->parent_studies, oid) : NULL;

  return parent != NULL ? parent : oid;
}

void
tg_odm_import_add_study (TgOdmImport *self, const char *study)
{
  if (study != NULL && !g_ptr_array_find_with_equal_func (self->studies, study, g_str_equal, NULL))
    g_ptr_array_add (self->studies, g_strdup (study));
}

const TgXmlNode *
tg_odm_find (const TgXmlNode *node, const char *name)
{
  TG_XML_FOR_EACH_CHILD (child, node)
    {
      if (tg_odm_is (child, name))
        return child;
    }
  return NULL;
}

const char *
tg_odm_find_reference (const TgXmlNode *node, const char *name, const char *attribute)
{
  return tg_xml_node_get (tg_odm_find (node, name), attribute);
}

char *
tg_odm_dup_trimmed (const char *text)
{
  return g_strstrip (g_strdup (text != NULL ? text : ""));
}

TgTime
tg_odm_get_record_time (const TgOdmImport *self, const TgXmlNode *record)
{
  const char *stamp = tg_xml_node_find_text (record, "DateTimeStamp");
  TgParsedTime parsed;

  if (stamp == NULL
      || tg_time_parse (tg_text_trim (tg_text (stamp)), self->input->options->date_order, &parsed)
             != TG_TIME_READ)
    return G_MININT64;
  return parsed.time;
}

/* The rows of a dataset have a sequence number in place of a repeat key. */
static const char *
get_group_repeat (const TgXmlNode *group)
{
  const char *key = tg_xml_node_get (group, "ItemGroupRepeatKey");

  if (key == NULL)
    key = tg_xml_node_get (group, "ItemGroupDataSeq");
  return key != NULL ? key : tg_xml_node_get_in (group, DATASET_XML_NAMESPACE, "ItemGroupDataSeq");
}

void
tg_odm_place_enter (TgOdmPlace *self, const TgXmlNode *node)
{
  gboolean is_key_set = tg_xml_name_is (node->name, "KeySet");

  for (gsize i = 0; i < G_N_ELEMENTS (key_attributes); i++)
    if (is_key_set || tg_xml_name_starts (node->name, key_attributes[i].element))
      self->keys[key_attributes[i].column] = tg_xml_node_get (node, key_attributes[i].attribute);
  if (tg_xml_name_is (node->name, "ItemGroupData"))
    self->keys[TG_COLUMN_GROUP_REPEAT] = get_group_repeat (node);
}

char *
tg_odm_place_enter_nested (TgOdmPlace *self, const TgXmlNode *group)
{
  const TgOdmPlace outer = *self;
  const char *outer_repeat = outer.keys[TG_COLUMN_GROUP_REPEAT];
  const char *repeat = get_group_repeat (group);
  GString *path = NULL;

  if (outer.keys[TG_COLUMN_SUBJECT] != NULL && outer.keys[TG_COLUMN_FORM] == NULL)
    {
      self->keys[TG_COLUMN_FORM] = tg_xml_node_get (group, "ItemGroupOID");
      self->keys[TG_COLUMN_FORM_REPEAT] = repeat;
      return NULL;
    }
  tg_odm_place_enter (self, group);
  if (outer.keys[TG_COLUMN_GROUP] == NULL)
    return NULL;

  /* An event has room for one group, so those around it become part of its repeat key. */
  path = g_string_new (outer.keys[TG_COLUMN_GROUP]);
  if (outer_repeat != NULL)
    g_string_append_printf (path, "[%s]", outer_repeat);
  if (repeat != NULL)
    g_string_append_printf (path, "/%s", repeat);
  self->keys[TG_COLUMN_GROUP_REPEAT] = path->str;
  self->is_nested = TRUE;
  return g_string_free (path, FALSE);
}

/* A subject may span many elements, of which only the first need name the site. */
char *
tg_odm_place_find_site (TgOdmPlace *self, TgOdmImport *import, const char *stated)
{
  const char **keys = self->keys;
  g_autofree char *key = g_strconcat (keys[TG_COLUMN_STUDY] != NULL ? keys[TG_COLUMN_STUDY] : "",
                                      "\x1F", keys[TG_COLUMN_SUBJECT], NULL);
  const char *known = g_hash_table_lookup (import->subject_sites, key);
  char *left = NULL;

  if (tg_string_is_blank (stated))
    {
      if (keys[TG_COLUMN_SITE] == NULL)
        keys[TG_COLUMN_SITE] = known;
      return NULL;
    }
  keys[TG_COLUMN_SITE] = stated;
  if (g_strcmp0 (known, stated) == 0)
    return NULL;

  /* Where numbers restart at each site, this is another subject and no move. */
  if (!import->input->options->subjects_per_site)
    left = g_strdup (known);
  g_hash_table_insert (import->subject_sites, g_steal_pointer (&key), g_strdup (stated));
  if (!tg_string_is_blank (keys[TG_COLUMN_SUBJECT]))
    tg_sink_add_design (import->sink, &(TgDesignEntry){ .kind = TG_DESIGN_SUBJECT,
                                                        .key = keys[TG_COLUMN_SUBJECT],
                                                        .parent = stated,
                                                        .study = keys[TG_COLUMN_STUDY] });
  return left;
}
