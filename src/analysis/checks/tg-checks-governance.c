/* Checks on overrides, and on how design versions were approved and used. */
#include "analysis/checks/tg-check-run.h"
#include "store/tg-scan.h"
#include "study/tg-governance.h"

static void
judge_override (TgCheckRun *run, TgRow row)
{
  g_autofree char *approver = tg_trail_dup_approver (run->study->trail, row);
  g_autofree char *procedure = tg_trail_dup_procedure (run->study->trail, row);
  g_autofree char *id = tg_trail_dup_cell (run->study->trail, row, TG_COLUMN_ID);
  const char *const lacks[] = {
    tg_string_is_blank (tg_check_get_text (run, row, TG_COLUMN_REASON)) ? N_ ("no reason") : NULL,
    approver == NULL ? N_ ("no approving role") : NULL,
    procedure == NULL ? N_ ("no SOP reference") : NULL,
  };
  const char *list[G_N_ELEMENTS (lacks)];
  guint count = 0;

  for (gsize i = 0; i < G_N_ELEMENTS (lacks); i++)
    if (lacks[i] != NULL)
      list[count++] = tg_say (run, "%s", lacks[i]);
  if (count == 0)
    return;
  tg_check_gather (run, row);
  tg_check_report_key (run,
                       (TgKey){ .subject = tg_study_get_subject (
                                    run->study, tg_study_get_row_subject (run->study, row)),
                                .others = { id } },
                       N_ ("%s by %s on %s, with %s."),
                       TG_WORDS (tg_event_type_get_label (tg_check_get_type (run, row))),
                       tg_say_label (run, row, TG_COLUMN_USER), tg_say_date (run, row),
                       tg_say_list (run, ", ", list, count));
}

static void
find_undocumented_overrides (TgCheckRun *run)
{
  static const TgEventType types[] = { TG_EVENT_CONSENT_OVERRIDE, TG_EVENT_ASSESSMENT_OVERRIDE,
                                       TG_EVENT_VISIT_OVERRIDE, TG_EVENT_RULE_OVERRIDE };
  gboolean has_overrides = FALSE;

  for (gsize i = 0; i < G_N_ELEMENTS (types); i++)
    TG_FOR_EACH_ROW (row, tg_study_get_rows (run->study, types[i]))
      {
        judge_override (run, row);
        has_overrides = TRUE;
      }
  if (!has_overrides)
    tg_check_skip (run, N_ ("The trail records no override. If the system allows them, ask for "
                            "their log."));
}

static const char *
get_version (const TgCheckRun *run, TgRow row, gboolean is_draft)
{
  return tg_trail_get_version_concerned (run->study->trail, row, is_draft);
}

/* One that names no version stands for the next release alone. */
static gboolean
is_approved (const TgCheckRun *run, TgRow release, TgRow previous, TgEventType approval)
{
  const TgStudy *study = run->study;
  const gboolean is_draft = approval == TG_EVENT_AI_DRAFT_ACCEPTED;
  const char *version = get_version (run, release, is_draft);

  TG_FOR_EACH_ROW (row, tg_study_get_rows (study, approval))
    if (tg_study_is_staff (study, row) && study->events->times[row] <= study->events->times[release]
        && g_str_equal (get_version (run, row, is_draft), version)
        && (*version != '\0' || previous == TG_ROW_NONE || row > previous))
      return TRUE;
  return FALSE;
}

static void
find_unapproved (TgCheckRun *run, TgEventType release, TgEventType approval)
{
  const gboolean is_draft = release == TG_EVENT_AI_DRAFT_APPLIED;
  const TgRows releases = tg_study_get_rows (run->study, release);
  g_autoptr (GHashTable) reported = g_hash_table_new (g_str_hash, g_str_equal);

  for (const TgRow *row = releases.begin; row < releases.end; row++)
    {
      const char *version = get_version (run, *row, is_draft);
      const char *name;

      if (!tg_check_is_dated (run, *row)
          || is_approved (run, *row, row > releases.begin ? row[-1] : TG_ROW_NONE, approval)
          || !g_hash_table_add (reported, (gpointer) version))
        continue;
      for (const TgRow *again = row; again < releases.end; again++)
        if (g_str_equal (get_version (run, *again, is_draft), version))
          tg_check_gather (run, *again);
      name = *version != '\0' ? tg_say_quoted (run, version) : tg_say (run, N_ ("(unnamed)"));
      tg_check_report_key (
          run, (TgKey){ .others = { version, tg_event_type_get_name (release) } },
          is_draft ? N_ ("The AI draft %s was applied on %s before any person accepted it.")
                   : N_ ("Design version %s was published on %s before any person approved it."),
          name, tg_say_date (run, *row));
    }
}

static void
find_unapproved_designs (TgCheckRun *run)
{
  find_unapproved (run, TG_EVENT_METADATA_VERSION_PUBLISHED, TG_EVENT_METADATA_VERSION_APPROVED);
  find_unapproved (run, TG_EVENT_AI_DRAFT_APPLIED, TG_EVENT_AI_DRAFT_ACCEPTED);
}

/* A version taking effect at one site or all, for one form or all. */
typedef struct
{
  TgRow row;
  TgCode site, form, version;
  gboolean is_battery;
} Release;

static gboolean
is_release (TgEventType type)
{
  return type == TG_EVENT_METADATA_VERSION_PUBLISHED || type == TG_EVENT_BATTERY_VERSION_ACTIVATED
         || type == TG_EVENT_METADATA_VERSION_ROLLED_BACK;
}

static Release
read_release (const TgCheckRun *run, TgRow row)
{
  return (Release){ row, tg_study_get_code (run->study, row, TG_COLUMN_SITE),
                    tg_study_get_code (run->study, row, TG_COLUMN_FORM),
                    tg_study_find_key (run->study, TG_COLUMN_METADATA_VERSION,
                                       get_version (run, row, FALSE)),
                    tg_check_get_type (run, row) == TG_EVENT_BATTERY_VERSION_ACTIVATED };
}

/* The latest release before @row that binds its site and form. */
static const Release *
find_current (const TgCheckRun *run, const GArray *releases, TgRow row)
{
  const TgStudy *study = run->study;
  const gboolean is_assessment = study->classes[row] == TG_ROLE_PATIENT
                                 || tg_check_get_type (run, row) != TG_EVENT_ITEM_VALUE_ENTERED;
  const Release *found = NULL;

  for (guint i = releases->len; i-- > 0;)
    {
      const Release *release = &g_array_index (releases, Release, i);

      if (study->events->times[release->row] >= study->events->times[row]
          || (release->site != TG_CODE_NULL
              && release->site != tg_study_get_code (study, row, TG_COLUMN_SITE))
          || (release->form != TG_CODE_NULL
                  ? release->form != tg_study_get_code (study, row, TG_COLUMN_FORM)
                  : release->is_battery && !is_assessment))
        continue;

      /* An assessment follows its battery where it has one, and otherwise the design. */
      if (release->is_battery || !is_assessment)
        return release;
      found = found != NULL ? found : release;
    }
  return found;
}

/* Every release, and every other event that names a version. */
static TgList *
list_versioned_rows (const TgStudy *study)
{
  static const TgEventType types[] = { TG_EVENT_METADATA_VERSION_PUBLISHED,
                                       TG_EVENT_BATTERY_VERSION_ACTIVATED,
                                       TG_EVENT_METADATA_VERSION_ROLLED_BACK };
  g_autoptr (TgList) releases = tg_study_dup_rows (study, types, G_N_ELEMENTS (types));
  TgList *rows = tg_list_new ();
  guint next = 0;

  TG_FOR_EACH_MATCH (row, &study->events->codes[TG_COLUMN_METADATA_VERSION], NULL)
    {
      while (next < releases->len && g_array_index (releases, TgRow, next) <= row)
        tg_list_add (rows, TgRow, g_array_index (releases, TgRow, next++));
      if (!is_release (tg_events_get_type (study->events, row)))
        tg_list_add (rows, TgRow, row);
    }
  while (next < releases->len)
    tg_list_add (rows, TgRow, g_array_index (releases, TgRow, next++));
  return rows;
}

static void
find_outdated_versions (TgCheckRun *run)
{
  const TgStudy *study = run->study;
  g_autoptr (GArray) releases = g_array_new (FALSE, FALSE, sizeof (Release));
  g_autofree TgRow *first_seen = tg_study_new_code_table (study, TG_COLUMN_METADATA_VERSION);
  g_autoptr (TgList) rows = list_versioned_rows (study);

  TG_FOR_EACH (const TgRow, at, rows)
    {
      const TgRow row = *at;
      const TgEventType type = tg_check_get_type (run, row);
      TgCode version = tg_study_get_code (study, row, TG_COLUMN_METADATA_VERSION);

      if (is_release (type))
        {
          const Release release = read_release (run, row);

          g_array_append_val (releases, release);
          version = release.version;
        }
      else if (type != TG_EVENT_ITEM_VALUE_ENTERED && type != TG_EVENT_ASSESSMENT_STARTED)
        continue;
      else if (tg_check_is_dated (run, row))
        {
          const Release *current = find_current (run, releases, row);

          if (current != NULL && current->version != version && first_seen[version] < current->row)
            tg_check_gather (run, row);
        }
      if (version != TG_CODE_ABSENT)
        first_seen[version] = MIN (first_seen[version], row);
    }

  for (tg_check_group_by (run, TG_COLUMN_SITE, TG_COLUMN_METADATA_VERSION);
       tg_check_next_group (run);)
    {
      const TgRow row = tg_check_get_first (run), release = find_current (run, releases, row)->row;
      const TgKey key = { .site = tg_check_get_text (run, row, TG_COLUMN_SITE),
                          .others = { tg_check_get_text (run, row, TG_COLUMN_METADATA_VERSION) } };
      const char *events = tg_say_events (run);

      tg_check_gather (run, release);
      tg_check_report_key (
          run, key, N_ ("Site %s used version %s in %s, though %s had replaced it on %s."),
          key.site != NULL ? key.site : tg_say (run, N_ ("(unnamed)")),
          tg_say_quoted (run, key.others[0]), events,
          tg_say_quoted (run, get_version (run, release, FALSE)), tg_say_date (run, release));
    }
}

const TgCheck tg_governance_checks[] = {
  { "override-undocumented",
    N_ ("Undocumented override"),
    "Governance",
    TG_PRINCIPLE_ATTRIBUTABLE,
    TG_SEVERITY_HIGH,
    1,
    N_ ("An override that lacks its reason, its approving role or its SOP reference."),
    N_ ("event"),
    { TG_NEED_EVENTS },
    find_undocumented_overrides,
    NULL },
  { "unapproved-design",
    N_ ("Unapproved design"),
    "Governance",
    TG_PRINCIPLE_ATTRIBUTABLE,
    TG_SEVERITY_HIGH,
    1,
    N_ ("A design version published, or an AI draft applied, before a person approved it."),
    N_ ("version"),
    { TG_NEED_DESIGN_EVENTS },
    find_unapproved_designs,
    NULL },
  { "outdated-version",
    N_ ("Outdated version used"),
    "Governance",
    TG_PRINCIPLE_CONSISTENT,
    TG_SEVERITY_MEDIUM,
    1,
    N_ ("Data collected on a form or assessment version that had been replaced at that site."),
    N_ ("site and version"),
    { TG_NEED_VERSIONS },
    find_outdated_versions,
    NULL },
  { 0 },
};
