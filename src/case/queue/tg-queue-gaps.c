/* The one answer to which checks did not fully run. */
#include "case/queue/tg-queue.h"
#include "core/tg-i18n.h"

TgGapCounts
tg_queue_tally_gaps (const TgQueue *self)
{
  TgGapCounts gaps = { 0 };

  for (guint i = 0; i < tg_queue_get_n_checks (self); i++)
    {
      const TgCheckResult *result = tg_queue_get_check (self, i);

      /* A saved check that is off has been retired, which leaves no gap. */
      if (result->status == TG_CHECK_OFF && i >= tg_checks_get_count ())
        continue;
      gaps.n_checks++;
      if (result->status == TG_CHECK_NOT_ASSESSABLE)
        gaps.n_not_run++;
      else if (result->status == TG_CHECK_OFF)
        gaps.n_off++;
      else
        gaps.n_in_part += result->why != NULL;
    }
  return gaps;
}

guint
tg_queue_count_gaps (const TgQueue *self)
{
  const TgGapCounts gaps = tg_queue_tally_gaps (self);

  return gaps.n_not_run + gaps.n_in_part + gaps.n_off;
}

char *
tg_queue_describe_gaps (const TgQueue *self)
{
  const TgGapCounts gaps = tg_queue_tally_gaps (self);
  g_autoptr (GPtrArray) parts = g_ptr_array_new_with_free_func (g_free);

  if (gaps.n_not_run > 0)
    g_ptr_array_add (parts, g_strdup_printf (ngettext ("%u check could not run",
                                                       "%u checks could not run", gaps.n_not_run),
                                             gaps.n_not_run));
  if (gaps.n_in_part > 0)
    g_ptr_array_add (
        parts, g_strdup_printf (
                   parts->len > 0
                       ? ngettext ("%u ran in part", "%u ran in part", gaps.n_in_part)
                       : ngettext ("%u check ran in part", "%u checks ran in part", gaps.n_in_part),
                   gaps.n_in_part));
  if (gaps.n_off > 0)
    g_ptr_array_add (
        parts, g_strdup_printf (parts->len > 0
                                    ? ngettext ("%u is off", "%u are off", gaps.n_off)
                                    : ngettext ("%u check is off", "%u checks are off", gaps.n_off),
                                gaps.n_off));
  g_ptr_array_add (parts, NULL);
  return parts->len > 1 ? g_strjoinv (", ", (GStrv) parts->pdata) : NULL;
}
