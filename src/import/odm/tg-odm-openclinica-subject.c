#include "import/odm/tg-odm-openclinica-subject.h"

#include "import/odm/tg-odm-label.h"
#include "import/odm/tg-odm-openclinica-notes.h"
#include "import/vendors/tg-openclinica.h"

/* A site's ProtocolName is its study's identifier and its own, with this between them. */
#define IDENTIFIER_JOINT " - "

void
tg_openclinica_keep_site (TgOdmImport *import, const TgXmlNode *study)
{
  const char *oid = tg_xml_node_get (study, "OID");
  const TgXmlNode *names = tg_odm_find (study, "GlobalVariables");
  g_autofree char *name = tg_odm_dup_trimmed (tg_xml_node_find_text (names, "ProtocolName"));
  g_autofree char *label = tg_odm_dup_label (tg_xml_node_find_text (names, "StudyName"));

  if (oid == NULL || tg_odm_import_resolve_study (import, oid) == oid)
    return;

  /* Either identifier may hold the joint too. People's tables name the site by its own. */
  for (const char *joint = name; (joint = strstr (joint, IDENTIFIER_JOINT)) != NULL; joint++)
    {
      const TgDesignEntry site = { .kind = TG_DESIGN_SITE,
                                   .key = oid,
                                   .label = label,
                                   .name = joint + strlen (IDENTIFIER_JOINT),
                                   .study = tg_odm_import_resolve_study (import, oid) };

      g_hash_table_insert (import->sites_by_identifier, g_strdup (site.name), g_strdup (oid));
      tg_sink_add_design (import->sink, &site);
    }
}

/* A site that the export leaves out is known only by its identifier. */
static void
keep_move (TgOdmImport *import, const TgXmlNode *log)
{
  const char *stamp = tg_openclinica_get (log, "DateTimeStamp");
  const char *left = tg_openclinica_get (log, "OldValue");
  TgEventType type = TG_EVENT_OTHER;
  const char *site = NULL;

  if (stamp == NULL || tg_string_is_blank (left)
      || !tg_vocabulary_find_type (import->openclinica, tg_openclinica_get_action (log), NULL,
                                   &type)
      || type != TG_EVENT_SUBJECT_MOVED)
    return;
  site = g_hash_table_lookup (import->sites_by_identifier, left);
  g_hash_table_insert (import->sites_left, g_strdup (stamp), g_strdup (site != NULL ? site : left));
}

static void
keep_moves (TgOdmImport *import, const TgXmlNode *subject)
{
  g_hash_table_remove_all (import->sites_left);
  TG_XML_FOR_EACH_CHILD (child, subject)
    {
      if (tg_openclinica_is (child, "AuditLogs"))
        TG_XML_FOR_EACH_CHILD (log, child)
          {
            keep_move (import, log);
          }
    }
}

/* Stamps are ISO 8601 on one clock, so their text is in the order of time. */
const char *
tg_openclinica_get_site_at (const TgOdmImport *import, const TgOdmPlace *place, const char *stamp)
{
  const char *site = place->keys[TG_COLUMN_SITE];
  const char *next_move = NULL;
  gpointer moved, left;
  GHashTableIter moves;

  if (stamp == NULL || place->keys[TG_COLUMN_SUBJECT] == NULL)
    return site;
  for (g_hash_table_iter_init (&moves, import->sites_left);
       g_hash_table_iter_next (&moves, &moved, &left);)
    if (strcmp (stamp, moved) < 0 && (next_move == NULL || strcmp (moved, next_move) < 0))
      {
        next_move = moved;
        site = left;
      }
  return site;
}

static gboolean
has_values (const TgXmlNode *node)
{
  TG_XML_FOR_EACH_CHILD (child, node)
    {
      if (tg_odm_is_item (child) ? !tg_string_is_blank (tg_xml_node_get (child, "Value"))
                                 : tg_odm_is_standard (child) && has_values (child))
        return TRUE;
    }
  return FALSE;
}

static void
add_visit (TgOdmImport *import, const TgOdmPlace *place, const TgXmlNode *node)
{
  TgOpenClinicaVisit visit = {
    .study = place->keys[TG_COLUMN_STUDY],
    .site = place->keys[TG_COLUMN_SITE],
    .subject = place->keys[TG_COLUMN_SUBJECT],
    .visit = place->keys[TG_COLUMN_VISIT],
    .repeat = place->keys[TG_COLUMN_VISIT_REPEAT],
    .date = tg_openclinica_get (node, "StartDate"),
    .end_date = tg_openclinica_get (node, "EndDate"),
    .status = tg_openclinica_get (node, "Status"),
    .location = tg_openclinica_get (node, "StudyEventLocation"),
  };

  if ((visit.date == NULL && visit.status == NULL)
      || !tg_odm_import_begin_record (import, &node->location))
    return;
  visit.is_held =
      tg_vocabulary_lists (import->openclinica, "held-visits", visit.status) || has_values (node);
  tg_openclinica_add_visit (import->input, import->sink, &import->visits, &visit);
}

void
tg_openclinica_enter (TgOdmImport *import, const TgOdmPlace *place, const TgXmlNode *entity)
{
  if (tg_odm_is (entity, "SubjectData"))
    keep_moves (import, entity);
  else if (tg_odm_is (entity, "StudyEventData"))
    add_visit (import, place, entity);
}
