/* Its rows are made again for every snapshot. */
#include "app/dialogs/accounts/tg-accounts-window.h"

#include "app/dialogs/accounts/tg-account-dialogs.h"
#include "app/dialogs/accounts/tg-identity-dialogs.h"
#include "app/dialogs/accounts/tg-own-trail-view.h"
#include "app/models/tg-array-model.h"
#include "app/widgets/tg-file-choice.h"
#include "app/widgets/tg-widgets.h"
#include "case/accounts/tg-sign-in.h"
#include "core/tg-i18n.h"

G_DECLARE_FINAL_TYPE (TgAccountsWindow, tg_accounts_window, TG, ACCOUNTS_WINDOW, AdwWindow)

struct _TgAccountsWindow
{
  AdwWindow parent_instance;

  GtkLabel *accounts_note, *policy_note;
  GtkWidget *begin, *enrol;
  GtkListBox *accounts, *rules;
  AdwBin *trail;
  GtkWidget *controls[TG_N_POLICY_RULES]; /* Each a switch or a spin button. */
  TgPolicy shown_policy;
  TgArrayModel *enrolled; /* TgAccount. Kept by their list box. */
  gboolean may_change;
  TgSession *session;
};

G_DEFINE_FINAL_TYPE (TgAccountsWindow, tg_accounts_window, ADW_TYPE_WINDOW)

static const TgViewer *
get_viewer (TgAccountsWindow *self)
{
  return tg_snapshot_get_viewer (tg_session_get_snapshot (self->session));
}

static void
add_change (GMenu *menu, const char *label, const char *type, const TgAccount *account)
{
  g_autoptr (GMenuItem) item = g_menu_item_new (label, NULL);

  g_menu_item_set_action_and_target (item, "accounts.change", "(ss)", type, account->id);
  g_menu_append_item (menu, item);
}

static GtkWidget *
new_menu_button (const TgAccount *account, gboolean is_locked_out)
{
  g_autoptr (GMenu) menu = g_menu_new ();
  g_autofree char *tooltip = g_strdup_printf (_ ("Change the Account of %s"), account->name);

  add_change (menu, _ ("Change _Roles and Sites…"), TG_ENTRY_ACCOUNT_CHANGED, account);
  if (!account->is_unblinded)
    add_change (menu, _ ("_Unblind…"), TG_ENTRY_UNBLINDED, account);
  if (account->state == TG_ACCOUNT_DISABLED || is_locked_out)
    add_change (menu, _ ("_Enable…"), TG_ENTRY_ACCOUNT_ENABLED, account);
  if (account->state == TG_ACCOUNT_ACTIVE)
    add_change (menu, _ ("_Disable…"), TG_ENTRY_ACCOUNT_DISABLED, account);
  add_change (menu, _ ("Revoke _Key…"), TG_ENTRY_KEY_REVOKED, account);
  return g_object_new (GTK_TYPE_MENU_BUTTON, "icon-name", "view-more-symbolic", "menu-model", menu,
                       "tooltip-text", tooltip, "has-frame", FALSE, "valign", GTK_ALIGN_CENTER,
                       NULL);
}

static GtkWidget *
new_enrol_button (const TgAccount *account)
{
  GtkWidget *button = gtk_button_new_with_label (_ ("Enrol…"));

  gtk_widget_set_valign (button, GTK_ALIGN_CENTER);
  gtk_actionable_set_action_target (GTK_ACTIONABLE (button), "(ss)", TG_ENTRY_ACCOUNT_ENROLLED,
                                    account->id);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (button), "accounts.change");
  return button;
}

static GtkWidget *
new_account_row (gpointer item, gpointer window)
{
  TgAccountsWindow *self = window;
  const TgAccount *account = tg_array_item_get_record (item);
  const TgSnapshot *snapshot = tg_session_get_snapshot (self->session);
  const gboolean is_locked_out =
      tg_lockout_get_end (tg_snapshot_get_entries_without_findings (snapshot),
                          &tg_snapshot_get_viewer (snapshot)->accounts->policy, account->id,
                          g_get_real_time ())
      != TG_TIME_NONE;
  GtkBox *row = GTK_BOX (gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 12));
  GtkBox *texts = tg_box_add_box (row, GTK_ORIENTATION_VERTICAL, 2, NULL);
  g_autofree char *who = g_strdup_printf ("%s (%s)", account->name, account->id);
  g_autofree char *grant = tg_viewer_describe_account (get_viewer (self), account);
  g_autofree char *standing =
      g_strjoin (" · ", grant, is_locked_out ? _ ("Locked out") : NULL, NULL);
  g_autofree char *fingerprint = tg_public_key_dup_spaced_fingerprint (account->public_key);
  g_autofree char *enrolment =
      account->enrolled_by != NULL
          ? g_strdup_printf (_ ("Enrolled by %s: %s"), account->enrolled_by, account->verification)
          : g_strdup (_ ("Has signed here, but no administrator has enrolled them"));

  gtk_widget_add_css_class (GTK_WIDGET (row), "padded");
  gtk_widget_set_hexpand (GTK_WIDGET (texts), TRUE);
  tg_box_add_label (texts, who, "heading");
  tg_box_add_label (texts, standing,
                    account->state != TG_ACCOUNT_ACTIVE || is_locked_out ? "error" : NULL);
  tg_box_add_label (texts, enrolment, "caption dim-label");
  tg_box_add_label (texts, fingerprint, "caption dim-label monospace");
  if (self->may_change && account->state != TG_ACCOUNT_REVOKED)
    gtk_box_append (row, account->roles != 0 ? new_menu_button (account, is_locked_out)
                                             : new_enrol_button (account));
  return g_object_new (GTK_TYPE_LIST_BOX_ROW, "child", row, "activatable", FALSE, NULL);
}

static TgPolicy
read_policy (TgAccountsWindow *self)
{
  TgPolicy policy;

  for (TgPolicyRule rule = 0; rule < TG_N_POLICY_RULES; rule++)
    policy.values[rule] =
        GTK_IS_SWITCH (self->controls[rule])
            ? (guint) gtk_switch_get_active (GTK_SWITCH (self->controls[rule]))
            : (guint) gtk_spin_button_get_value_as_int (GTK_SPIN_BUTTON (self->controls[rule]));
  return policy;
}

static void
on_rule_edited (TgAccountsWindow *self)
{
  const TgPolicy policy = read_policy (self);

  gtk_widget_action_set_enabled (GTK_WIDGET (self), "accounts.apply",
                                 memcmp (&policy, &self->shown_policy, sizeof policy) != 0);
}

/* Edits that are not yet applied stay, unless the rule itself has changed. */
static void
show_policy (TgAccountsWindow *self, const TgPolicy *policy)
{
  const TgPolicy before = self->shown_policy;

  self->shown_policy = *policy;
  for (TgPolicyRule rule = 0; rule < TG_N_POLICY_RULES; rule++)
    if (policy->values[rule] == before.values[rule])
      continue;
    else if (GTK_IS_SWITCH (self->controls[rule]))
      gtk_switch_set_active (GTK_SWITCH (self->controls[rule]), (gboolean) policy->values[rule]);
    else
      gtk_spin_button_set_value (GTK_SPIN_BUTTON (self->controls[rule]), policy->values[rule]);
  on_rule_edited (self);
}

static void
update (TgAccountsWindow *self)
{
  const TgViewer *viewer = get_viewer (self);
  const gboolean is_open = !viewer->accounts->is_administered;
  const gboolean may_change = !is_open && tg_viewer_may (viewer, TG_ACTION_ADMINISTER, NULL);
  const char *note =
      is_open ? _ ("This case has no administrator, so anyone who opens it may sign and change it. "
                   "Roles and a policy begin with one.")
      : may_change ? _ ("Every change is signed and logged.")
                   : _ ("Only an administrator can change this.");

  gtk_label_set_text (self->accounts_note, note);
  gtk_label_set_text (self->policy_note, note);
  gtk_widget_set_visible (self->begin, is_open);
  gtk_widget_set_visible (self->enrol, may_change);
  gtk_widget_set_sensitive (GTK_WIDGET (self->rules), may_change);
  self->may_change = may_change;
  tg_array_model_set_records (self->enrolled, viewer->accounts->all);
  show_policy (self, &viewer->accounts->policy);
}

static void
on_change (GtkWidget *widget, const char *action, GVariant *target)
{
  TgAccountsWindow *self = TG_ACCOUNTS_WINDOW (widget);
  const TgAccount *account;
  const char *type, *id;

  g_variant_get (target, "(&s&s)", &type, &id);
  account = tg_accounts_find (get_viewer (self)->accounts, id);
  tg_show_account_change (widget, self->session, type, account);
}

static void
on_begin (GtkWidget *widget, const char *action, GVariant *target)
{
  tg_show_enrolment (widget, TG_ACCOUNTS_WINDOW (widget)->session, NULL);
}

static void
on_enrol (GtkWidget *widget, const char *action, GVariant *path)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (TgPerson) person =
      path != NULL ? tg_person_read_file (g_variant_get_bytestring (path), &error) : NULL;

  if (path == NULL)
    tg_choose_path (widget, _ ("Choose the Person’s Public Key"), NULL, "accounts.enrol-file");
  else if (person == NULL)
    tg_show_message (widget, _ ("No One Was Enrolled"), error->message);
  else
    tg_show_enrolment (widget, TG_ACCOUNTS_WINDOW (widget)->session, person);
}

static void
on_apply (GtkWidget *widget, const char *action, GVariant *target)
{
  const TgPolicy policy = read_policy (TG_ACCOUNTS_WINDOW (widget));

  tg_show_policy_change (widget, TG_ACCOUNTS_WINDOW (widget)->session, &policy);
}

static void
tg_accounts_window_finalize (GObject *object)
{
  g_object_unref (TG_ACCOUNTS_WINDOW (object)->session);
  G_OBJECT_CLASS (tg_accounts_window_parent_class)->finalize (object);
}

static void
tg_accounts_window_class_init (TgAccountsWindowClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = tg_accounts_window_finalize;
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/dialogs/accounts/accounts-window.ui");
  gtk_widget_class_bind_template_child (widget_class, TgAccountsWindow, accounts_note);
  gtk_widget_class_bind_template_child (widget_class, TgAccountsWindow, policy_note);
  gtk_widget_class_bind_template_child (widget_class, TgAccountsWindow, begin);
  gtk_widget_class_bind_template_child (widget_class, TgAccountsWindow, enrol);
  gtk_widget_class_bind_template_child (widget_class, TgAccountsWindow, accounts);
  gtk_widget_class_bind_template_child (widget_class, TgAccountsWindow, rules);
  gtk_widget_class_bind_template_child (widget_class, TgAccountsWindow, trail);
  gtk_widget_class_install_action (widget_class, "accounts.change", "(ss)", on_change);
  gtk_widget_class_install_action (widget_class, "accounts.begin", NULL, on_begin);
  gtk_widget_class_install_action (widget_class, "accounts.enrol", NULL, on_enrol);
  gtk_widget_class_install_action (widget_class, "accounts.enrol-file", "ay", on_enrol);
  gtk_widget_class_install_action (widget_class, "accounts.apply", NULL, on_apply);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
add_rule (TgAccountsWindow *self, TgPolicyRule rule)
{
  const TgPolicyRuleInfo *info = tg_policy_rule_get_info (rule);
  GtkWidget *control = info->most == 1
                           ? gtk_switch_new ()
                           : gtk_spin_button_new_with_range (info->least, info->most, 1);
  GtkWidget *row = g_object_new (ADW_TYPE_ACTION_ROW, "title", _ (info->title), "subtitle",
                                 _ (info->description), "activatable-widget", control, NULL);

  g_object_set (control, "valign", GTK_ALIGN_CENTER, "name", info->name, NULL);
  if (info->most > 1)
    gtk_editable_set_width_chars (GTK_EDITABLE (control), 5);
  tg_widget_set_accessible_name (control, _ (info->title));
  g_signal_connect_swapped (control, info->most == 1 ? "notify::active" : "value-changed",
                            G_CALLBACK (on_rule_edited), self);
  adw_action_row_add_suffix (ADW_ACTION_ROW (row), control);
  gtk_list_box_append (self->rules, row);
  self->controls[rule] = control;
  self->shown_policy.values[rule] = info->least;
}

static void
tg_accounts_window_init (TgAccountsWindow *self)
{
  g_autoptr (TgArrayModel) enrolled = tg_array_model_new ();

  self->enrolled = enrolled;
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_list_box_bind_model (self->accounts, G_LIST_MODEL (enrolled), new_account_row, self, NULL);
  g_object_bind_property (enrolled, "n-items", self->accounts, "visible", G_BINDING_SYNC_CREATE);
  for (TgPolicyRule rule = 0; rule < TG_N_POLICY_RULES; rule++)
    add_rule (self, rule);
}

void
tg_accounts_window_present (GtkWindow *parent, TgSession *session)
{
  TgAccountsWindow *self =
      g_object_new (tg_accounts_window_get_type (), "transient-for", parent, NULL);

  self->session = g_object_ref (session);
  adw_bin_set_child (self->trail, tg_own_trail_view_new (session));
  tg_session_watch (session, "snapshot", G_CALLBACK (update), self);
  update (self);
  gtk_window_present (GTK_WINDOW (self));
}
