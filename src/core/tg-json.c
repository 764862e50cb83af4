/* json-glib lends only its tree. Its parser recurses without limit, and takes comments, single
 * quotes and further values after the first, which other tools would read differently. */
#include "core/tg-json.h"

#include "core/tg-json-value.h"
#include "core/tg-json-writer.h"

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

JsonObject *
tg_json_get_object_at (JsonArray *array, guint index)
{
  JsonNode *node = json_array_get_element (array, index);

  return JSON_NODE_HOLDS_OBJECT (node) ? json_node_get_object (node) : NULL;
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

void
tg_json_set_string (JsonObject *object, const char *name, const char *text)
{
  if (text != NULL)
    json_object_set_string_member (object, name, text);
}

void
tg_json_set_strings (JsonObject *object, const char *name, char *const *strings)
{
  JsonArray *array;

  if (strings == NULL)
    return;
  array = json_array_new ();
  for (; *strings != NULL; strings++)
    json_array_add_string_element (array, *strings);
  json_object_set_array_member (object, name, array);
}

void
tg_json_set_time (JsonObject *object, const char *name, TgTime time)
{
  g_autofree char *text = time != TG_TIME_NONE ? tg_time_to_string (time) : NULL;

  tg_json_set_string (object, name, text);
}

static JsonNode *build_node (const TgJsonList *parent, const TgJsonValue *value);

static void
build_members (JsonNode *node, const TgJsonList *parent, const TgJsonValue *value)
{
  g_autoptr (GString) name = g_string_new (NULL);
  TgJsonList members;
  TgJsonValue member;

  tg_json_list_init_within (&members, parent, value);
  while (tg_json_list_next (&members, &member, NULL))
    if (value->kind == TG_JSON_ARRAY)
      json_array_add_element (json_node_get_array (node), build_node (&members, &member));
    else
      {
        tg_json_append_unescaped (g_string_truncate (name, 0), member.name);
        json_object_set_member (json_node_get_object (node), name->str,
                                build_node (&members, &member));
      }
}

static JsonNode *
build_scalar (const TgJsonValue *value)
{
  g_autoptr (GString) text = g_string_new (NULL);
  JsonNode *node = json_node_alloc ();

  tg_json_append_value (text, value);
  if (value->kind == TG_JSON_STRING)
    return json_node_init_string (node, text->str);
  if (value->kind == TG_JSON_BOOLEAN)
    return json_node_init_boolean (node, text->str[0] == 't');
  if (value->kind == TG_JSON_NULL)
    return json_node_init_null (node);
  return strpbrk (text->str, ".eE") != NULL
             ? json_node_init_double (node, g_ascii_strtod (text->str, NULL))
             : json_node_init_int (node, g_ascii_strtoll (text->str, NULL, 10));
}

static JsonNode *
build_node (const TgJsonList *parent, const TgJsonValue *value)
{
  JsonNode *node;

  if (value->kind < TG_JSON_ARRAY)
    return build_scalar (value);
  node = json_node_new (value->kind == TG_JSON_ARRAY ? JSON_NODE_ARRAY : JSON_NODE_OBJECT);
  if (value->kind == TG_JSON_ARRAY)
    json_node_take_array (node, json_array_new ());
  else
    json_node_take_object (node, json_object_new ());
  build_members (node, parent, value);
  return node;
}

JsonObject *
tg_json_parse_editable (const char *text, gsize length)
{
  TgJsonList list = { .path = "", .text = { text, length }, .is_unbounded = TRUE, .is_lax = TRUE };
  g_autoptr (JsonNode) node = NULL;
  TgJsonValue value;

  if (length == 0 || text[0] != '{' || !g_utf8_validate_len (text, length, NULL)
      || !tg_json_list_next (&list, &value, NULL) || list.at != length)
    return NULL;
  node = build_node (&list, &value);
  return json_node_dup_object (node);
}

JsonNode *
tg_json_parse_object (const char *text, gsize length)
{
  g_autoptr (JsonObject) object = tg_json_parse_editable (text, length);
  JsonNode *node = object != NULL ? json_node_init_object (json_node_alloc (), object) : NULL;

  if (node != NULL)
    json_node_seal (node);
  return node;
}

/* With a point or an exponent, so that it is read back as a double. */
static void
add_double (GString *out, const char *name, double number)
{
  char digits[G_ASCII_DTOSTR_BUF_SIZE];

  tg_json_add_raw (out, name, g_ascii_dtostr (digits, sizeof digits, number));
  if (strpbrk (digits, ".e") == NULL)
    g_string_append (out, ".0");
}

static void
add_node (GString *out, const char *name, JsonNode *node)
{
  const GType type = json_node_get_value_type (node);
  JsonObjectIter iter;
  JsonNode *member;

  if (type == JSON_TYPE_OBJECT)
    {
      tg_json_add_raw (out, name, "{");
      json_object_iter_init_ordered (&iter, json_node_get_object (node));
      while (json_object_iter_next_ordered (&iter, &name, &member))
        add_node (out, name, member);
      g_string_append_c (out, '}');
    }
  else if (type == JSON_TYPE_ARRAY)
    {
      tg_json_add_raw (out, name, "[");
      for (guint i = 0; i < json_array_get_length (json_node_get_array (node)); i++)
        add_node (out, NULL, json_array_get_element (json_node_get_array (node), i));
      g_string_append_c (out, ']');
    }
  else if (type == G_TYPE_STRING && json_node_get_string (node) != NULL)
    tg_json_add_string (out, name, json_node_get_string (node));
  else if (type == G_TYPE_INT64)
    tg_json_add_int (out, name, json_node_get_int (node));
  else if (type == G_TYPE_DOUBLE)
    add_double (out, name, json_node_get_double (node));
  else if (type == G_TYPE_BOOLEAN)
    tg_json_add_raw (out, name, json_node_get_boolean (node) ? "true" : "false");
  else
    tg_json_add_raw (out, name, "null");
}

char *
tg_json_node_to_line (JsonNode *node)
{
  GString *line = g_string_new (NULL);

  add_node (line, NULL, node);
  return g_string_free (line, FALSE);
}

char *
tg_json_to_line (JsonObject *object)
{
  g_autoptr (JsonNode) node = json_node_init_object (json_node_alloc (), object);

  return tg_json_node_to_line (node);
}
