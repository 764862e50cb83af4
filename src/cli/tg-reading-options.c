#include "cli/tg-reading-options.h"

#include "cli/tg-command.h"
#include "core/tg-i18n.h"

TgReadingFlags tg_reading_flags;

static gboolean
complete_options (TgImportOptions *options, GError **error)
{
  const char *order = tg_reading_flags.date_order;
  g_autoptr (GError) zone_error = NULL;

  if (order != NULL && !g_str_equal (order, "dmy") && !g_str_equal (order, "mdy"))
    return tg_fail_usage (error, _ ("--date-order is dmy or mdy, not “%s”."), order);
  if (order != NULL)
    options->date_order = g_str_equal (order, "dmy") ? TG_DATE_ORDER_DMY : TG_DATE_ORDER_MDY;
  if (options->timezone != NULL && tg_zone_lookup (options->timezone, &zone_error) == NULL)
    return tg_fail_usage (error, "--timezone: %s", zone_error->message);
  if (tg_reading_flags.mapping == NULL)
    return TRUE;
  options->mapping = tg_mapping_load (tg_reading_flags.mapping, error);
  return options->mapping != NULL;
}

TgImportOptions *
tg_reading_flags_get_options (GError **error)
{
  return complete_options (&tg_reading_flags.options, error) ? &tg_reading_flags.options : NULL;
}
