#include "analysis/tg-check-run.h"

#include "core/tg-digest.h"
#include "core/tg-i18n.h"

#define ID_PREFIX "f1"
#define ID_BYTES 8
#define LONGEST_QUOTE 60

/* The study that was imported first stays out of ids, so that they do not change when a delivery
 * names it for the first time, or brings a second. */
static char *
make_id (const TgCheckRun *run, const TgFinding *finding)
{
  const gboolean is_first_study =
      tg_events_get_code (run->events, finding->key_row, TG_COLUMN_STUDY) <= TG_CODE_EMPTY + 1;
  g_autoptr (TgDigest) digest = tg_digest_new ();
  GString *id = g_string_new (NULL);
  guint8 hash[TG_DIGEST_BYTES];

  tg_digest_add_string (digest, finding->check->id);
  for (TgColumn column = TG_COLUMN_STUDY; column <= TG_COLUMN_ITEM; column++)
    if (column != TG_COLUMN_SITE)
      tg_digest_add_string (digest, column == TG_COLUMN_STUDY && is_first_study
                                        ? NULL
                                        : tg_finding_get_text (finding, run->trail, column));

  /* Two findings share a key only where some events name no study and others name several. */
  do
    {
      tg_digest_finish (digest, hash);
      tg_append_hex (g_string_assign (id, ID_PREFIX), hash, ID_BYTES);
      tg_digest_update (digest, hash, sizeof hash);
    }
  while (g_hash_table_contains (run->results->by_id, id->str));
  return g_string_free (id, FALSE);
}

static void
append_place (GString *out, const TgCheckRun *run, const TgFinding *finding)
{
  static const TgColumn columns[] = { TG_COLUMN_SUBJECT, TG_COLUMN_VISIT, TG_COLUMN_FORM,
                                      TG_COLUMN_ITEM };

  for (gsize i = 0; i < G_N_ELEMENTS (columns); i++)
    if (tg_finding_get_text (finding, run->trail, columns[i]) != NULL)
      g_string_append_printf (
          out, "%s%s", out->len > 0 ? " › " : "",
          tg_trail_get_label (run->trail, columns[i],
                              tg_events_get_code (run->events, finding->key_row, columns[i])));
  g_string_append (out, out->len > 0 ? ": " : "");
}

static int
compare_rows (gconstpointer a, gconstpointer b)
{
  return (*(const TgRow *) a > *(const TgRow *) b) - (*(const TgRow *) a < *(const TgRow *) b);
}

TgFinding *
tg_check_report (TgCheckRun *run, TgRow key_row, TgLevel level, const char *format, ...)
{
  TgFinding *finding = g_new (TgFinding, 1);
  GString *summary = g_string_new (NULL);
  va_list args;

  *finding = (TgFinding){ .check = run->result->check,
                          .severity = run->result->check->severity,
                          .rows = g_array_copy (run->gathered),
                          .key_row = key_row,
                          .level = level,
                          .settings = run->result->settings != NULL ? run->result->settings : "" };
  g_array_set_size (run->gathered, 0);
  g_array_sort (finding->rows, compare_rows);
  finding->id = make_id (run, finding);

  append_place (summary, run, finding);
  va_start (args, format);
  g_string_append_vprintf (summary, format, args);
  va_end (args);
  finding->summary = g_string_free (summary, FALSE);

  g_ptr_array_add (run->results->findings, finding);
  g_hash_table_insert (run->results->by_id, finding->id, finding);
  run->result->n_findings++;
  run->result->status = TG_CHECK_FINDINGS;
  return finding;
}

void
tg_check_give_up (TgCheckRun *run, const char *why)
{
  run->result->status = TG_CHECK_NOT_ASSESSABLE;
  run->result->why = g_strdup (why);
}

gboolean
tg_check_require_values (TgCheckRun *run)
{
  if (run->by_type[TG_EVENT_ITEM_VALUE_ENTERED] + run->by_type[TG_EVENT_ITEM_VALUE_MODIFIED]
          + run->by_type[TG_EVENT_ITEM_VALUE_DELETED]
      > 0)
    return TRUE;
  tg_check_give_up (
      run, _ ("The trail records no entries or changes of data. Ask for the data audit trail."));
  return FALSE;
}

void
tg_check_admit_unjudged (TgCheckRun *run, const char *why)
{
  if (run->n_unjudged == 0)
    return;
  run->result->why =
      g_strdup_printf (ngettext ("%u event could not be judged. %s",
                                 "%u events could not be judged. %s", run->n_unjudged),
                       run->n_unjudged, why);
  if (run->result->n_findings == 0)
    run->result->status = TG_CHECK_NOT_ASSESSABLE;
}

gboolean
tg_check_is_staff (const TgCheckRun *run, TgRow row)
{
  const char *actor_type = tg_trail_get_text (run->trail, row, TG_COLUMN_ACTOR_TYPE);
  TgRoleClass class =
      tg_plan_classify_user (run->plan, tg_trail_get_text (run->trail, row, TG_COLUMN_USER));

  if (class == TG_ROLE_UNKNOWN && actor_type != NULL
      && (g_ascii_strcasecmp (actor_type, "SYSTEM") == 0
          || g_ascii_strcasecmp (actor_type, "AI_AGENT") == 0))
    return FALSE;
  if (class == TG_ROLE_UNKNOWN)
    class = tg_plan_classify_role (run->plan, tg_trail_get_text (run->trail, row, TG_COLUMN_ROLE));
  return class < TG_ROLE_PATIENT;
}

gboolean
tg_check_has_reason (const TgCheckRun *run, TgRow row)
{
  return tg_text_trim (tg_text (tg_trail_get_text (run->trail, row, TG_COLUMN_REASON))).length > 0;
}

gboolean
tg_check_item_matches (const TgCheckRun *run, TgRow row, char *const *patterns)
{
  const char *form = tg_trail_get_text (run->trail, row, TG_COLUMN_FORM);
  const char *item = tg_trail_get_text (run->trail, row, TG_COLUMN_ITEM);
  g_autofree char *qualified = g_strconcat (form != NULL ? form : "", ".", item, NULL);

  /* Some systems put the form in the item's own key. */
  for (; item != NULL && *patterns != NULL; patterns++)
    if (g_pattern_match_simple (*patterns, qualified) || g_pattern_match_simple (*patterns, item))
      return TRUE;
  return FALSE;
}

const char *
tg_check_get_who (const TgCheckRun *run, TgRow row)
{
  const char *user = tg_trail_get_label (run->trail, TG_COLUMN_USER,
                                         tg_events_get_code (run->events, row, TG_COLUMN_USER));

  return user != NULL ? user : _ ("an unnamed user");
}

static char *
quote_value (const TgCheckRun *run, TgRow row, TgColumn column)
{
  g_autofree char *value = tg_trail_dup_cell (run->trail, row, column);

  if (value == NULL || *value == '\0')
    return NULL;
  if (g_utf8_strlen (value, -1) <= LONGEST_QUOTE)
    return g_strdup_printf (_ ("“%s”"), value);
  *g_utf8_offset_to_pointer (value, LONGEST_QUOTE) = '\0';
  return g_strdup_printf (_ ("“%s…”"), value);
}

char *
tg_check_describe_write (const TgCheckRun *run, TgRow row)
{
  const TgEventType type = tg_events_get_type (run->events, row);
  const char *who = tg_check_get_who (run, row);
  g_autofree char *before = quote_value (run, row, TG_COLUMN_OLD_VALUE_LABEL);
  g_autofree char *after = quote_value (run, row, TG_COLUMN_NEW_VALUE_LABEL);
  const char *written = after != NULL ? after : _ ("blank");
  g_autoptr (GString) day = g_string_new (NULL);

  if (run->events->times[row] == TG_TIME_NONE)
    g_string_assign (day, _ ("an unknown date"));
  else
    tg_day_append (day, tg_time_get_day (tg_trail_get_local_time (run->trail, row)));

  if (type == TG_EVENT_ITEM_VALUE_DELETED)
    return g_strdup_printf (_ ("%s deleted by %s on %s"), before != NULL ? before : _ ("the value"),
                            who, day->str);
  if (type == TG_EVENT_ITEM_VALUE_ENTERED)
    return g_strdup_printf (_ ("%s entered by %s on %s"), written, who, day->str);
  if (before == NULL)
    return g_strdup_printf (_ ("changed to %s by %s on %s"), written, who, day->str);
  return g_strdup_printf (_ ("changed from %s to %s by %s on %s"), before, written, who, day->str);
}
