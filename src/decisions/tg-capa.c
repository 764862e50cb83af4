#include "decisions/tg-capa.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-json-value.h"
#include "core/tg-json-writer.h"

static const struct
{
  const char *name;
  const char *label;
  gboolean is_needed_to_close;
} fields[TG_N_CAPA_FIELDS] = {
  [TG_CAPA_ROOT_CAUSE] = { "root_cause", N_ ("Root cause"), TRUE },
  [TG_CAPA_CORRECTIVE] = { "corrective", N_ ("Corrective action"), TRUE },
  [TG_CAPA_PREVENTIVE] = { "preventive", N_ ("Preventive action"), FALSE },
  [TG_CAPA_OWNER] = { "owner", N_ ("Owner"), FALSE },
  [TG_CAPA_DUE] = { "due", N_ ("Due date"), FALSE },
  [TG_CAPA_ESCALATION] = { "escalation", N_ ("Escalation"), FALSE },
  [TG_CAPA_EFFECTIVENESS] = { "effectiveness", N_ ("Check of effectiveness"), TRUE },
};

const char *
tg_capa_field_get_name (TgCapaField field)
{
  return fields[field].name;
}

const char *
tg_capa_field_get_label (TgCapaField field)
{
  return _ (fields[field].label);
}

gboolean
tg_capa_is_empty (const TgCapa *self)
{
  for (TgCapaField field = 0; field < TG_N_CAPA_FIELDS; field++)
    if (self->fields[field] != NULL)
      return FALSE;
  return TRUE;
}

void
tg_capa_apply (TgCapa *self, const TgCapa *change)
{
  for (TgCapaField field = 0; field < TG_N_CAPA_FIELDS; field++)
    {
      const char *text = change->fields[field];

      if (text != NULL)
        self->fields[field] = tg_string_is_blank (text) ? NULL : text;
    }
}

static gboolean
is_date (const char *text)
{
  g_autofree char *midnight = g_strconcat (text, "T00:00:00Z", NULL);
  g_autoptr (GDateTime) time = g_date_time_new_from_iso8601 (midnight, NULL);
  g_autofree char *spelling = time != NULL ? g_date_time_format (time, "%Y-%m-%d") : NULL;

  return g_strcmp0 (spelling, text) == 0;
}

gboolean
tg_capa_check (const TgCapa *self, GError **error)
{
  const char *due = self->fields[TG_CAPA_DUE];

  return due == NULL || *due == '\0' || is_date (due)
         || tg_fail (error, TG_ERROR_INVALID,
                     _ ("“%s” is not a due date. Write year, month and day, as in 2025-03-31."),
                     due);
}

gboolean
tg_capa_check_complete (const TgCapa *self, GError **error)
{
  g_autoptr (GString) missing = g_string_new (NULL);

  for (TgCapaField field = 0; field < TG_N_CAPA_FIELDS; field++)
    if (fields[field].is_needed_to_close && self->fields[field] == NULL)
      g_string_append_printf (missing, "%s%s", missing->len > 0 ? ", " : "",
                              tg_capa_field_get_label (field));
  return missing->len == 0
         || tg_fail (error, TG_ERROR_INVALID,
                     _ ("An issue cannot be closed until these are stated: %s."), missing->str);
}

gboolean
tg_capa_is_overdue (const TgCapa *self, TgTime now)
{
  const char *due = self->fields[TG_CAPA_DUE];
  g_autoptr (GString) today = g_string_new (NULL);

  tg_day_append (today, tg_time_get_day (now));
  return due != NULL && is_date (due) && strcmp (due, today->str) < 0;
}

void
tg_capa_write (const TgCapa *self, GString *body)
{
  if (tg_capa_is_empty (self))
    return;
  tg_json_add_raw (body, "actions", "{");
  for (TgCapaField field = 0; field < TG_N_CAPA_FIELDS; field++)
    tg_json_add_string (body, fields[field].name, self->fields[field]);
  g_string_append_c (body, '}');
}

TgCapa
tg_capa_read (TgText actions, GStringChunk *strings)
{
  const char *names[TG_N_CAPA_FIELDS + 1] = { NULL };
  TgJsonValue values[TG_N_CAPA_FIELDS];
  TgCapa self;

  for (TgCapaField field = 0; field < TG_N_CAPA_FIELDS; field++)
    names[field] = fields[field].name;
  tg_json_pick (actions, names, values);
  for (TgCapaField field = 0; field < TG_N_CAPA_FIELDS; field++)
    self.fields[field] = tg_json_keep_string (strings, &values[field]);
  return self;
}
