#include "import/mapping/tg-table-rule.h"

#include "core/tg-column.h"
#include "core/tg-i18n.h"

static const struct
{
  const char *key;
  const char *const *choices; /* NULL if any text will do. */
} settings[TG_N_RULE_SETTINGS] = {
  [TG_RULE_KIND] = { "kind", NULL },
  [TG_RULE_FILES] = { "files", NULL },
  [TG_RULE_REQUIRES] = { "requires", NULL },
  [TG_RULE_HEADER] = { "header", (const char *const[]){ "none", NULL } },
  [TG_RULE_TIMEZONE] = { "timezone", NULL },
  [TG_RULE_DATE_ORDER] = { "date_order", (const char *const[]){ "dmy", "mdy", "ymd", NULL } },
  [TG_RULE_EPOCH] = { "epoch", (const char *const[]){ "1970", "1960", NULL } },
  [TG_RULE_ROW_ORDER] = { "row_order",
                          (const char *const[]){ "oldest-first", "newest-first", NULL } },
  [TG_RULE_RAGGED_ROWS] = { "ragged_rows", (const char *const[]){ "accept", "judge", NULL } },
  [TG_RULE_DIALECT] = { "dialect", NULL },
  [TG_RULE_VOCABULARY] = { "vocabulary", (const char *const[]){ "rave", NULL } },
  [TG_RULE_SYSTEM_USERS] = { "system_users", NULL },
  [TG_RULE_SHAPE] = { "shape", (const char *const[]){ TG_SHAPE_CHANGES, TG_SHAPE_VERSIONS, NULL } },
  [TG_RULE_IGNORE] = { "ignore", NULL },
  [TG_RULE_HISTORY] = { "history", (const char *const[]){ "complete", "last-values", NULL } },
};

const char *
tg_date_order_get_name (TgDateOrder order)
{
  return order == TG_DATE_ORDER_DMY   ? "dmy"
         : order == TG_DATE_ORDER_MDY ? "mdy"
         : order == TG_DATE_ORDER_YMD ? "ymd"
                                      : NULL;
}

TgDateOrder
tg_date_order_parse (const char *name)
{
  for (TgDateOrder order = TG_DATE_ORDER_DMY; order <= TG_DATE_ORDER_YMD; order++)
    if (g_strcmp0 (name, tg_date_order_get_name (order)) == 0)
      return order;
  return TG_DATE_ORDER_UNKNOWN;
}

static void
clear_action (gpointer data)
{
  g_free (((TgActionWord *) data)->word);
  g_free (((TgActionWord *) data)->outcome);
}

TgTableRule *
tg_table_rule_new (const char *name)
{
  TgTableRule *self = g_atomic_rc_box_new0 (TgTableRule);

  self->name = g_strdelimit (g_strdup (name), "\r\n", ' ');
  self->column_names = g_ptr_array_new_with_free_func (g_free);
  self->headers =
      g_hash_table_new_full (g_str_hash, g_str_equal, g_free, (GDestroyNotify) g_strfreev);
  self->values = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  self->actions = g_array_new (FALSE, FALSE, sizeof (TgActionWord));
  g_array_set_clear_func (self->actions, clear_action);
  return self;
}

TgTableRule *
tg_table_rule_ref (TgTableRule *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
clear_rule (gpointer data)
{
  TgTableRule *self = data;

  g_free (self->name);
  for (TgRuleSetting setting = 0; setting < TG_N_RULE_SETTINGS; setting++)
    g_strfreev (self->settings[setting]);
  g_ptr_array_unref (self->column_names);
  g_hash_table_unref (self->headers);
  g_hash_table_unref (self->values);
  g_array_unref (self->actions);
}

void
tg_table_rule_unref (TgTableRule *self)
{
  g_atomic_rc_box_release_full (self, clear_rule);
}

const char *
tg_table_rule_get (const TgTableRule *self, TgRuleSetting setting)
{
  return self != NULL && self->settings[setting] != NULL ? self->settings[setting][0] : NULL;
}

static GStrv
dup_list_of_one (const char *value)
{
  return g_strdupv ((GStrv) (const char *const[]){ value, NULL });
}

void
tg_table_rule_set (TgTableRule *self, TgRuleSetting setting, const char *value)
{
  g_strfreev (self->settings[setting]);
  self->settings[setting] = value != NULL ? dup_list_of_one (value) : NULL;
}

static void
take_headers (TgTableRule *self, const char *name, GStrv headers)
{
  if (g_hash_table_replace (self->headers, g_strdup (name), headers))
    g_ptr_array_add (self->column_names, g_strdup (name));
}

void
tg_table_rule_set_column (TgTableRule *self, const char *name, const char *header)
{
  take_headers (self, name, dup_list_of_one (header));
}

void
tg_table_rule_set_action (TgTableRule *self, const char *word, TgEventType type,
                          const char *outcome)
{
  const TgActionWord action = { g_strdup (word), type, g_strdup (outcome) };

  for (guint i = self->actions->len; i-- > 0;)
    if (g_str_equal (g_array_index (self->actions, TgActionWord, i).word, word))
      g_array_remove_index (self->actions, i);
  g_array_append_val (self->actions, action);
}

TgTableRule *
tg_table_rule_copy (const TgTableRule *self)
{
  TgTableRule *copy = tg_table_rule_new (self->name);
  GHashTableIter iter;
  gpointer name, value;

  for (TgRuleSetting setting = 0; setting < TG_N_RULE_SETTINGS; setting++)
    copy->settings[setting] = g_strdupv (self->settings[setting]);
  for (guint i = 0; i < self->column_names->len; i++)
    take_headers (copy, self->column_names->pdata[i],
                  g_strdupv (g_hash_table_lookup (self->headers, self->column_names->pdata[i])));
  for (guint i = 0; i < self->actions->len; i++)
    {
      const TgActionWord *action = &g_array_index (self->actions, TgActionWord, i);

      tg_table_rule_set_action (copy, action->word, action->type, action->outcome);
    }
  g_hash_table_iter_init (&iter, self->values);
  while (g_hash_table_iter_next (&iter, &name, &value))
    g_hash_table_insert (copy->values, g_strdup (name), g_strdup (value));
  return copy;
}

static gboolean
fits_pattern (const char *pattern, const char *text)
{
  g_autofree char *lower_pattern = g_utf8_casefold (pattern, -1);
  g_autofree char *lower_text = g_utf8_casefold (text, -1);

  return g_pattern_match_simple (g_strdelimit (lower_pattern, "_-", ' '),
                                 g_strdelimit (lower_text, "_-", ' '));
}

const TgActionWord *
tg_table_rule_find_action (const TgTableRule *self, const char *word)
{
  g_autofree char *folded = tg_text_fold_name (word);
  const TgActionWord *pattern = NULL;

  for (guint i = 0; self != NULL && i < self->actions->len; i++)
    {
      const TgActionWord *action = &g_array_index (self->actions, TgActionWord, i);
      const gboolean is_pattern = strchr (action->word, '*') != NULL;
      g_autofree char *known = is_pattern ? NULL : tg_text_fold_name (action->word);

      /* Signs such as + and - fold to nothing. */
      if (*folded != '\0' ? g_strcmp0 (known, folded) == 0 : g_str_equal (action->word, word))
        return action;
      if (is_pattern && pattern == NULL && fits_pattern (action->word, word))
        pattern = action;
    }
  return pattern;
}

gboolean
tg_table_rule_covers (const TgTableRule *self, const char *path)
{
  GStrv patterns = self->settings[TG_RULE_FILES];

  for (guint i = 0; patterns != NULL && patterns[i] != NULL; i++)
    {
      g_autofree char *in_folder = g_strconcat ("*/", patterns[i], NULL);

      if (fits_pattern (patterns[i], path) || fits_pattern (in_folder, path))
        return TRUE;
    }
  return patterns == NULL;
}

static gboolean
read_setting (TgTableRule *self, const TgIniLine *line, const char *file, GError **error)
{
  const char *value = line->values[0] != NULL ? line->values[0] : "";
  g_autoptr (GError) cause = NULL;
  g_autofree char *choices = NULL;
  TgRuleSetting setting = 0;

  while (setting < TG_N_RULE_SETTINGS && !g_str_equal (settings[setting].key, line->key))
    setting++;
  if (setting == TG_N_RULE_SETTINGS)
    return tg_ini_fail (line, file, error, _ ("Use files, kind, timezone or date_order."),
                        _ ("A table has no setting “%s”."), line->key);
  if (*value == '\0')
    return TRUE;
  if (setting == TG_RULE_TIMEZONE && tg_zone_lookup (value, &cause) == NULL)
    return tg_ini_fail (line, file, error, "", "%s", cause->message);
  if (settings[setting].choices != NULL && !g_strv_contains (settings[setting].choices, value))
    {
      choices = g_strjoinv (", ", (GStrv) settings[setting].choices);
      return tg_ini_fail (line, file, error, "", _ ("“%s” is no %s. Write one of: %s."), value,
                          line->key, choices);
    }
  g_strfreev (self->settings[setting]);
  self->settings[setting] = g_strdupv (line->values);
  return TRUE;
}

static gboolean
read_action (TgTableRule *self, const TgIniLine *line, const char *file, GError **error)
{
  const char *name = line->values[0] != NULL ? line->values[0] : "";
  TgEventType type = TG_EVENT_OTHER;

  if (!tg_event_type_parse (name, &type))
    return tg_ini_fail (line, file, error,
                        _ ("Write the word first, then a type such as ITEM_VALUE_MODIFIED."),
                        _ ("“%s” is not a type of event."), name);
  tg_table_rule_set_action (self, line->key, type, line->values[1]);
  return TRUE;
}

static gboolean
read_value (TgTableRule *self, const TgIniLine *line, const char *file, GError **error)
{
  TgColumn column = TG_N_COLUMNS;

  if (!tg_column_parse (line->key, &column) || column >= TG_N_TEXT_COLUMNS
      || g_strv_length (line->values) != 1)
    return tg_ini_fail (line, file, error, _ ("Give one value to a column such as system or site."),
                        _ ("“%s” cannot have this fixed value."), line->key);
  g_hash_table_replace (self->values, g_strdup (tg_column_get_name (column)),
                        g_strdup (line->values[0]));
  return TRUE;
}

gboolean
tg_table_rule_is_part (const char *part)
{
  return g_strv_contains ((const char *const[]){ "table", "columns", "values", "actions", NULL },
                          part);
}

gboolean
tg_table_rule_read_line (TgTableRule *self, const char *part, const TgIniLine *line,
                         const char *file, GError **error)
{
  if (g_str_equal (part, "table"))
    return read_setting (self, line, file, error);
  if (g_str_equal (part, "actions"))
    return read_action (self, line, file, error);
  if (g_str_equal (part, "values"))
    return read_value (self, line, file, error);
  take_headers (self, line->key, g_strdupv (line->values));
  return TRUE;
}

static void
open_section (const TgTableRule *self, const char *part, gboolean is_wanted, GString *out)
{
  if (is_wanted)
    g_string_append_printf (out, "\n[%s%s%s]\n", part, *self->name != '\0' ? " " : "", self->name);
}

gboolean
tg_table_rule_is_empty (const TgTableRule *self)
{
  for (TgRuleSetting setting = 0; setting < TG_N_RULE_SETTINGS; setting++)
    if (self->settings[setting] != NULL)
      return FALSE;
  return self->column_names->len + g_hash_table_size (self->values) + self->actions->len == 0;
}

void
tg_table_rule_append (const TgTableRule *self, GString *out)
{
  open_section (self, "table", TRUE, out);
  for (TgRuleSetting setting = 0; setting < TG_N_RULE_SETTINGS; setting++)
    if (self->settings[setting] != NULL)
      tg_ini_append (out, settings[setting].key, (const char *const *) self->settings[setting]);

  open_section (self, "columns", self->column_names->len > 0, out);
  for (guint i = 0; i < self->column_names->len; i++)
    tg_ini_append (out, self->column_names->pdata[i],
                   g_hash_table_lookup (self->headers, self->column_names->pdata[i]));

  open_section (self, "values", g_hash_table_size (self->values) > 0, out);
  for (TgColumn column = 0; column < TG_N_TEXT_COLUMNS; column++)
    {
      const char *value = g_hash_table_lookup (self->values, tg_column_get_name (column));

      if (value != NULL)
        tg_ini_append (out, tg_column_get_name (column), (const char *const[]){ value, NULL });
    }

  open_section (self, "actions", self->actions->len > 0, out);
  for (guint i = 0; i < self->actions->len; i++)
    {
      const TgActionWord *action = &g_array_index (self->actions, TgActionWord, i);

      tg_ini_append (
          out, action->word,
          (const char *const[]){ tg_event_type_get_name (action->type), action->outcome, NULL });
    }
}
