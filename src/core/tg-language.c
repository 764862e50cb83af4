#include "core/tg-language.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-message.h"

/* Under "C", and under no other name, gettext also ignores LANGUAGE. */
static locale_t
get_english (void)
{
  static locale_t english;

  if (g_once_init_enter (&english))
    {
      locale_t with_utf8 = newlocale (LC_CTYPE_MASK, "C.UTF-8", NULL);

      g_once_init_leave (&english,
                         with_utf8 != NULL ? with_utf8 : newlocale (LC_ALL_MASK, "C", NULL));
    }
  return english;
}

TgEnglish
tg_english_begin (GError **error)
{
  locale_t outer = uselocale (get_english ());

  return (TgEnglish){ outer != get_english () ? outer : NULL, error };
}

void
tg_english_end (TgEnglish *self)
{
  GError *error = self->error != NULL ? *self->error : NULL;

  if (self->outer == NULL)
    return;
  uselocale (self->outer);
  if (error != NULL)
    tg_error_translate (error);
}

gboolean
tg_language_is_translated (void)
{
  /* A catalogue's header is its translation of nothing. */
  return *dgettext (GETTEXT_PACKAGE, "") != '\0';
}

char *
tg_dup_for_user (const char *format, ...)
{
  locale_t spoken = uselocale (LC_GLOBAL_LOCALE);
  g_autoptr (TgMessage) message = NULL;
  char *text;
  va_list args;

  va_start (args, format);
  message = tg_message_new_valist (format, args);
  va_end (args);
  text = g_strdup (tg_message_get_text (message));
  uselocale (spoken);
  return text;
}

typedef struct
{
  GThreadFunc function;
  gpointer data;
  locale_t locale;
} Start;

static gpointer
start_thread (gpointer data)
{
  g_autofree Start *start = data;

  uselocale (start->locale);
  return start->function (start->data);
}

GThread *
tg_thread_new (const char *name, GThreadFunc function, gpointer data)
{
  const Start start = { function, data, uselocale (NULL) };

  return g_thread_new (name, start_thread, g_memdup2 (&start, sizeof start));
}
