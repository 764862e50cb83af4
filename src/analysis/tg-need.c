#include "analysis/tg-need.h"

#include "core/tg-i18n.h"

static const struct
{
  const char *label;
  const char *request;
  const char *plan_keys;
} needs[TG_N_NEEDS] = {
#define TG_NEED(name, label, request, plan_keys) [TG_NEED_##name] = { label, request, plan_keys },
#include "analysis/tg-needs.def"
#undef TG_NEED
};

const char *
tg_need_get_label (TgNeed need)
{
  return _ (needs[need].label);
}

const char *
tg_need_get_request (TgNeed need)
{
  return _ (needs[need].request);
}

const char *
tg_need_get_plan_keys (TgNeed need)
{
  return needs[need].plan_keys;
}
