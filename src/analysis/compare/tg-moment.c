#include "analysis/compare/tg-moment.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "study/tg-study-cache.h"

typedef enum
{
  NAME_START,
  NAME_ENTRY,
  NAME_SIGNATURE,
  NAME_LOCK,
  NAME_DATABASE_LOCK,
  NAME_END,
  N_NAMES
} Name;

static const TgNamedMoment names[N_NAMES] = {
  { "start", N_ ("Before the first event") },
  { "entry", N_ ("Each field as first entered") },
  { "signature", N_ ("Each field as first signed") },
  { "lock", N_ ("Each field as first locked") },
  { "database-lock", N_ ("At database lock") },
  { "end", N_ ("After the last event") },
};

TgMoment
tg_moment_at_time (const TgTrail *trail, TgTime time)
{
  const TgEvents *events = tg_trail_get_events (trail);
  TgRow low = 0, high = events->n_rows;

  while (low < high)
    {
      const TgRow middle = low + (high - low) / 2;

      if (events->times[middle] <= time && events->times[middle] != TG_TIME_NONE)
        low = middle + 1;
      else
        high = middle;
    }
  return (TgMoment){ TG_MOMENT_FIXED, low, G_MAXUINT };
}

TgMoment
tg_moment_at_delivery (const TgTrail *trail, guint source)
{
  const char *name = tg_trail_get_source (trail, source)->snapshot;
  guint end = tg_trail_get_n_sources (trail);

  while (g_strcmp0 (tg_trail_get_source (trail, end - 1)->snapshot, name) != 0)
    end--;
  return (TgMoment){ TG_MOMENT_FIXED, TG_ROW_NONE, end };
}

/* Gives a TgRow. */
static gpointer
find_study_lock (TgStudy *study, TgCached slot)
{
  static const TgEventType types[] = { TG_EVENT_DATA_LOCK_APPROVED, TG_EVENT_DATA_LOCKED };
  TgRow first = TG_ROW_NONE;

  for (gsize i = 0; i < G_N_ELEMENTS (types); i++)
    TG_FOR_EACH_ROW (row, tg_study_get_rows (study, types[i]))
      if (tg_study_get_code (study, row, TG_COLUMN_SUBJECT) == TG_CODE_NULL
          && tg_study_get_code (study, row, TG_COLUMN_SITE) == TG_CODE_NULL
          && tg_events_get_level (study->events, row) == TG_LEVEL_STUDY)
        first = MIN (first, row);
  return g_memdup2 (&first, sizeof first);
}

/* The plan's time, else that of the first lock on the whole study. */
static TgTime
find_database_lock (const TgStudy *study)
{
  const TgRow *first;

  if (tg_plan_get_lock_time (study->plan) != TG_TIME_NONE)
    return tg_plan_get_lock_time (study->plan);
  first = tg_study_get_cached (study, TG_CACHED_STUDY_LOCK, find_study_lock, g_free);
  return tg_study_get_time (study, *first);
}

static const char *
explain_absence (const TgStudy *study, Name name)
{
  if (name == NAME_SIGNATURE && !tg_study_has (study, TG_EVENT_DATA_SIGNED))
    return _ ("The trail records no signatures.");
  if (name == NAME_LOCK && !tg_study_has (study, TG_EVENT_DATA_LOCKED)
      && !tg_study_has (study, TG_EVENT_DATA_LOCK_APPROVED))
    return _ ("The trail records no locks.");
  if (name == NAME_DATABASE_LOCK && find_database_lock (study) == TG_TIME_NONE)
    return _ ("The trail records no lock of the whole study. Give the time of database lock in "
              "the plan.");
  return NULL;
}

static TgMoment
get_named (const TgStudy *study, Name name)
{
  TgMoment moment = name == NAME_START ? TG_MOMENT_START : TG_MOMENT_END;

  if (name == NAME_DATABASE_LOCK)
    return tg_moment_at_time (study->trail, find_database_lock (study));
  moment.kind = name == NAME_ENTRY       ? TG_MOMENT_OWN_ENTRY
                : name == NAME_SIGNATURE ? TG_MOMENT_OWN_SIGNATURE
                : name == NAME_LOCK      ? TG_MOMENT_OWN_LOCK
                                         : TG_MOMENT_FIXED;
  return moment;
}

/* In the order in which each was last added to. */
static GPtrArray *
list_deliveries (const TgTrail *trail)
{
  GPtrArray *deliveries = g_ptr_array_new ();

  for (guint i = tg_trail_get_n_sources (trail); i-- > 0;)
    {
      char *name = tg_trail_get_source (trail, i)->snapshot;

      if (name != NULL && !g_ptr_array_find_with_equal_func (deliveries, name, g_str_equal, NULL))
        g_ptr_array_insert (deliveries, 0, name);
    }
  return deliveries;
}

GArray *
tg_moments_list (const TgStudy *study)
{
  g_autoptr (GPtrArray) deliveries = list_deliveries (study->trail);
  GArray *moments = g_array_new (FALSE, FALSE, sizeof (TgNamedMoment));

  for (Name name = 0; name < N_NAMES; name++)
    if (explain_absence (study, name) == NULL)
      g_array_append_vals (moments, &(TgNamedMoment){ names[name].text, _ (names[name].label) }, 1);
  for (guint i = 0; i < deliveries->len; i++)
    g_array_append_vals (moments, &(TgNamedMoment){ deliveries->pdata[i], NULL }, 1);
  return moments;
}

static gboolean
fail_unknown (const TgStudy *study, const char *text, GError **error)
{
  g_autoptr (GArray) moments = tg_moments_list (study);
  g_autoptr (GString) known = g_string_new (NULL);

  TG_FOR_EACH (TgNamedMoment, moment, moments)
    g_string_append_printf (known, "%s%s", known->len > 0 ? ", " : "", moment->text);
  return tg_fail (error, TG_ERROR_INVALID,
                  _ ("“%s” is neither a time nor a delivery. Give a time such as 2024-06-01 or "
                     "2024-06-01T12:00:00Z, or one of: %s."),
                  text, known->str);
}

gboolean
tg_moment_parse (const TgStudy *study, const char *text, gboolean is_end, TgMoment *moment,
                 GError **error)
{
  TgTime first, last;

  for (guint i = 0; i < tg_trail_get_n_sources (study->trail); i++)
    if (g_strcmp0 (tg_trail_get_source (study->trail, i)->snapshot, text) == 0)
      {
        *moment = tg_moment_at_delivery (study->trail, i);
        return TRUE;
      }
  for (Name name = 0; name < N_NAMES; name++)
    if (g_str_equal (names[name].text, text))
      {
        const char *why_not = explain_absence (study, name);

        *moment = get_named (study, name);
        return why_not == NULL || tg_fail (error, TG_ERROR_NOT_FOUND, "%s", why_not);
      }
  if (!tg_time_parse_bound (text, FALSE, &first, NULL)
      || !tg_time_parse_bound (text, TRUE, &last, NULL))
    return fail_unknown (study, text, error);
  *moment = tg_moment_at_time (study->trail, is_end || first == last ? last : first - 1);
  return TRUE;
}

static void
add_preset (GArray *presets, const TgStudy *study, const char *label, Name from)
{
  const TgPreset preset = { label, names[from].text, names[NAME_END].text,
                            explain_absence (study, from) };

  g_array_append_val (presets, preset);
}

GArray *
tg_presets_list (const TgStudy *study)
{
  g_autoptr (GPtrArray) deliveries = list_deliveries (study->trail);
  GArray *presets = g_array_new (FALSE, FALSE, sizeof (TgPreset));
  TgPreset latest = { .label = _ ("Last Delivery"),
                      .why_not = _ ("The case holds only one delivery.") };

  if (deliveries->len > 1)
    latest = (TgPreset){ latest.label, deliveries->pdata[deliveries->len - 2],
                         deliveries->pdata[deliveries->len - 1], NULL };
  add_preset (presets, study, _ ("Since Lock"), NAME_LOCK);
  add_preset (presets, study, _ ("Since Database Lock"), NAME_DATABASE_LOCK);
  g_array_append_val (presets, latest);
  add_preset (presets, study, _ ("Since Entry"), NAME_ENTRY);
  add_preset (presets, study, _ ("Since Signature"), NAME_SIGNATURE);
  return presets;
}

TgMessage *
tg_moments_dup_undated_note (const TgTrail *trail)
{
  const guint count = tg_trail_get_n_rows (trail) - tg_moment_at_time (trail, TG_TIME_NONE).end_row;

  if (count == 0)
    return NULL;
  return tg_message_new (NN_ ("%s event has no readable time, and counts as the last.",
                              "%s events have no readable time, and count as the last.", count),
                         TG_COUNT (count));
}

char *
tg_moments_describe_undated (const TgTrail *trail)
{
  g_autoptr (TgMessage) note = tg_moments_dup_undated_note (trail);

  return g_strdup (tg_message_get_text (note));
}
