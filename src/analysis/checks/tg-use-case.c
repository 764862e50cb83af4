#include "analysis/checks/tg-use-case.h"

#include "core/tg-i18n.h"

#define ACCESS N_ ("Access")
#define CHANGES N_ ("Changes")
#define COLLECTION N_ ("Data collection")
#define TRANSFERS N_ ("Transfers")
#define DEVICES N_ ("Devices")
#define FURTHER N_ ("Further rules")

static const TgUseCase use_cases[] = {
  { "1.1", ACCESS, N_ ("The wrong person, role or site") },
  { "1.2", ACCESS, N_ ("Work done before training") },
  { "1.3", ACCESS, N_ ("Failed logins and idle accounts") },
  { "1.4", ACCESS, N_ ("Administrators and integrations") },
  { "1.5", ACCESS, N_ ("Sites left without an investigator") },
  { "2.1", CHANGES, N_ ("Deletions and bulk changes") },
  { "2.2", CHANGES, N_ ("Changes to critical and eligibility data") },
  { "2.3", CHANGES, N_ ("Changes after lock, signature or completion") },
  { "2.4", CHANGES, N_ ("Repeated or unrequested changes") },
  { "2.5", CHANGES, N_ ("Changes long after entry") },
  { "3.1", COLLECTION, N_ ("Visits and assessments off schedule") },
  { "3.2", COLLECTION, N_ ("Data recorded after the fact") },
  { "3.3", COLLECTION, N_ ("Implausible entry times") },
  { "3.4", COLLECTION, N_ ("Assessments done too fast or too slowly") },
  { "3.5", COLLECTION, N_ ("Late entry and late safety reports") },
  { "3.6", COLLECTION, N_ ("Missing signatures, visits and values") },
  { "3.7", COLLECTION, N_ ("Answers steered by edit checks") },
  { "3.8", COLLECTION, N_ ("Patients revising their answers") },
  { "4.1", TRANSFERS, N_ ("Datasets delivered twice or mislabelled") },
  { "4.2", TRANSFERS, N_ ("Data lost or altered in transit") },
  { "5.1", DEVICES, N_ ("Unreliable device clocks") },
  { "5.2", DEVICES, N_ ("Subjects merged or devices shared") },
  { "ALCOA", FURTHER, N_ ("Who, when and why") },
  { "Consent", FURTHER, N_ ("Data collected without consent") },
  { "Governance", FURTHER, N_ ("Overrides and design control") },
  { "Protocol", FURTHER, N_ ("Treatment, medication and edit check rules") },
  { "Patterns", FURTHER, N_ ("Sites and users unlike their peers") },
};

guint
tg_use_cases_get_count (void)
{
  return G_N_ELEMENTS (use_cases);
}

const TgUseCase *
tg_use_cases_get (guint index)
{
  return &use_cases[index];
}

const TgUseCase *
tg_use_cases_find (const char *id)
{
  for (gsize i = 0; i < G_N_ELEMENTS (use_cases); i++)
    if (g_str_equal (use_cases[i].id, id))
      return &use_cases[i];
  return NULL;
}

static void
add_new_lines (GString *out, const TgMessages *lines)
{
  for (guint i = 0; i < lines->len; i++)
    if (strstr (out->str, tg_messages_get_text (lines, i)) == NULL)
      g_string_append_printf (out, "%s%s", out->len > 0 ? "\n" : "",
                              tg_messages_get_text (lines, i));
}

TgCoverage *
tg_coverage_new (const TgResults *results, const TgUseCase *use_case)
{
  TgCoverage *self = g_new0 (TgCoverage, 1);
  GString *supply = g_string_new (NULL);

  for (const TgCheckResult *result = results->checks;
       result < results->checks + tg_checks_get_count (); result++)
    {
      if (!g_str_equal (result->check->use_case, use_case->id))
        continue;
      self->n_checks++;
      self->n_findings += result->n_findings;
      self->n_assessed += result->status == TG_CHECK_FINDINGS || result->status == TG_CHECK_CLEAR;
      if (result->status == TG_CHECK_NOT_ASSESSABLE)
        add_new_lines (supply, result->why_lines);
    }

  self->status = self->n_findings > 0   ? TG_CHECK_FINDINGS
                 : supply->len > 0      ? TG_CHECK_NOT_ASSESSABLE
                 : self->n_assessed > 0 ? TG_CHECK_CLEAR
                                        : TG_CHECK_OFF;
  self->supply = g_string_free (supply, supply->len == 0);
  return self;
}

void
tg_coverage_free (TgCoverage *self)
{
  g_free (self->supply);
  g_free (self);
}
