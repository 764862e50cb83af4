/* The registry of plan sections and keys, and what each type of value accepts. */
#include "plan/tg-plan-keys.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-time-parse.h"

#define KEY(name, text, kind, ...)                                                                 \
  {                                                                                                \
    .key = (name), .label = (text), .type = (kind), __VA_ARGS__                                    \
  }
#define FURTHEST_DAY 36500

static const TgPlanKey study_keys[] = {
  KEY ("name", N_ ("Study name"), TG_PLAN_TEXT),
  KEY ("database_lock", N_ ("Database lock"), TG_PLAN_TIME),
  KEY ("date_order", N_ ("Order of day and month in data values"), TG_PLAN_CHOICE,
       .choices = "dmy;mdy;ymd"),
  KEY ("optional_visits", N_ ("Scheduled visits that only some subjects have"), TG_PLAN_NAMES),
  { 0 },
};

static const TgPlanKey item_keys[] = {
  KEY ("critical", N_ ("Critical items"), TG_PLAN_ITEMS),
  KEY ("eligibility", N_ ("Eligibility items"), TG_PLAN_ITEMS),
  KEY ("blinded", N_ ("Blinded items"), TG_PLAN_ITEMS),
  KEY ("mandatory", N_ ("Mandatory items that the study design does not mark"), TG_PLAN_ITEMS),
  KEY ("derived", N_ ("Computed items that the study design does not mark"), TG_PLAN_ITEMS),
  KEY ("visit_date", N_ ("Visit date"), TG_PLAN_ITEMS),
  KEY ("consent_date", N_ ("Day of consent"), TG_PLAN_ITEMS),
  KEY ("completion_date", N_ ("Day the subject completed the study"), TG_PLAN_ITEMS),
  KEY ("withdrawal_date", N_ ("Day the subject withdrew"), TG_PLAN_ITEMS),
  KEY ("disposition", N_ ("Whether the subject completed the study, or why not"), TG_PLAN_ITEMS),
  KEY ("procedure_time", N_ ("Time of a procedure that follows the questionnaires"), TG_PLAN_ITEMS),
  KEY ("diary_date", N_ ("Day that a diary entry describes"), TG_PLAN_ITEMS),
  KEY ("sae_flag", N_ ("Whether an adverse event is serious"), TG_PLAN_ITEMS),
  KEY ("sae_aware_date", N_ ("Day the site learned of an adverse event"), TG_PLAN_ITEMS),
  KEY ("ae_term", N_ ("Adverse event term"), TG_PLAN_ITEMS, .fallback = "*.AETERM"),
  KEY ("ae_start_date", N_ ("Adverse event onset"), TG_PLAN_ITEMS, .fallback = "*.AESTDAT"),
  KEY ("medication", N_ ("Medication name"), TG_PLAN_ITEMS, .fallback = "*.CMTRT"),
  KEY ("medication_start_date", N_ ("Medication start"), TG_PLAN_ITEMS, .fallback = "*.CMSTDAT"),
  KEY ("medication_end_date", N_ ("Medication end"), TG_PLAN_ITEMS, .fallback = "*.CMENDAT"),
  KEY ("dose_date", N_ ("Day of a dose"), TG_PLAN_ITEMS, .fallback = "*.EXSTDAT;*.ECSTDAT"),
  { 0 },
};

static const TgPlanKey form_keys[] = {
  KEY ("questionnaires", N_ ("Questionnaires, due before any procedure"), TG_PLAN_FORMS),
  KEY ("procedures", N_ ("Procedures, recorded as they happen"), TG_PLAN_FORMS),
  KEY ("measurements", N_ ("Measurements, which should vary between visits"), TG_PLAN_FORMS),
  KEY ("diaries", N_ ("Diaries, filled in between visits"), TG_PLAN_FORMS),
  { 0 },
};

/* In the order of TgRoleClass. */
static const TgPlanKey role_keys[] = {
  KEY ("investigator", N_ ("Investigator"), TG_PLAN_ROLES,
       .fallback = "Investigator;PI;Principal Investigator;Sub-Investigator;Site Investigator"),
  KEY ("coordinator", N_ ("Coordinator"), TG_PLAN_ROLES,
       .fallback = "Coordinator;CRC;Study Coordinator;Site Coordinator;Research Coordinator;"
                   "Clinical Research Coordinator;Study Nurse;Research Nurse;Data Entry Person"),
  KEY ("monitor", N_ ("Monitor"), TG_PLAN_ROLES,
       .fallback = "Monitor;CRA;Clinical Research Associate;Site Monitor;Study Monitor"),
  KEY ("data_manager", N_ ("Data manager"), TG_PLAN_ROLES,
       .fallback = "Data Manager;DM;CDM;Clinical Data Manager"),
  KEY ("safety", N_ ("Safety"), TG_PLAN_ROLES,
       .fallback = "Safety;Drug Safety;Safety Officer;Pharmacovigilance"),
  KEY ("admin", N_ ("Administrator"), TG_PLAN_ROLES,
       .fallback = "Admin;Administrator;IT Admin;System Administrator;Superuser"),
  KEY ("patient", N_ ("Patient"), TG_PLAN_ROLES, .fallback = "Patient;Participant;Subject"),
  KEY ("system", N_ ("System"), TG_PLAN_ROLES, .fallback = "System;Interface;Integration"),
  KEY ("ai", N_ ("AI agent"), TG_PLAN_ROLES, .fallback = "AI;AI Agent"),
  { 0 },
};

static const TgPlanKey user_keys[] = {
  KEY ("investigator", N_ ("Investigator"), TG_PLAN_USERS),
  KEY ("coordinator", N_ ("Coordinator"), TG_PLAN_USERS),
  KEY ("monitor", N_ ("Monitor"), TG_PLAN_USERS),
  KEY ("data_manager", N_ ("Data manager"), TG_PLAN_USERS),
  KEY ("safety", N_ ("Safety"), TG_PLAN_USERS),
  KEY ("admin", N_ ("Administrator"), TG_PLAN_USERS),
  KEY ("patient", N_ ("Patient"), TG_PLAN_USERS),
  KEY ("system", N_ ("System"), TG_PLAN_USERS),
  KEY ("ai", N_ ("AI agent"), TG_PLAN_USERS),
  { 0 },
};

static const TgPlanKey blinding_keys[] = {
  KEY ("roles", N_ ("Blinded roles"), TG_PLAN_ROLES),
  KEY ("users", N_ ("Blinded users"), TG_PLAN_USERS),
  KEY ("open_label", N_ ("Open-label: everyone may see the treatment"), TG_PLAN_CHOICE,
       .fallback = "no", .choices = "yes;no"),
  { 0 },
};

static const TgPlanKey system_keys[] = {
  KEY ("devices", N_ ("Tablets, phones or sensors"), TG_PLAN_CHOICE, .choices = "yes;no"),
  KEY ("patient_entry", N_ ("Electronic entry by patients"), TG_PLAN_CHOICE, .choices = "yes;no"),
  KEY ("randomization", N_ ("Randomisation"), TG_PLAN_CHOICE, .choices = "yes;no"),
  KEY ("integrations", N_ ("Data loads from other systems"), TG_PLAN_CHOICE, .choices = "yes;no"),
  KEY ("ai", N_ ("AI agents, with approvals and overrides in the system"), TG_PLAN_CHOICE,
       .choices = "yes;no"),
  KEY ("signatures", N_ ("Electronic signatures on forms"), TG_PLAN_CHOICE, .choices = "yes;no"),
  { 0 },
};

static const TgPlanKey medication_keys[] = {
  KEY ("prohibited", N_ ("Prohibited medications"), TG_PLAN_NAMES),
  { 0 },
};

static const TgPlanKey visit_keys[] = {
  KEY (TG_PLAN_ANY_KEY, N_ ("Visit"), TG_PLAN_WINDOW, .unit = N_ ("days")),
  { 0 },
};

static const TgPlanKey zone_keys[] = { KEY (TG_PLAN_ANY_KEY, N_ ("Site"), TG_PLAN_ZONE), { 0 } };

static const TgPlanKey duration_keys[] = {
  KEY (TG_PLAN_ANY_KEY, N_ ("Form"), TG_PLAN_RANGE, .unit = N_ ("minutes")),
  { 0 },
};

static const TgPlanKey review_keys[] = {
  KEY ("off", N_ ("Why the check is off"), TG_PLAN_TEXT),
  KEY ("reviewer", N_ ("Who reviews its findings"), TG_PLAN_TEXT),
  KEY ("frequency", N_ ("How often"), TG_PLAN_TEXT),
  { 0 },
};

static const TgPlanSection sections[] = {
  { "study", N_ ("Study"), N_ ("What holds for the whole study."), study_keys },
  { "items", N_ ("Items"), N_ ("The items that checks treat specially."), item_keys },
  { "forms", N_ ("Forms"), N_ ("The forms that checks treat specially."), form_keys },
  { "roles", N_ ("Roles"), N_ ("The role names in each class, besides the usual ones."),
    role_keys },
  { "users", N_ ("Users"),
    N_ ("The user ids in each class. This counts in place of a user's role."), user_keys },
  { "blinding", N_ ("Blinding"), N_ ("Who must not see the blinded items and the treatment."),
    blinding_keys },
  { "schedule", N_ ("Visit schedule"),
    N_ ("For each visit, its days after the first visit and its window on either side."),
    visit_keys },
  { "zones", N_ ("Site time zones"),
    N_ ("These are used in place of the zones in the sites table. The site * stands for every site "
        "without a zone."),
    zone_keys },
  { "systems", N_ ("Systems that the study used"),
    N_ ("With “no”, the checks on a system are turned off, until a delivery shows that it was "
        "used."),
    system_keys },
  { "durations", N_ ("Completion times"),
    N_ ("For each questionnaire, the shortest and longest time that it should take, in minutes."),
    duration_keys },
  { "medications", N_ ("Medications"),
    N_ ("These add to the table of prohibited medications, which also gives synonyms."),
    medication_keys },
};

static const TgPlanExtension *analysis;

void
tg_plan_keys_extend (const TgPlanExtension *extension)
{
  analysis = extension;
}

guint
tg_plan_sections_get_count (void)
{
  return G_N_ELEMENTS (sections) + analysis->n_sections;
}

const TgPlanSection *
tg_plan_sections_get (guint index)
{
  return index < G_N_ELEMENTS (sections) ? &sections[index]
                                         : &analysis->sections[index - G_N_ELEMENTS (sections)];
}

const TgPlanKey *
tg_plan_get_review_keys (void)
{
  return review_keys;
}

GPtrArray *
tg_plan_list_section_names (void)
{
  GPtrArray *names = g_ptr_array_new ();
  const TgPlanKey *settings;
  const char *id;

  for (guint i = 0; i < tg_plan_sections_get_count (); i++)
    g_ptr_array_add (names, (gpointer) tg_plan_sections_get (i)->name);
  for (guint i = 0; (id = analysis->get_check (i, &settings)) != NULL; i++)
    g_ptr_array_add (names, (gpointer) id);
  return names;
}

static GPtrArray *
add_keys (GPtrArray *list, const TgPlanKey *keys)
{
  for (; keys != NULL && keys->key != NULL; keys++)
    g_ptr_array_add (list, (gpointer) keys);
  return list;
}

GPtrArray *
tg_plan_list_keys (const char *section)
{
  GPtrArray *keys = g_ptr_array_new ();
  const TgPlanKey *settings;
  const char *id;

  for (guint i = 0; i < tg_plan_sections_get_count (); i++)
    if (g_str_equal (tg_plan_sections_get (i)->name, section))
      return add_keys (keys, tg_plan_sections_get (i)->keys);
  for (guint i = 0; (id = analysis->get_check (i, &settings)) != NULL; i++)
    if (g_str_equal (id, section))
      return add_keys (add_keys (keys, review_keys), settings);
  return keys;
}

const TgPlanKey *
tg_plan_find_key (const char *section, const char *key)
{
  g_autoptr (GPtrArray) keys = tg_plan_list_keys (section);

  for (guint i = 0; *key != '\0' && i < keys->len; i++)
    {
      const TgPlanKey *known = keys->pdata[i];

      if (g_ascii_strcasecmp (known->key, key) == 0 || g_str_equal (known->key, TG_PLAN_ANY_KEY))
        return known;
    }
  return NULL;
}

GStrv
tg_plan_split_list (const char *text)
{
  g_auto (GStrv) parts = g_strsplit (text != NULL ? text : "", ";", -1);
  g_autoptr (GStrvBuilder) entries = g_strv_builder_new ();

  for (GStrv part = parts; *part != NULL; part++)
    if (*g_strstrip (*part) != '\0')
      g_strv_builder_add (entries, *part);
  return g_strv_builder_end (entries);
}

static gboolean
parse_number (const char *text, double *number)
{
  *number = g_ascii_strtod (text, NULL);
  return g_regex_match_simple ("^[+-]?[0-9]{1,12}(\\.[0-9]+)?$", text, 0, 0);
}

gboolean
tg_plan_split_pair (const char *text, double *first, double *second)
{
  g_auto (GStrv) parts = tg_plan_split_list (text);

  return g_strv_length (parts) == 2 && parse_number (parts[0], first)
         && parse_number (parts[1], second);
}

gboolean
tg_plan_split_window (const char *text, int *day, int *window)
{
  g_auto (GStrv) parts = tg_plan_split_list (text);
  double first, second = TG_WINDOW_UNKNOWN;

  if (g_strv_length (parts) != 2 || strchr (text, '.') != NULL || !parse_number (parts[0], &first)
      || (!g_str_equal (parts[1], "?") && (!parse_number (parts[1], &second) || second < 0))
      || ABS (first) > FURTHEST_DAY || second > FURTHEST_DAY)
    return FALSE;
  *day = (int) first;
  *window = (int) second;
  return TRUE;
}

static gboolean
validate_number (const TgPlanKey *self, const char *value, GError **error)
{
  const gboolean is_whole = self->type == TG_PLAN_INTEGER;
  double number;

  return (parse_number (value, &number) && number >= self->minimum && number <= self->maximum
          && (!is_whole || strchr (value, '.') == NULL))
         || tg_fail (error, TG_ERROR_INVALID,
                     is_whole ? _ ("“%s” is not a whole number from %.12g to %.12g.")
                              : _ ("“%s” is not a number from %.12g to %.12g."),
                     value, self->minimum, self->maximum);
}

static gboolean
validate_type (const TgPlanKey *self, const char *value, GError **error)
{
  g_auto (GStrv) choices = tg_plan_split_list (self->choices);
  double first, second;
  TgTime time;

  switch (self->type)
    {
    case TG_PLAN_TEXT:
      return *value != '\0'
             || tg_fail (error, TG_ERROR_INVALID, _ ("“%s” needs a value: %s."), self->key,
                         _ (self->label));
    case TG_PLAN_INTEGER:
    case TG_PLAN_DECIMAL:
      return validate_number (self, value, error);
    case TG_PLAN_CHOICE:
      return g_strv_contains ((const char *const *) choices, value)
             || tg_fail (error, TG_ERROR_INVALID, _ ("“%s” is not one of %s."), value,
                         self->choices);
    case TG_PLAN_TIME:
      return tg_time_parse_bound (value, TRUE, &time, error);
    case TG_PLAN_ZONE:
      return tg_zone_lookup (value, error) != NULL;
    case TG_PLAN_WINDOW:
      return tg_plan_split_window (value, &(int){ 0 }, &(int){ 0 })
             || tg_fail (error, TG_ERROR_INVALID,
                         _ ("“%s” is not a visit's day and window, as in 28;5."), value);
    case TG_PLAN_RANGE:
      return (tg_plan_split_pair (value, &first, &second) && first >= 0 && first <= second)
             || tg_fail (error, TG_ERROR_INVALID, _ ("“%s” is not a least and a most, as in 2;30."),
                         value);
    default:
      return TRUE;
    }
}

gboolean
tg_plan_key_validate (const TgPlanKey *self, const char *value, GError **error)
{
  return validate_type (self, value, error)
         && (self->validate == NULL || self->validate (value, error));
}
