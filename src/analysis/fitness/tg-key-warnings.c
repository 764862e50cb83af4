#include "analysis/fitness/tg-key-warnings.h"

#include "core/tg-i18n.h"

static void
warn_of_shared_subjects (const TgTrail *trail, TgMessages *warnings)
{
  const TgEvents *events = tg_trail_get_events (trail);
  const TgDictionary *subjects = tg_trail_get_dictionary (trail, TG_COLUMN_SUBJECT);
  g_autofree TgCode *site_of = g_new0 (TgCode, tg_dictionary_get_size (subjects));
  TgCode example = TG_CODE_NULL;
  guint count = 0;

  for (TgRow row = 0; row < events->n_rows; row++)
    {
      const TgCode subject = tg_events_get_code (events, row, TG_COLUMN_SUBJECT);
      const TgCode site = tg_events_get_code (events, row, TG_COLUMN_SITE);

      if (subject == TG_CODE_NULL || site == TG_CODE_NULL || site_of[subject] == TG_CODE_ABSENT)
        continue;
      if (site_of[subject] == TG_CODE_NULL
          || tg_events_get_type (events, row) == TG_EVENT_SUBJECT_MOVED)
        site_of[subject] = site;
      else if (site_of[subject] != site)
        site_of[subject] = TG_CODE_ABSENT;
      if (site_of[subject] == TG_CODE_ABSENT && count++ == 0)
        example = subject;
    }
  if (count == 0)
    return;

  tg_messages_add (
      warnings,
      NN_ (
          "%u subject (“%s”) has events at several sites, and is taken for one person. If subject "
          "numbers restart at each site, read the files again with subjects per site.",
          "%u subjects (such as “%s”) have events at several sites, and each is taken for one "
          "person. If subject numbers restart at each site, read the files again with subjects per "
          "site.",
          count),
      count, tg_dictionary_get (subjects, example));
}

static gboolean
has_zone_table (const TgTrail *trail)
{
  for (guint i = 0; i < tg_trail_get_n_datasets (trail); i++)
    if (g_strcmp0 (tg_dataset_get_role (tg_trail_get_dataset (trail, i)), "sites") == 0)
      return TRUE;
  return FALSE;
}

static void
warn_of_missing_zones (const TgTrail *trail, TgMessages *warnings)
{
  const TgDictionary *sites = tg_trail_get_dictionary (trail, TG_COLUMN_SITE);
  TgCode example = TG_CODE_NULL;
  guint count = 0;

  for (TgCode site = TG_CODE_EMPTY + 1; site < tg_dictionary_get_size (sites); site++)
    if (tg_trail_get_site_zone (trail, site) == NULL && count++ == 0)
      example = site;
  if (count == 0 || !has_zone_table (trail))
    return;

  tg_messages_add (warnings,
                   NN_ ("%u site (“%s”) has no valid time zone in the sites table, "
                        "so its days and hours are UTC's.",
                        "%u sites (such as “%s”) have no valid time zone in the "
                        "sites table, so their days and hours are UTC's.",
                        count),
                   count, tg_dictionary_get (sites, example));
}

static void
warn_of_unmapped_files (const TgTrail *trail, TgMessages *warnings)
{
  for (guint i = 0; i < tg_trail_get_n_sources (trail); i++)
    {
      const TgSource *source = tg_trail_get_source (trail, i);

      if (!tg_source_wants_mapping (source))
        continue;
      tg_messages_add (warnings,
                       N_ ("%s has columns that are not understood, so the checks may miss "
                           "what it holds. Give it a mapping."),
                       source->path);
    }
}

static void
warn_of_late_start (const TgTrail *trail, TgMessages *warnings)
{
  const TgEvents *events = tg_trail_get_events (trail);
  const TgDictionary *subjects = tg_trail_get_dictionary (trail, TG_COLUMN_SUBJECT);
  g_autofree gboolean *is_late = g_new0 (gboolean, tg_dictionary_get_size (subjects));
  TgCode example = TG_CODE_NULL;
  guint count = 0;

  for (TgRow row = 0; events->flags.largest >= TG_FLAG_STARTS_LATE && row < events->n_rows; row++)
    {
      const TgCode subject = tg_events_get_code (events, row, TG_COLUMN_SUBJECT);

      if ((tg_events_get_flags (events, row) & TG_FLAG_STARTS_LATE) == 0 || is_late[subject])
        continue;
      is_late[subject] = TRUE;
      if (count++ == 0)
        example = subject;
    }
  if (count == 0)
    return;

  tg_messages_add (
      warnings,
      NN_ ("%u record (“%s”) is updated but never created, so the log starts late and first "
           "entries cannot be told from changes. Ask for the earlier log.",
           "%u records (such as “%s”) are updated but never created, so the log starts late "
           "and first entries cannot be told from changes. Ask for the earlier log.",
           count),
      count, tg_dictionary_get (subjects, example));
}

static gboolean
plans_several_visits (const TgDesign *design)
{
  for (guint i = 0; i < tg_design_get_n_entries (design); i++)
    if (tg_design_get_entry (design, i)->kind == TG_DESIGN_VISIT
        && tg_design_get_entry (design, i)->order > 1)
      return TRUE;
  return FALSE;
}

/* Only of values that leave their form to the design. */
static void
warn_of_unplaced_values (const TgTrail *trail, TgMessages *warnings)
{
  const TgEvents *events = tg_trail_get_events (trail);
  gboolean has_values = FALSE, has_forms = FALSE, has_visits = FALSE;

  for (TgRow row = 0; events->flags.largest >= TG_FLAG_DERIVE_FORM && row < events->n_rows; row++)
    if ((tg_events_get_flags (events, row) & TG_FLAG_DERIVE_FORM) != 0
        && tg_event_type_is_value (tg_events_get_type (events, row)))
      {
        has_values = TRUE;
        has_forms |= tg_events_get_code (events, row, TG_COLUMN_FORM) != TG_CODE_NULL;
        has_visits |= tg_events_get_code (events, row, TG_COLUMN_VISIT) != TG_CODE_NULL;
      }
  if (has_values && !has_forms)
    tg_messages_add (warnings, N_ ("The log does not say which form a value is on. Import the "
                                   "project's data dictionary or its XML file too."));
  if (has_values && !has_visits && plans_several_visits (tg_trail_get_design (trail)))
    tg_messages_add (warnings,
                     N_ ("The design has several visits, but the log names none, so entries at "
                         "later visits pass for changes. Ask for the log from the web page."));
}

TgMessages *
tg_trail_dup_key_warnings (const TgTrail *trail)
{
  TgMessages *warnings = tg_messages_new ();

  warn_of_unmapped_files (trail, warnings);
  warn_of_shared_subjects (trail, warnings);
  warn_of_missing_zones (trail, warnings);
  warn_of_late_start (trail, warnings);
  warn_of_unplaced_values (trail, warnings);
  return warnings;
}
