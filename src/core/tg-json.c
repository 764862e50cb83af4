/* Type-checked access to JSON, and its one-line form. */
#include "core/tg-json.h"

#include "core/tg-limits.h"

static JsonNode *
get_member (JsonObject *object, const char *name, GType type)
{
  JsonNode *node = object != NULL ? json_object_get_member (object, name) : NULL;

  return node != NULL && json_node_get_value_type (node) == type ? node : NULL;
}

const char *
tg_json_get_string (JsonObject *object, const char *name)
{
  JsonNode *node = get_member (object, name, G_TYPE_STRING);

  return node != NULL ? json_node_get_string (node) : NULL;
}

gint64
tg_json_get_int (JsonObject *object, const char *name, gint64 fallback)
{
  JsonNode *node = get_member (object, name, G_TYPE_INT64);

  return node != NULL ? json_node_get_int (node) : fallback;
}

JsonObject *
tg_json_get_object (JsonObject *object, const char *name)
{
  JsonNode *node = get_member (object, name, JSON_TYPE_OBJECT);

  return node != NULL ? json_node_get_object (node) : NULL;
}

JsonArray *
tg_json_get_array (JsonObject *object, const char *name)
{
  JsonNode *node = get_member (object, name, JSON_TYPE_ARRAY);

  return node != NULL ? json_node_get_array (node) : NULL;
}

/* json-glib recurses without limit, and takes comments, single quotes and further values after the
 * first, which other tools would read differently. */
static gboolean
is_one_plain_object (const char *text, gsize length)
{
  gboolean in_string = FALSE;
  int depth = 0;

  if (length == 0 || text[0] != '{')
    return FALSE;

  for (gsize i = 0; i < length; i++)
    {
      const char c = text[i];

      if (c == '"')
        in_string = !in_string;
      else if (in_string)
        i += c == '\\' ? 1 : 0;
      else if (c == '{' || c == '[')
        depth++;
      else if (c == '}' || c == ']')
        depth--;

      if (depth == 0)
        return i == length - 1;
      if (depth > TG_MAX_NESTING_DEPTH || (!in_string && (c == '\'' || c == '/' || c == '#')))
        return FALSE;
    }
  return FALSE;
}

JsonNode *
tg_json_parse_object (const char *text, gsize length)
{
  g_autoptr (JsonParser) parser = json_parser_new_immutable ();

  if (!g_utf8_validate_len (text, length, NULL) || !is_one_plain_object (text, length)
      || !json_parser_load_from_data (parser, text, (gssize) length, NULL))
    return NULL;
  return json_parser_steal_root (parser);
}

char *
tg_json_to_line (JsonObject *object)
{
  g_autoptr (JsonNode) node = json_node_init_object (json_node_alloc (), object);
  g_autofree char *text = json_to_string (node, FALSE);
  GString *line = g_string_new (text);

  /* The one control character that json-glib 1.6 leaves raw. */
  g_string_replace (line, "\x1f", "\\u001f", 0);
  return g_string_free (line, FALSE);
}

const char **
tg_json_dup_strings (JsonObject *object, const char *name)
{
  JsonArray *array = tg_json_get_array (object, name);
  const guint length = array != NULL ? json_array_get_length (array) : 0;
  g_autofree const char **strings = g_new0 (const char *, length + 1);

  for (guint i = 0; i < length; i++)
    {
      JsonNode *node = json_array_get_element (array, i);

      if (json_node_get_value_type (node) != G_TYPE_STRING)
        return NULL;
      strings[i] = json_node_get_string (node);
    }
  return array != NULL ? g_steal_pointer (&strings) : NULL;
}

JsonObject *
tg_json_get_object_at (JsonArray *array, guint index)
{
  JsonNode *node = json_array_get_element (array, index);

  return JSON_NODE_HOLDS_OBJECT (node) ? json_node_get_object (node) : NULL;
}
