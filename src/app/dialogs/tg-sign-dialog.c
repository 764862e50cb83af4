/* Lays the dialog out for its kind of signature, and fills it in. */
#include "app/dialogs/tg-sign-dialog-private.h"
#include "app/dialogs/tg-signing-words.h"
#include "app/widgets/tg-date-picker.h"
#include "app/widgets/tg-dialog-draft.h"
#include "app/widgets/tg-focus.h"
#include "app/widgets/tg-text-row.h"
#include "app/widgets/tg-text-scale.h"
#include "case/review/tg-review-state.h"
#include "core/tg-i18n.h"

#define SCROLL_BAR_ROOM 32

/* In pixels for ordinary text. With all else that it can show, the dialog is under 720 high. */
#define FORM_WIDTH 560
#define FORM_HEIGHT 405
#define NEW_SIGNER_HEIGHT 80
#define CONTENTS_WIDTH 440
#define CONTENTS_HEIGHT_ABOVE 215

G_DEFINE_FINAL_TYPE (TgSignDialog, tg_sign_dialog, ADW_TYPE_WINDOW)

/* It measures its text as if none wrapped, and would cut the last row off. */
static void
fit_scroller (TgSignDialog *self)
{
  const gboolean is_below_contents =
      self->kind == TG_SIGN_PERIOD
      && gtk_orientable_get_orientation (GTK_ORIENTABLE (self->panes)) == GTK_ORIENTATION_VERTICAL;
  const int most = FORM_HEIGHT - (is_below_contents ? CONTENTS_HEIGHT_ABOVE : 0)
                   - (gtk_check_button_get_active (self->is_new) ? NEW_SIGNER_HEIGHT : 0);
  int height;

  gtk_widget_measure (
      gtk_widget_get_parent (GTK_WIDGET (self->statement)), GTK_ORIENTATION_VERTICAL,
      (int) (FORM_WIDTH * tg_text_scale_get ()) - SCROLL_BAR_ROOM, NULL, &height, NULL, NULL);
  gtk_scrolled_window_set_min_content_height (self->scroller, -1);
  gtk_scrolled_window_set_max_content_height (self->scroller, most);
  gtk_scrolled_window_set_min_content_height (self->scroller, MIN (height, most));
}

static void
show_actions (TgSignDialog *self)
{
  const guint choice = gtk_drop_down_get_selected (self->verdict);
  const gboolean has_actions = self->kind == TG_SIGN_DECISION
                                   ? choice > 0 && tg_verdict_has_actions (choice - 1)
                                   : self->kind < TG_SIGN_APPROVAL;

  gtk_widget_set_visible (GTK_WIDGET (self->actions), has_actions);
  fit_scroller (self);
}

static void
show_contents (TgSignDialog *self)
{
  if (self->shown != NULL && self->kind == TG_SIGN_PERIOD)
    tg_sign_off_contents_show (self->contents, self->shown, gtk_editable_get_text (self->from),
                               gtk_editable_get_text (self->to));
}

/* Enter goes on to the next row and signs from the last, or a passphrase would be typed in view. */
static void
on_entry_activated (TgSignDialog *self, GtkEditable *row)
{
  if (tg_focus_next_row (GTK_WIDGET (row)))
    return;
  if (row == self->signer_id || row == self->printed_name)
    gtk_widget_grab_focus (GTK_WIDGET (self->passphrase));
  else
    gtk_widget_activate_action (GTK_WIDGET (self), "dialog.sign", NULL);
}

static void
on_comment_activated (TgSignDialog *self)
{
  const gboolean knows_signer = *gtk_editable_get_text (self->signer_id) != '\0';

  gtk_widget_grab_focus (GTK_WIDGET (knows_signer ? self->passphrase : self->signer_id));
}

static void
tg_sign_dialog_finalize (GObject *object)
{
  g_object_unref (TG_SIGN_DIALOG (object)->session);
  g_strfreev (TG_SIGN_DIALOG (object)->subjects);
  g_free (TG_SIGN_DIALOG (object)->questioned_due);
  tg_snapshot_unref (TG_SIGN_DIALOG (object)->shown);
  G_OBJECT_CLASS (tg_sign_dialog_parent_class)->finalize (object);
}

static void
tg_sign_dialog_class_init (TgSignDialogClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = tg_sign_dialog_finalize;
  g_type_ensure (TG_TYPE_SIGN_OFF_CONTENTS);
  g_type_ensure (TG_TYPE_TEXT_ROW);
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/dialogs/sign-dialog.ui");
  gtk_widget_class_bind_template_child (widget_class, TgSignDialog, summary);
  gtk_widget_class_bind_template_child (widget_class, TgSignDialog, problem);
  gtk_widget_class_bind_template_child (widget_class, TgSignDialog, verdict);
  gtk_widget_class_bind_template_child (widget_class, TgSignDialog, comment);
  gtk_widget_class_bind_template_child (widget_class, TgSignDialog, signer_id);
  gtk_widget_class_bind_template_child (widget_class, TgSignDialog, printed_name);
  gtk_widget_class_bind_template_child (widget_class, TgSignDialog, passphrase);
  gtk_widget_class_bind_template_child (widget_class, TgSignDialog, repeated);
  gtk_widget_class_bind_template_child (widget_class, TgSignDialog, is_new);
  gtk_widget_class_bind_template_child (widget_class, TgSignDialog, form);
  gtk_widget_class_bind_template_child (widget_class, TgSignDialog, panes);
  gtk_widget_class_bind_template_child (widget_class, TgSignDialog, contents);
  gtk_widget_class_bind_template_child (widget_class, TgSignDialog, meaning);
  gtk_widget_class_bind_template_child (widget_class, TgSignDialog, reason);
  gtk_widget_class_bind_template_child (widget_class, TgSignDialog, from);
  gtk_widget_class_bind_template_child (widget_class, TgSignDialog, to);
  gtk_widget_class_bind_template_child (widget_class, TgSignDialog, actions);
  gtk_widget_class_bind_template_child (widget_class, TgSignDialog, hashes_only);
  gtk_widget_class_bind_template_child (widget_class, TgSignDialog, scroller);
  gtk_widget_class_bind_template_child (widget_class, TgSignDialog, statement);
  gtk_widget_class_bind_template_child (widget_class, TgSignDialog, verdict_row);
  gtk_widget_class_bind_template_callback (widget_class, show_actions);
  gtk_widget_class_bind_template_callback (widget_class, show_contents);
  gtk_widget_class_bind_template_callback (widget_class, on_entry_activated);
  gtk_widget_class_bind_template_callback (widget_class, on_comment_activated);
  gtk_widget_class_install_action (widget_class, "dialog.sign", NULL, tg_sign_dialog_submit);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
tg_sign_dialog_init (TgSignDialog *self)
{
  g_autoptr (GtkStringList) verdicts =
      gtk_string_list_new ((const char *const[]){ _ ("Choose…"), NULL });
  g_auto (GStrv) identities = tg_identity_list ();

  gtk_widget_init_template (GTK_WIDGET (self));
  for (TgVerdict verdict = 0; verdict < TG_N_VERDICTS; verdict++)
    gtk_string_list_append (verdicts, tg_verdict_get_label (verdict));
  gtk_drop_down_set_model (self->verdict, G_LIST_MODEL (verdicts));
  for (TgCapaField field = 0; field < TG_N_CAPA_FIELDS; field++)
    {
      const gboolean is_short = field == TG_CAPA_OWNER || field == TG_CAPA_DUE;

      self->fields[field] = g_object_new (is_short ? ADW_TYPE_ENTRY_ROW : TG_TYPE_TEXT_ROW, "name",
                                          tg_capa_field_get_name (field), "title",
                                          field == TG_CAPA_DUE ? _ ("Due date (YYYY-MM-DD)")
                                                               : tg_capa_field_get_label (field),
                                          NULL);
      adw_expander_row_add_row (self->actions, GTK_WIDGET (self->fields[field]));
      g_signal_connect_swapped (self->fields[field], "entry-activated",
                                G_CALLBACK (on_comment_activated), self);
    }
  tg_entry_row_add_date_picker (ADW_ENTRY_ROW (self->fields[TG_CAPA_DUE]));
  tg_entry_row_add_date_picker (ADW_ENTRY_ROW (self->from));
  tg_entry_row_add_date_picker (ADW_ENTRY_ROW (self->to));
  gtk_check_button_set_active (self->is_new, identities[0] == NULL);
}

static void
describe_findings (TgSignDialog *self)
{
  g_autoptr (GPtrArray) items = g_ptr_array_new ();
  g_autofree char *summary = NULL;
  const TgDecision *decision = NULL;
  gboolean corrects = FALSE;

  for (GStrv id = self->subjects; *id != NULL; id++)
    {
      const TgQueueItem *item = tg_queue_find (tg_snapshot_get_queue (self->shown), *id);

      g_ptr_array_add (items, (gpointer) item);
      decision = item->decision;
      corrects |= decision != NULL && self->kind == TG_SIGN_DECISION;
    }
  summary = tg_signing_describe_items (tg_snapshot_get_queue (self->shown), items);
  gtk_label_set_text (self->summary, summary);
  gtk_widget_set_visible (GTK_WIDGET (self->reason), corrects);
  if (items->len == 1 && decision != NULL && !decision->is_in_conflict)
    self->known = decision->capa;
  for (TgCapaField field = 0; field < TG_N_CAPA_FIELDS; field++)
    if (self->known.fields[field] != NULL)
      gtk_editable_set_text (self->fields[field], self->known.fields[field]);
}

static void
warn_of_changes (TgSignDialog *self)
{
  const TgSignOff *sign_off = tg_snapshot_find_sign_off (self->shown, self->subjects[0]);
  g_autofree char *changes =
      sign_off != NULL ? tg_snapshot_describe_changes (self->shown, sign_off) : NULL;

  if (changes == NULL)
    return;
  gtk_label_set_text (self->summary, changes);
  gtk_widget_add_css_class (GTK_WIDGET (self->summary), "warning");
}

/* Whoever is signed in gives only their passphrase. */
static void
show_reader (TgSignDialog *self)
{
  const char *reader = tg_snapshot_get_viewer (tg_session_get_snapshot (self->session))->id;

  if (reader == NULL)
    return;
  gtk_editable_set_text (self->signer_id, reader);
  gtk_editable_set_editable (self->signer_id, FALSE);
  gtk_check_button_set_active (self->is_new, FALSE);
  gtk_widget_set_visible (GTK_WIDGET (self->is_new), FALSE);
}

/* Beside the form if the window has room for both, and else above it. */
static void
place_contents (TgSignDialog *self, GtkWidget *window)
{
  const gboolean is_wide =
      gtk_widget_get_width (window) >= (FORM_WIDTH + CONTENTS_WIDTH) * tg_text_scale_get ();

  gtk_widget_set_visible (GTK_WIDGET (self->contents), TRUE);
  gtk_orientable_set_orientation (GTK_ORIENTABLE (self->panes),
                                  is_wide ? GTK_ORIENTATION_HORIZONTAL : GTK_ORIENTATION_VERTICAL);
  gtk_widget_set_size_request (GTK_WIDGET (self->contents), is_wide ? CONTENTS_WIDTH : -1,
                               is_wide ? FORM_WIDTH : CONTENTS_HEIGHT_ABOVE);
  if (is_wide)
    gtk_window_set_default_size (GTK_WINDOW (self), FORM_WIDTH + CONTENTS_WIDTH, -1);
  show_contents (self);
}

static int
compare_texts (gconstpointer a, gconstpointer b)
{
  return strcmp (*(const char *const *) a, *(const char *const *) b);
}

/* A verdict that was just clicked is not overruled by a draft's. */
static void
keep_draft (TgSignDialog *self, TgVerdict verdict)
{
  g_auto (GStrv) subjects = g_strdupv (self->subjects);
  g_autofree char *joined = NULL;
  g_autofree char *subject = NULL;

  if (verdict < TG_N_VERDICTS)
    {
      gtk_drop_down_set_selected (self->verdict, verdict + 1);
      gtk_widget_add_css_class (GTK_WIDGET (self->verdict), "no-draft");
    }
  qsort (subjects, g_strv_length (subjects), sizeof *subjects, compare_texts);
  joined = g_strjoinv (" ", subjects);
  subject = g_strdup_printf ("%u %s", self->kind, joined);
  tg_dialog_keep_draft (GTK_WINDOW (self), subject, NULL, self->statement);
  for (TgCapaField field = 0; field < TG_N_CAPA_FIELDS; field++)
    if (self->known.fields[field] == NULL && *gtk_editable_get_text (self->fields[field]) != '\0')
      adw_expander_row_set_expanded (self->actions, TRUE);
}

static void
present (GtkWidget *parent, TgSession *session, TgSnapshot *shown, TgSigningKind kind,
         const char *const *subjects, TgVerdict verdict)
{
  TgSignDialog *self =
      g_object_new (tg_sign_dialog_get_type (), "transient-for", gtk_widget_get_root (parent),
                    "title", _ (tg_signing_kind_get_words (kind)->title), NULL);
  g_autofree char *meaning =
      g_strdup_printf (_ ("Your signature means “%s”. It is logged with your name and the time, "
                          "and can never be removed."),
                       tg_meaning_get_label (tg_signing_kind_get_words (kind)->meaning));

  self->session = g_object_ref (session);
  self->shown = tg_snapshot_ref (shown);
  self->kind = kind;
  self->subjects = g_strdupv ((GStrv) subjects);
  if (tg_signing_kind_get_words (kind)->explanation != NULL)
    gtk_label_set_text (self->summary, _ (tg_signing_kind_get_words (kind)->explanation));
  else
    describe_findings (self);
  if (kind == TG_SIGN_PERIOD_APPROVAL)
    warn_of_changes (self);
  gtk_label_set_text (self->meaning, meaning);
  gtk_widget_set_visible (self->statement, kind < TG_SIGN_CITATION);
  gtk_widget_set_visible (self->verdict_row, kind == TG_SIGN_DECISION);
  gtk_widget_set_visible (GTK_WIDGET (self->from), kind == TG_SIGN_PERIOD);
  gtk_widget_set_visible (GTK_WIDGET (self->to), kind == TG_SIGN_PERIOD);
  gtk_widget_set_visible (GTK_WIDGET (self->hashes_only), kind == TG_SIGN_SEAL);
  adw_expander_row_set_expanded (self->actions, kind < TG_SIGN_REOPENING);
  if (kind == TG_SIGN_PERIOD)
    place_contents (self, GTK_WIDGET (gtk_widget_get_root (parent)));
  show_reader (self);
  keep_draft (self, verdict);
  show_actions (self);
  gtk_window_present (GTK_WINDOW (self));
  if (kind == TG_SIGN_DECISION && gtk_drop_down_get_selected (self->verdict) == 0)
    gtk_widget_grab_focus (GTK_WIDGET (self->verdict));
  else if (kind < TG_SIGN_CITATION)
    gtk_widget_grab_focus (GTK_WIDGET (self->comment));
  else
    on_comment_activated (self);
}

void
tg_sign_dialog_present_for (GtkWidget *parent, TgSession *session, TgSigningKind kind,
                            const char *const *subjects)
{
  present (parent, session, tg_session_get_snapshot (session), kind, subjects, TG_N_VERDICTS);
}

void
tg_sign_dialog_present (GtkWidget *parent, TgSession *session, TgSnapshot *shown,
                        const GPtrArray *items, TgVerdict verdict)
{
  g_autofree const char **ids = g_new0 (const char *, items->len + 1);

  for (guint i = 0; i < items->len; i++)
    ids[i] = ((const TgQueueItem *) items->pdata[i])->finding->id;
  present (parent, session, shown, TG_SIGN_DECISION, ids, verdict);
}
