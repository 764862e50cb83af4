#include "core/tg-noun.h"

#include "core/tg-i18n.h"

/* Not ngettext(): most of these are also headings, and a text is either counted or not. */
static const struct
{
  const char *one, *several;
} nouns[TG_N_NOUNS] = {
  [TG_NOUN_ADVERSE_EVENT] = { NC_ ("one of", "Adverse event"), N_ ("Adverse events") },
  [TG_NOUN_CHANGE] = { NC_ ("one of", "Change"), N_ ("Changes") },
  [TG_NOUN_CORRECTION] = { NC_ ("one of", "Correction"), N_ ("Corrections") },
  [TG_NOUN_DATASET] = { NC_ ("one of", "Dataset"), N_ ("Datasets") },
  [TG_NOUN_DELETION] = { NC_ ("one of", "Deletion"), N_ ("Deletions") },
  [TG_NOUN_EPISODE] = { NC_ ("one of", "Episode"), N_ ("Episodes") },
  [TG_NOUN_EVENT] = { NC_ ("one of", "Event"), N_ ("Events") },
  [TG_NOUN_OPEN_QUERY] = { NC_ ("one of", "Open query"), N_ ("Open queries") },
  [TG_NOUN_QUERY] = { NC_ ("one of", "Query"), N_ ("Queries") },
  [TG_NOUN_SIGNATURE] = { NC_ ("one of", "Signature"), N_ ("Signatures") },
  [TG_NOUN_SITE] = { NC_ ("one of", "Site"), N_ ("Sites") },
  [TG_NOUN_STAFF] = { NC_ ("one of", "Staff member"), N_ ("Staff") },
  [TG_NOUN_SUBJECT] = { NC_ ("one of", "Subject"), N_ ("Subjects") },
  [TG_NOUN_USER] = { NC_ ("one of", "User"), N_ ("Users") },
  [TG_NOUN_VALUE_ENTERED] = { NC_ ("one of", "Value entered"), N_ ("Values entered") },
  [TG_NOUN_VISIT] = { NC_ ("one of", "Visit"), N_ ("Visits") },
  [TG_NOUN_WAITING_EPISODE] = { NC_ ("one of", "Episode to review"), N_ ("Episodes to review") },
};

const char *
tg_noun_get_label (TgNoun noun, guint64 count)
{
  return count == 1 ? g_dpgettext2 (GETTEXT_PACKAGE, "one of", nouns[noun].one)
                    : _ (nouns[noun].several);
}
