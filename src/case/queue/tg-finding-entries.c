#include "case/queue/tg-finding-entries.h"

#include "case/entries/tg-filter-json.h"
#include "core/tg-i18n.h"
#include "core/tg-json.h"

static const struct
{
  const char *name;
  const char *label;
} units[TG_N_FINDING_UNITS] = {
  [TG_PER_FIELD] = { "field", N_ ("Field") },       [TG_PER_EVENT] = { "event", N_ ("Event") },
  [TG_PER_SUBJECT] = { "subject", N_ ("Subject") }, [TG_PER_SITE] = { "site", N_ ("Site") },
  [TG_PER_USER] = { "user", N_ ("User") },
};

static const char *
get_unit_name (TgFindingUnit unit)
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

JsonObject *
tg_check_definition_describe (const TgCheckDefinition *self, const char *id)
{
  JsonObject *body = json_object_new ();

  json_object_set_string_member (body, "check", id);
  json_object_set_string_member (body, "name", self->name);
  json_object_set_string_member (body, "severity", tg_severity_get_name (self->severity));
  json_object_set_string_member (body, "per", get_unit_name (self->unit));
  json_object_set_object_member (body, "filter", tg_filter_to_json (self->filter));
  return body;
}

TgFilter *
tg_check_definition_read (TgCheckDefinition *self, JsonObject *body)
{
  TgFilter *filter = NULL;

  self->name = tg_json_get_string (body, "name");
  if (self->name != NULL && tg_finding_unit_parse (tg_json_get_string (body, "per"), &self->unit)
      && tg_severity_parse (tg_json_get_string (body, "severity"), &self->severity))
    filter = tg_filter_from_json (tg_json_get_object (body, "filter"));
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
  g_string_append_printf (out, "one per %s", get_unit_name (self->unit));
  return g_string_free (out, FALSE);
}
