#include "import/mapping/tg-aliases.h"

#include "core/tg-ini.h"

static const struct
{
  const char *section;
  TgColumn column;
} kinds[] = {
  { "subjects", TG_COLUMN_SUBJECT },
  { "sites", TG_COLUMN_SITE },
  { "users", TG_COLUMN_USER },
};

struct _TgAliases
{
  GHashTable *keys[TG_N_TEXT_COLUMNS]; /* By spelling; NULL for a column that has none. */
};

TgAliases *
tg_aliases_new (void)
{
  return g_new0 (TgAliases, 1);
}

void
tg_aliases_free (TgAliases *self)
{
  for (TgColumn column = 0; column < TG_N_TEXT_COLUMNS; column++)
    g_clear_pointer (&self->keys[column], g_hash_table_unref);
  g_free (self);
}

gboolean
tg_aliases_parse_section (const char *section, TgColumn *column)
{
  for (gsize i = 0; i < G_N_ELEMENTS (kinds); i++)
    if (g_ascii_strcasecmp (kinds[i].section, section) == 0)
      {
        *column = kinds[i].column;
        return TRUE;
      }
  return FALSE;
}

static const char *
look_up (const TgAliases *self, TgColumn column, const char *spelling)
{
  const char *key =
      self->keys[column] != NULL ? g_hash_table_lookup (self->keys[column], spelling) : NULL;

  return g_strcmp0 (key, spelling) != 0 ? key : NULL;
}

void
tg_aliases_set (TgAliases *self, TgColumn column, const char *spelling, const char *key)
{
  if (self->keys[column] == NULL)
    self->keys[column] = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);

  /* The later word wins where two would lead round in a circle. */
  for (const char *step = key; step != NULL; step = look_up (self, column, step))
    if (g_strcmp0 (look_up (self, column, step), spelling) == 0)
      {
        g_hash_table_remove (self->keys[column], step);
        break;
      }
  g_hash_table_replace (self->keys[column], g_strdup (spelling), g_strdup (key));
}

static GList *
list_spellings (const TgAliases *self, TgColumn column)
{
  return self->keys[column] == NULL
             ? NULL
             : g_list_sort (g_hash_table_get_keys (self->keys[column]), (GCompareFunc) strcmp);
}

gboolean
tg_aliases_merge (TgAliases *self, const TgAliases *later)
{
  gboolean changed = FALSE;

  for (TgColumn column = 0; column < TG_N_TEXT_COLUMNS; column++)
    {
      g_autoptr (GList) spellings = list_spellings (later, column);

      for (const GList *link = spellings; link != NULL; link = link->next)
        {
          changed |=
              g_strcmp0 (look_up (self, column, link->data), look_up (later, column, link->data))
              != 0;
          tg_aliases_set (self, column, link->data,
                          g_hash_table_lookup (later->keys[column], link->data));
        }
    }
  return changed;
}

gboolean
tg_aliases_is_empty (const TgAliases *self)
{
  for (gsize i = 0; i < G_N_ELEMENTS (kinds); i++)
    if (self->keys[kinds[i].column] != NULL)
      return FALSE;
  return TRUE;
}

const char *
tg_aliases_resolve (const TgAliases *self, TgColumn column, TgText spelling)
{
  g_autofree char *text = NULL;
  const char *key = NULL;

  if (self->keys[column] == NULL || spelling.length == 0)
    return NULL;
  text = g_strndup (spelling.data, spelling.length);
  for (const char *step = look_up (self, column, text); step != NULL;
       step = look_up (self, column, step))
    key = step;
  return key;
}

void
tg_aliases_append (const TgAliases *self, GString *out)
{
  for (gsize i = 0; i < G_N_ELEMENTS (kinds); i++)
    {
      const TgColumn column = kinds[i].column;
      g_autoptr (GList) spellings = list_spellings (self, column);

      if (spellings != NULL)
        g_string_append_printf (out, "\n[%s]\n", kinds[i].section);
      for (const GList *link = spellings; link != NULL; link = link->next)
        tg_ini_append (
            out, link->data,
            (const char *const[]){ g_hash_table_lookup (self->keys[column], link->data), NULL });
    }
}
