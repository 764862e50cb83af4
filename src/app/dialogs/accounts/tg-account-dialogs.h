/* The administrator's signed steps. Each asks for the passphrase again. */
#pragma once

#include "app/models/tg-session.h"

/* With a NULL @person, the signer becomes the case's first administrator. */
void tg_show_enrolment (GtkWidget *parent, TgSession *session, const TgPerson *person);

/* @type is that of the entry. With a NULL @account it is about the signer. */
void tg_show_account_change (GtkWidget *parent, TgSession *session, const char *type,
                             const TgAccount *account);

void tg_show_policy_change (GtkWidget *parent, TgSession *session, const TgPolicy *policy);
