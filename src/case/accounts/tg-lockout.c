/* A lock-out runs from the last failure. That failure's time may be wrong, and so may the present,
 * so the entries around it are asked too. */
#include "case/accounts/tg-lockout.h"

#include "case/entries/tg-access-entries.h"

/* The failures since the last success, as places in the log. */
typedef struct
{
  guint count;
  guint last;
  gboolean went_back; /* The clock was set back between two of them. */
} Failures;

gboolean
tg_entry_is_about (const TgLogEntry *entry, const char *type, const char *id, const char *name,
                   TgJsonValue *value)
{
  g_autoptr (GString) account = NULL;
  TgJsonValue members[2];

  if (!g_str_equal (entry->type, type)
      || !tg_json_pick (entry->body_text, (const char *[]){ "account", name, NULL }, members))
    return FALSE;
  account = g_string_new (NULL);
  tg_json_append_value (account, &members[0]);
  *value = members[1];
  return members[0].kind == TG_JSON_STRING && g_ascii_strcasecmp (account->str, id) == 0;
}

static TgTime
get_time (const GPtrArray *entries, guint index)
{
  return ((const TgLogEntry *) entries->pdata[index])->time;
}

static Failures
find_failures (const GPtrArray *entries, const char *id)
{
  Failures failures = { 0 };

  for (guint i = entries->len; i-- > 0;)
    {
      const TgLogEntry *entry = entries->pdata[i];
      TgJsonValue why;

      if (tg_entry_is_about (entry, TG_ENTRY_SIGNED_IN, id, "why", &why)
          || (entry->public_key != NULL
              && tg_entry_is_about (entry, TG_ENTRY_ACCOUNT_ENABLED, id, "why", &why)))
        break;
      if (!tg_entry_is_about (entry, TG_ENTRY_SIGN_IN_FAILED, id, "why", &why)
          || !(tg_json_says (&why, TG_WRONG_PASSPHRASE) || tg_json_says (&why, TG_WRONG_CODE)))
        continue;
      if (failures.count++ == 0)
        failures.last = i;
      failures.went_back |= entry->time > get_time (entries, failures.last);
    }
  return failures;
}

/* The latest time up to the entry at @last that is not in the future, or TG_TIME_NONE. */
static TgTime
find_credible_time (const GPtrArray *entries, guint last, TgTime now)
{
  TgTime found = TG_TIME_NONE;

  for (guint i = 0; i <= last; i++)
    if (get_time (entries, i) <= now && (found == TG_TIME_NONE || get_time (entries, i) > found))
      found = get_time (entries, i);
  return found;
}

static TgTime
find_start (const GPtrArray *entries, const Failures *failures, GTimeSpan length, TgTime now)
{
  const TgTime failed = get_time (entries, failures->last);
  const TgTime credible = find_credible_time (entries, failures->last, now);
  const gboolean is_ahead = failed > now;

  /* A failure on a slow clock is no older than what it follows. */
  TgTime start = is_ahead ? now : credible;

  /* One on a fast clock is dated from what it follows. That is granted once, so that setting the
   * clock back does not buy guess after guess. */
  if (failed > now + length && credible != TG_TIME_NONE && !failures->went_back)
    start = credible;

  /* Else it runs from when the clock was first seen to have gone back. A time far before the
   * failure's counts only while the clock stays back. */
  for (guint i = failures->last + 1; i < entries->len; i++)
    if (get_time (entries, i) < failed && (is_ahead || get_time (entries, i) >= failed - length))
      start = MIN (start, get_time (entries, i));
  return start;
}

TgTime
tg_lockout_get_end (const GPtrArray *entries, const TgPolicy *policy, const char *id, TgTime now)
{
  const GTimeSpan length = policy->values[TG_POLICY_LOCKOUT_MINUTES] * G_TIME_SPAN_MINUTE;
  const Failures failures = find_failures (entries, id);
  TgTime end;

  if (failures.count == 0 || failures.count < policy->values[TG_POLICY_LOCKOUT_FAILURES])
    return TG_TIME_NONE;
  end = find_start (entries, &failures, length, now) + length;
  return now < end ? end : TG_TIME_NONE;
}
