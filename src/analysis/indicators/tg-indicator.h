/* The registry of key risk indicators, and the plan keys that tune them. */
#pragma once

#include "analysis/statistics/tg-statistics.h"
#include "plan/tg-plan-keys.h"

typedef enum
{
#define TG_INDICATOR(name, ...) TG_INDICATOR_##name,
#include "analysis/indicators/tg-indicators.def"
#undef TG_INDICATOR
  TG_N_INDICATORS
} TgIndicatorId;

typedef enum
{
  TG_TOPIC_CYCLE_TIME,
  TG_TOPIC_DATA_QUALITY,
  TG_TOPIC_SAFETY,
  TG_TOPIC_CONDUCT,
  TG_TOPIC_PROTOCOL,
} TgTopic;

typedef enum
{
  TG_KIND_MEAN,
  TG_KIND_SHARE,
  TG_KIND_RATE,
} TgIndicatorKind;

/* Pass all texts but the id through _() to show. */
typedef struct
{
  const char *id;
  const char *title;
  TgTopic topic;
  TgIndicatorKind kind;
  TgWorry worry; /* Where it is either, the limits are lower ones. */
  double scale;  /* A value times this is in @unit, as people read it and the plan limits it. */
  const char *unit;
  const char *short_unit;
  const char *description;
  const char *numerator, *denominator;
} TgIndicator;

const TgIndicator *tg_indicator_get (TgIndicatorId id);
gboolean tg_indicator_parse (const char *name, TgIndicatorId *id);

/* Translated. */
const char *tg_topic_get_label (TgTopic topic);
