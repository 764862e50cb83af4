#pragma once

#include "app/dialogs/tg-sign-dialog.h"
#include "app/dialogs/tg-sign-off-contents.h"

G_DECLARE_FINAL_TYPE (TgSignDialog, tg_sign_dialog, TG, SIGN_DIALOG, AdwWindow)

struct _TgSignDialog
{
  AdwWindow parent_instance;
  GtkLabel *summary, *problem, *meaning;
  GtkDropDown *verdict;
  GtkEditable *comment, *signer_id, *printed_name, *passphrase, *repeated, *reason, *from, *to;
  GtkEditable *fields[TG_N_CAPA_FIELDS];
  AdwExpanderRow *actions;
  GtkCheckButton *is_new, *hashes_only;
  GtkScrolledWindow *scroller;
  TgSignOffContents *contents;
  GtkWidget *panes, *form, *statement, *verdict_row;
  char *questioned_due; /* The past date that the signer was last asked about. */
  TgSigningKind kind;
  TgCapa known; /* What the fields started with. Borrowed from @shown. */
  TgSession *session;
  TgSnapshot *shown;
  GStrv subjects;
};

/* tg-sign-dialog-submit.c: the action "dialog.sign". */
void tg_sign_dialog_submit (GtkWidget *widget, const char *action, GVariant *parameter);
