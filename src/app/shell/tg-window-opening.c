/* Chooses files, and runs the slow work that opens or extends a case. Only one such work runs at a
 * time; a failed one leaves the window as it was. */
#include "app/dialogs/import/tg-import-assistant.h"
#include "app/dialogs/import/tg-import-question.h"
#include "app/dialogs/tg-rejoin-question.h"
#include "app/models/tg-recent.h"
#include "app/models/tg-settings.h"
#include "app/models/tg-work.h"
#include "app/pages/plan/tg-plan-leaving.h"
#include "app/pages/plan/tg-set-up-dialog.h"
#include "app/shell/tg-window-private.h"
#include "app/widgets/tg-file-choice.h"
#include "app/widgets/tg-text-question.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"

static void
show_progress (gpointer owner, const char *stage, double fraction)
{
  TgWindow *self = owner;
  g_autofree char *valid = g_utf8_make_valid (stage, -1);

  if (self->working == NULL)
    return;
  gtk_label_set_text (self->work_stage, valid);
  if (fraction < 0)
    gtk_progress_bar_pulse (self->work_bar);
  else
    gtk_progress_bar_set_fraction (self->work_bar, fraction);
}

static void start_opening (GtkWindow *window, TgOpening *opening);

static void
report_failure (TgWindow *self, const TgOpening *opening, const GError *error)
{
  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    tg_window_show_notice (self, _ ("Cancelled. Nothing was changed."));
  else if (opening->can_rejoin)
    tg_rejoin_question_ask (GTK_WINDOW (self), opening, error, start_opening);
  else if (opening->kind == TG_OPENING_CASE)
    tg_show_message (GTK_WIDGET (self), _ ("Could Not Open the Case"), error->message);
  else if (!tg_import_question_ask (GTK_WINDOW (self), opening, error, start_opening))
    tg_show_message (GTK_WIDGET (self),
                     opening->kind == TG_OPENING_REREAD || opening->kind == TG_OPENING_WITHDRAWAL
                         ? _ ("Nothing Was Changed")
                         : _ ("Nothing Was Imported"),
                     error->message);
}

/* Events do, and so does SDTM or ADaM alone. */
static gboolean
makes_a_study (const TgTrail *trail)
{
  gboolean has_study = tg_trail_get_n_rows (trail) > 0;

  for (guint i = 0; !has_study && i < tg_trail_get_n_datasets (trail); i++)
    {
      g_autofree char *domain = tg_dataset_dup_domain (tg_trail_get_dataset (trail, i));

      has_study = domain != NULL;
    }
  return has_study;
}

static void
report_success (TgWindow *self, const TgOpening *opening)
{
  g_autofree char *outcome = tg_opening_dup_outcome (opening);

  if (tg_opening_is_change (opening))
    tg_session_reload (self->session);
  else
    tg_window_show_case (self, opening->opened);

  const char *name = tg_snapshot_get_name (tg_session_get_snapshot (self->session));
  gtk_window_set_title (GTK_WINDOW (self), name);
  if (tg_settings_remembers_recent ())
    tg_recent_add (tg_case_get_folder (opening->opened), name);
  if (outcome != NULL)
    tg_window_show_notice (self, outcome);
  if (opening->rejoining != NULL)
    tg_show_message (GTK_WIDGET (self), _ ("The Case Is Rejoined"), opening->rejoining);

  /* Where the rejections are listed, or all that there is to see. */
  if (!tg_guard_is_locked (self->guard)
      && (opening->result.rejected > 0 || !makes_a_study (tg_session_get_trail (self->session))))
    tg_session_go (self->session, "sources", NULL);
  if (!tg_import_assistant_offer (GTK_WINDOW (self), opening->result.n_sources)
      && opening->kind == TG_OPENING_PACKAGE && opening->result.n_sources > 0)
    tg_set_up_dialog_offer (GTK_WINDOW (self));
}

static void
on_opened (gpointer owner, gpointer job, const GError *error)
{
  TgWindow *self = owner;

  g_clear_object (&self->working);
  if (error != NULL)
    report_failure (self, job, error);
  else
    report_success (self, job);
  tg_window_update (self);
}

static void
start_opening (GtkWindow *window, TgOpening *opening)
{
  static const TgWork work = { tg_opening_run, on_opened, show_progress, tg_opening_free };
  TgWindow *self = TG_WINDOW (window);
  g_autofree char *title = tg_opening_dup_title (opening);

  tg_work_start (&work, self, opening, &self->working);
  gtk_label_set_text (self->work_title, title);
  show_progress (self, "", 0);
  tg_window_update (self);
}

void
tg_window_start (TgWindow *self, TgOpening *opening)
{
  if (self->working == NULL)
    start_opening (GTK_WINDOW (self), opening);
  else
    tg_opening_free (opening);
}

/* NULL, having said why, if they cannot be opened now. */
static TgOpening *
new_opening (TgWindow *self, TgOpeningKind kind, GFile *const *files, guint n_files)
{
  g_autofree const char **paths = g_new0 (const char *, n_files + 1);

  if (n_files == 0 || self->working != NULL)
    return NULL;
  for (guint i = 0; i < n_files; i++)
    paths[i] = g_file_peek_path (files[i]);
  if (g_strv_length ((GStrv) paths) < n_files)
    {
      tg_show_message (GTK_WIDGET (self), _ ("Nothing Was Imported"),
                       _ ("Only files on this computer can be read. Save a copy, then open that."));
      return NULL;
    }

  if (n_files == 1 && (tg_case_exists (paths[0]) || g_str_has_suffix (paths[0], TG_CASE_SUFFIX)))
    kind = TG_OPENING_CASE;
  return tg_opening_new (kind, paths,
                         kind == TG_OPENING_ADDITION ? tg_session_get_case (self->session) : NULL);
}

static void
open_files (TgWindow *self, TgOpeningKind kind, GFile *const *files, guint n_files)
{
  TgOpening *opening = new_opening (self, kind, files, n_files);

  if (opening != NULL)
    tg_window_start (self, opening);
}

static void
add_named (GtkWidget *window, const char *name, gpointer asked)
{
  TgOpening *opening = tg_opening_copy (asked);

  opening->options.snapshot = *name != '\0' ? g_strdup (name) : NULL;
  tg_window_start (TG_WINDOW (window), opening);
}

static void
name_and_add (GtkWindow *window, GFile *const *files, guint n_files)
{
  TgWindow *self = TG_WINDOW (window);
  const TgTextQuestion question = {
    .heading = _ ("Name This Delivery"),
    .body =
        _ ("Compare and the reports will call it by this name. Events that the case already has "
           "are not added again."),
    .hint = _ ("Such as “Interim 2”"),
    .accept = _ ("_Add"),
    .is_optional = TRUE,
  };
  TgOpening *opening = new_opening (self, TG_OPENING_ADDITION, files, n_files);

  if (opening != NULL)
    tg_ask_text (GTK_WIDGET (self), &question, add_named, opening, tg_opening_free);
}

void
tg_window_open (TgWindow *self, GFile *const *files, guint n_files)
{
  open_files (self, TG_OPENING_PACKAGE, files, n_files);
}

void
tg_window_add (TgWindow *self, GFile *const *files, guint n_files)
{
  g_return_if_fail (self->session != NULL);
  open_files (self, TG_OPENING_ADDITION, files, n_files);
}

static void
open_package (GtkWindow *window, GFile *const *files, guint n_files)
{
  tg_window_open (TG_WINDOW (window), files, n_files);
}

static void
open_case (GtkWindow *window, GFile *const *files, guint n_files)
{
  open_files (TG_WINDOW (window), TG_OPENING_CASE, files, n_files);
}

static void
on_open (GSimpleAction *action, GVariant *uris, gpointer self)
{
  g_autoptr (GPtrArray) files = g_ptr_array_new_with_free_func (g_object_unref);
  g_autofree const char **list = g_variant_get_strv (uris, NULL);

  if (!tg_plan_leaving_allow (self, TG_WINDOW (self)->session, "win.open", uris))
    return;
  for (const char **uri = list; *uri != NULL; uri++)
    g_ptr_array_add (files, g_file_new_for_uri (*uri));
  tg_window_open (self, (GFile *const *) files->pdata, files->len);
}

/* A drop never adds to the open case: evidence stays there for good. */
static gboolean
on_drop (GtkWidget *self, const GValue *value)
{
  g_autoptr (GPtrArray) uris = g_ptr_array_new_with_free_func (g_free);

  for (const GSList *link = g_value_get_boxed (value); link != NULL; link = link->next)
    g_ptr_array_add (uris, g_file_get_uri (link->data));
  return gtk_widget_activate_action_variant (
      self, "win.open", g_variant_new_strv ((const char *const *) uris->pdata, uris->len));
}

static void
on_choose (GSimpleAction *action, GVariant *target, gpointer self)
{
  const char *what = g_variant_get_string (target, NULL);

  if (!tg_plan_leaving_allow (self, TG_WINDOW (self)->session, "win.choose", target))
    return;
  if (g_str_equal (what, "case"))
    tg_choose_folder (self, _ ("Open Case"), open_case);
  else if (g_str_equal (what, "folder"))
    tg_choose_folder (self, _ ("Open Folder"), open_package);
  else
    tg_choose_files (self, _ ("Open Package"), open_package);
}

static void
on_add (GSimpleAction *action, GVariant *target, gpointer self)
{
  if (g_str_equal (g_variant_get_string (target, NULL), "folder"))
    tg_choose_folder (self, _ ("Add Folder to Case"), name_and_add);
  else
    tg_choose_files (self, _ ("Add Files to Case"), name_and_add);
}

static void
on_open_recent (GSimpleAction *action, GVariant *target, gpointer self)
{
  g_autoptr (GFile) folder = g_file_new_for_path (g_variant_get_bytestring (target));

  open_case (self, &folder, 1);
}

static void
on_open_sample (GSimpleAction *action, GVariant *target, gpointer self)
{
  start_opening (self, tg_opening_new (TG_OPENING_SAMPLE, NULL, NULL));
}

static void
on_cancel (GSimpleAction *action, GVariant *target, gpointer self)
{
  g_cancellable_cancel (TG_WINDOW (self)->working);
}

static const GActionEntry actions[] = {
  { .name = "choose", .activate = on_choose, .parameter_type = "s" },
  { .name = "add", .activate = on_add, .parameter_type = "s" },
  { .name = "open", .activate = on_open, .parameter_type = "as" },
  { .name = "open-recent", .activate = on_open_recent, .parameter_type = "ay" },
  { .name = "open-sample", .activate = on_open_sample },
  { .name = "cancel", .activate = on_cancel },
};

void
tg_window_init_opening (TgWindow *self)
{
  GtkDropTarget *drop = gtk_drop_target_new (GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);

  g_action_map_add_action_entries (G_ACTION_MAP (self), actions, G_N_ELEMENTS (actions), self);
  g_signal_connect_swapped (drop, "drop", G_CALLBACK (on_drop), self);
  gtk_widget_add_controller (GTK_WIDGET (self->stack), GTK_EVENT_CONTROLLER (drop));
}
