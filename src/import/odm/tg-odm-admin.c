#include "import/odm/tg-odm-admin.h"

#include "import/odm/tg-odm-label.h"

static const char *
find_renamed_text (const TgXmlNode *node, const char *name, const char *name_in_odm_2)
{
  const char *text = tg_xml_node_find_text (node, name);

  return text != NULL ? text : tg_xml_node_find_text (node, name_in_odm_2);
}

static char *
dup_user_name (const TgXmlNode *user)
{
  const char *full = tg_xml_node_find_text (user, "FullName");
  const char *shown = tg_xml_node_find_text (user, "DisplayName");
  const char *first = find_renamed_text (user, "FirstName", "GivenName");

  if (!tg_string_is_blank (full) || !tg_string_is_blank (shown))
    return g_strdup (tg_string_is_blank (full) ? shown : full);
  return g_strconcat (first != NULL ? first : "", " ",
                      find_renamed_text (user, "LastName", "FamilyName"), NULL);
}

static void
keep_entry (TgOdmImport *import, TgDesignEntry entry)
{
  g_autofree char *label = tg_odm_dup_label (entry.label);

  entry.label = label;
  if (*entry.key != '\0')
    tg_design_add (import->admin, &entry);
}

/* Rave gives every user the type Other, and the role beside it. */
static const char *
get_role (const TgXmlNode *user)
{
  const char *role = tg_xml_node_get_in (user, TG_RAVE_NAMESPACE, "UserRole");

  return !tg_string_is_blank (role) ? role : tg_xml_node_get (user, "UserType");
}

static void
read_user (TgOdmImport *import, const char *study, const TgXmlNode *user, const char *oid)
{
  g_autofree char *key = g_strstrip (g_strdup (oid));
  g_autofree char *name = dup_user_name (user);
  TgDesignEntry entry = {
    .kind = TG_DESIGN_USER,
    .key = key,
    .label = name,
    .name = find_renamed_text (user, "LoginName", "UserName"),
    .parent = tg_xml_node_get (user, "LocationOID"),
    .study = study,
    .data_type = get_role (user),
  };

  keep_entry (import, entry);
  TG_XML_FOR_EACH_CHILD (child, user)
    {
      entry.parent = tg_xml_node_get (child, "LocationOID");
      if (tg_odm_is (child, "LocationRef"))
        keep_entry (import, entry);
    }
}

static char *
dup_scoped (const char *study, const char *oid)
{
  return g_strconcat (study != NULL ? study : "", "\x1F", oid, NULL);
}

void
tg_odm_read_admin_data (TgOdmImport *import, const TgXmlNode *admin_data)
{
  const char *stated = tg_xml_node_get (admin_data, "StudyOID");
  const char *study =
      tg_string_is_blank (stated) ? NULL : tg_odm_import_resolve_study (import, stated);

  TG_XML_FOR_EACH_CHILD (child, admin_data)
    {
      const char *oid = tg_xml_node_get (child, "OID");

      if (oid == NULL)
        continue;
      if (tg_odm_is (child, "User"))
        read_user (import, study, child, oid);
      else if (tg_odm_is (child, "Location"))
        keep_entry (import, (TgDesignEntry){ .kind = TG_DESIGN_SITE,
                                             .key = oid,
                                             .label = tg_xml_node_get (child, "Name"),
                                             .study = study });
      else if (tg_odm_is (child, "SignatureDef"))
        g_hash_table_insert (import->signature_definitions, dup_scoped (study, oid),
                             tg_xml_node_copy (child, &import->arena));
    }
}

void
tg_odm_finish_admin_data (TgOdmImport *import)
{
  for (guint i = 0; i < tg_design_get_n_entries (import->admin); i++)
    {
      const TgDesignEntry *entry = tg_design_get_entry (import->admin, i);
      TgDesignEntry scoped = *entry;

      tg_sink_add_design (import->sink, entry);
      for (guint j = 0; entry->study == NULL && j < import->studies->len; j++)
        {
          const TgDesignScope scope = { import->studies->pdata[j], NULL };
          const TgDesignEntry *own =
              tg_design_find_in (import->admin, scope, entry->kind, entry->key);

          scoped.study = scope.study;
          if (own != NULL && own->study == NULL)
            tg_sink_add_design (import->sink, &scoped);
        }
    }
}

const TgXmlNode *
tg_odm_find_signature_definition (const TgOdmImport *import, const char *study, const char *oid)
{
  g_autofree char *scoped = oid != NULL ? dup_scoped (study, oid) : NULL;
  const TgXmlNode *found =
      scoped != NULL ? g_hash_table_lookup (import->signature_definitions, scoped) : NULL;

  return found != NULL || study == NULL ? found
                                        : tg_odm_find_signature_definition (import, NULL, oid);
}
