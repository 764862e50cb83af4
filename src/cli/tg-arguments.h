/* Arguments and options that several commands take. Each failure says what was expected. */
#pragma once

#include "analysis/indicators/tg-split.h"
#include "cli/tg-command.h"

/* clang-format off */
#define TG_RAW_OPTION(is_raw) \
  { "raw", 0, 0, G_OPTION_ARG_NONE, is_raw, \
    N_ ("In CSV, do not guard cells that look like formulas"), NULL }
#define TG_SITE_OR_USER_OPTION(name) \
  { "by", 0, 0, G_OPTION_ARG_STRING, name, N_ ("site (the default) or user"), "GROUP" }
#define TG_PERIOD_OPTIONS(from, to) \
  { "from", 0, 0, G_OPTION_ARG_STRING, from, N_ ("The period's first day or time"), "WHEN" }, \
  { "to", 0, 0, G_OPTION_ARG_STRING, to, N_ ("Its last"), "WHEN" }
/* clang-format on */

/* A NULL @name means sites. */
gboolean tg_read_site_or_user (const char *name, TgSplit *by, GError **error);

/* An end whose text is NULL is left as it was. */
gboolean tg_read_period (const char *from, const char *to, TgTime *start, TgTime *end,
                         GError **error);

const TgDataset *tg_invocation_find_dataset (const TgInvocation *self, const char *name,
                                             GError **error);

/* Makes a TG_ERROR_INVALID in @error a mistake of usage. Returns FALSE. */
gboolean tg_blame_usage_if_invalid (GError **error);
