#include "case/entries/tg-filter-json.h"

#include "core/tg-time-parse.h"

static JsonObject *
describe_term (const TgFilterTerm *term)
{
  JsonObject *object = json_object_new ();

  json_object_set_string_member (object, "column", tg_column_get_name (term->column));
  tg_json_set_strings (object, term->negated ? "is_not" : "is", term->values);
  return object;
}

JsonObject *
tg_filter_to_json (const TgFilter *filter)
{
  JsonObject *object = json_object_new ();
  JsonArray *terms = json_array_new ();

  for (guint i = 0; i < filter->terms->len; i++)
    if (((const TgFilterTerm *) filter->terms->pdata[i])->enabled)
      json_array_add_object_element (terms, describe_term (filter->terms->pdata[i]));
  json_object_set_array_member (object, "terms", terms);
  tg_json_set_time (object, "from", filter->from);
  tg_json_set_time (object, "to", filter->to);
  tg_json_set_string (object, "search", filter->search);
  return object;
}

static gboolean
read_term (JsonNode *node, TgFilter *filter)
{
  JsonObject *object = JSON_NODE_HOLDS_OBJECT (node) ? json_node_get_object (node) : NULL;
  const char *name = tg_json_get_string (object, "column");
  const gboolean negated = tg_json_get_array (object, "is_not") != NULL;
  g_autofree const char **values = tg_json_dup_strings (object, negated ? "is_not" : "is");
  TgColumn column;

  if (name == NULL || values == NULL || json_object_get_size (object) != 2
      || !tg_column_parse (name, &column))
    return FALSE;
  for (const char **value = values; *value != NULL; value++)
    tg_filter_add (filter, column, *value, negated);
  return TRUE;
}

TgFilter *
tg_filter_from_json (JsonObject *object)
{
  g_autoptr (TgFilter) filter = tg_filter_new ();
  JsonArray *terms = tg_json_get_array (object, "terms");
  const char *from = tg_json_get_string (object, "from");
  const char *to = tg_json_get_string (object, "to");
  const char *search = tg_json_get_string (object, "search");
  const guint n_understood = 1U + (from != NULL) + (to != NULL) + (search != NULL);

  if (terms == NULL || json_object_get_size (object) != n_understood
      || (from != NULL && !tg_time_parse_bound (from, FALSE, &filter->from, NULL))
      || (to != NULL && !tg_time_parse_bound (to, TRUE, &filter->to, NULL)))
    return NULL;
  for (guint i = 0; i < json_array_get_length (terms); i++)
    if (!read_term (json_array_get_element (terms, i), filter))
      return NULL;
  tg_filter_set_search (filter, search);
  return g_steal_pointer (&filter);
}
