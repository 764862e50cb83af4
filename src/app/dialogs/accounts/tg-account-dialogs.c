/* One set of rows serves every step, and each step shows those that it needs. */
#include "app/dialogs/accounts/tg-account-dialogs.h"

#include "app/dialogs/accounts/tg-form-dialog.h"
#include "app/dialogs/accounts/tg-identity-dialogs.h"
#include "app/widgets/tg-widgets.h"
#include "case/accounts/tg-case-accounts.h"
#include "core/tg-i18n.h"

#define POLICIES_KEY "tg-policies"

G_DECLARE_FINAL_TYPE (TgAccountRows, tg_account_rows, TG, ACCOUNT_ROWS, GtkBox)

struct _TgAccountRows
{
  GtkBox parent_instance;

  GtkLabel *who, *fingerprint;
  GtkFlowBox *roles;
  GtkEditable *sites, *reason;
  GtkCheckButton *role_boxes[TG_N_ACCOUNT_ROLES];
  const char *type; /* Interned. */
  TgPerson *person; /* NULL for the signer. */
};

G_DEFINE_FINAL_TYPE (TgAccountRows, tg_account_rows, GTK_TYPE_BOX)

typedef struct
{
  const char *type;
  TgPerson *person;
  TgRoleSet roles;
  GStrv sites;
  char *reason;
} Request;

static void
free_request (gpointer data)
{
  Request *self = data;

  g_clear_pointer (&self->person, tg_person_free);
  g_strfreev (self->sites);
  g_free (self->reason);
  g_free (self);
}

static gpointer
gather_request (GtkWidget *extra)
{
  TgAccountRows *self = TG_ACCOUNT_ROWS (extra);
  g_autofree char *sites = g_strdelimit (g_strdup (gtk_editable_get_text (self->sites)), ",", ';');
  const TgPerson *person = self->person;
  Request *request = g_new0 (Request, 1);

  request->type = self->type;
  if (person != NULL)
    request->person = tg_person_new (person->id, person->name, person->public_key);
  for (TgAccountRole role = 0; role < TG_N_ACCOUNT_ROLES; role++)
    if (gtk_check_button_get_active (self->role_boxes[role]))
      request->roles |= TG_ROLE_SET (role);
  request->sites = tg_plan_split_list (sites);
  request->reason = g_strdup (gtk_editable_get_text (self->reason));
  return request;
}

static gboolean
run_request (const TgAnswers *answers, GError **error)
{
  const Request *request = answers->data;
  const TgGrant grant = { request->roles, (const char *const *) request->sites };
  g_autoptr (TgIdentity) signer = tg_case_sign_in (answers->opened, &answers->credentials, error);
  g_autoptr (TgPerson) own = NULL;
  const TgPerson *person = request->person;

  if (signer == NULL)
    return FALSE;
  if (person == NULL)
    person = own = tg_person_new (tg_identity_get_id (signer), tg_identity_get_name (signer),
                                  tg_identity_get_public_key (signer));
  if (g_str_equal (request->type, TG_ENTRY_ACCOUNT_ENROLLED))
    return tg_case_enrol (answers->opened, signer, person, &grant, request->reason, error);
  return tg_case_change_account (answers->opened, signer, request->type, person->id,
                                 g_str_equal (request->type, TG_ENTRY_ACCOUNT_CHANGED) ? &grant
                                                                                       : NULL,
                                 request->reason, error);
}

#define STEP(title, explanation, outcome, is_final)                                                \
  {                                                                                                \
    title, N_ ("_Sign"), explanation, outcome, TG_ASK_PASSPHRASE, run_request, gather_request,     \
        free_request, is_final                                                                     \
  }

static const struct
{
  const char *type;
  TgFormStep step;
} steps[] = {
  { TG_ENTRY_ACCOUNT_ENROLLED,
    STEP (N_ ("Enrol an Account"),
          N_ ("Your signature says that you verified who holds this key. Once a case has an "
              "administrator, only enrolled people can sign or change it."),
          N_ ("The account is enrolled."), FALSE) },
  { TG_ENTRY_ACCOUNT_CHANGED,
    STEP (N_ ("Change Roles and Sites"), N_ ("The change takes effect at once."),
          N_ ("The account is changed."), FALSE) },
  { TG_ENTRY_ACCOUNT_DISABLED,
    STEP (N_ ("Disable an Account"),
          N_ ("They cannot sign in until it is enabled again. Their signatures stay valid."),
          N_ ("The account is disabled."), FALSE) },
  { TG_ENTRY_ACCOUNT_ENABLED,
    STEP (N_ ("Enable an Account"), N_ ("They can sign in again, and any lock-out ends."),
          N_ ("The account is enabled."), FALSE) },
  { TG_ENTRY_KEY_REVOKED,
    STEP (N_ ("Revoke a Key"),
          N_ ("For a lost or stolen key. Its earlier signatures stay valid, but neither the key "
              "nor the id can ever be used again."),
          N_ ("The key is revoked."), TRUE) },
  { TG_ENTRY_UNBLINDED,
    STEP (N_ ("Unblind"),
          N_ ("Every blinded value will be shown to this account. That is logged with your "
              "signature, and cannot be undone."),
          N_ ("The account is unblinded."), TRUE) },
};

static void
tg_account_rows_finalize (GObject *object)
{
  g_clear_pointer (&TG_ACCOUNT_ROWS (object)->person, tg_person_free);
  G_OBJECT_CLASS (tg_account_rows_parent_class)->finalize (object);
}

static void
tg_account_rows_class_init (TgAccountRowsClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = tg_account_rows_finalize;
  gtk_widget_class_set_template_from_resource (
      widget_class, "/org/trailglass/Trailglass/ui/dialogs/accounts/account-rows.ui");
  gtk_widget_class_bind_template_child (widget_class, TgAccountRows, who);
  gtk_widget_class_bind_template_child (widget_class, TgAccountRows, fingerprint);
  gtk_widget_class_bind_template_child (widget_class, TgAccountRows, roles);
  gtk_widget_class_bind_template_child (widget_class, TgAccountRows, sites);
  gtk_widget_class_bind_template_child (widget_class, TgAccountRows, reason);
}

static void
tg_account_rows_init (TgAccountRows *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  for (TgAccountRole role = 0; role < TG_N_ACCOUNT_ROLES; role++)
    {
      GtkWidget *box = gtk_check_button_new_with_label (tg_account_role_get_label (role));

      self->role_boxes[role] = GTK_CHECK_BUTTON (box);
      gtk_flow_box_append (self->roles, box);
      gtk_widget_set_focusable (gtk_widget_get_parent (box), FALSE);
    }
}

static void
show_person (TgAccountRows *self, const TgPerson *person)
{
  g_autofree char *who = g_strdup_printf ("%s (%s)", person->name, person->id);
  g_autofree char *fingerprint = tg_public_key_dup_spaced_fingerprint (person->public_key);

  self->person = tg_person_new (person->id, person->name, person->public_key);
  gtk_widget_set_name (GTK_WIDGET (self), person->public_key);
  g_object_set (self->who, "label", who, "visible", TRUE, NULL);
  g_object_set (self->fingerprint, "label", fingerprint, "visible", TRUE, NULL);
}

static void
present (GtkWidget *parent, TgSession *session, const char *type, const TgPerson *person,
         TgRoleSet roles, GStrv sites)
{
  TgAccountRows *self = g_object_new (tg_account_rows_get_type (), NULL);
  const gboolean enrols = g_str_equal (type, TG_ENTRY_ACCOUNT_ENROLLED);
  const gboolean grants = enrols || g_str_equal (type, TG_ENTRY_ACCOUNT_CHANGED);
  g_autofree char *listed = sites != NULL ? g_strjoinv (", ", sites) : g_strdup ("");

  self->type = g_intern_string (type);
  if (person != NULL)
    show_person (self, person);
  for (TgAccountRole role = 0; role < TG_N_ACCOUNT_ROLES; role++)
    gtk_check_button_set_active (self->role_boxes[role], (roles & TG_ROLE_SET (role)) != 0);
  gtk_widget_set_visible (GTK_WIDGET (self->roles), grants);
  g_object_set (self->sites, "text", listed, "visible", grants, NULL);
  if (enrols)
    g_object_set (self->reason, "title", _ ("How identity was verified"), NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (steps); i++)
    if (g_str_equal (steps[i].type, type))
      tg_form_dialog_present (parent, session, &steps[i].step, GTK_WIDGET (self), NULL);
}

void
tg_show_enrolment (GtkWidget *parent, TgSession *session, const TgPerson *person)
{
  present (parent, session, TG_ENTRY_ACCOUNT_ENROLLED, person,
           person == NULL ? TG_ROLE_SET (TG_ACCOUNT_ADMINISTRATOR) : 0, NULL);
}

void
tg_show_account_change (GtkWidget *parent, TgSession *session, const char *type,
                        const TgAccount *account)
{
  if (account == NULL)
    present (parent, session, type, NULL, 0, NULL);
  else
    present (parent, session, type, &(TgPerson){ account->id, account->name, account->public_key },
             account->roles, account->sites);
}

typedef struct
{
  TgPolicy shown, wanted;
} Policies;

static gpointer
gather_policies (GtkWidget *extra)
{
  return g_memdup2 (g_object_get_data (G_OBJECT (extra), POLICIES_KEY), sizeof (Policies));
}

static gboolean
set_policy (const TgAnswers *answers, GError **error)
{
  const Policies *policies = answers->data;
  g_autoptr (TgIdentity) signer = tg_case_sign_in (answers->opened, &answers->credentials, error);

  return signer != NULL
         && tg_case_set_policy (answers->opened, signer, &policies->shown, &policies->wanted,
                                error);
}

void
tg_show_policy_change (GtkWidget *parent, TgSession *session, const TgPolicy *policy)
{
  static const TgFormStep step = {
    .title = N_ ("Change the Policy"),
    .button = N_ ("_Sign"),
    .explanation = N_ ("These rules change for everyone who opens the case."),
    .outcome = N_ ("The policy is changed."),
    .ask = TG_ASK_PASSPHRASE,
    .run = set_policy,
    .gather = gather_policies,
    .free_data = g_free,
  };
  const Policies policies = {
    tg_snapshot_get_viewer (tg_session_get_snapshot (session))->accounts->policy, *policy
  };
  GtkBox *changes = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 4));

  for (TgPolicyRule rule = 0; rule < TG_N_POLICY_RULES; rule++)
    {
      const TgPolicyRuleInfo *info = tg_policy_rule_get_info (rule);
      const guint value = policy->values[rule];
      g_autofree char *line = info->most == 1 ? g_strdup_printf ("%s: %s", _ (info->title),
                                                                 value ? _ ("On") : _ ("Off"))
                                              : g_strdup_printf ("%s: %u", _ (info->title), value);

      if (value != policies.shown.values[rule])
        tg_box_add_label (changes, line, "heading");
    }
  g_object_set_data_full (G_OBJECT (changes), POLICIES_KEY, g_memdup2 (&policies, sizeof policies),
                          g_free);
  tg_form_dialog_present (parent, session, &step, GTK_WIDGET (changes), NULL);
}
