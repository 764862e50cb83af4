#include "import/odm/tg-odm-openclinica-design.h"

static const struct
{
  const char *name;
  gboolean allows_less, allows_equal, allows_more;
} comparators[] = {
  { "LT", TRUE, FALSE, FALSE }, { "LE", TRUE, TRUE, FALSE },  { "GT", FALSE, FALSE, TRUE },
  { "GE", FALSE, TRUE, TRUE },  { "EQ", FALSE, TRUE, FALSE }, { "NE", TRUE, FALSE, TRUE },
};

void
tg_openclinica_keep_ranges (TgOdmImport *import, const TgXmlNode *study)
{
  TG_XML_FOR_EACH_CHILD (item, tg_odm_find (study, "MetaDataVersion"))
    {
      const char *oid = tg_xml_node_get (item, "OID");

      if (oid != NULL && tg_odm_find (item, "RangeCheck") != NULL)
        g_hash_table_insert (import->ranged_items, g_strdup (oid),
                             tg_xml_node_copy (item, &import->arena));
    }
}

static gboolean
read_number (const char *text, double *number)
{
  g_autofree char *trimmed = tg_odm_dup_trimmed (text);
  char *end = NULL;

  *number = g_ascii_strtod (trimmed, &end);
  return end != trimmed && *end == '\0';
}

static gboolean
breaks (const TgXmlNode *check, const char *value)
{
  double number = 0, bound = 0;

  if (!read_number (value, &number)
      || !read_number (tg_xml_node_find_text (check, "CheckValue"), &bound))
    return FALSE;
  for (gsize i = 0; i < G_N_ELEMENTS (comparators); i++)
    if (g_strcmp0 (tg_xml_node_get (check, "Comparator"), comparators[i].name) == 0)
      return !(number < bound   ? comparators[i].allows_less
               : number > bound ? comparators[i].allows_more
                                : comparators[i].allows_equal);
  return FALSE;
}

gboolean
tg_openclinica_breaks_range (const TgOdmImport *import, const char *item, const char *value,
                             const char *text)
{
  const TgXmlNode *definition =
      item != NULL ? g_hash_table_lookup (import->ranged_items, item) : NULL;

  TG_XML_FOR_EACH_CHILD (check, definition)
    {
      g_autofree char *message = tg_odm_dup_trimmed (
          tg_xml_node_find_text (tg_odm_find (check, "ErrorMessage"), "TranslatedText"));

      if (*message != '\0' && strstr (text, message) != NULL && breaks (check, value))
        return TRUE;
    }
  return FALSE;
}

static const TgXmlNode *
find_details (const TgXmlNode *definition, const char *name)
{
  return tg_xml_node_find_in (definition, TG_OPENCLINICA_NAMESPACE, name);
}

/* @details has an element for each form. An export without them hides nothing. */
static gboolean
is_shown_in (const TgXmlNode *details, const char *attribute, const char *form)
{
  TG_XML_FOR_EACH_CHILD (presence, details)
    {
      if (g_strcmp0 (tg_xml_node_get (presence, "FormOID"), form) == 0)
        return g_strcmp0 (tg_xml_node_get (presence, attribute), "No") != 0;
    }
  return details == NULL;
}

/* The versions of a form share their groups, which list the items of them all. */
gboolean
tg_openclinica_may_be_unseen (const TgXmlNode *reference, const TgXmlNode *definition)
{
  if (tg_odm_is (reference, "ItemGroupRef"))
    return !is_shown_in (find_details (definition, "ItemGroupDetails"), "ShowGroup",
                         tg_xml_node_get (reference->parent, "OID"));
  TG_XML_FOR_EACH_CHILD (presence, find_details (reference->parent, "ItemGroupDetails"))
    {
      if (!is_shown_in (find_details (definition, "ItemDetails"), "ShowItem",
                        tg_xml_node_get (presence, "FormOID")))
        return TRUE;
    }
  return FALSE;
}
