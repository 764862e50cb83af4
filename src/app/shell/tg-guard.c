/* Locking signs the reader out of the case but keeps their session behind the lock screen, so that
 * unfinished work is there if the same person comes back. */
#include "app/shell/tg-guard.h"

#include "app/dialogs/accounts/tg-account-dialogs.h"
#include "app/dialogs/accounts/tg-accounts-window.h"
#include "app/dialogs/accounts/tg-identity-dialogs.h"
#include "app/models/tg-work.h"
#include "app/pages/plan/tg-plan-leaving.h"
#include "case/accounts/tg-case-access.h"
#include "case/accounts/tg-sign-in.h"

#define GUARD_KEY "tg-guard"
#define TICKS_BETWEEN_CHECKS 20

struct _TgGuard
{
  GObject parent_instance;

  GtkWindow *window; /* Owns the guard. */
  TgSession *session;
  GSimpleActionGroup *actions;
  guint timer, n_ticks;
  char *place; /* The page and subjects last logged. */
  gboolean is_locked;
  char *absent_reader;
  GPtrArray *hidden_dialogs;
};

G_DEFINE_FINAL_TYPE (TgGuard, tg_guard, G_TYPE_OBJECT)

static guint changed_signal, replaced_signal;

/* In any window or dialog of the program. */
static TgTime last_input;

static gboolean
on_event (GSignalInvocationHint *hint, guint n_values, const GValue *values, gpointer unused)
{
  const GdkEventType type = gdk_event_get_event_type (g_value_peek_pointer (&values[1]));

  if (type == GDK_KEY_PRESS || type == GDK_BUTTON_PRESS || type == GDK_SCROLL
      || type == GDK_TOUCH_BEGIN)
    last_input = g_get_real_time ();
  return TRUE;
}

static const TgViewer *
get_viewer (TgGuard *self)
{
  return tg_snapshot_get_viewer (tg_session_get_snapshot (self->session));
}

gboolean
tg_guard_is_locked (TgGuard *self)
{
  return self->is_locked || get_viewer (self)->refusal != NULL;
}

static void
enable (TgGuard *self, const char *action, gboolean is_enabled)
{
  g_simple_action_set_enabled (
      G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self->actions), action)),
      is_enabled);
}

static void
update (TgGuard *self)
{
  const TgViewer *viewer = get_viewer (self);
  const gboolean is_signed_in = viewer->id != NULL && !self->is_locked;

  enable (self, "sign-in", !is_signed_in);
  enable (self, "sign-out", is_signed_in);
  enable (self, "lock", is_signed_in);
  enable (self, "accounts", !self->is_locked && (is_signed_in || viewer->refusal == NULL));
  enable (self, "unblind", viewer->blinded != NULL && !viewer->accounts->is_administered);
  tg_session_set_locked (self->session, tg_guard_is_locked (self));
  g_signal_emit (self, changed_signal, 0);
}

/* A note for the log, or a sign-out, or neither; then a look at the accounts. */
typedef struct
{
  TgCase *opened;
  const char *type;
  const char *text; /* Static: the page, the program, or why the reader left. */
  char *subjects;
  gboolean has_new_snapshot;
} Errand;

static gboolean
run_errand (gpointer job, const TgProgress *progress, GError **error)
{
  Errand *errand = job;

  if (g_strcmp0 (errand->type, TG_ENTRY_SIGNED_OUT) == 0)
    return tg_case_sign_out (errand->opened, errand->text, error);
  if (g_strcmp0 (errand->type, TG_ENTRY_OPENED) == 0)
    tg_case_note (errand->opened, errand->type, "program", errand->text, NULL);
  else if (errand->type != NULL)
    tg_case_note (errand->opened, errand->type, "page", errand->text, "subject", errand->subjects,
                  NULL);
  errand->has_new_snapshot = tg_case_follow_accounts (errand->opened);
  return TRUE;
}

static void
finish_errand (gpointer owner, gpointer job, const GError *error)
{
  TgGuard *self = owner;
  const Errand *errand = job;

  if (self->session == NULL)
    return;
  if (error != NULL)
    tg_session_notify (self->session, error->message);
  if (errand->has_new_snapshot && !self->is_locked)
    tg_session_reload (self->session);
  if (g_strcmp0 (errand->text, "asked") == 0)
    g_signal_emit (self, replaced_signal, 0);
  else
    update (self);
}

static void
free_errand (gpointer job)
{
  tg_case_unref (((Errand *) job)->opened);
  g_free (((Errand *) job)->subjects);
  g_free (job);
}

static void
start_errand (TgGuard *self, const char *type, const char *text, const char *subjects)
{
  static const TgWork work = { run_errand, finish_errand, NULL, free_errand };
  const Errand errand = { tg_case_ref (tg_session_get_case (self->session)), type, text,
                          g_strdup (subjects), FALSE };

  tg_work_start (&work, self, g_memdup2 (&errand, sizeof errand), NULL);
}

/* Those that the scope names, else the selected event's. May be NULL. */
static char *
dup_subjects (TgSession *session)
{
  const GPtrArray *terms = tg_session_get_filter (session)->terms;
  const TgRow row = tg_session_get_selected_row (session);

  for (guint i = 0; i < terms->len; i++)
    {
      const TgFilterTerm *term = terms->pdata[i];

      if (tg_column_get_key (term->column) == TG_COLUMN_SUBJECT && term->enabled && !term->negated)
        return g_strjoinv (", ", term->values);
    }
  return row != TG_ROW_NONE && g_str_equal (tg_session_get_page (session), "events")
             ? g_strdup (tg_trail_get_text (tg_session_get_trail (session), row, TG_COLUMN_SUBJECT))
             : NULL;
}

static void
note_view (TgGuard *self)
{
  const char *page = tg_session_get_page (self->session);
  g_autofree char *subjects = dup_subjects (self->session);
  g_autofree char *place = g_strjoin ("\n", page, subjects, NULL);

  if (tg_guard_is_locked (self) || g_strcmp0 (place, self->place) == 0)
    return;
  g_free (self->place);
  self->place = g_steal_pointer (&place);
  start_errand (self, TG_ENTRY_VIEWED, page, subjects);
}

static void
hide_dialogs (TgGuard *self)
{
  g_autoptr (GList) windows = gtk_window_list_toplevels ();

  for (const GList *link = windows; link != NULL; link = link->next)
    for (GtkWindow *above = gtk_window_get_transient_for (link->data); above != NULL;
         above = gtk_window_get_transient_for (above))
      if (above == self->window && gtk_widget_get_visible (link->data))
        g_ptr_array_add (self->hidden_dialogs, g_object_ref (link->data));
  for (guint i = 0; i < self->hidden_dialogs->len; i++)
    gtk_widget_hide (self->hidden_dialogs->pdata[i]);
}

/* With a NULL @why, no one is signed in. */
static void
lock (TgGuard *self, const char *why)
{
  self->is_locked = TRUE;
  g_free (self->absent_reader);
  self->absent_reader = g_strdup (get_viewer (self)->id);
  hide_dialogs (self);
  if (why != NULL)
    start_errand (self, TG_ENTRY_SIGNED_OUT, why, NULL);
  update (self);
}

void
tg_guard_unlock (TgGuard *self)
{
  g_autofree char *reader = tg_case_dup_reader (tg_session_get_case (self->session));
  g_autofree char *absent = g_steal_pointer (&self->absent_reader);

  if (absent != NULL && g_strcmp0 (absent, reader) != 0)
    {
      g_signal_emit (self, replaced_signal, 0);
      return;
    }
  self->is_locked = FALSE;
  last_input = g_get_real_time ();
  g_clear_pointer (&self->place, g_free);
  tg_session_reload (self->session);
  update (self);

  /* A dialog whose work ended meanwhile is no toplevel any more. */
  g_autoptr (GList) windows = gtk_window_list_toplevels ();
  for (guint i = 0; i < self->hidden_dialogs->len; i++)
    if (g_list_find (windows, self->hidden_dialogs->pdata[i]) != NULL)
      gtk_window_present (self->hidden_dialogs->pdata[i]);
  g_ptr_array_set_size (self->hidden_dialogs, 0);
  note_view (self);
}

void
tg_guard_tick (TgGuard *self, TgTime now)
{
  const TgViewer *viewer = get_viewer (self);
  const guint minutes = viewer->accounts->policy.values[TG_POLICY_IDLE_MINUTES];

  if (self->is_locked)
    return;
  if (viewer->id != NULL && minutes > 0 && ABS (now - last_input) >= minutes * G_TIME_SPAN_MINUTE)
    lock (self, "idle");
  else if (++self->n_ticks % TICKS_BETWEEN_CHECKS == 0)
    start_errand (self, NULL, NULL, NULL);
  note_view (self);
}

static gboolean
on_timer (gpointer self)
{
  tg_guard_tick (self, g_get_real_time ());
  return G_SOURCE_CONTINUE;
}

static void
on_action (GSimpleAction *action, GVariant *target, gpointer data)
{
  TgGuard *self = data;
  const char *name = g_action_get_name (G_ACTION (action));

  if (g_str_equal (name, "sign-in"))
    lock (self, NULL);
  else if (g_str_equal (name, "lock"))
    lock (self, "locked");
  else if (g_str_equal (name, "accounts"))
    tg_accounts_window_present (self->window, self->session);
  else if (g_str_equal (name, "new-identity"))
    tg_show_new_identity (GTK_WIDGET (self->window), self->session);
  else if (g_str_equal (name, "unblind"))
    tg_show_account_change (GTK_WIDGET (self->window), self->session, TG_ENTRY_UNBLINDED, NULL);
  else if (tg_plan_leaving_allow (self->window, self->session, "access.sign-out", NULL))
    lock (self, "asked");
}

TgGuard *
tg_guard_new (GtkWindow *window, TgSession *session)
{
  static const char *const names[] = { "sign-in",  "sign-out",     "lock",
                                       "accounts", "new-identity", "unblind" };
  TgGuard *self = g_object_new (TG_TYPE_GUARD, NULL);

  self->window = window;
  self->session = g_object_ref (session);
  g_object_set_data (G_OBJECT (session), GUARD_KEY, self);
  for (gsize i = 0; i < G_N_ELEMENTS (names); i++)
    g_action_map_add_action_entries (G_ACTION_MAP (self->actions),
                                     &(GActionEntry){ .name = names[i], .activate = on_action }, 1,
                                     self);
  gtk_widget_insert_action_group (GTK_WIDGET (window), "access", G_ACTION_GROUP (self->actions));
  tg_session_watch (session, "place", G_CALLBACK (note_view), self);
  tg_session_watch (session, "snapshot", G_CALLBACK (update), self);
  last_input = g_get_real_time ();
  update (self);
  return self;
}

TgGuard *
tg_session_get_guard (TgSession *session)
{
  return g_object_get_data (G_OBJECT (session), GUARD_KEY);
}

const char *
tg_guard_get_absent_reader (TgGuard *self)
{
  return self->absent_reader;
}

void
tg_guard_note_opening (TgGuard *self)
{
  start_errand (self, TG_ENTRY_OPENED, "trailglass", NULL);
}

/* At once, since the program may be about to end. */
void
tg_guard_note_closing (TgGuard *self)
{
  TgCase *opened = tg_session_get_case (self->session);
  g_autofree char *reader = tg_case_dup_reader (opened);

  if (reader != NULL)
    tg_case_note (opened, TG_ENTRY_SIGNED_OUT, "why", "closed", NULL);
}

void
tg_guard_dismiss (TgGuard *self)
{
  g_clear_handle_id (&self->timer, g_source_remove);
  g_signal_handlers_disconnect_by_data (self->session, self);
  tg_session_set_locked (self->session, TRUE);
  g_object_set_data (G_OBJECT (self->session), GUARD_KEY, NULL);
  gtk_widget_insert_action_group (GTK_WIDGET (self->window), "access", NULL);
  hide_dialogs (self);
  for (guint i = 0; i < self->hidden_dialogs->len; i++)
    gtk_window_destroy (self->hidden_dialogs->pdata[i]);
  g_clear_object (&self->session);
  g_object_unref (self);
}

static void
tg_guard_finalize (GObject *object)
{
  TgGuard *self = TG_GUARD (object);

  g_ptr_array_unref (self->hidden_dialogs);
  g_object_unref (self->actions);
  g_free (self->absent_reader);
  g_free (self->place);
  G_OBJECT_CLASS (tg_guard_parent_class)->finalize (object);
}

static void
tg_guard_class_init (TgGuardClass *class)
{
  G_OBJECT_CLASS (class)->finalize = tg_guard_finalize;
  changed_signal = g_signal_new ("changed", TG_TYPE_GUARD, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 0);
  replaced_signal = g_signal_new ("reader-replaced", TG_TYPE_GUARD, G_SIGNAL_RUN_LAST, 0, NULL,
                                  NULL, NULL, G_TYPE_NONE, 0);
  g_type_class_ref (GDK_TYPE_SURFACE);
  g_signal_add_emission_hook (g_signal_lookup ("event", GDK_TYPE_SURFACE), 0, on_event, NULL, NULL);
}

static void
tg_guard_init (TgGuard *self)
{
  self->actions = g_simple_action_group_new ();
  self->hidden_dialogs = g_ptr_array_new_with_free_func (g_object_unref);
  self->timer = g_timeout_add_seconds (1, on_timer, self);
}
