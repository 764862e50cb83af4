#include "import/odm/tg-odm-value.h"

#include "import/odm/tg-odm-import.h"

#define VALUE_SEPARATOR "; "

/* A Value without a number goes last. */
static gint64
get_number (const TgXmlNode *value)
{
  const char *number = tg_xml_node_get (value, "SeqNum");

  return tg_string_is_blank (number) ? G_MAXINT64 : g_ascii_strtoll (number, NULL, 10);
}

static int
compare_values (gconstpointer a, gconstpointer b)
{
  const gint64 first = get_number (*(const TgXmlNode *const *) a);
  const gint64 second = get_number (*(const TgXmlNode *const *) b);

  return (first > second) - (first < second);
}

/* ODM 2 gives each choice of a multiple-choice answer a Value of its own. */
static char *
dup_value_children (const TgXmlNode *item, gboolean is_literal)
{
  g_autoptr (GPtrArray) values = NULL;
  GString *joined;

  if (tg_odm_find (item, "Value") == NULL)
    return NULL;
  values = g_ptr_array_new ();
  TG_XML_FOR_EACH_CHILD (child, item)
    {
      if (tg_odm_is (child, "Value"))
        g_ptr_array_add (values, (gpointer) child);
    }
  if (!is_literal)
    g_ptr_array_sort (values, compare_values);
  joined = g_string_new (NULL);
  for (guint i = 0; i < values->len; i++)
    {
      const char *text = tg_xml_node_get_text (values->pdata[i]);

      g_string_append (joined, i > 0 ? VALUE_SEPARATOR : "");
      g_string_append (joined, text != NULL ? text : "");
    }
  return g_string_free (joined, FALSE);
}

/* In XML Schema, space around a number, date or truth value is no part of it. */
static gboolean
keeps_space (const TgXmlNode *item)
{
  return tg_xml_name_is (item->name, "ItemDataString")
         || tg_xml_name_is (item->name, "ItemDataAny");
}

static char *
dup_stated (const TgXmlNode *item, gboolean is_literal)
{
  const char *attribute = tg_xml_node_get (item, "Value");
  const char *content = tg_xml_node_get_text (item);

  if (attribute != NULL)
    return g_strdup (attribute);
  if (tg_xml_name_is (item->name, "ItemData"))
    return tg_string_is_blank (content) ? dup_value_children (item, is_literal)
                                        : g_strdup (content);
  return is_literal || keeps_space (item) ? g_strdup (content != NULL ? content : "")
                                          : tg_odm_dup_trimmed (content);
}

static gboolean
dup_written (const TgXmlNode *item, gboolean is_literal, char **value)
{
  *value = dup_stated (item, is_literal);

  /* An item that claims both keeps its value, so that nothing written is hidden. */
  if (g_strcmp0 (tg_xml_node_get (item, "IsNull"), "Yes") == 0 && tg_string_is_blank (*value))
    {
      g_clear_pointer (value, g_free);
      return TRUE;
    }
  return *value != NULL;
}

gboolean
tg_odm_item_dup_value (const TgXmlNode *item, char **value)
{
  return dup_written (item, FALSE, value);
}

char *
tg_odm_item_dup_literal (const TgXmlNode *item)
{
  char *literal;

  dup_written (item, TRUE, &literal);
  return literal;
}

gboolean
tg_odm_item_is_literal (const TgXmlNode *item)
{
  return tg_xml_node_get (item, "Value") != NULL;
}

const char *
tg_odm_item_get_unit (const TgXmlNode *item)
{
  const char *unit = tg_odm_find_reference (item, "MeasurementUnitRef", "MeasurementUnitOID");

  if (unit == NULL)
    unit = tg_xml_node_get (item, "MeasurementUnitOID");
  return tg_string_is_blank (unit) ? NULL : unit;
}
