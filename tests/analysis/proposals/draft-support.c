#include "analysis/proposals/draft-support.h"

#include "analysis/proposals/tg-draft.h"

static GString *listing;
static GString *sentences;

static void
assert_settles (TgTrail *trail, const TgPlanText *text)
{
  g_autofree char *plan = tg_plan_text_to_string (text);
  g_autoptr (GError) error = NULL;
  g_autoptr (TgDraft) again = tg_draft_new (trail, plan, NULL, &error);

  g_assert_no_error (error);
  g_assert_cmpuint (again->proposals->len, ==, 0);
}

const char *
draft_list (const char *plan, const char *section)
{
  g_autoptr (TgSnapshot) snapshot = fixture_snapshot ();
  g_autoptr (TgDraft) draft = tg_draft_new (tg_snapshot_get_trail (snapshot), plan, NULL, NULL);
  g_autoptr (TgPlanText) text = tg_plan_text_new (plan);

  listing = listing != NULL ? g_string_truncate (listing, 0) : g_string_new (NULL);
  sentences = sentences != NULL ? g_string_truncate (sentences, 0) : g_string_new (NULL);
  for (guint i = 0; i < draft->proposals->len; i++)
    {
      const TgProposal *proposal = g_ptr_array_index (draft->proposals, i);

      g_assert_true (g_utf8_validate (proposal->reason, -1, NULL));
      g_assert_true (g_str_has_suffix (proposal->reason, "."));
      g_string_append_printf (sentences, "%s\n", proposal->reason);
      tg_proposal_apply (proposal, text);
      if (g_str_equal (proposal->section, section))
        g_string_append_printf (listing, "%s=%s\n", proposal->key, proposal->value);
    }
  for (guint i = 0; i < draft->notes->len; i++)
    g_string_append_printf (sentences, "%s\n", tg_messages_get_text (draft->notes, i));
  assert_settles (tg_snapshot_get_trail (snapshot), text);
  return listing->str;
}

const char *
draft_get_sentences (void)
{
  return sentences->str;
}
