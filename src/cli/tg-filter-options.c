#include "cli/tg-filter-options.h"

#include "cli/tg-arguments.h"
#include "cli/tg-command.h"
#include "core/tg-i18n.h"
#include "store/tg-status.h"

static GStrv wanted[TG_N_ALL_COLUMNS];
static char *from, *to, *search;

#define FILTER_OPTION(name, column, help)                                                          \
  {                                                                                                \
    name, 0, 0, G_OPTION_ARG_STRING_ARRAY, &wanted[column], help, "VALUE"                          \
  }

const GOptionEntry tg_filter_options[] = {
  FILTER_OPTION ("site", TG_COLUMN_SITE, N_ ("Only this site; repeat any filter to allow several")),
  FILTER_OPTION ("subject", TG_COLUMN_SUBJECT, N_ ("Only this subject, by key or name")),
  FILTER_OPTION ("visit", TG_COLUMN_VISIT, N_ ("Only this visit")),
  FILTER_OPTION ("form", TG_COLUMN_FORM, N_ ("Only this form")),
  FILTER_OPTION ("item", TG_COLUMN_ITEM, N_ ("Only this item")),
  FILTER_OPTION ("user", TG_COLUMN_USER, N_ ("Only this user")),
  FILTER_OPTION ("type", TG_COLUMN_TYPE, N_ ("Only this type of event")),
  FILTER_OPTION ("data-status", TG_COLUMN_DATA_STATUS,
                 N_ ("Only fields with this status, as of the day of --to")),
  { "from", 0, 0, G_OPTION_ARG_STRING, &from, N_ ("From this time, UTC unless it has an offset"),
    "WHEN" },
  { "to", 0, 0, G_OPTION_ARG_STRING, &to, N_ ("Up to this time, or to the end of this day"),
    "WHEN" },
  { "search", 0, 0, G_OPTION_ARG_STRING, &search, N_ ("Only events that hold all these words"),
    "TEXT" },
  G_OPTION_ENTRY_NULL,
};

static gboolean
add_types (TgFilter *filter, const char *list, GError **error)
{
  g_auto (GStrv) names = g_strsplit (list, ",", -1);
  TgEventType type;

  for (GStrv name = names; *name != NULL; name++)
    {
      if (!tg_event_type_parse (*name, &type))
        return tg_fail_usage (
            error, _ ("There is no type “%s”. “--count-by type” lists those in the case."), *name);
      tg_filter_add (filter, TG_COLUMN_TYPE, tg_event_type_get_name (type), FALSE);
    }
  return TRUE;
}

static gboolean
add_status (TgFilter *filter, const char *name, GError **error)
{
  TgStatus status;

  if (!tg_status_parse (name, &status))
    return tg_fail_usage (error,
                          _ ("There is no data status “%s”. Give entered, queried, verified, "
                             "signed, frozen or locked."),
                          name);
  tg_filter_add (filter, TG_COLUMN_DATA_STATUS, tg_status_get_name (status), FALSE);
  return TRUE;
}

gboolean
tg_filter_options_read (TgFilter *filter, GError **error)
{
  for (TgColumn column = 0; column < TG_N_ALL_COLUMNS; column++)
    for (GStrv value = wanted[column]; value != NULL && *value != NULL; value++)
      if (column != TG_COLUMN_TYPE && column != TG_COLUMN_DATA_STATUS)
        tg_filter_add (filter, column, *value, FALSE);
      else if (!(column == TG_COLUMN_TYPE ? add_types : add_status) (filter, *value, error))
        return FALSE;

  tg_filter_set_search (filter, search);
  return tg_read_period (from, to, &filter->from, &filter->to, error);
}
