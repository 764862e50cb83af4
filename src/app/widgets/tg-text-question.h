/* A modal question that takes one line of text. */
#pragma once

#include <adwaita.h>

typedef struct
{
  const char *heading;
  const char *body;
  const char *hint;    /* Names the entry. */
  const char *initial; /* May be NULL. */
  const char *accept;  /* The button's label, with a mnemonic. */
  gboolean is_optional;
  gboolean is_destructive;
} TgTextQuestion;

/* @window is the one that held the asking widget. @text is trimmed. */
typedef void (*TgAnswerFunc) (GtkWidget *window, const char *text, gpointer data);

/* @answered is not called if the question is dismissed. */
void tg_ask_text (GtkWidget *widget, const TgTextQuestion *question, TgAnswerFunc answered,
                  gpointer data, GDestroyNotify free_data);
