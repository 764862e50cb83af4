#include "case/findings/tg-finding-entries.h"

#include "core/tg-i18n.h"
#include "core/tg-json.h"
#include "core/tg-time-parse.h"

static const struct
{
  const char *name;
  const char *label;
} units[TG_N_FINDING_UNITS] = {
  [TG_PER_FIELD] = { "field", N_ ("Field") },       [TG_PER_EVENT] = { "event", N_ ("Event") },
  [TG_PER_SUBJECT] = { "subject", N_ ("Subject") }, [TG_PER_SITE] = { "site", N_ ("Site") },
  [TG_PER_USER] = { "user", N_ ("User") },
};

const char *
tg_finding_unit_get_name (TgFindingUnit unit)
{
  return units[unit].name;
}

const char *
tg_finding_unit_get_label (TgFindingUnit unit)
{
  return _ (units[unit].label);
}

gboolean
tg_finding_unit_parse (const char *name, TgFindingUnit *unit)
{
  for (*unit = 0; *unit < TG_N_FINDING_UNITS; (*unit)++)
    if (g_strcmp0 (name, units[*unit].name) == 0)
      return TRUE;
  return FALSE;
}

gboolean
tg_severity_parse (const char *name, TgSeverity *severity)
{
  for (*severity = TG_SEVERITY_HIGH; *severity <= TG_SEVERITY_LOW; (*severity)++)
    if (g_strcmp0 (name, tg_severity_get_name (*severity)) == 0)
      return TRUE;
  return FALSE;
}

static JsonObject *
describe_term (const TgFilterTerm *term)
{
  JsonObject *object = json_object_new ();
  JsonArray *values = json_array_new ();

  for (GStrv value = term->values; *value != NULL; value++)
    json_array_add_string_element (values, *value);
  json_object_set_string_member (object, "column", tg_column_get_name (term->column));
  json_object_set_array_member (object, term->negated ? "is_not" : "is", values);
  return object;
}

static void
set_bound (JsonObject *object, const char *name, TgTime time)
{
  g_autofree char *text = tg_time_to_string (time);

  if (time != TG_TIME_NONE)
    json_object_set_string_member (object, name, text);
}

static JsonObject *
describe_filter (const TgFilter *filter)
{
  JsonObject *object = json_object_new ();
  JsonArray *terms = json_array_new ();

  for (guint i = 0; i < filter->terms->len; i++)
    if (((const TgFilterTerm *) filter->terms->pdata[i])->enabled)
      json_array_add_object_element (terms, describe_term (filter->terms->pdata[i]));
  json_object_set_array_member (object, "terms", terms);
  set_bound (object, "from", filter->from);
  set_bound (object, "to", filter->to);
  if (filter->search != NULL)
    json_object_set_string_member (object, "search", filter->search);
  return object;
}

JsonObject *
tg_check_definition_describe (const TgCheckDefinition *self, const char *id)
{
  JsonObject *body = json_object_new ();

  json_object_set_string_member (body, "check", id);
  json_object_set_string_member (body, "name", self->name);
  json_object_set_string_member (body, "severity", tg_severity_get_name (self->severity));
  json_object_set_string_member (body, "per", tg_finding_unit_get_name (self->unit));
  json_object_set_object_member (body, "filter", describe_filter (self->filter));
  return body;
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

static TgFilter *
read_filter (JsonObject *object)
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

TgFilter *
tg_check_definition_read (TgCheckDefinition *self, JsonObject *body)
{
  TgFilter *filter = NULL;

  self->name = tg_json_get_string (body, "name");
  if (self->name != NULL && tg_finding_unit_parse (tg_json_get_string (body, "per"), &self->unit)
      && tg_severity_parse (tg_json_get_string (body, "severity"), &self->severity))
    filter = read_filter (tg_json_get_object (body, "filter"));
  self->filter = filter;
  return filter;
}

static void
append_bound (GString *out, const char *name, TgTime time)
{
  g_autofree char *text = tg_time_to_string (time);

  if (time != TG_TIME_NONE)
    g_string_append_printf (out, "%s = %s; ", name, text);
}

char *
tg_check_definition_dup_settings (const TgCheckDefinition *self)
{
  const TgFilter *filter = self->filter;
  GString *out = g_string_new (NULL);

  for (guint i = 0; i < filter->terms->len; i++)
    {
      const TgFilterTerm *term = filter->terms->pdata[i];
      g_autofree char *values = g_strjoinv (", ", term->values);

      if (term->enabled)
        g_string_append_printf (out, "%s %s %s; ", tg_column_get_name (term->column),
                                term->negated ? "!=" : "=", *values != '\0' ? values : "(blank)");
    }
  append_bound (out, "from", filter->from);
  append_bound (out, "to", filter->to);
  if (filter->search != NULL)
    g_string_append_printf (out, "search = %s; ", filter->search);
  g_string_append_printf (out, "one per %s", tg_finding_unit_get_name (self->unit));
  return g_string_free (out, FALSE);
}
