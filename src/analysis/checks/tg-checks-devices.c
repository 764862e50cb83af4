/* Checks on patients' devices and on merged subjects. */
#include "analysis/checks/tg-check-run.h"
#include "store/tg-scan.h"
#include "study/tg-governance.h"

typedef struct
{
  TgCode device;
  gint64 number;
  TgRow row;
} Numbered;

/* Rows of a table may be in any order, so only a number that the source states counts. */
static gint64
read_sequence (const TgCheckRun *run, TgRow row)
{
  static const char *const names[] = { "sequence", "sequence number", "seq", "device sequence",
                                       NULL };
  const char *details = tg_check_get_text (run, row, TG_COLUMN_DETAILS);
  g_autofree char *text = NULL;
  gint64 number = -1;

  if (tg_check_has_flag (run, row, TG_FLAG_AUDIT_NUMBER))
    return (gint64) tg_events_get_origin (run->study->events, row, TG_ORIGIN_SEQUENCE);
  if (details == NULL
      || (strstr (details, "seq") == NULL && strstr (details, "Seq") == NULL
          && strstr (details, "SEQ") == NULL))
    return -1;
  text = tg_trail_dup_any_detail (run->study->trail, row, names);
  return text != NULL && g_ascii_string_to_signed (text, 10, 0, G_MAXINT64, &number, NULL) ? number
                                                                                           : -1;
}

static int
compare_numbered (gconstpointer a, gconstpointer b)
{
  const Numbered *first = a, *second = b;

  if (first->device != second->device)
    return first->device < second->device ? -1 : 1;
  return (first->number > second->number) - (first->number < second->number);
}

static void
gather_reversals (TgCheckRun *run)
{
  const TgStudy *study = run->study;
  g_autoptr (GArray) all = g_array_new (FALSE, FALSE, sizeof (Numbered));

  if (study->events->flags.largest < TG_FLAG_AUDIT_NUMBER
      && study->events->codes[TG_COLUMN_DETAILS].width == 0)
    return;
  TG_FOR_EACH_MATCH (row, &study->events->codes[TG_COLUMN_DEVICE], NULL)
    {
      const Numbered numbered = { tg_study_get_code (study, row, TG_COLUMN_DEVICE),
                                  row < study->n_dated ? read_sequence (run, row) : -1, row };

      if (numbered.number >= 0 && !tg_check_has_flag (run, row, TG_FLAG_HOUR_REPEATED))
        g_array_append_val (all, numbered);
    }
  g_array_sort (all, compare_numbered);
  for (guint i = 1; i < all->len; i++)
    {
      const Numbered *now = &g_array_index (all, Numbered, i), *before = now - 1;

      if (now->device == before->device
          && study->events->times[now->row] < study->events->times[before->row])
        g_array_append_vals (run->gathered, (const TgRow[]){ before->row, now->row }, 2);
    }
}

static void
find_clock_changes (TgCheckRun *run)
{
  const TgTime *times = run->study->events->times;

  gather_reversals (run);
  tg_check_gather_type (run, TG_EVENT_DEVICE_CLOCK_CHANGED);
  for (tg_check_group_by (run, TG_COLUMN_DEVICE, TG_NO_COLUMN); tg_check_next_group (run);)
    {
      const TgRows rows = tg_check_get_gathered (run);
      const TgRow last = rows.end[-1];
      const TgKey key = { .device = tg_check_get_text (run, last, TG_COLUMN_DEVICE) };

      if (tg_check_get_type (run, last) != TG_EVENT_DEVICE_CLOCK_CHANGED)
        tg_check_report_key (
            run, key,
            N_ ("The clock of device %s ran back by %s against its sequence numbers on %s."),
            key.device, tg_say_duration (run, times[rows.end[-2]] - times[last]),
            tg_say_date (run, last));
      else if (tg_check_get_text (run, last, TG_COLUMN_NEW_VALUE) != NULL)
        tg_check_report_key (run, key,
                             N_ ("The clock of device %s was changed on %s, from %s to %s."),
                             tg_say_label (run, last, TG_COLUMN_DEVICE), tg_say_date (run, last),
                             tg_say_value (run, last, TG_COLUMN_OLD_VALUE),
                             tg_say_value (run, last, TG_COLUMN_NEW_VALUE));
      else
        tg_check_report_key (run, key, N_ ("The clock of device %s was changed on %s."),
                             tg_say_label (run, last, TG_COLUMN_DEVICE), tg_say_date (run, last));
    }
}

static void
find_merges (TgCheckRun *run)
{
  tg_check_gather_type (run, TG_EVENT_SUBJECT_MERGED);
  for (tg_check_group_by (run, TG_COLUMN_SUBJECT, TG_COLUMN_STUDY); tg_check_next_group (run);)
    {
      const TgRow last = tg_check_get_last (run);
      const char *other = tg_check_get_text (run, last, TG_COLUMN_OLD_VALUE);

      tg_check_report (run, last, TG_LEVEL_SUBJECT, N_ ("merged with %s by %s on %s."),
                       tg_string_is_blank (other) ? tg_say (run, N_ ("another subject"))
                                                  : tg_say_quoted (run, other),
                       tg_say_label (run, last, TG_COLUMN_USER), tg_say_date (run, last));
    }
}

/* Groups, by @one, the events of each that goes with several of @other. One of the two is the
 * device. */
static void
group_several (TgCheckRun *run, TgColumn one, TgColumn other)
{
  const TgStudy *study = run->study;
  g_autofree TgCode *partners = g_new0 (TgCode, tg_study_count_codes (study, one));
  g_autofree guint8 *has_several = g_new0 (guint8, tg_study_count_codes (study, one));
  gboolean has_any = FALSE;

  TG_FOR_EACH_MATCH (row, &study->events->codes[TG_COLUMN_DEVICE], NULL)
    {
      const TgCode own = tg_study_get_code (study, row, one);
      const TgCode code = tg_study_get_code (study, row, other);

      if (own == TG_CODE_NULL || code == TG_CODE_NULL)
        continue;
      if (partners[own] != TG_CODE_NULL && partners[own] != code)
        has_any = has_several[own] = TRUE;
      partners[own] = code;
    }
  if (has_any)
    TG_FOR_EACH_MATCH (row, &study->events->codes[one], has_several)
      if (tg_study_get_code (study, row, other) != TG_CODE_NULL)
        tg_check_gather (run, row);
  tg_check_group_by (run, one, TG_NO_COLUMN);
}

static void
find_shared_devices (TgCheckRun *run)
{
  for (group_several (run, TG_COLUMN_DEVICE, TG_COLUMN_SUBJECT); tg_check_next_group (run);)
    tg_check_report_key (
        run,
        (TgKey){ .device = tg_check_get_text (run, tg_check_get_first (run), TG_COLUMN_DEVICE) },
        N_ ("Device %s was used for %u subjects: %s."), tg_say_labels (run, TG_COLUMN_DEVICE),
        tg_check_count_distinct (run, TG_COLUMN_SUBJECT), tg_say_labels (run, TG_COLUMN_SUBJECT));
}

static void
find_multiple_devices (TgCheckRun *run)
{
  for (group_several (run, TG_COLUMN_SUBJECT, TG_COLUMN_DEVICE); tg_check_next_group (run);)
    tg_check_report (run, tg_check_get_last (run), TG_LEVEL_SUBJECT, N_ ("used %u devices: %s."),
                     tg_check_count_distinct (run, TG_COLUMN_DEVICE),
                     tg_say_labels (run, TG_COLUMN_DEVICE));
}

const TgCheck tg_device_checks[] = {
  { "clock-change",
    N_ ("Device clock changed"),
    "5.1",
    TG_PRINCIPLE_CONTEMPORANEOUS,
    TG_SEVERITY_MEDIUM,
    1,
    N_ ("A device's clock being changed, or its time running backwards against its sequence "
        "numbers."),
    N_ ("device"),
    { TG_NEED_CLOCKS },
    find_clock_changes,
    NULL },
  { "subject-merged",
    N_ ("Subjects merged"),
    "5.2",
    TG_PRINCIPLE_ATTRIBUTABLE,
    TG_SEVERITY_MEDIUM,
    1,
    N_ ("A subject's record merged with another."),
    N_ ("subject"),
    { TG_NEED_SUBJECTS },
    find_merges,
    NULL },
  { "shared-device",
    N_ ("Shared device"),
    "5.2",
    TG_PRINCIPLE_ATTRIBUTABLE,
    TG_SEVERITY_MEDIUM,
    1,
    N_ ("One device used for several subjects."),
    N_ ("device"),
    { TG_NEED_DEVICES, TG_NEED_SUBJECTS },
    find_shared_devices,
    NULL },
  { "multiple-devices",
    N_ ("Several devices"),
    "5.2",
    TG_PRINCIPLE_ATTRIBUTABLE,
    TG_SEVERITY_LOW,
    1,
    N_ ("One subject using several devices."),
    N_ ("subject"),
    { TG_NEED_DEVICES, TG_NEED_SUBJECTS },
    find_multiple_devices,
    NULL },
  { 0 },
};
