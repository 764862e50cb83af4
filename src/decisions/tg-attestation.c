#include "decisions/tg-attestation.h"

#include "core/tg-i18n.h"
#include "core/tg-json.h"
#include "core/tg-text.h"

gboolean
tg_is_same_signer (const TgLogEntry *entry, const char *name, const char *public_key)
{
  g_autofree char *first = tg_text_fold_name (entry->signer_name);
  g_autofree char *second = tg_text_fold_name (name);

  return g_str_equal (entry->public_key, public_key)
         || (*first != '\0' && g_str_equal (first, second));
}

gboolean
tg_check_reviews_add (GArray *reviews, const TgLogEntry *entry)
{
  JsonArray *checks = tg_json_get_array (tg_log_entry_get_body (entry), "checks");

  for (guint i = 0; checks != NULL && i < json_array_get_length (checks); i++)
    {
      JsonObject *check = tg_json_get_object_at (checks, i);
      const TgCheckReview review = {
        entry,
        tg_json_get_string (tg_log_entry_get_body (entry), "comment"),
        tg_json_get_string (check, "check"),
        (guint) tg_json_get_int (check, "check_version", 0),
        tg_json_get_string (check, "settings"),
        tg_json_get_string (tg_log_entry_get_body (entry), "evidence_digest"),
      };

      if (review.comment == NULL || review.check == NULL || review.settings == NULL
          || review.evidence_digest == NULL)
        return FALSE;
      g_array_append_val (reviews, review);
    }
  return checks != NULL;
}

gboolean
tg_sign_offs_add (GArray *sign_offs, const TgLogEntry *entry)
{
  JsonObject *counts = tg_json_get_object (tg_log_entry_get_body (entry), "counts");
  const TgSignOff sign_off = {
    .entry = entry,
    .comment = tg_json_get_string (tg_log_entry_get_body (entry), "comment"),
    .from = tg_json_get_string (tg_log_entry_get_body (entry), "from"),
    .to = tg_json_get_string (tg_log_entry_get_body (entry), "to"),
    .evidence_digest = tg_json_get_string (tg_log_entry_get_body (entry), "evidence_digest"),
    .plan_digest = tg_json_get_string (tg_log_entry_get_body (entry), "plan_digest"),
    .n_findings = (guint) tg_json_get_int (counts, "findings", 0),
    .n_waiting = (guint) tg_json_get_int (counts, "waiting", 0),
    .n_episodes = (guint) tg_json_get_int (counts, "episodes", 0),
    .n_waiting_episodes = (guint) tg_json_get_int (counts, "waiting_episodes", 0),
    .n_open_actions = (guint) tg_json_get_int (counts, "open_actions", 0),
    .n_unassessed = (guint) tg_json_get_int (counts, "unassessed", 0),
  };

  if (counts == NULL || sign_off.comment == NULL || sign_off.evidence_digest == NULL
      || sign_off.plan_digest == NULL)
    return FALSE;
  g_array_append_val (sign_offs, sign_off);
  return TRUE;
}

gboolean
tg_sign_offs_approve (GArray *sign_offs, const TgLogEntry *entry)
{
  const char *hash = tg_json_get_string (tg_log_entry_get_body (entry), "sign_off");

  for (guint i = 0; i < sign_offs->len; i++)
    {
      TgSignOff *sign_off = &g_array_index (sign_offs, TgSignOff, i);

      if (g_strcmp0 (sign_off->entry->hash, hash) == 0
          && !tg_is_same_signer (sign_off->entry, entry->signer_name, entry->public_key))
        sign_off->approval = entry;
    }
  return hash != NULL;
}

/* A bound at the edge of a day is shown as that day. */
static char *
describe_bound (const char *text, const char *edge)
{
  return text != NULL && g_str_has_suffix (text, edge)
             ? g_strndup (text, strlen (text) - strlen (edge))
             : g_strdup (text);
}

char *
tg_sign_off_describe_period (const TgSignOff *self)
{
  g_autofree char *from = describe_bound (self->from, "T00:00:00Z");
  g_autofree char *to = describe_bound (self->to, "T23:59:59.999999Z");

  if (from != NULL && to != NULL)
    return g_strdup_printf (_ ("%s to %s"), from, to);
  if (from != NULL)
    return g_strdup_printf (_ ("From %s"), from);
  return to != NULL ? g_strdup_printf (_ ("Up to %s"), to) : g_strdup (_ ("The whole trail"));
}

char *
tg_sign_off_describe_counts (const TgSignOff *self)
{
  g_autofree char *findings = g_strdup_printf (
      _ ("Findings: %u. Undecided: %u. With open actions: %u. Checks off or not assessable: %u."),
      self->n_findings, self->n_waiting, self->n_open_actions, self->n_unassessed);

  if (self->n_episodes == 0)
    return g_steal_pointer (&findings);
  return g_strdup_printf (_ ("Episodes: %u, of which %u undecided. %s"), self->n_episodes,
                          self->n_waiting_episodes, findings);
}
