/* Locks, amendments and deliveries, from the whole trail whatever the scope. */
#include "analysis/timeline/tg-timeline-private.h"
#include "core/tg-i18n.h"

/* With a number, the name of a delivery that was given none. */
#define UNNAMED "delivery-"

/* The label is @title, then @name if there is one. */
static void
add (TgTimeline *self, TgLandmark landmark, const char *title, const char *name)
{
  GString *label;

  if (landmark.row != TG_ROW_NONE)
    landmark.time = self->study->events->times[landmark.row];
  if (landmark.time == TG_TIME_NONE)
    return;
  label = g_string_new (title);
  if (name != NULL)
    tg_text_append_printable (g_string_append_c (label, ' '), name);
  landmark.label = g_string_free (label, FALSE);
  landmark.time = tg_zone_to_local (self->zone, landmark.time);
  g_array_append_val (self->landmarks, landmark);
}

static void
add_locks (TgTimeline *self)
{
  add (self,
       (TgLandmark){ TG_LANDMARK_LOCK, tg_plan_get_lock_time (self->study->plan), NULL,
                     _ ("As the plan gives it"), TG_ROW_NONE },
       _ ("Database lock"), NULL);
  TG_FOR_EACH_ROW (row, tg_study_get_rows (self->study, TG_EVENT_DATA_LOCK_APPROVED))
    if (tg_events_get_level (self->study->events, row) == TG_LEVEL_STUDY)
      add (self, (TgLandmark){ TG_LANDMARK_LOCK, 0, NULL, _ ("Recorded in the trail"), row },
           _ ("Lock approved"), NULL);
}

/* The version that the event's own includes, if it adds no item to it; else NULL. */
static const char *
find_base_version (const TgTrail *trail, TgRow row)
{
  const TgDesign *design = tg_trail_get_design (trail);
  const char *key = tg_trail_get_text (trail, row, TG_COLUMN_METADATA_VERSION);
  const TgDesignEntry *version = tg_design_find (design, TG_DESIGN_VERSION, key);

  for (guint i = 0; version != NULL && i < tg_design_get_n_entries (design); i++)
    if (tg_design_get_entry (design, i)->kind == TG_DESIGN_ITEM
        && g_strcmp0 (tg_design_get_entry (design, i)->version, key) == 0)
      return NULL;
  return version != NULL ? version->parent : NULL;
}

/* OpenClinica gives each site a version of the study's design. None of them amends another. */
static gboolean
are_site_versions (const TgStudy *study, TgRow first, TgRow second)
{
  const char *base = find_base_version (study->trail, first);

  return base != NULL && g_strcmp0 (base, find_base_version (study->trail, second)) == 0
         && tg_study_get_code (study, first, TG_COLUMN_SITE)
                != tg_study_get_code (study, second, TG_COLUMN_SITE);
}

/* A design version that is first used after another of the same system and study. */
static void
add_versions_in_use (TgTimeline *self, guint8 *is_seen, guint n_unseen)
{
  const TgStudy *study = self->study;
  g_autoptr (GArray) first_uses = g_array_new (FALSE, FALSE, sizeof (TgRow));

  for (TgRow row = 0; row < study->events->n_rows && n_unseen > 0; row++)
    {
      const TgCode version = tg_study_get_code (study, row, TG_COLUMN_METADATA_VERSION);
      gboolean follows = FALSE;

      if (G_LIKELY (is_seen[version]))
        continue;
      TG_FOR_EACH (const TgRow, earlier, first_uses)
        follows |= !are_site_versions (study, *earlier, row)
                   && tg_study_get_code (study, *earlier, TG_COLUMN_SYSTEM)
                          == tg_study_get_code (study, row, TG_COLUMN_SYSTEM)
                   && tg_study_get_code (study, *earlier, TG_COLUMN_STUDY)
                          == tg_study_get_code (study, row, TG_COLUMN_STUDY);
      if (follows)
        add (self,
             (TgLandmark){ TG_LANDMARK_AMENDMENT, 0, NULL,
                           _ ("The first event under this version of the design"), row },
             _ ("Design"), tg_trail_get_label (study->trail, TG_COLUMN_METADATA_VERSION, version));
      else
        g_array_append_val (first_uses, row);
      is_seen[version] = TRUE;
      n_unseen--;
    }
}

static void
add_amendments (TgTimeline *self)
{
  static const TgEventType types[] = { TG_EVENT_METADATA_VERSION_PUBLISHED,
                                       TG_EVENT_METADATA_VERSION_ROLLED_BACK,
                                       TG_EVENT_CONSENT_VERSION_ACTIVATED };
  const guint n_versions = tg_dictionary_get_size (
      tg_trail_get_dictionary (self->study->trail, TG_COLUMN_METADATA_VERSION));
  g_autofree guint8 *is_seen = g_new0 (guint8, n_versions);

  for (gsize i = 0; i < G_N_ELEMENTS (types); i++)
    TG_FOR_EACH_ROW (row, tg_study_get_rows (self->study, types[i]))
      add (self, (TgLandmark){ TG_LANDMARK_AMENDMENT, 0, NULL, _ ("Recorded in the trail"), row },
           tg_event_type_get_label (types[i]), NULL);
  is_seen[TG_CODE_NULL] = is_seen[TG_CODE_EMPTY] = TRUE;
  add_versions_in_use (self, is_seen, n_versions - 2);
}

/* For each source the number of its delivery, from 0; returns how many there are. */
static guint
number_deliveries (const TgTrail *trail, guint *numbers)
{
  guint count = 0;

  for (guint i = 0; i < tg_trail_get_n_sources (trail); i++)
    {
      guint same = i;

      while (same > 0
             && g_strcmp0 (tg_trail_get_source (trail, same - 1)->snapshot,
                           tg_trail_get_source (trail, i)->snapshot)
                    != 0)
        same--;
      numbers[i] = same > 0 ? numbers[same - 1] : count++;
    }
  return count;
}

static void
add_deliveries (TgTimeline *self)
{
  const TgTrail *trail = self->study->trail;
  const TgEvents *events = self->study->events;
  g_autofree guint *numbers = g_new (guint, tg_trail_get_n_sources (trail) + 1);
  const guint count = number_deliveries (trail, numbers);
  g_autofree guint8 *is_seen = g_new0 (guint8, count + 1);
  guint n_unseen = count;

  for (TgRow row = events->n_rows; row-- > 0 && n_unseen > 0;)
    {
      const guint number = numbers[tg_vector_get (&events->sources, row)];

      if (G_LIKELY (is_seen[number]) || events->times[row] == TG_TIME_NONE)
        continue;

      const char *name = tg_trail_get_row_source (trail, row)->snapshot;
      const gboolean is_named = name != NULL && !g_str_has_prefix (name, UNNAMED);

      if (is_named || (name != NULL && count > 1))
        add (self,
             (TgLandmark){ TG_LANDMARK_DELIVERY, 0, NULL, _ ("The latest event that it brought"),
                           row },
             _ ("Delivery"), is_named ? name : name + strlen (UNNAMED));
      is_seen[number] = TRUE;
      n_unseen--;
    }
}

static int
compare_landmarks (gconstpointer a, gconstpointer b)
{
  const TgTime first = ((const TgLandmark *) a)->time;
  const TgTime second = ((const TgLandmark *) b)->time;

  return (first > second) - (first < second);
}

static void
clear_landmark (gpointer landmark)
{
  g_free (((TgLandmark *) landmark)->label);
}

void
tg_timeline_find_landmarks (TgTimeline *self)
{
  self->landmarks = g_array_new (FALSE, FALSE, sizeof (TgLandmark));
  g_array_set_clear_func (self->landmarks, clear_landmark);
  add_locks (self);
  add_amendments (self);
  add_deliveries (self);
  g_array_sort (self->landmarks, compare_landmarks);
}
