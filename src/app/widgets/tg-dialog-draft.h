/* Keeps what was typed in a dialog that is closed unfinished, and puts it back when the same reader
 * opens that dialog for the same thing. A bar then says so, and can discard it.
 *
 * A draft may quote blinded values, so it is kept only in memory, and only for its own reader. */
#pragma once

#include <adwaita.h>

/* For a form whose state is more than its entries, choices and ticks. */
typedef struct
{
  /* Adds its values with g_variant_builder_add (values, "v", ...), always in one order. */
  void (*save) (gpointer form, GVariantBuilder *values);
  void (*load) (gpointer form, GVariant *values);
} TgDraftForm;

/* Call once @form has its first values. @subject tells dialogs and their matters apart. With a NULL
 * @how, @form is a widget, and all inputs within it are kept but for passphrases and those with the
 * style class "no-draft". The bar goes below the header bar, or in a message dialog at the top of
 * the extra child, which must be a box. */
void tg_dialog_keep_draft (GtkWindow *dialog, const char *subject, const TgDraftForm *how,
                           gpointer form);

/* Once the dialog has done its work. */
void tg_dialog_drop_draft (GtkWindow *dialog);

/* TRUE if no draft holds typed text. Otherwise it asks, and closes @window if they are given up. */
gboolean tg_drafts_allow_quitting (GtkWindow *window);

/* The value at @index of those that a form saved. */
GVariant *tg_draft_dup_value (GVariant *values, gsize index);
