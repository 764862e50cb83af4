/* Keeps each line as written, beside what it says. */
#include "plan/tg-plan-text.h"

#include <string.h>

typedef struct
{
  char *raw;
  char *section; /* The one that it is in, or that it opens. */
  gboolean is_heading;
  char *key; /* NULL unless it is "key = value". */
  char *value;
} Line;

struct _TgPlanText
{
  GPtrArray *lines;
  const char *line_end;
};

static void
free_line (gpointer data)
{
  Line *line = data;

  g_free (line->raw);
  g_free (line->section);
  g_free (line->key);
  g_free (line->value);
  g_free (line);
}

static gboolean
is_quoted (const char *value)
{
  const gsize length = strlen (value);

  return length >= 2 && strchr ("\"'", value[0]) != NULL && value[length - 1] == value[0];
}

/* A key that is a study's own name keeps its case. */
static char *
dup_key (const char *section, const char *key)
{
  const TgPlanKey *known = tg_plan_find_key (section, key);

  return g_strdup (known != NULL && !g_str_equal (known->key, TG_PLAN_ANY_KEY) ? known->key : key);
}

static Line *
read_line (const char *raw, const char *section)
{
  Line *line = g_new0 (Line, 1);
  g_autofree char *text = g_strstrip (g_strdup (raw));
  char *equals = strchr (text, '=');

  line->raw = g_strdup (raw);
  line->is_heading = text[0] == '[' && g_str_has_suffix (text, "]");
  if (line->is_heading)
    {
      text[strlen (text) - 1] = '\0';
      section = g_strstrip (text + 1);
    }
  line->section = g_ascii_strdown (section, -1);
  if (!line->is_heading && equals != NULL && strchr ("#;", text[0]) == NULL)
    {
      const char *value = g_strstrip (equals + 1);

      *equals = '\0';
      g_strchomp (text);
      line->key = dup_key (line->section, text);
      line->value =
          is_quoted (value) ? g_strndup (value + 1, strlen (value) - 2) : g_strdup (value);
    }
  return line;
}

static Line *
get_line (const TgPlanText *self, guint index)
{
  return g_ptr_array_index (self->lines, index);
}

TgPlanText *
tg_plan_text_new (const char *text)
{
  TgPlanText *self = g_new (TgPlanText, 1);
  g_auto (GStrv) lines = g_regex_split_simple ("\\r\\n?|\\n", text != NULL ? text : "", 0, 0);

  self->lines = g_ptr_array_new_with_free_func (free_line);
  self->line_end = text != NULL && strstr (text, "\r\n") != NULL ? "\r\n" : "\n";
  for (guint i = 0; lines[i] != NULL && (lines[i][0] != '\0' || lines[i + 1] != NULL); i++)
    g_ptr_array_add (self->lines,
                     read_line (lines[i], i > 0 ? get_line (self, i - 1)->section : ""));
  return self;
}

void
tg_plan_text_free (TgPlanText *self)
{
  g_ptr_array_unref (self->lines);
  g_free (self);
}

char *
tg_plan_text_to_string (const TgPlanText *self)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < self->lines->len; i++)
    g_string_append (g_string_append (text, get_line (self, i)->raw), self->line_end);
  return g_string_free (text, FALSE);
}

static gboolean
find_key (const TgPlanText *self, const char *section, const char *key, guint *index)
{
  for (*index = 0; *index < self->lines->len; ++*index)
    if (g_strcmp0 (get_line (self, *index)->key, key) == 0
        && g_str_equal (get_line (self, *index)->section, section))
      return TRUE;
  return FALSE;
}

const char *
tg_plan_text_get (const TgPlanText *self, const char *section, const char *key)
{
  guint index;

  return find_key (self, section, key, &index) ? get_line (self, index)->value : NULL;
}

GArray *
tg_plan_text_list (const TgPlanText *self, const char *section)
{
  GArray *settings = g_array_new (FALSE, FALSE, sizeof (TgPlanSetting));

  for (guint i = 0; i < self->lines->len; i++)
    {
      const Line *line = get_line (self, i);
      const TgPlanSetting setting = { line->section, line->key, line->value };

      if (line->key != NULL && (section == NULL || g_str_equal (line->section, section)))
        g_array_append_val (settings, setting);
    }
  return settings;
}

static gboolean
is_blank (const char *text)
{
  return text[strspn (text, " \t\r\n")] == '\0';
}

static void
remove_key (TgPlanText *self, guint index)
{
  guint end = index + 1;

  while (end < self->lines->len && is_blank (get_line (self, end)->raw))
    end++;
  if (index == 0 || !get_line (self, index - 1)->is_heading
      || (end < self->lines->len && !get_line (self, end)->is_heading))
    {
      g_ptr_array_remove_index (self->lines, index);
      return;
    }

  /* The heading goes too, with the blank line that set it apart. */
  index--;
  if (end == self->lines->len && index > 0 && is_blank (get_line (self, index - 1)->raw))
    index--;
  g_ptr_array_remove_range (self->lines, index, end - index);
}

/* After the section's last key, else after its heading and the comments right under that. */
static guint
find_place (TgPlanText *self, const char *section)
{
  g_autofree char *heading = g_strdup_printf ("[%s]", section);
  gboolean is_under_heading = FALSE;
  guint place = 0;

  for (guint i = 0; i < self->lines->len; i++)
    {
      const Line *line = get_line (self, i);

      is_under_heading =
          line->is_heading || (is_under_heading && line->key == NULL && !is_blank (line->raw));
      if (g_str_equal (line->section, section) && (is_under_heading || line->key != NULL))
        place = i + 1;
    }
  if (place > 0)
    return place;

  if (self->lines->len > 0 && !is_blank (get_line (self, self->lines->len - 1)->raw))
    g_ptr_array_add (self->lines, read_line ("", get_line (self, self->lines->len - 1)->section));
  g_ptr_array_add (self->lines, read_line (heading, ""));
  return self->lines->len;
}

static Line *
write_line (const char *section, const char *key, const char *value)
{
  g_autofree char *flat = g_strstrip (g_strdelimit (g_strdup (value), "\r\n", ' '));
  const char *quote = is_quoted (flat) ? "\"" : "";
  g_autofree char *raw = g_strconcat (key, " = ", quote, flat, quote, NULL);

  return read_line (raw, section);
}

void
tg_plan_text_set (TgPlanText *self, const char *section, const char *key, const char *value)
{
  guint index;
  const gboolean exists = find_key (self, section, key, &index);

  g_return_if_fail (tg_plan_text_can_be_key (key));
  if (value == NULL || is_blank (value))
    {
      if (exists)
        remove_key (self, index);
    }
  else if (!exists)
    g_ptr_array_insert (self->lines, (int) find_place (self, section),
                        write_line (section, key, value));
  else if (!g_str_equal (get_line (self, index)->value, value))
    {
      Line *old = get_line (self, index);

      self->lines->pdata[index] = write_line (section, key, value);
      free_line (old);
    }
}

static gboolean
is_trimmed_line (const char *name)
{
  return name[0] != '\0' && strpbrk (name, "\r\n") == NULL && !g_ascii_isspace (name[0])
         && !g_ascii_isspace (name[strlen (name) - 1]);
}

gboolean
tg_plan_text_can_be_key (const char *name)
{
  return is_trimmed_line (name) && strchr (name, '=') == NULL && strchr ("#;", name[0]) == NULL;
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

void
tg_plan_text_add (TgPlanText *self, const char *section, const char *key, const char *entries)
{
  g_auto (GStrv) listed = tg_plan_text_dup_list (self, section, key);
  g_auto (GStrv) wanted = tg_plan_split_list (entries);
  g_autofree char *joined = g_strjoinv (";", listed);
  g_autoptr (GString) value = g_string_new (joined);

  for (GStrv entry = wanted; *entry != NULL; entry++)
    if (!g_strv_contains ((const char *const *) listed, *entry))
      g_string_append_printf (value, "%s%s", value->len > 0 ? ";" : "", *entry);
  if (!g_str_equal (value->str, joined))
    tg_plan_text_set (self, section, key, value->str);
}

void
tg_plan_text_remove (TgPlanText *self, const char *section, const char *key, const char *entry)
{
  g_auto (GStrv) listed = tg_plan_text_dup_list (self, section, key);
  g_autoptr (GString) value = g_string_new (NULL);

  for (GStrv other = listed; *other != NULL; other++)
    if (!g_str_equal (*other, entry))
      g_string_append_printf (value, "%s%s", value->len > 0 ? ";" : "", *other);
  if (g_strv_contains ((const char *const *) listed, entry))
    tg_plan_text_set (self, section, key, value->str);
}
