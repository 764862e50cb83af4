/* Reads an INI text in the plan's terms. Each line's section, key and value are replaced by what
 * they mean; its raw text stays. A list may lie on several lines, which all bear its key. */
#include "plan/tg-plan-text.h"

#include "plan/tg-plan-spelling.h"
#include "plan/tg-plan-value.h"

#include <string.h>

struct _TgPlanText
{
  TgIni *lines;
  GHashTable *values; /* By "section\nkey". Those of a list's lines are joined. */
};

static void
replace_string (char **string, char *other)
{
  g_free (*string);
  *string = other;
}

static char *
dup_name (const char *section, const char *key)
{
  return g_strconcat (section, "\n", key, NULL);
}

static gboolean
is_list (const TgIniLine *line)
{
  const TgPlanKey *known = tg_plan_find_key (line->section, line->key);

  return known != NULL && tg_plan_key_is_list (known);
}

static gboolean
has_key (const TgIniLine *line, const char *section, const char *key)
{
  return g_strcmp0 (line->key, key) == 0 && g_str_equal (line->section, section);
}

static gsize
measure_indent (const TgIniLine *line)
{
  g_autofree char *content = tg_ini_dup_trimmed (line->raw, strlen (line->raw));

  return (gsize) (strstr (line->raw, content) - line->raw);
}

/* Whether @line holds more of the list that @first began and @last has continued. It must not be a
 * mistyped key or heading, whose names would go to the wrong list. */
static gboolean
continues (const TgIniLine *line, const TgIniLine *first, const TgIniLine *last)
{
  g_autofree char *content = tg_ini_dup_trimmed (line->raw, strlen (line->raw));
  const char *comment = tg_plan_find_comment (content);
  g_autofree char *names =
      g_strndup (content, comment != NULL ? (gsize) (comment - content) : strlen (content));
  g_autofree char *word = g_strndup (names, strcspn (names, " \t"));
  const gsize length = strlen (last->value);

  if (!is_list (first) || *names == '[' || strpbrk (names, "=:") != NULL
      || strstr (names, "＝") != NULL || strstr (names, "：") != NULL
      || tg_plan_resembles_key (line->section, word))
    return FALSE;
  return measure_indent (line) > measure_indent (first) || *first->value == '\0' || length == 0
         || strchr (";,\\", last->value[length - 1]) != NULL;
}

static void
read_value (TgIniLine *line)
{
  replace_string (&line->value, tg_plan_value_read (tg_plan_find_key (line->section, line->key),
                                                    line->value, NULL));
}

static void
read_setting (TgIniLine *line)
{
  if (line->kind != TG_INI_SETTING)
    return;
  replace_string (&line->key, tg_plan_dup_key_name (line->section, line->key));
  read_value (line);
}

/* It stays of the kind TG_INI_OTHER. */
static void
read_continuation (TgIniLine *line, const char *key)
{
  line->kind = TG_INI_OTHER;
  replace_string (&line->key, g_strdup (key));
  replace_string (&line->value, tg_ini_dup_trimmed (line->raw, strlen (line->raw)));
  read_value (line);
}

static void
take_value (TgPlanText *self, const TgIniLine *line)
{
  char *name = dup_name (line->section, line->key);
  const char *earlier = g_hash_table_lookup (self->values, name);
  const gboolean needs_sign = earlier != NULL && *earlier != '\0' && *line->value != '\0'
                              && !g_str_has_suffix (earlier, ";");

  if (earlier != NULL && !is_list (line))
    g_free (name);
  else
    g_hash_table_insert (
        self->values, name,
        g_strconcat (earlier != NULL ? earlier : "", needs_sign ? ";" : "", line->value, NULL));
}

TgPlanText *
tg_plan_text_new (const char *text)
{
  TgPlanText *self = g_new (TgPlanText, 1);
  const TgIniLine *first = NULL, *last = NULL;
  const char *section = "";

  self->lines = tg_ini_new (text, TG_INI_TYPED);
  self->values = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  for (guint i = 0; i < self->lines->len; i++)
    {
      TgIniLine *line = tg_ini_get_line (self->lines, i);

      replace_string (&line->section, line->kind == TG_INI_HEADING
                                          ? tg_plan_dup_section_name (line->section)
                                          : g_strdup (section));
      section = line->section;
      if (line->kind == TG_INI_HEADING)
        first = NULL;
      else if (line->value != NULL && first != NULL && continues (line, first, last))
        read_continuation (line, first->key);
      else if (line->kind == TG_INI_SETTING)
        {
          read_setting (line);
          first = line;
        }
      if (line->key != NULL)
        {
          take_value (self, line);
          last = line;
        }
    }
  return self;
}

void
tg_plan_text_free (TgPlanText *self)
{
  g_array_unref (self->lines);
  g_hash_table_unref (self->values);
  g_free (self);
}

char *
tg_plan_text_to_string (const TgPlanText *self)
{
  return tg_ini_to_string (self->lines);
}

const TgIni *
tg_plan_text_get_lines (const TgPlanText *self)
{
  return self->lines;
}

const char *
tg_plan_text_get (const TgPlanText *self, const char *section, const char *key)
{
  g_autofree char *name = dup_name (section, key);

  return g_hash_table_lookup (self->values, name);
}

GArray *
tg_plan_text_list (const TgPlanText *self, const char *section)
{
  GArray *settings = g_array_new (FALSE, FALSE, sizeof (TgPlanSetting));
  g_autoptr (GHashTable) listed = g_hash_table_new (NULL, NULL);

  for (guint i = 0; i < self->lines->len; i++)
    {
      const TgIniLine *line = tg_ini_get_line (self->lines, i);
      TgPlanSetting setting = { line->section, line->key, NULL };

      if (line->key == NULL || (section != NULL && !g_str_equal (line->section, section)))
        continue;
      setting.value = tg_plan_text_get (self, line->section, line->key);
      if (g_hash_table_add (listed, (gpointer) setting.value))
        g_array_append_val (settings, setting);
    }
  return settings;
}

static void
take_values_again (TgPlanText *self, const char *section, const char *key)
{
  g_autofree char *name = dup_name (section, key);

  g_hash_table_remove (self->values, name);
  for (guint i = 0; i < self->lines->len; i++)
    if (has_key (tg_ini_get_line (self->lines, i), section, key))
      take_value (self, tg_ini_get_line (self->lines, i));
}

/* With the blanks before it; empty if there is none. */
static char *
dup_comment (const TgIniLine *line)
{
  g_autoptr (TgIni) alone = tg_ini_new (line->raw, TG_INI_TYPED);
  g_autofree char *content = tg_ini_dup_trimmed (line->raw, strlen (line->raw));
  char *comment = NULL;

  g_free (tg_plan_value_read (
      tg_plan_find_key (line->section, line->key),
      line->kind == TG_INI_SETTING ? tg_ini_get_line (alone, 0)->value : content, &comment));
  return comment;
}

/* Keeps its indent and its comment. */
static void
rewrite_line (TgPlanText *self, guint index, const char *value)
{
  TgIniLine *line = tg_ini_get_line (self->lines, index);
  g_autofree char *key = g_strdup (line->key);
  g_autofree char *indent = g_strndup (line->raw, measure_indent (line));
  g_autofree char *comment = g_strchug (dup_comment (line));
  g_autofree char *written = tg_plan_value_write (tg_plan_find_key (line->section, key), value);
  g_autofree char *raw =
      g_strconcat (indent, key, " = ", written, *comment != '\0' ? "  " : "", comment, NULL);

  tg_ini_replace (self->lines, index, g_strchomp (raw));
  read_setting (line);
}

/* Its comment stays, on a line of its own. */
static void
remove_line (TgPlanText *self, guint index)
{
  g_autofree char *comment = g_strchug (dup_comment (tg_ini_get_line (self->lines, index)));

  if (*comment != '\0')
    tg_ini_replace (self->lines, index, comment);
  else
    tg_ini_remove (self->lines, index);
}

static gboolean
find_last_line (const TgPlanText *self, const char *section, const char *key, guint *index)
{
  for (*index = self->lines->len; (*index)-- > 0;)
    if (has_key (tg_ini_get_line (self->lines, *index), section, key))
      return TRUE;
  return FALSE;
}

static void
set_value (TgPlanText *self, const char *section, const char *key, const char *value)
{
  const TgIniLine *first = tg_ini_find (self->lines, section, key);
  const guint first_index = first != NULL ? (guint) (first - tg_ini_get_line (self->lines, 0)) : 0;
  guint index;

  if (first == NULL && value != NULL)
    {
      g_autofree char *written = tg_plan_value_write (tg_plan_find_key (section, key), value);
      g_autofree char *raw = g_strconcat (key, " = ", written, NULL);

      index = tg_ini_add (self->lines, section, raw);
      read_setting (tg_ini_get_line (self->lines, index));
      return;
    }
  while (find_last_line (self, section, key, &index) && (value == NULL || index > first_index))
    remove_line (self, index);
  if (value != NULL)
    rewrite_line (self, first_index, value);
}

void
tg_plan_text_set (TgPlanText *self, const char *section, const char *key, const char *value)
{
  /* The arguments may be the text's own. */
  g_autofree char *own_section = g_strdup (section);
  g_autofree char *own_key = g_strdup (key);
  g_autofree char *own_value =
      value != NULL && value[strspn (value, " \t\r\n")] != '\0' ? g_strdup (value) : NULL;

  g_return_if_fail (tg_plan_text_can_be_key (key));
  if (g_strcmp0 (tg_plan_text_get (self, section, key), own_value) == 0)
    return;
  set_value (self, own_section, own_key, own_value);
  take_values_again (self, own_section, own_key);
}

static gboolean
is_trimmed_line (const char *name)
{
  g_autofree char *trimmed = tg_ini_dup_trimmed (name, strlen (name));

  return name[0] != '\0' && strpbrk (name, "\r\n\v\f") == NULL && g_str_equal (name, trimmed);
}

gboolean
tg_plan_text_can_be_key (const char *name)
{
  g_autofree char *raw = g_strconcat (name, " = 1", NULL);
  g_autoptr (TgIni) lines = tg_ini_new (raw, TG_INI_TYPED);

  return is_trimmed_line (name) && g_strcmp0 (tg_ini_get_line (lines, 0)->key, name) == 0;
}

gboolean
tg_plan_text_can_be_entry (const char *name)
{
  return is_trimmed_line (name) && strchr (name, ';') == NULL;
}

GStrv
tg_plan_text_dup_list (const TgPlanText *self, const char *section, const char *key)
{
  return tg_plan_split_list (tg_plan_text_get (self, section, key));
}

static void
append_entry (GString *list, const char *entry)
{
  g_string_append (list, list->len > 0 ? ";" : "");
  g_string_append (list, entry);
}

/* Lines that continue it with no deeper indent rest on how it ended, so they get the key too. */
static void
change_list_line (TgPlanText *self, guint index, const char *entries)
{
  rewrite_line (self, index, entries);
  for (guint i = index + 1; i < self->lines->len; i++)
    {
      const TgIniLine *line = tg_ini_get_line (self->lines, i);

      if (line->kind == TG_INI_HEADING || line->kind == TG_INI_SETTING)
        break;
      if (line->key != NULL
          && measure_indent (line) <= measure_indent (tg_ini_get_line (self->lines, index)))
        rewrite_line (self, i, line->value);
    }
}

void
tg_plan_text_add (TgPlanText *self, const char *section, const char *key, const char *entries)
{
  g_auto (GStrv) listed = tg_plan_text_dup_list (self, section, key);
  g_auto (GStrv) wanted = tg_plan_split_list (entries);
  g_autoptr (GString) added = g_string_new (NULL);
  g_autoptr (GString) value = g_string_new (NULL);
  g_auto (GStrv) own = NULL;
  const TgIniLine *line = tg_ini_find (self->lines, section, key);
  GStrv entry;

  for (entry = wanted; *entry != NULL; entry++)
    if (!g_strv_contains ((const char *const *) listed, *entry))
      append_entry (added, *entry);
  if (added->len == 0)
    return;
  if (line == NULL)
    {
      tg_plan_text_set (self, section, key, added->str);
      return;
    }

  /* Ahead of what may be a comment, where a reader of the file would overlook them. */
  own = tg_plan_split_list (line->value);
  for (entry = own; *entry != NULL && tg_plan_find_comment (*entry) == NULL; entry++)
    append_entry (value, *entry);
  append_entry (value, added->str);
  for (; *entry != NULL; entry++)
    append_entry (value, *entry);
  change_list_line (self, (guint) (line - tg_ini_get_line (self->lines, 0)), value->str);
  take_values_again (self, section, key);
}

void
tg_plan_text_remove (TgPlanText *self, const char *section, const char *key, const char *entry)
{
  g_auto (GStrv) left = NULL;
  gboolean was_listed = FALSE;

  for (guint i = 0; i < self->lines->len; i++)
    {
      const TgIniLine *line = tg_ini_get_line (self->lines, i);
      g_auto (GStrv) own = tg_plan_split_list (has_key (line, section, key) ? line->value : NULL);
      g_autoptr (GString) value = g_string_new (NULL);

      if (!g_strv_contains ((const char *const *) own, entry))
        continue;
      for (GStrv other = own; *other != NULL; other++)
        if (!g_str_equal (*other, entry))
          append_entry (value, *other);
      change_list_line (self, i, value->str);
      was_listed = TRUE;
    }
  take_values_again (self, section, key);
  left = tg_plan_text_dup_list (self, section, key);
  if (was_listed && left[0] == NULL)
    tg_plan_text_set (self, section, key, NULL);
}
