/* The steps that every dialect shares in making an event. Events are in document order unless a
 * dialect gives them its own audit numbers. */
#include "import/odm/tg-odm-event.h"

#include "core/tg-i18n.h"
#include "import/tg-event-time.h"

/* XML text cannot hold either, so identities are unambiguous. */
#define PART_SEPARATOR '\x1F'
#define NULL_PART "\x1E"

/* Lengthens @string, and gives the place of the new bytes. Mostly there is room, and so no call. */
static inline char *
extend (GString *string, gsize length)
{
  const gsize start = string->len;

  if (G_UNLIKELY (length >= string->allocated_len - start))
    return g_string_set_size (string, start + length)->str + start;
  string->len += length;
  string->str[string->len] = '\0';
  return string->str + start;
}

static GString *
take_empty (GString **spare)
{
  return *spare != NULL ? g_string_truncate (g_steal_pointer (spare), 0) : g_string_new (NULL);
}

void
tg_odm_event_init (TgOdmEvent *self, TgOdmImport *import, const TgOdmPlace *place,
                   const char *identity_version)
{
  *self = (TgOdmEvent){
    .event = { .type = TG_EVENT_OTHER,
               .flags = import->is_transactional ? TG_FLAG_FILE_SEQUENCE : 0,
               .sequence = import->n_events },
    .import = import,
    .identity = g_string_append (take_empty (&import->spare_identity), identity_version),
    .details = take_empty (&import->spare_details),
  };
  for (TgColumn column = TG_COLUMN_STUDY; column <= TG_COLUMN_ITEM; column++)
    tg_odm_event_set (self, column, place->keys[column]);
  if (place->keys[TG_COLUMN_SUBJECT] != NULL && place->keys[TG_COLUMN_SITE] == NULL)
    self->event.flags |= TG_FLAG_DERIVE_SITE;
  if (place->is_nested)
    self->event.flags |= TG_FLAG_NESTED_GROUP;
  tg_odm_event_set (self, TG_COLUMN_SYSTEM, import->system);
  tg_odm_event_set (self, TG_COLUMN_METADATA_VERSION, place->version);
}

void
tg_odm_event_clear (TgOdmEvent *self)
{
  if (self->import->spare_identity == NULL)
    {
      self->import->spare_identity = self->identity;
      self->import->spare_details = self->details;
      return;
    }
  g_string_free (self->identity, TRUE);
  g_string_free (self->details, TRUE);
}

void
tg_odm_event_set (TgOdmEvent *self, TgColumn column, const char *text)
{
  self->event.text[column] = tg_text (text);
}

void
tg_odm_event_identify (TgOdmEvent *self, const char *part)
{
  const TgText text = part != NULL ? tg_text (part) : tg_text (NULL_PART);
  char *out = extend (self->identity, 1 + text.length);

  *out = PART_SEPARATOR;
  memcpy (out + 1, text.data, text.length);
}

/* Without the site, which a later export gives anew for a subject who has moved. */
void
tg_odm_event_identify_place (TgOdmEvent *self, const TgOdmPlace *place)
{
  for (TgColumn column = TG_COLUMN_STUDY; column <= TG_COLUMN_ITEM; column++)
    if (column != TG_COLUMN_SITE)
      tg_odm_event_identify (self, place->keys[column]);
}

static TgText
trimmed (const char *text)
{
  return text != NULL ? tg_text_trim (tg_text (text)) : tg_text (NULL);
}

void
tg_odm_event_add_detail (TgOdmEvent *self, const char *name, const char *value)
{
  const TgText text = trimmed (value);
  gsize name_length = 0;
  char *out = NULL;

  if (text.length == 0)
    return;
  if (self->details->len > 0)
    g_string_append_c (self->details, '\n');
  name_length = strlen (name);
  out = extend (self->details, name_length + 2 + text.length);
  out = (char *) memcpy (out, name, name_length) + name_length;
  *out++ = ':';
  *out++ = ' ';
  for (gsize i = 0; i < text.length; i++)
    out[i] = (char) (g_ascii_isspace (text.data[i]) ? ' ' : text.data[i]);
}

void
tg_odm_event_add_extensions (TgOdmEvent *self, const TgXmlNode *node)
{
  gboolean is_standard = tg_odm_is_standard (node);

  for (guint i = 0; i < node->n_attributes; i++)
    {
      const TgXmlAttribute *attribute = &node->attributes[i];
      g_autofree char *name = NULL;

      if (is_standard && attribute->uri == NULL)
        continue;
      name = is_standard ? NULL : g_strconcat (node->name, " ", attribute->name, NULL);
      tg_odm_event_add_detail (self, name != NULL ? name : attribute->name, attribute->value);
    }
  if (!is_standard)
    tg_odm_event_add_detail (self, node->name, tg_xml_node_get_text (node));
}

static void
set_time (TgOdmEvent *self, const TgXmlNode *node, const char *stamp)
{
  const TgTimeStatus status =
      tg_event_time_read (self->import->input, self->import->sink, tg_text (stamp), &self->event);

  if (status == TG_TIME_UNREADABLE)
    tg_odm_event_add_detail (self, "DateTimeStamp", stamp);
  else if (status == TG_TIME_AMBIGUOUS)
    {
      g_autofree char *problem =
          tg_phrase_new (N_ ("The order of day, month and year is not clear in “%s”."), stamp);

      tg_odm_import_fail (self->import, TG_ERROR_NEEDS_DATE_ORDER, node,
                          _ ("Choose the date order: dmy, mdy or ymd."), problem);
    }
}

void
tg_odm_event_set_author (TgOdmEvent *self, const TgXmlNode *node, const char *user,
                         const char *stamp)
{
  const gboolean is_bare = stamp == NULL || trimmed (stamp).length == strlen (stamp);
  g_autofree char *stripped = is_bare ? NULL : g_strstrip (g_strdup (stamp));

  self->event.text[TG_COLUMN_USER] = trimmed (user);
  set_time (self, node, is_bare ? stamp : stripped);
  tg_odm_event_identify (self, user);
  tg_odm_event_identify (self, is_bare ? stamp : stripped);
}

/* A vendor's copy of AuditRecord may have its parts in either namespace. */
static const TgXmlNode *
find_part (const TgXmlNode *record, const char *name)
{
  const TgXmlNode *part = tg_odm_find (record, name);

  return part != NULL ? part : tg_xml_node_find (record, name);
}

static const char *
find_text (const TgXmlNode *record, const char *name)
{
  const char *text = tg_xml_node_get_text (find_part (record, name));

  return tg_string_is_blank (text) ? NULL : text;
}

/* One user's records mostly follow one another. */
static gboolean
is_system_user (TgOdmImport *import, const char *user)
{
  if (g_strcmp0 (user, import->last_user) != 0)
    {
      g_free (import->last_user);
      import->last_user = g_strdup (user);
      import->last_user_is_system = tg_vocabulary_lists (import->standard, "system-users", user);
    }
  return import->last_user_is_system;
}

void
tg_odm_event_read_record (TgOdmEvent *self, const TgXmlNode *record)
{
  const char *user = tg_xml_node_get (find_part (record, "UserRef"), "UserOID");
  const char *location = tg_xml_node_get (find_part (record, "LocationRef"), "LocationOID");
  const char *reason = find_text (record, "ReasonForChange");
  const char *source = find_text (record, "SourceID");

  tg_odm_event_identify (self, record->name);
  tg_odm_event_set_author (self, record, user, find_text (record, "DateTimeStamp"));
  tg_odm_event_identify (self, reason);
  tg_odm_event_identify (self, source);

  self->event.text[TG_COLUMN_REASON] = trimmed (reason);
  if (is_system_user (self->import, user)
      || g_strcmp0 (tg_xml_node_get (record, "UsedMethod"), "Yes") == 0)
    tg_odm_event_set (self, TG_COLUMN_ACTOR_TYPE, "SYSTEM");
  tg_odm_event_add_detail (self, "LocationOID", location);
  tg_odm_event_add_detail (self, "SourceID", source);
  tg_odm_event_add_detail (self, "ID", tg_xml_node_get (record, "ID"));
  tg_odm_event_add_detail (self, "EditPoint", tg_xml_node_get (record, "EditPoint"));
  tg_odm_event_add_detail (self, "UsedImputationMethod",
                           tg_xml_node_get (record, "UsedImputationMethod"));
  tg_odm_event_add_extensions (self, record);
}

void
tg_odm_event_mark_unknown (TgOdmEvent *self, const char *action)
{
  self->event.flags |= TG_FLAG_ACTION_UNKNOWN;
  tg_sink_note (self->import->sink,
                N_ ("The action “%s” is not known. Its events are kept under that source type."),
                action);
}

void
tg_odm_event_set_action (TgOdmEvent *self, const TgVocabulary *vocabulary, const char *action,
                         TgEventType fallback)
{
  self->event.type = fallback;
  tg_odm_event_set (self, TG_COLUMN_SOURCE_TYPE, action);
  if (action != NULL && !tg_vocabulary_find_type (vocabulary, action, NULL, &self->event.type))
    tg_odm_event_mark_unknown (self, action);
}

static char *
dup_query_key (const TgEvent *event)
{
  const TgText *text = event->text;
  GString *key = g_string_new (text[TG_COLUMN_REFERENCE].data);

  for (TgColumn column = TG_COLUMN_STUDY; column <= TG_COLUMN_ITEM; column++)
    if (column != TG_COLUMN_SITE)
      g_string_append_printf (key, "%c%s", PART_SEPARATOR,
                              text[column].data != NULL ? text[column].data : NULL_PART);
  return g_string_free (key, FALSE);
}

void
tg_odm_event_set_query (TgOdmEvent *self, const char *key, const char *text)
{
  TgEventType *type = &self->event.type;
  g_autofree char *query = NULL;
  gpointer was_open = NULL;

  tg_odm_event_set (self, TG_COLUMN_REFERENCE, key);
  self->event.text[TG_COLUMN_REASON] = trimmed (text);
  if (key == NULL || *type == TG_EVENT_QUERY_UPDATED)
    return;
  query = dup_query_key (&self->event);
  if (*type == TG_EVENT_QUERY_CREATED
      && g_hash_table_lookup_extended (self->import->query_is_open, query, NULL, &was_open))
    *type = was_open != NULL ? TG_EVENT_QUERY_UPDATED : TG_EVENT_QUERY_REOPENED;
  g_hash_table_insert (
      self->import->query_is_open, g_steal_pointer (&query),
      GINT_TO_POINTER (*type != TG_EVENT_QUERY_RESPONDED && *type != TG_EVENT_QUERY_CLOSED));
}

void
tg_odm_event_set_written (TgOdmEvent *self, const char *value, gboolean is_correction)
{
  tg_odm_event_set (self, TG_COLUMN_NEW_VALUE, value);
  self->event.flags |= TG_FLAG_DERIVE_OLD_VALUE | (is_correction ? 0 : TG_FLAG_DERIVE_TYPE);
  if (self->import->is_openedc && self->event.text[TG_COLUMN_REASON].length == 0)
    self->event.flags |= TG_FLAG_NO_REASON_FIELD;
  if (!is_correction)
    self->event.type = TG_EVENT_ITEM_VALUE_ENTERED;
  else if (value == NULL || *value == '\0')
    self->event.type = TG_EVENT_ITEM_VALUE_DELETED;
  else
    self->event.type = TG_EVENT_ITEM_VALUE_MODIFIED;
}

void
tg_odm_event_identify_value (TgOdmEvent *self, const TgXmlNode *item, const char *value)
{
  const gboolean is_literal = value == NULL || tg_odm_item_is_literal (item);
  g_autofree char *literal = is_literal ? NULL : tg_odm_item_dup_literal (item);

  tg_odm_event_identify (self, is_literal ? value : literal);
}

void
tg_odm_event_read_unit (TgOdmEvent *self, const TgXmlNode *item)
{
  const char *unit = tg_odm_item_get_unit (item);

  tg_odm_event_set (self, TG_COLUMN_UNIT, unit);
  if (unit == NULL)
    self->event.flags |= TG_FLAG_DERIVE_UNIT;
}

void
tg_odm_event_set_removed (TgOdmEvent *self)
{
  if (self->event.text[TG_COLUMN_ITEM].data != NULL)
    tg_odm_event_set_written (self, NULL, TRUE);
  else
    self->event.type = TG_EVENT_RECORD_DELETED;
}

void
tg_odm_event_store (TgOdmEvent *self, const TgLocation *location)
{
  if (!tg_odm_import_begin_record (self->import, location))
    return;
  self->event.identity = (TgText){ self->identity->str, self->identity->len };
  self->event.text[TG_COLUMN_DETAILS] = (TgText){ self->details->str, self->details->len };
  tg_sink_add_event (self->import->sink, &self->event);
  self->import->n_events++;
}
