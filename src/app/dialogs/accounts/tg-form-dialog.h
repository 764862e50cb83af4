/* A dialog that explains one step, takes credentials for it, and carries it out. */
#pragma once

#include "app/dialogs/accounts/tg-credential-form.h"

/* The texts are untranslated. */
typedef struct
{
  const char *title;
  const char *button;
  const char *explanation;
  const char *outcome; /* For a toast. */
  TgAsk ask;
  TgAnswersFunc run;

  /* Makes the answers' data from the dialog's own rows. Both may be NULL. */
  gpointer (*gather) (GtkWidget *extra);
  GDestroyNotify free_data;

  gboolean is_final; /* It cannot be undone. */
} TgFormStep;

/* @step is static. @extra goes above the credentials. It and @id may be NULL. Its widget
 * name says whom the step is about, so that each has their own draft. */
void tg_form_dialog_present (GtkWidget *parent, TgSession *session, const TgFormStep *step,
                             GtkWidget *extra, const char *id);
