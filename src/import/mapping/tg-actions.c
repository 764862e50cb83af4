#include "import/mapping/tg-actions.h"

#include "import/mapping/tg-layouts.h"
#include "import/mapping/tg-vocabulary.h"
#include "store/tg-short-texts.h"

struct _TgActions
{
  const TgLayout *layout;
  TgVocabulary *vocabulary; /* May be NULL. */
  GArray *system_users;     /* TgText */
  TgDictionary *words;
  TgShortTexts recent;
  GPtrArray *answers; /* TgAction, by the code of its word. */
};

static void
add_system_users (TgActions *self, const TgTableRule *rule)
{
  GStrv users = rule != NULL ? rule->settings[TG_RULE_SYSTEM_USERS] : NULL;

  for (; users != NULL && *users != NULL; users++)
    {
      const TgText user = tg_text (*users);

      g_array_append_val (self->system_users, user);
    }
}

TgActions *
tg_actions_new (const TgLayout *layout)
{
  const char *vocabulary = tg_layout_get_setting (layout, TG_RULE_VOCABULARY);
  TgActions *self = g_new (TgActions, 1);

  *self = (TgActions){
    .layout = layout,
    .vocabulary = vocabulary != NULL ? tg_vocabulary_new (vocabulary) : NULL,
    .system_users = g_array_new (FALSE, FALSE, sizeof (TgText)),
    .words = tg_dictionary_new (),
    .answers = g_ptr_array_new_with_free_func (g_free),
  };
  add_system_users (self, layout->own);
  add_system_users (self, tg_layouts_get ()->common);
  return self;
}

void
tg_actions_free (TgActions *self)
{
  g_clear_pointer (&self->vocabulary, tg_vocabulary_free);
  g_array_unref (self->system_users);
  tg_dictionary_free (self->words);
  g_ptr_array_unref (self->answers);
  g_free (self);
}

TgAction
tg_actions_work_out (const TgActions *self, const char *word)
{
  const TgActionWord *found = tg_table_rule_find_action (self->layout->own, word);
  const TgActionWord *vendors = tg_table_rule_find_action (self->layout->vendor, word);
  TgEventType type = TG_EVENT_OTHER;

  if (*word == '\0')
    return (TgAction){ .is_blank = TRUE };

  /* A vendor's word may be spelt like a type and mean another: its "record" may be a subject. */
  if (found == NULL && tg_event_type_parse (word, &type)
      && (vendors == NULL || vendors->type == type || strchr (vendors->word, '*') != NULL))
    return (TgAction){ .type = type, .is_exact = TRUE, .is_known = TRUE };
  if (found == NULL && self->vocabulary != NULL
      && tg_vocabulary_find_type (self->vocabulary, word, NULL, &type))
    return (TgAction){ .type = type, .is_known = TRUE };
  if (found == NULL)
    found = vendors;
  if (found == NULL)
    found = tg_table_rule_find_action (tg_layouts_get ()->common, word);
  if (found == NULL)
    return (TgAction){ .type = TG_EVENT_OTHER };
  return (TgAction){ .type = found->type, .outcome = found->outcome, .is_known = TRUE };
}

const TgAction *
tg_actions_find (TgActions *self, TgText word)
{
  const TgCode code = tg_short_texts_intern (&self->recent, self->words, word);

  while (self->answers->len <= code)
    {
      const char *text = tg_dictionary_get (self->words, self->answers->len);
      const TgAction action = tg_actions_work_out (self, text != NULL ? text : "");

      g_ptr_array_add (self->answers, g_memdup2 (&action, sizeof action));
    }
  return self->answers->pdata[code];
}

gboolean
tg_actions_is_system_user (const TgActions *self, TgText user)
{
  for (guint i = 0; i < self->system_users->len; i++)
    {
      const TgText known = g_array_index (self->system_users, TgText, i);

      if (known.length == user.length
          && (known.length == 0 || ((known.data[0] ^ user.data[0]) & 0x1f) == 0)
          && g_ascii_strncasecmp (known.data, user.data, user.length) == 0)
        return TRUE;
    }
  return FALSE;
}
