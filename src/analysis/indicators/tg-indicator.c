/* Both tables come from tg-indicators.def. */
#include "analysis/indicators/tg-indicator.h"

#include "core/tg-i18n.h"

static const TgIndicator indicators[] = {
#define TG_INDICATOR(name, id, title, topic, kind, worry, scale, unit, short_unit, limits, ...)    \
  { id,    title, TG_TOPIC_##topic, TG_KIND_##kind, TG_WORRY_##worry,                              \
    scale, unit,  short_unit,       __VA_ARGS__ },
#include "analysis/indicators/tg-indicators.def"
#undef TG_INDICATOR
};

const TgIndicator *
tg_indicator_get (TgIndicatorId id)
{
  return &indicators[id];
}

gboolean
tg_indicator_parse (const char *name, TgIndicatorId *id)
{
  for (*id = 0; *id < TG_N_INDICATORS; (*id)++)
    if (g_str_equal (indicators[*id].id, name))
      return TRUE;
  return FALSE;
}

const char *
tg_topic_get_label (TgTopic topic)
{
  static const char *const labels[] = { N_ ("Cycle time"), N_ ("Data quality"), N_ ("Safety"),
                                        N_ ("Conduct"), N_ ("Protocol") };

  return _ (labels[topic]);
}
