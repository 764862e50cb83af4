/* Proposes a class for each user who has none, from what they do. Reviewing outranks entering, so
 * that a monitor who also writes values is still found by the checks. */
#include "analysis/proposals/tg-drafter.h"

/* Until someone has so many events, the trail is too short to tell people apart. */
#define LEAST_TELLING_DEEDS 10

#define STAFF_TRAITS                                                                               \
  (TG_TRAIT_VISIT_DATE | TG_TRAIT_CONSENT_DATE | TG_TRAIT_ELIGIBILITY | TG_TRAIT_MEASUREMENT       \
   | TG_TRAIT_AE_TERM | TG_TRAIT_DISPOSITION)

typedef struct
{
  guint entries, changes, signatures, verifications, reviews, grants;
  guint answers; /* Values on questionnaires and diaries. */
  TgCode subject;
  gboolean acts_as_staff; /* Has several subjects, or does what no patient would. */
} Deeds;

typedef enum
{
  SIGNS,
  ENTERS,
  ENTERS_LITTLE,
  VERIFIES,
  REVIEWS,
  GRANTS,
  ANSWERS,
  N_PATTERNS
} Pattern;

static const struct
{
  const char *class;
  const char *reason;
} patterns[N_PATTERNS] = {
  [SIGNS] = { "investigator", N_ ("They sign forms.") },
  [ENTERS] = { "coordinator",
               N_ ("They mostly enter data, and neither verify nor sign it. The checks of roles "
                   "rely on this, so compare it with the delegation log.") },
  [ENTERS_LITTLE] = { "coordinator",
                      N_ ("They entered a few values and reviewed none, which is too little to be "
                          "sure. Compare it with the delegation log.") },
  [VERIFIES] = { "monitor", N_ ("They verify more data than they enter.") },
  [REVIEWS] = { "data_manager",
                N_ ("They query, lock or correct other people's data more than they enter any.") },
  [GRANTS] = { "admin", N_ ("They manage accounts and roles more than they enter data.") },
  [ANSWERS] = { "patient", N_ ("Each fills in the questionnaires or diaries of one subject, and "
                               "does nothing that staff do.") },
};

static void
count_value (const TgStudy *study, TgRow row, Deeds *deeds)
{
  const TgTraits traits = tg_study_get_traits (study, row);
  const TgCode subject = tg_study_get_code (study, row, TG_COLUMN_SUBJECT);

  deeds->answers += (traits & (TG_TRAIT_QUESTIONNAIRE | TG_TRAIT_DIARY)) != 0;
  deeds->acts_as_staff |=
      (traits & STAFF_TRAITS) != 0 || (deeds->subject != TG_CODE_NULL && deeds->subject != subject);
  deeds->subject = subject;
}

static void
count_deed (const TgStudy *study, TgRow row, Deeds *deeds)
{
  const TgEventType type = tg_events_get_type (study->events, row);

  if (tg_event_type_is_value (type))
    count_value (study, row, deeds);
  deeds->entries += type == TG_EVENT_ITEM_VALUE_ENTERED;
  deeds->changes += tg_event_type_is_change (type);
  deeds->signatures += type == TG_EVENT_DATA_SIGNED;
  deeds->verifications += type == TG_EVENT_DATA_VERIFIED;
  deeds->reviews += type == TG_EVENT_QUERY_CREATED || type == TG_EVENT_QUERY_CLOSED
                    || type == TG_EVENT_DATA_LOCKED || type == TG_EVENT_DATA_FROZEN;
  deeds->grants += type == TG_EVENT_ROLE_ASSIGNED || type == TG_EVENT_USER_CREATED;
  deeds->acts_as_staff |= type == TG_EVENT_SUBJECT_CREATED || type == TG_EVENT_QUERY_RESPONDED;
}

/* N_PATTERNS for someone who fits none. */
static Pattern
find_pattern (const Deeds *deeds)
{
  const guint oversight = deeds->verifications + deeds->reviews;

  if (deeds->signatures > deeds->verifications)
    return SIGNS;
  if (deeds->grants > deeds->entries)
    return GRANTS;
  if (oversight > deeds->entries || (deeds->entries == 0 && deeds->changes > 0))
    return deeds->verifications > 0 ? VERIFIES : REVIEWS;
  if (deeds->entries == 0 || deeds->verifications > 0)
    return N_PATTERNS;
  if (deeds->entries < LEAST_TELLING_DEEDS)
    return oversight == 0 ? ENTERS_LITTLE : N_PATTERNS;
  return !deeds->acts_as_staff && oversight == 0 && deeds->answers * 2 > deeds->entries ? ANSWERS
                                                                                        : ENTERS;
}

static gboolean
has_busy_user (const TgDrafter *drafter)
{
  const GPtrArray *users = tg_catalog_list (drafter->catalog, TG_CATALOG_USERS);

  for (guint i = 0; i < users->len; i++)
    if (((const TgCatalogEntry *) users->pdata[i])->n_events >= LEAST_TELLING_DEEDS)
      return TRUE;
  return FALSE;
}

void
tg_draft_deeds (TgDrafter *drafter, GPtrArray *users)
{
  g_autoptr (TgStudy) study = NULL;
  g_autofree Deeds *deeds = NULL;

  if (users->len == 0 || !has_busy_user (drafter))
    return;
  study = tg_drafter_new_study (drafter, drafter->text);
  deeds = g_new0 (Deeds, tg_study_count_codes (study, TG_COLUMN_USER));
  for (TgRow row = 0; row < study->events->n_rows; row++)
    if (study->classes[row] == TG_ROLE_UNKNOWN)
      count_deed (study, row, &deeds[tg_study_get_code (study, row, TG_COLUMN_USER)]);

  for (Pattern pattern = 0; pattern < N_PATTERNS; pattern++)
    {
      g_autoptr (GString) list = g_string_new (NULL);

      for (guint i = 0; i < users->len;)
        {
          const char *user = ((const TgCatalogEntry *) users->pdata[i])->key;
          const TgCode code = tg_study_find_key (study, TG_COLUMN_USER, user);

          if (code == TG_CODE_ABSENT || find_pattern (&deeds[code]) != pattern)
            {
              i++;
              continue;
            }
          g_string_append_printf (list, "%s%s", list->len > 0 ? ";" : "", user);
          g_ptr_array_remove_index (users, i);
        }
      if (list->len > 0)
        tg_drafter_propose (drafter,
                            &(TgPlanSetting){ "users", patterns[pattern].class, list->str },
                            TG_PROPOSAL_FROM_DATA, "%s", patterns[pattern].reason);
    }
}
