#include "cli/tg-arguments.h"

#include "core/tg-error.h"
#include "core/tg-i18n.h"
#include "core/tg-time-parse.h"

gboolean
tg_read_site_or_user (const char *name, TgSplit *by, GError **error)
{
  *by = g_strcmp0 (name, "user") == 0 ? TG_SPLIT_USER : TG_SPLIT_SITE;
  return name == NULL || g_str_equal (name, tg_split_get_name (*by))
         || tg_fail_usage (error, _ ("“--by” takes site or user, not “%s”."), name);
}

gboolean
tg_read_period (const char *from, const char *to, TgTime *start, TgTime *end, GError **error)
{
  g_autoptr (GError) problem = NULL;

  if ((from != NULL && !tg_time_parse_bound (from, FALSE, start, &problem))
      || (to != NULL && !tg_time_parse_bound (to, TRUE, end, &problem)))
    return tg_fail_usage (error, "%s", problem->message);
  return TRUE;
}

const TgDataset *
tg_invocation_find_dataset (const TgInvocation *self, const char *name, GError **error)
{
  const TgDataset *dataset = tg_trail_find_dataset (tg_snapshot_get_trail (self->snapshot), name);

  if (dataset == NULL)
    tg_fail (error, TG_ERROR_NOT_FOUND,
             _ ("The case has no dataset “%s”. “info” lists those that it has."), name);
  return dataset;
}

gboolean
tg_blame_usage_if_invalid (GError **error)
{
  g_autoptr (GError) cause = NULL;

  if (!g_error_matches (*error, TG_ERROR, TG_ERROR_INVALID))
    return FALSE;
  cause = g_steal_pointer (error);
  return tg_fail_usage (error, "%s", cause->message);
}
