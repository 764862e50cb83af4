/* Checks of what each role did, and of who held which. */
#include "analysis/checks/tg-check-run.h"
#include "analysis/checks/tg-investigators.h"

/* Whoever reviews a form may set its status, which is no entry of data. */
static gboolean
are_all_derived (const TgCheckRun *run)
{
  TG_FOR_EACH_ROW (row, tg_check_get_gathered (run))
    if ((tg_study_get_traits (run->study, row) & TG_TRAIT_DERIVED) == 0)
      return FALSE;
  return TRUE;
}

static void
report_writers (TgCheckRun *run)
{
  for (tg_check_group_by (run, TG_COLUMN_USER, TG_NO_COLUMN); tg_check_next_group (run);)
    {
      const TgRow row = tg_check_get_first (run);
      const TgPlanKey *class = tg_role_class_get_key (run->study->classes[row]);

      if (are_all_derived (run))
        continue;
      tg_check_report_key (run, (TgKey){ .user = tg_check_get_text (run, row, TG_COLUMN_USER) },
                           N_ ("%s wrote %s in the role of %s."),
                           tg_say_label (run, row, TG_COLUMN_USER), tg_say_values (run),
                           class == NULL || tg_check_get_text (run, row, TG_COLUMN_ROLE) != NULL
                               ? tg_say_labels (run, TG_COLUMN_ROLE)
                               : TG_WORDS (class->label));
    }
}

static void
find_writers (TgCheckRun *run, TgRoleClass first, TgRoleClass last, gboolean takes_unclassed)
{
  TG_FOR_EACH_ROW (row, run->study->values)
    {
      const TgRoleClass class = run->study->classes[row];

      if (class == TG_ROLE_UNKNOWN ? tg_check_knows_role (run, row) && takes_unclassed
                                   : class >= first && class <= last)
        tg_check_gather (run, row);
    }
  report_writers (run);
}

static void
find_wrong_roles (TgCheckRun *run)
{
  find_writers (run, TG_ROLE_MONITOR, TG_ROLE_SAFETY, TRUE);
}

static void
find_superusers (TgCheckRun *run)
{
  find_writers (run, TG_ROLE_ADMIN, TG_ROLE_ADMIN, FALSE);
}

static void
add_role (GPtrArray *roles, const char *role)
{
  for (guint i = 0; i < roles->len; i++)
    if (tg_values_agree (roles->pdata[i], role, TG_DATE_ORDER_UNKNOWN))
      return;
  if (!tg_string_is_blank (role))
    g_ptr_array_add (roles, (gpointer) role);
}

static gboolean
report_roles (TgCheckRun *run, const char *user, GPtrArray *roles)
{
  const guint count = roles->len;
  g_autofree char *list = NULL;

  if (count < 2 || user == NULL)
    return FALSE;
  g_ptr_array_add (roles, NULL);
  list = g_strjoinv (", ", (char **) roles->pdata);
  tg_check_report_key (run, (TgKey){ .user = user }, N_ ("%s was given %u roles: %s."), user, count,
                       list);
  return TRUE;
}

static int
compare_users (gconstpointer a, gconstpointer b)
{
  return strcmp (((const TgAuthorization *) a)->user, ((const TgAuthorization *) b)->user);
}

/* The trail and the table may word one role differently, so each is judged alone. */
static void
find_role_changes (TgCheckRun *run)
{
  g_autoptr (GHashTable) reported = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GArray) listings = g_array_copy (run->study->authorizations);
  const TgAuthorization *rows = (gpointer) listings->data;

  tg_check_gather_type (run, TG_EVENT_ROLE_ASSIGNED);
  for (tg_check_group_by (run, TG_COLUMN_ITEM, TG_NO_COLUMN); tg_check_next_group (run);)
    {
      const char *user = tg_check_get_text (run, tg_check_get_first (run), TG_COLUMN_ITEM);
      g_autoptr (GPtrArray) roles = g_ptr_array_new ();

      TG_FOR_EACH_ROW (row, tg_check_get_gathered (run))
        {
          add_role (roles, tg_check_get_text (run, row, TG_COLUMN_OLD_VALUE));
          add_role (roles, tg_check_get_text (run, row, TG_COLUMN_NEW_VALUE));
        }
      if (user == NULL)
        tg_check_skip (run, N_ ("Role events do not name the user concerned. Ask for it."));
      if (report_roles (run, user, roles))
        g_hash_table_add (reported, (gpointer) user);
    }

  g_array_sort (listings, compare_users);
  for (guint first = 0, end = 0; first < listings->len; first = end)
    {
      g_autoptr (GPtrArray) roles = g_ptr_array_new ();

      tg_check_drop (run);
      for (; end < listings->len && compare_users (&rows[first], &rows[end]) == 0; end++)
        {
          add_role (roles, rows[end].role);
          tg_check_cite (run, rows[end].record);
        }
      if (!g_hash_table_contains (reported, rows[first].user))
        report_roles (run, rows[first].user, roles);
    }
}

static gboolean
is_among (GStrv names, const char *name)
{
  while (*names != NULL && (name == NULL || g_ascii_strcasecmp (*names, name) != 0))
    names++;
  return *names != NULL;
}

static gboolean
is_blinded (const TgCheckRun *run, TgRow row, GStrv roles, GStrv users)
{
  const TgStudy *study = run->study;
  const char *role = tg_check_get_text (run, row, TG_COLUMN_ROLE);

  for (const TgAuthorization *listing =
           tg_study_get_authorization (study, tg_study_get_code (study, row, TG_COLUMN_USER));
       role == NULL && listing != NULL; listing = tg_study_next_authorization (study, listing))
    if (is_among (roles, listing->role))
      return TRUE;
  return is_among (roles, role) || is_among (users, tg_check_get_text (run, row, TG_COLUMN_USER));
}

static void
find_unblinded_access (TgCheckRun *run)
{
  const TgStudy *study = run->study;
  g_auto (GStrv) roles = tg_plan_dup_list (study->plan, "blinding", "roles");
  g_auto (GStrv) users = tg_plan_dup_list (study->plan, "blinding", "users");
  g_autofree gboolean *holds_blinded =
      g_new0 (gboolean, tg_study_count_codes (study, TG_COLUMN_FORM));

  TG_FOR_EACH (const TgItem, item, study->items)
    holds_blinded[item->form] |= (item->traits & TG_TRAIT_BLINDED) != 0;
  for (TgRow row = 0; row < study->events->n_rows; row++)
    {
      const TgCode form = tg_study_get_code (study, row, TG_COLUMN_FORM);

      if (!tg_study_is_viewing (study, row) || !is_blinded (run, row, roles, users))
        continue;
      if (tg_study_get_code (study, row, TG_COLUMN_ITEM) != TG_CODE_NULL)
        tg_check_gather (
            run, (tg_study_get_traits (study, row) & TG_TRAIT_BLINDED) != 0 ? row : TG_ROW_NONE);
      else if (form == TG_CODE_NULL)
        tg_check_skip (run,
                       N_ ("A blinded user's report or export names no form. Ask what it held."));
      else if (holds_blinded[form])
        tg_check_gather (run, row);
    }

  for (tg_check_group_by (run, TG_COLUMN_USER, TG_NO_COLUMN); tg_check_next_group (run);)
    tg_check_report_key (
        run, (TgKey){ .user = tg_check_get_text (run, tg_check_get_first (run), TG_COLUMN_USER) },
        N_ ("%s is blinded, yet viewed or exported blinded data of %s in %s."),
        tg_say_labels (run, TG_COLUMN_USER), tg_say_labels (run, TG_COLUMN_FORM),
        tg_say_events (run));
}

const TgCheck tg_role_checks[] = {
  { "wrong-role",
    N_ ("Data written by the wrong role"),
    "1.1",
    TG_PRINCIPLE_ATTRIBUTABLE,
    TG_SEVERITY_HIGH,
    1,
    N_ ("A value written by staff other than an investigator, a coordinator or an administrator."),
    N_ ("user"),
    { TG_NEED_VALUES, TG_NEED_ROLES },
    find_wrong_roles,
    NULL },
  { "role-changed",
    N_ ("More than one role"),
    "1.1",
    TG_PRINCIPLE_ATTRIBUTABLE,
    TG_SEVERITY_MEDIUM,
    1,
    N_ ("A user given more than one role, in turn or at once, by role events or by the users "
        "table."),
    N_ ("user"),
    { TG_NEED_ASSIGNMENTS },
    find_role_changes,
    NULL },
  { "unblinded-access",
    N_ ("Blinded data seen"),
    "1.1",
    TG_PRINCIPLE_ATTRIBUTABLE,
    TG_SEVERITY_HIGH,
    1,
    N_ ("A blinded role or user opening, reporting on or exporting a blinded item, or a form that "
        "holds one."),
    N_ ("user"),
    { TG_NEED_BLINDING, TG_NEED_VIEWS },
    find_unblinded_access,
    NULL },
  { "superuser-activity",
    N_ ("Data written by an administrator"),
    "1.4",
    TG_PRINCIPLE_ATTRIBUTABLE,
    TG_SEVERITY_HIGH,
    1,
    N_ ("A value written by an administrator."),
    N_ ("user"),
    { TG_NEED_VALUES, TG_NEED_ROLES },
    find_superusers,
    NULL },
  { "no-investigator-access",
    N_ ("Site without an investigator"),
    "1.5",
    TG_PRINCIPLE_AVAILABLE,
    TG_SEVERITY_HIGH,
    2,
    N_ ("A value written on a day when its site had no authorised investigator, by the users table "
        "or else by role events. An investigator whose grant is not among those events leaves "
        "the site's values unjudged."),
    N_ ("site"),
    { TG_NEED_VALUES, TG_NEED_SITES, TG_NEED_ASSIGNMENTS },
    tg_check_find_sites_without_investigator,
    NULL },
  { 0 },
};
