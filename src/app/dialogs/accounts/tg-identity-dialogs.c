/* None of these needs a sign-in, since signing in may be what they make possible. */
#include "app/dialogs/accounts/tg-identity-dialogs.h"

#include "app/dialogs/accounts/tg-form-dialog.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"
#include "identity/tg-signature.h"
#include "report/export/tg-output-file.h"

#define TOTP_KEY "tg-totp"

static gboolean
create_identity (const TgAnswers *answers, GError **error)
{
  g_autoptr (TgIdentity) identity =
      tg_identity_create (answers->credentials.id, answers->name, answers->new_passphrase, error);

  return identity != NULL;
}

void
tg_show_new_identity (GtkWidget *parent, TgSession *session)
{
  static const TgFormStep step = {
    .title = N_ ("New Identity"),
    .button = N_ ("C_reate"),
    .explanation = N_ ("An identity is your signing key. It stays on this computer, under your "
                       "passphrase, and serves in every case."),
    .outcome = N_ ("Your identity is created."),
    .ask = TG_ASK_NAME | TG_ASK_NEW_PASSPHRASE,
    .run = create_identity,
  };

  tg_form_dialog_present (parent, session, &step, NULL, NULL);
}

static gboolean
change_passphrase (const TgAnswers *answers, GError **error)
{
  return tg_case_change_passphrase (answers->opened, &answers->credentials, answers->new_passphrase,
                                    error);
}

void
tg_show_passphrase_change (GtkWidget *parent, TgSession *session, const char *id)
{
  static const TgFormStep step = {
    .title = N_ ("Change Passphrase"),
    .button = N_ ("C_hange"),
    .explanation = N_ ("Choose a few unrelated words that you have not used before. Your key and "
                       "your signatures stay as they are."),
    .outcome = N_ ("Your passphrase is changed."),
    .ask = TG_ASK_PASSPHRASE | TG_ASK_NEW_PASSPHRASE,
    .run = change_passphrase,
  };

  tg_form_dialog_present (parent, session, &step, NULL, id);
}

/* Black on white in either colour scheme, and in whole pixels, so that cameras read it. */
static void
draw_qr_code (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
  GStrv rows = data;
  const int side = (int) g_strv_length (rows);
  const int module = MIN (width, height) / side;

  cairo_scale (cr, module, module);
  cairo_set_source_rgb (cr, 1, 1, 1);
  cairo_rectangle (cr, 0, 0, side, side);
  cairo_fill (cr);
  cairo_set_source_rgb (cr, 0, 0, 0);
  for (int y = 0; y < side; y++)
    for (int x = 0; x < side; x++)
      if (rows[y][x] == '#')
        cairo_rectangle (cr, x, y, 1, 1);
  cairo_fill (cr);
}

static char *
dup_in_fours (const char *text)
{
  GString *spaced = g_string_new (NULL);

  for (gsize i = 0; text[i] != '\0'; i++)
    g_string_append_c (g_string_append (spaced, i > 0 && i % 4 == 0 ? " " : ""), text[i]);
  return g_string_free (spaced, FALSE);
}

static gpointer
gather_totp (GtkWidget *extra)
{
  TgTotp *copy = tg_totp_new ();

  *copy = *(const TgTotp *) g_object_get_data (G_OBJECT (extra), TOTP_KEY);
  return copy;
}

static gboolean
set_up_totp (const TgAnswers *answers, GError **error)
{
  return tg_case_set_up_totp (answers->opened, &answers->credentials, answers->data,
                              answers->new_code, error);
}

#define AUTHENTICATOR_STEP(more)                                                                   \
  {                                                                                                \
    .title = N_ ("Set Up Authenticator"), .button = N_ ("_Set Up"),                                \
    .explanation = N_ ("Add this to an authenticator app, then enter the code that it shows."),    \
    .outcome = N_ ("Your authenticator is set up."),                                               \
    .ask = TG_ASK_PASSPHRASE | TG_ASK_NEW_CODE | (more), .run = set_up_totp,                       \
    .gather = gather_totp, .free_data = (GDestroyNotify) tg_totp_free,                             \
  }

void
tg_show_authenticator_set_up (GtkWidget *parent, TgSession *session, const char *id)
{
  static const TgFormStep first = AUTHENTICATOR_STEP (0);
  static const TgFormStep replacement = AUTHENTICATOR_STEP (TG_ASK_CODE);
  g_autoptr (GtkBuilder) builder = gtk_builder_new_from_resource (
      "/org/trailglass/Trailglass/ui/dialogs/accounts/authenticator.ui");
  GObject *card = gtk_builder_get_object (builder, "card");
  TgTotp *totp = tg_totp_new ();
  g_autofree char *key = tg_totp_dup_key (totp);
  g_autofree char *spaced = dup_in_fours (key);

  g_object_set_data_full (card, TOTP_KEY, totp, (GDestroyNotify) tg_totp_free);
  g_object_set (gtk_builder_get_object (builder, "totp_key"), "label", spaced, NULL);
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (gtk_builder_get_object (builder, "qr_code")),
                                  draw_qr_code, tg_totp_dup_qr_code (totp, id),
                                  (GDestroyNotify) g_strfreev);
  tg_form_dialog_present (parent, session, tg_identity_has_totp (id) ? &replacement : &first,
                          GTK_WIDGET (card), id);
}

char *
tg_public_key_dup_spaced_fingerprint (const char *public_key)
{
  g_autofree char *fingerprint = tg_public_key_dup_fingerprint (public_key);

  return dup_in_fours (fingerprint);
}

void
tg_save_public_key (GtkWidget *parent, const char *id, const char *path)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (TgPerson) person = tg_identity_read_person (id, &error);
  g_autofree char *text = person != NULL ? tg_person_to_text (person) : NULL;

  if (text == NULL || !tg_output_file_save (path, text, strlen (text), &error))
    {
      tg_show_message (parent, _ ("The Key Was Not Exported"), error->message);
      return;
    }

  g_autofree char *fingerprint = tg_public_key_dup_spaced_fingerprint (person->public_key);
  g_autofree char *advice =
      g_strdup_printf (_ ("The file holds no secret. Give it to the case’s administrator, and "
                          "confirm this fingerprint with them:\n\n%s"),
                       fingerprint);
  tg_show_message (parent, _ ("Public Key Exported"), advice);
}
