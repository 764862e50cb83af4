/* The session keeps the cache of its present study; jobs keep theirs alive. */
#include "app/models/tg-measuring.h"

#define MOST_DELIVERIES 12

typedef struct
{
  TgStudy *study;
  TgMeasures *measures; /* Made once, on first use. */
} Cache;

struct _TgMeasuring
{
  Cache *cache;
  TgFilter *filter;
  GArray *rows;
};

static void
cache_clear (gpointer data)
{
  Cache *cache = data;

  tg_study_unref (cache->study);
  g_clear_pointer (&cache->measures, tg_measures_unref);
}

static void
cache_unref (gpointer cache)
{
  g_atomic_rc_box_release_full (cache, cache_clear);
}

TgMeasuring *
tg_measuring_new (TgSession *session)
{
  TgStudy *study = tg_snapshot_get_results (tg_session_get_snapshot (session))->study;
  Cache *cache = g_object_get_data (G_OBJECT (session), "measures");
  gboolean is_selecting;
  TgMeasuring *self;

  g_object_get (session, "selecting", &is_selecting, NULL);
  if (is_selecting)
    return NULL;
  if (cache == NULL || cache->study != study)
    {
      cache = g_atomic_rc_box_new0 (Cache);
      cache->study = tg_study_ref (study);
      g_object_set_data_full (G_OBJECT (session), "measures", cache, cache_unref);
    }
  self = g_new (TgMeasuring, 1);
  *self = (TgMeasuring){ g_atomic_rc_box_acquire (cache),
                         tg_filter_copy (tg_session_get_filter (session)),
                         g_array_ref (tg_session_get_rows (session)) };
  return self;
}

void
tg_measuring_free (TgMeasuring *self)
{
  cache_unref (self->cache);
  tg_filter_free (self->filter);
  g_array_unref (self->rows);
  g_free (self);
}

gboolean
tg_measuring_is_current (const TgMeasuring *self, TgSession *session)
{
  return self->cache->study == tg_snapshot_get_results (tg_session_get_snapshot (session))->study
         && self->rows == tg_session_get_rows (session);
}

static TgMeasures *
get_measures (Cache *cache)
{
  if (g_once_init_enter (&cache->measures))
    g_once_init_leave (&cache->measures, tg_measures_new (cache->study));
  return cache->measures;
}

TgSelection *
tg_measuring_select (TgMeasuring *self)
{
  return tg_selection_new (get_measures (self->cache), self->filter, self->rows);
}

GArray *
tg_measuring_score_deliveries (TgMeasuring *self, const TgProgress *progress, GError **error)
{
  return tg_deliveries_score (get_measures (self->cache), MOST_DELIVERIES, progress, error);
}
