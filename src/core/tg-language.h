/* What is stored, or written for programs, is in English with C numbers, whatever language the
 * user reads. Code that makes it says so first, and needs no other care:
 *
 *   TG_IN_ENGLISH (error);
 *
 * To the end of the block, gettext, printf and the libraries act as in the C locale. An error that
 * the block sets is for a person, so it is translated on the way out. */
#pragma once

#include <glib.h>
#include <locale.h>

typedef struct
{
  locale_t outer; /* Zero if the thread spoke English already. */
  GError **error;
} TgEnglish;

TgEnglish tg_english_begin (GError **error);
void tg_english_end (TgEnglish *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (TgEnglish, tg_english_end)

#define TG_IN_ENGLISH(error) G_GNUC_UNUSED g_auto (TgEnglish) in_english = tg_english_begin (error)

/* Whether this thread now speaks a language other than English. */
gboolean tg_language_is_translated (void);

/* In place of g_thread_new(): the new thread speaks as this one does now. */
GThread *tg_thread_new (const char *name, GThreadFunc function, gpointer data);
