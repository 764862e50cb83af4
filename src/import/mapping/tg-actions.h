/* What a table's action words mean. The user's rule is asked first, then the names of the event
 * types, the vendor's words and the common ones. */
#pragma once

#include "import/mapping/tg-layout.h"

typedef struct
{
  TgEventType type;
  const char *outcome; /* May be NULL. */
  gboolean is_blank;
  gboolean is_exact; /* The word is the name of the type. */
  gboolean is_known;
} TgAction;

typedef struct _TgActions TgActions;

/* Borrows @layout. */
TgActions *tg_actions_new (const TgLayout *layout);
void tg_actions_free (TgActions *self);

/* Remembers its answers, so it suits words that recur. */
const TgAction *tg_actions_find (TgActions *self, TgText word);

/* The same for text that may never come again. */
TgAction tg_actions_work_out (const TgActions *self, const char *word);

gboolean tg_actions_is_system_user (const TgActions *self, TgText user);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgActions, tg_actions_free)
