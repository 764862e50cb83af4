/* A sentence kept as data: an id, which is its English gettext format, and typed arguments. It is
 * put into words only when shown, in the language that the thread then speaks.
 *
 *   tg_message_new (N_ ("%s has no header."), name);
 *   tg_message_new (NN_ ("%s row is short.", "%s rows are short.", n), TG_COUNT (n));
 *
 * Mark the format with N_() or NN_(), never _() or ngettext(); scripts/check-messages sees to that.
 * A %s takes plain text, which is never translated, or a phrase. A phrase has the type of a string
 * so that the compiler checks the format, but only a message can read it. A format of "%s" alone
 * takes an id or a phrase.
 *
 * A message is immutable, and any thread may read it. */
#pragma once

#include "core/tg-time.h"

typedef struct _TgMessage TgMessage;

/* Stands for something that is looked up only when the message is shown. The numbers mean what the
 * message's owner likes. */
typedef struct
{
  guint16 kind;
  guint16 column;
  guint32 row;
} TgReference;

/* Returns a new message, with no references, for what @reference stands for. */
typedef TgMessage *(*TgResolveFunc) (TgReference reference, gconstpointer context);

TgMessage *tg_message_new (const char *format, ...) G_GNUC_PRINTF (1, 2);
TgMessage *tg_message_new_valist (const char *format, va_list args) G_GNUC_PRINTF (1, 0);

/* Reads the same in every language. */
TgMessage *tg_message_new_text (const char *text);

/* Each of @items is plain text or a phrase. */
TgMessage *tg_message_new_list (const char *separator, const char *const *items, guint n_items);

/* A copy in which what the references now stand for has taken their place. */
TgMessage *tg_message_new_resolved (const TgMessage *self, TgResolveFunc resolve,
                                    gconstpointer context);

/* Both accept NULL. */
TgMessage *tg_message_copy (const TgMessage *self);
void tg_message_free (TgMessage *self);

gboolean tg_message_equal (const TgMessage *a, const TgMessage *b);

/* Valid UTF-8, which lasts as long as the message; NULL for NULL. The first is in the thread's
 * language, so in English under TG_IN_ENGLISH. */
const char *tg_message_get_text (const TgMessage *self);
const char *tg_message_get_english (const TgMessage *self);

/* In the user's language even under TG_IN_ENGLISH, for what only a person reads. */
char *tg_dup_for_user (const char *format, ...) G_GNUC_PRINTF (1, 2);

/* For a message with references, which must always be given the same @resolve and @context. */
const char *tg_message_get_resolved_text (const TgMessage *self, TgResolveFunc resolve,
                                          gconstpointer context);

/* For a cache on this machine. Reading returns NULL for bytes that are not a message's. */
gconstpointer tg_message_get_data (const TgMessage *self, gsize *size);
TgMessage *tg_message_new_from_data (gconstpointer data, gsize size);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgMessage, tg_message_free)

/* Phrases. The macros' last to the end of the enclosing block. */

#define TG_WORDS(id)                                                                               \
  tg_phrase_init_words (&(TgPhrase){ .kind = 0 }, id) /* Marked with N_() elsewhere. */
#define TG_COUNT(count) tg_phrase_init_count (&(TgPhrase){ .kind = 0 }, count) /* "1,113" */

/* Lasts as long as the message. */
static inline const char *
tg_message_as_phrase (const TgMessage *self)
{
  return (const char *) self;
}

/* FALSE for plain text and for NULL. */
gboolean tg_is_phrase (const char *text);

/* Free it with g_free(). It cannot be copied with g_strdup(). */
char *tg_phrase_new (const char *format, ...) G_GNUC_PRINTF (1, 2);
char *tg_phrase_new_valist (const char *format, va_list args) G_GNUC_PRINTF (1, 0);

/* A format with its plural, and the number that chooses between them. */
#define NN_(singular, plural, n)                                                                   \
  tg_phrase_init_plural (&(TgPhrase){ .kind = 0 }, singular, plural, n)

#define TG_PHRASE_MARK_BYTES 12

/* Room for a phrase of one word or number. The members are private. */
typedef struct
{
  char mark[TG_PHRASE_MARK_BYTES];
  guint8 kind;
  const char *id, *plural;
  union
  {
    guint64 number;
    TgDay day;
    TgReference reference;
  };
} TgPhrase;

/* Each returns the phrase, which lasts as long as @room. */
const char *tg_phrase_init_words (TgPhrase *room, const char *id);
const char *tg_phrase_init_count (TgPhrase *room, guint64 count);
const char *tg_phrase_init_day (TgPhrase *room, TgDay day);
const char *tg_phrase_init_reference (TgPhrase *room, TgReference reference);
const char *tg_phrase_init_plural (TgPhrase *room, const char *singular, const char *plural,
                                   guint64 n) G_GNUC_FORMAT (2) G_GNUC_FORMAT (3);

/* Messages in order, which the list owns. */
typedef struct
{
  TgMessage **items;
  guint len;
} TgMessages;

TgMessages *tg_messages_new (void);
TgMessages *tg_messages_copy (const TgMessages *self); /* NULL for NULL. */
void tg_messages_free (TgMessages *self);              /* Accepts NULL. */

void tg_messages_take (TgMessages *self, TgMessage *message);
void tg_messages_add (TgMessages *self, const char *format, ...) G_GNUC_PRINTF (2, 3);
gboolean tg_messages_contain (const TgMessages *self, const TgMessage *message);

/* All of them as one message. */
TgMessage *tg_messages_join (const TgMessages *self, const char *separator);

static inline const char *
tg_messages_get_text (const TgMessages *self, guint index)
{
  return tg_message_get_text (self->items[index]);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgMessages, tg_messages_free)
