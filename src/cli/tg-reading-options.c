#include "cli/tg-reading-options.h"

#include "cli/tg-command.h"
#include "core/tg-i18n.h"
#include "import/tg-mapping-file.h"

TgReadingFlags tg_reading_flags;

static gboolean
complete_options (TgImportOptions *options, GError **error)
{
  const char *order = tg_reading_flags.date_order;
  g_autoptr (GError) zone_error = NULL;

  options->date_order = tg_date_order_parse (order);
  if (order != NULL && options->date_order == TG_DATE_ORDER_UNKNOWN)
    return tg_fail_usage (error, _ ("--date-order is dmy, mdy or ymd, not “%s”."), order);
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
