#include "app/dialogs/tg-signing-words.h"

#include "case/queue/tg-queue-view.h"
#include "core/tg-i18n.h"

static const TgSigningWords kinds[TG_N_SIGNING_KINDS] = {
  [TG_SIGN_UPDATE] = { N_ ("Update Actions"), TG_MEANING_REVIEWED, NULL },
  [TG_SIGN_CLOSURE] = { N_ ("Close Actions"), TG_MEANING_REVIEWED, NULL },
  [TG_SIGN_REOPENING] = { N_ ("Reopen Actions"), TG_MEANING_REVIEWED, NULL },
  [TG_SIGN_APPROVAL] = { N_ ("Approve"), TG_MEANING_APPROVED, NULL },
  [TG_SIGN_ACKNOWLEDGEMENT] = { N_ ("Acknowledge"), TG_MEANING_ACKNOWLEDGED, NULL },
  [TG_SIGN_DECISION] = { N_ ("Sign a Decision"), TG_MEANING_REVIEWED, NULL },
  [TG_SIGN_CHECKS] = { N_ ("Sign Checks as Reviewed"), TG_MEANING_REVIEWED,
                       N_ ("You sign that the checks found nothing in the present evidence, with "
                           "their present settings.") },
  [TG_SIGN_PERIOD] = { N_ ("Sign Off a Period"), TG_MEANING_REVIEWED,
                       N_ ("You sign for the evidence, the plan and each check’s result, and for "
                           "what is listed here. Leave the dates empty for the whole trail.") },
  [TG_SIGN_PERIOD_APPROVAL] = { N_ ("Approve a Sign-off"), TG_MEANING_APPROVED,
                                N_ ("A sign-off is approved by a second person.") },
  [TG_SIGN_CITATION] = { N_ ("Cite Another Case"), TG_MEANING_ACKNOWLEDGED,
                         N_ ("This log belongs to another case. Where both cases have the same "
                             "finding, its decision will count here too, under its own "
                             "signature.") },
  [TG_SIGN_SEAL] = { N_ ("Seal the Case"), TG_MEANING_SEALED,
                     N_ ("The case is verified, then written as one signed ZIP with its log, plan, "
                         "findings and decisions. The ZIP is not encrypted or blinded.") },
};

const TgSigningWords *
tg_signing_kind_get_words (TgSigningKind kind)
{
  return &kinds[kind];
}

char *
tg_signing_describe_items (const TgQueue *queue, const GPtrArray *items)
{
  g_autoptr (GPtrArray) groups = tg_queue_group (queue, items, TG_GROUP_BY_CHECK);
  g_autofree char *count = tg_text_format_count (items->len);
  GString *text = g_string_new (NULL);

  if (items->len == 1)
    g_string_assign (text,
                     tg_finding_get_summary (((const TgQueueItem *) items->pdata[0])->finding));
  else
    g_string_printf (text, ngettext ("%s finding:", "%s findings:", items->len), count);
  for (guint i = 0; items->len > 1 && i < groups->len; i++)
    {
      const TgFindingGroup *group = groups->pdata[i];

      g_string_append_printf (text, "%s %s", i > 0 ? "," : "", group->label);
      if (group->items->len > 1)
        g_string_append_printf (text, " (%u)", group->items->len);
    }
  return g_string_free (text, FALSE);
}
