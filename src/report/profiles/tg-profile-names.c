#include "report/profiles/tg-profile-names.h"

#include "core/tg-i18n.h"
#include "store/tg-labels.h"

/* What only a table names is its own label. */
static TgName
make_name (const TgStudy *study, TgColumn column, const char *key)
{
  const TgCode code = tg_dictionary_find (tg_trail_get_dictionary (study->trail, column), key);

  return (TgName){ column, key,
                   code != TG_CODE_ABSENT ? tg_trail_get_label (study->trail, column, code) : key };
}

static const char *
find_key (const TgStudy *study, TgColumn column, const char *text)
{
  if (column == TG_COLUMN_SUBJECT)
    {
      const TgSubject *subject = tg_study_get_subject (study, tg_study_find_subject (study, text));

      return subject != NULL ? subject->key : NULL;
    }

  const TgCode code = tg_study_find_key (study, column, text);

  if (code != TG_CODE_ABSENT)
    return tg_dictionary_get (tg_trail_get_dictionary (study->trail, column), code);
  if (column == TG_COLUMN_SITE)
    {
      for (guint site = TG_CODE_EMPTY + 1; site < study->site_keys->len; site++)
        if (g_str_equal (study->site_keys->pdata[site], text))
          return study->site_keys->pdata[site];
      return NULL;
    }
  TG_FOR_EACH (const TgAuthorization, listing, study->authorizations)
    if (g_str_equal (listing->user, text))
      return listing->user;
  return NULL;
}

TgName
tg_study_find_name (const TgStudy *self, TgColumn column, const char *text)
{
  const char *key = text != NULL && *text != '\0' ? find_key (self, column, text) : NULL;

  return key != NULL ? make_name (self, column, key) : (TgName){ column, NULL, NULL };
}

typedef enum
{
  EXACT,
  BEGINS,
  HOLDS,
  N_LIKENESSES
} Likeness;

typedef struct
{
  const TgStudy *study;
  char *text;
  GStrv words;
  GArray *found[N_LIKENESSES]; /* TgName */
} Search;

static char *
fold (const char *text)
{
  if (g_str_is_ascii (text))
    return g_ascii_strdown (text, -1);

  g_autofree char *folded = g_utf8_casefold (text, -1);
  g_autofree char *apart = g_utf8_normalize (folded, -1, G_NORMALIZE_ALL);
  GString *plain = g_string_new (NULL);

  for (const char *at = apart; *at != '\0'; at = g_utf8_next_char (at))
    if (!g_unichar_ismark (g_utf8_get_char (at)))
      g_string_append_unichar (plain, g_utf8_get_char (at));
  return g_string_free (plain, FALSE);
}

static Likeness
compare_text (const Search *self, const char *text)
{
  g_autofree char *folded = fold (text);
  Likeness likeness = BEGINS;

  if (g_str_equal (folded, self->text))
    return EXACT;
  for (GStrv word = self->words; *word != NULL; word++)
    {
      const char *at = strstr (folded, *word);

      if (at == NULL)
        return N_LIKENESSES;
      if (at > folded && at[-1] != ' ')
        likeness = HOLDS;
    }
  return likeness;
}

static void
offer (Search *self, TgColumn column, const char *key)
{
  const TgName name = make_name (self->study, column, key);
  const Likeness by_key = compare_text (self, key);
  const Likeness by_label = name.label != key ? compare_text (self, name.label) : by_key;

  if (MIN (by_key, by_label) < N_LIKENESSES)
    g_array_append_val (self->found[MIN (by_key, by_label)], name);
}

static int
compare_names (gconstpointer a, gconstpointer b)
{
  const TgName *first = a, *second = b;

  return first->column != second->column ? (int) first->column - (int) second->column
                                         : tg_text_compare_natural (first->label, second->label);
}

static void
offer_all (Search *self)
{
  const TgStudy *study = self->study;
  const TgDictionary *users = tg_trail_get_dictionary (study->trail, TG_COLUMN_USER);
  g_autoptr (GHashTable) listed = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint site = TG_CODE_EMPTY + 1; site < study->site_keys->len; site++)
    offer (self, TG_COLUMN_SITE, study->site_keys->pdata[site]);

  /* Studies may share a key, which has one profile. */
  for (guint32 i = 0; i < study->subjects->len; i++)
    if (tg_study_find_subject (study, tg_study_get_subject (study, i)->key) == i)
      offer (self, TG_COLUMN_SUBJECT, tg_study_get_subject (study, i)->key);
  for (TgCode user = TG_CODE_EMPTY + 1; user < tg_dictionary_get_size (users); user++)
    offer (self, TG_COLUMN_USER, tg_dictionary_get (users, user));
  TG_FOR_EACH (const TgAuthorization, listing, study->authorizations)
    if (listing->code == TG_CODE_ABSENT && g_hash_table_add (listed, (gpointer) listing->user))
      offer (self, TG_COLUMN_USER, listing->user);
}

GArray *
tg_study_match_names (const TgStudy *self, const char *text, guint most)
{
  g_autofree char *folded = g_strstrip (fold (text));
  g_auto (GStrv) words = g_strsplit (folded, " ", -1);
  GArray *matches = g_array_new (FALSE, FALSE, sizeof (TgNameMatch));
  Search search = { self, folded, words, { NULL } };

  for (Likeness likeness = 0; likeness < N_LIKENESSES; likeness++)
    search.found[likeness] = g_array_new (FALSE, FALSE, sizeof (TgName));
  if (*folded != '\0')
    offer_all (&search);
  for (Likeness likeness = 0; likeness < N_LIKENESSES; likeness++)
    {
      g_autoptr (GArray) found = search.found[likeness];

      if (matches->len < most)
        g_array_sort (found, compare_names);
      for (guint i = 0; i < found->len && matches->len < most; i++)
        g_array_append_val (matches,
                            ((TgNameMatch){ g_array_index (found, TgName, i), likeness == EXACT }));
    }
  return matches;
}

char *
tg_name_dup_title (const TgName *self)
{
  if (self->column == TG_COLUMN_SUBJECT)
    return g_strdup_printf (_ ("Subject %s"), self->label);
  return self->column == TG_COLUMN_SITE ? tg_site_label_dup_title (self->label)
                                        : g_strdup (self->label);
}
