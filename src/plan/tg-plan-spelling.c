#include "plan/tg-plan-spelling.h"

#include "core/tg-i18n.h"
#include "core/tg-text.h"
#include "plan/tg-plan-keys.h"

#define LONGEST_NAME 48

/* Letters added, dropped, changed or swapped, between folded names. */
static guint
count_edits (const char *a, const char *b)
{
  const gsize n = strlen (a), m = strlen (b);
  guint8 edits[LONGEST_NAME + 1][LONGEST_NAME + 1];

  if (n > LONGEST_NAME || m > LONGEST_NAME)
    return G_MAXUINT8;
  for (gsize i = 0; i <= n; i++)
    for (gsize j = 0; j <= m; j++)
      {
        int least = (int) MAX (i, j);

        if (i > 0 && j > 0)
          least = MIN (MIN (edits[i - 1][j], edits[i][j - 1]) + 1,
                       edits[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
        if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
          least = MIN (least, edits[i - 2][j - 2] + 1);
        edits[i][j] = (guint8) least;
      }
  return edits[n][m];
}

typedef struct
{
  char *typed; /* Folded. */
  guint most_edits;
  const char *nearest;
} Search;

static void
search_clear (Search *self)
{
  g_free (self->typed);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Search, search_clear)

static Search
search_begin (const char *typed, gboolean is_exact)
{
  return (Search){ tg_text_fold_name (typed), is_exact ? 0 : (guint) MIN (strlen (typed) / 3, 3),
                   NULL };
}

/* Returns whether @name is the nearest so far. */
static gboolean
consider (Search *self, const char *name)
{
  g_autofree char *folded = tg_text_fold_name (name);
  const guint edits =
      self->most_edits > 0 ? count_edits (self->typed, folded) : !g_str_equal (self->typed, folded);

  if (*name == '\0' || edits > self->most_edits
      || (self->nearest != NULL && edits == self->most_edits))
    return FALSE;
  self->most_edits = edits;
  self->nearest = name;
  return TRUE;
}

static const char *
find_section (const char *typed, gboolean is_exact)
{
  g_auto (Search) search = search_begin (typed, is_exact);
  g_autoptr (GPtrArray) names = tg_plan_list_section_names ();

  for (guint i = 0; i < names->len; i++)
    consider (&search, names->pdata[i]);
  return search.nearest;
}

static const char *
find_key (const char *section, const char *typed, gboolean is_exact)
{
  g_auto (Search) search = search_begin (typed, is_exact);
  g_autoptr (GPtrArray) keys = tg_plan_list_keys (section);

  for (guint i = 0; i < keys->len; i++)
    consider (&search, ((const TgPlanKey *) keys->pdata[i])->key);
  return search.nearest;
}

char *
tg_plan_dup_section_name (const char *typed)
{
  const char *name = find_section (typed, TRUE);

  return name != NULL ? g_strdup (name) : g_ascii_strdown (typed, -1);
}

char *
tg_plan_dup_key_name (const char *section, const char *typed)
{
  const TgPlanKey *known = tg_plan_find_key (section, typed);
  const char *name = known != NULL ? known->key : find_key (section, typed, TRUE);

  /* A line that begins with "[" is a faulty heading. */
  return g_strdup (name != NULL && *name != '\0' && *typed != '[' ? name : typed);
}

gboolean
tg_plan_resembles_key (const char *section, const char *word)
{
  const char *key = find_key (section, word, FALSE);

  /* "Monitor" is a key of [roles] and a role; "LB.IGE" and "MEDICATION" are a study's names. */
  if (g_str_equal (section, "roles") || g_str_equal (section, "users") || *word == '\0'
      || strchr (word, '.') != NULL || g_ascii_isupper (word[1]))
    return FALSE;
  return key != NULL || find_section (word, TRUE) != NULL;
}

static const char *
find_home (const char *key)
{
  g_autoptr (GPtrArray) names = tg_plan_list_section_names ();

  for (guint i = 0; i < names->len; i++)
    if (find_key (names->pdata[i], key, TRUE) != NULL)
      return names->pdata[i];
  return NULL;
}

static char *
list_keys (const char *section)
{
  g_autoptr (GPtrArray) keys = tg_plan_list_keys (section);
  GString *list = g_string_new (NULL);

  for (guint i = 0; i < keys->len; i++)
    g_string_append_printf (list, "%s%s", i > 0 ? ", " : "",
                            ((const TgPlanKey *) keys->pdata[i])->key);
  return g_string_free (list, FALSE);
}

char *
tg_plan_explain_unknown (const char *section, const char *key)
{
  const gboolean is_section = find_section (section, TRUE) != NULL;
  const char *near = is_section ? find_key (section, key, FALSE) : find_section (section, FALSE);
  const char *home = find_home (key);
  g_autofree char *keys = list_keys (section);
  g_autofree char *problem = NULL;
  g_autofree char *hint = NULL;

  if (*key == '[')
    return g_strdup (_ ("A [section] needs a line of its own."));
  if (*section == '\0')
    problem = g_strdup_printf (_ ("“%s” is under no [section]."), key);
  else if (is_section)
    problem = g_strdup_printf (_ ("A plan has no key “%s” in [%s]."), key, section);
  else
    problem = g_strdup_printf (_ ("A plan has no section [%s]."), section);

  if (near != NULL && (home == NULL || !is_section))
    hint = g_strdup_printf (is_section ? _ ("Did you mean “%s”?") : _ ("Did you mean [%s]?"), near);
  if (home != NULL && (hint == NULL || tg_plan_find_key (near, key) == NULL))
    {
      g_free (hint);
      hint = is_section && tg_plan_find_key (home, "off") != NULL
                 ? NULL
                 : g_strdup_printf (_ ("“%s” belongs under [%s]."), key, home);
    }
  if (hint == NULL && *keys != '\0')
    hint = g_strdup_printf (_ ("Its keys are: %s."), keys);
  return g_strjoin (" ", problem, hint, NULL);
}
