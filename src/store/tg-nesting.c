#include "store/tg-nesting.h"

/* Deeper than any real form. */
#define MOST_LEVELS 32

/* Splits "G[inner]/1" into G and its repeat, which is NULL for "G" and "G/1". */
static char *
split_outer (const char *path, char **repeat)
{
  const char *open = strchr (path, '[');
  const char *close = strrchr (path, ']');
  const char *slash = strrchr (path, '/');

  if (open != NULL && close != NULL && close > open)
    {
      *repeat = g_strndup (open + 1, (gsize) (close - open - 1));
      return g_strndup (path, (gsize) (open - path));
    }
  *repeat = NULL;
  return slash != NULL ? g_strndup (path, (gsize) (slash - path)) : g_strdup (path);
}

static gboolean
is_nested (const TgTrail *self, guint field)
{
  const TgFields *fields = tg_trail_get_fields (self);

  return (tg_events_get_flags (tg_trail_get_events (self), fields->rows[fields->starts[field]])
          & TG_FLAG_NESTED_GROUP)
         != 0;
}

static void
add_outer (const TgTrail *self, TgRow row, const char *path, guint depth, GArray *out)
{
  g_autofree char *repeat = NULL;
  g_autofree char *group = split_outer (path, &repeat);
  const TgCode group_code =
      tg_dictionary_find (tg_trail_get_dictionary (self, TG_COLUMN_GROUP), group);
  const TgCode repeat_code =
      repeat != NULL
          ? tg_dictionary_find (tg_trail_get_dictionary (self, TG_COLUMN_GROUP_REPEAT), repeat)
          : TG_CODE_NULL;
  guint field;

  if (group_code == TG_CODE_ABSENT || repeat_code == TG_CODE_ABSENT
      || !tg_trail_find_group (self, row, group_code, repeat_code, &field))
    field = G_MAXUINT;

  /* A plain repeat key such as "2" names no group, unless one happens to be called that. */
  if (repeat != NULL && depth < MOST_LEVELS && (field == G_MAXUINT || is_nested (self, field)))
    add_outer (self, row, repeat, depth + 1, out);
  if (field != G_MAXUINT)
    g_array_append_val (out, field);
}

void
tg_trail_find_outer_groups (const TgTrail *self, guint field, GArray *out)
{
  const TgFields *fields = tg_trail_get_fields (self);
  const TgRow row = fields->rows[fields->starts[field]];
  const char *path = tg_trail_get_text (self, row, TG_COLUMN_GROUP_REPEAT);

  if (path != NULL && is_nested (self, field))
    add_outer (self, row, path, 0, out);
}
