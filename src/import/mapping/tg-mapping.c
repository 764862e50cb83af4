#include "import/mapping/tg-mapping.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "import/mapping/tg-layouts.h"

#define FORMAT_VERSION "1"

TgMapping *
tg_mapping_new (void)
{
  TgMapping *self = g_atomic_rc_box_new0 (TgMapping);

  self->rules = g_ptr_array_new_with_free_func ((GDestroyNotify) tg_table_rule_unref);
  self->aliases = tg_aliases_new ();
  return self;
}

TgMapping *
tg_mapping_ref (TgMapping *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
clear_mapping (gpointer data)
{
  TgMapping *self = data;

  g_ptr_array_unref (self->rules);
  tg_aliases_free (self->aliases);
}

void
tg_mapping_unref (TgMapping *self)
{
  g_atomic_rc_box_release_full (self, clear_mapping);
}

static TgTableRule *
ensure_rule (TgMapping *self, const char *name)
{
  for (guint i = 0; i < self->rules->len; i++)
    if (g_str_equal (((TgTableRule *) self->rules->pdata[i])->name, name))
      return self->rules->pdata[i];
  g_ptr_array_add (self->rules, tg_table_rule_new (name));
  return self->rules->pdata[self->rules->len - 1];
}

static gboolean
check_names (const char *part, const TgIniLine *line, const char *file, GError **error)
{
  const char *value = line->values[0];

  if (g_str_equal (part, "columns") && !tg_layouts_know_column (line->key))
    return tg_ini_fail (line, file, error,
                        _ ("Write Trailglass's name first, such as timestamp, user or old_value, "
                           "and then the table's header."),
                        _ ("Trailglass has no column “%s”."), line->key);
  if (!g_str_equal (part, "table") || value == NULL)
    return TRUE;
  if (g_str_equal (line->key, "kind") && !tg_layouts_know_kind (value))
    return tg_ini_fail (line, file, error, _ ("Write events, dataset, sites, users or training."),
                        _ ("“%s” is not a kind of table."), value);
  return !g_str_equal (line->key, "dialect")
         || tg_ini_fail (line, file, error, _ ("Remove the line."),
                         _ ("Only a built-in layout has a dialect."));
}

static gboolean
read_version (const TgIniLine *line, const char *file, GError **error)
{
  return (g_str_equal (line->key, "version") && g_strcmp0 (line->values[0], FORMAT_VERSION) == 0)
         || tg_ini_fail (line, file, error, _ ("Write “version = 1”, or update Trailglass."),
                         _ ("This version of Trailglass cannot read the mapping."));
}

static gboolean
read_alias (TgMapping *self, TgColumn column, const TgIniLine *line, const char *file,
            GError **error)
{
  if (g_strv_length (line->values) != 1)
    return tg_ini_fail (line, file, error, _ ("Write “other spelling = key”."),
                        _ ("An alias stands for exactly one key."));
  tg_aliases_set (self->aliases, column, line->key, line->values[0]);
  return TRUE;
}

static gboolean
read_line (TgMapping *self, const TgIniLine *line, const char *file, gboolean checks_names,
           GError **error)
{
  const gsize part_length = strcspn (line->section, " ");
  g_autofree char *part = g_ascii_strdown (line->section, (gssize) part_length);
  const char *name = line->section + part_length + strspn (line->section + part_length, " ");
  TgColumn column = TG_N_COLUMNS;

  if (tg_aliases_parse_section (line->section, &column))
    return line->key == NULL || read_alias (self, column, line, file, error);
  if (g_str_equal (part, "mapping"))
    return line->key == NULL || read_version (line, file, error);
  if (!tg_table_rule_is_part (part))
    return tg_ini_fail (line, file, error,
                        _ ("Use table, columns, values, actions, subjects, sites or users."),
                        _ ("A mapping has no section “%s”."), line->section);
  return line->key == NULL
         || ((!checks_names || check_names (part, line, file, error))
             && tg_table_rule_read_line (ensure_rule (self, name), part, line, file, error));
}

static TgMapping *
parse (const char *text, const char *file, gboolean checks_names, GError **error)
{
  g_autoptr (GArray) lines = tg_ini_parse (text, file, error);
  g_autoptr (TgMapping) self = tg_mapping_new ();

  for (guint i = 0; lines != NULL && i < lines->len; i++)
    if (!read_line (self, &g_array_index (lines, TgIniLine, i), file, checks_names, error))
      return NULL;

  /* A rule whose every key is blank would be gone once the mapping is saved and loaded. */
  for (guint i = self->rules->len; i-- > 0;)
    if (tg_table_rule_is_empty (self->rules->pdata[i]))
      g_ptr_array_remove_index (self->rules, i);
  return lines != NULL ? g_steal_pointer (&self) : NULL;
}

TgMapping *
tg_mapping_parse (const char *text, const char *file, GError **error)
{
  return parse (text, file, TRUE, error);
}

TgMapping *
tg_mapping_parse_layouts (const char *text, const char *file, GError **error)
{
  return parse (text, file, FALSE, error);
}

char *
tg_mapping_dup_text (const TgMapping *self)
{
  GString *out = g_string_new ("[mapping]\nversion = " FORMAT_VERSION "\n");

  for (guint i = 0; i < self->rules->len; i++)
    tg_table_rule_append (self->rules->pdata[i], out);
  tg_aliases_append (self->aliases, out);
  return g_string_free (out, FALSE);
}

const TgTableRule *
tg_mapping_find_file_rule (const TgMapping *self, const char *path)
{
  for (guint i = 0; self != NULL && i < self->rules->len; i++)
    {
      const TgTableRule *rule = self->rules->pdata[i];

      if (rule->column_names->len == 0 && tg_table_rule_covers (rule, path))
        return rule;
    }
  return NULL;
}
