#include "import/table/tg-change-log.h"

#include "core/tg-json.h"

static void
clear_change (gpointer data)
{
  g_free (((TgLoggedChange *) data)->name);
  g_free (((TgLoggedChange *) data)->value);
}

static void
add_member (JsonObject *object, const char *name, JsonNode *node, gpointer changes)
{
  const gboolean is_text = json_node_get_value_type (node) == G_TYPE_STRING;
  const TgLoggedChange change = { g_strdup (name), JSON_NODE_HOLDS_NULL (node) ? NULL
                                                   : is_text ? json_node_dup_string (node)
                                                             : json_to_string (node, FALSE) };

  g_array_append_val ((GArray *) changes, change);
}

/* The length of the name in "name=", or 0. */
static gsize
measure_name (const char *text)
{
  gsize length = 0;

  while (g_ascii_isalpha (text[length]) || text[length] == '_'
         || (length > 0 && (g_ascii_isdigit (text[length]) || text[length] == '.')))
    length++;
  return text[length] == '=' ? length : 0;
}

static const char *
skip_separator (const char *text)
{
  return text + 1 + strspn (text + 1, " \r\n");
}

/* Nothing is escaped, so a value ends only where another assignment follows, outside brackets. */
static const char *
find_value_end (const char *text)
{
  for (guint depth = 0; *text != '\0'; text++)
    if (*text == '{' || *text == '[')
      depth++;
    else if ((*text == '}' || *text == ']') && depth > 0)
      depth--;
    else if (depth == 0 && strchr (",;\n", *text) != NULL
             && measure_name (skip_separator (text)) > 0)
      break;
  return text;
}

static void
add_assignments (const char *text, GArray *changes)
{
  for (gsize length = measure_name (text); length > 0; length = measure_name (text))
    {
      const char *value = text + length + 1;
      const char *end = find_value_end (value);
      TgLoggedChange change = { g_strndup (text, length),
                                g_strndup (value, (gsize) (end - value)) };

      if (g_str_equal (change.value, "null"))
        g_clear_pointer (&change.value, g_free);
      g_array_append_val (changes, change);
      text = *end != '\0' ? skip_separator (end) : end;
    }
}

GArray *
tg_change_log_parse (TgText text)
{
  const TgText bare = tg_text_trim (text);
  const gsize braces = bare.length > 1 && bare.data[0] == '{' && bare.data[bare.length - 1] == '}';
  g_autoptr (JsonNode) node = braces > 0 ? tg_json_parse_object (bare.data, bare.length) : NULL;
  g_autoptr (GArray) changes = g_array_new (FALSE, FALSE, sizeof (TgLoggedChange));

  g_array_set_clear_func (changes, clear_change);
  if (node != NULL)
    json_object_foreach_member (json_node_get_object (node), add_member, changes);
  else if (bare.length > 0)
    {
      g_autofree char *inner = g_strndup (bare.data + braces, bare.length - 2 * braces);

      add_assignments (inner, changes);
    }
  return changes->len > 0 ? g_steal_pointer (&changes) : NULL;
}
