/* Runs each part of the draft, and proposes what holds for the whole study. */
#include "analysis/proposals/tg-drafter.h"

#include "core/tg-language.h"
#include "core/tg-time-parse.h"

#define MOST_NAMES_IN_SENTENCE 6

TgIni *
tg_drafter_load (const char *name)
{
  g_autofree char *path = g_strconcat ("/org/trailglass/Trailglass/drafting/", name, NULL);

  return tg_ini_load_resource (path);
}

GRegex *
tg_drafter_compile (const TgIni *rules, const char *rule, const char *key, const char *before,
                    const char *after)
{
  const char *pattern = tg_ini_get (rules, rule, key);
  g_autofree char *whole = g_strconcat (before, "(?:", pattern, ")", after, NULL);
  GRegex *regex = pattern != NULL ? g_regex_new (whole, G_REGEX_CASELESS, 0, NULL) : NULL;

  if (pattern != NULL && regex == NULL)
    g_error ("The drafting rule [%s] has a faulty pattern in %s.", rule, key);
  return regex;
}

gboolean
tg_drafter_matches (const GRegex *pattern, const char *text)
{
  return pattern != NULL && text != NULL && g_regex_match (pattern, text, 0, NULL);
}

void
tg_drafter_propose (TgDrafter *self, const TgPlanSetting *setting, TgProposalSource source,
                    const char *reason_format, ...)
{
  const TgPlanKey *key = tg_plan_find_key (setting->section, setting->key);
  TgProposal proposal = { (char *) setting->section, (char *) setting->key, (char *) setting->value,
                          .source = source };
  g_autoptr (TgMessage) reason = NULL;
  va_list args;

  g_return_if_fail (key != NULL);
  proposal.is_entry = tg_plan_key_is_list (key);
  if (!tg_plan_text_can_be_key (setting->key) || !tg_plan_key_validate (key, setting->value, NULL)
      || (proposal.is_entry
              ? tg_proposal_is_applied (&proposal, self->text)
              : tg_plan_text_get (self->text, setting->section, setting->key) != NULL))
    return;

  tg_proposal_apply (&proposal, self->text);
  va_start (args, reason_format);
  proposal.message = reason = tg_message_new_valist (reason_format, args);
  va_end (args);
  proposal.reason = (char *) tg_message_get_english (reason);
  tg_proposals_add (self->draft->proposals, &proposal);
}

void
tg_drafter_note (TgDrafter *self, const char *format, ...)
{
  va_list args;

  va_start (args, format);
  tg_messages_take (self->draft->notes, tg_message_new_valist (format, args));
  va_end (args);
}

char *
tg_drafter_join_names (const GPtrArray *names)
{
  const guint n_named = MIN (names->len, MOST_NAMES_IN_SENTENCE);
  g_autoptr (TgMessage) list =
      tg_message_new_list (", ", (const char *const *) names->pdata, n_named);
  g_autofree char *more = tg_phrase_new (N_ (" and %u more"), names->len - n_named);

  return tg_phrase_new ("%s%s", tg_message_as_phrase (list), names->len > n_named ? more : "");
}

char *
tg_drafter_join_entries (const GPtrArray *entries)
{
  g_autoptr (GPtrArray) names = g_ptr_array_new_with_free_func (g_free);

  for (guint i = 0; i < entries->len; i++)
    {
      const TgCatalogEntry *entry = g_ptr_array_index (entries, i);

      if (g_str_equal (entry->label, entry->own))
        g_ptr_array_add (names, g_strdup (entry->key));
      else if (entry->form != NULL)
        g_ptr_array_add (names, g_strdup_printf ("%s (%s)", entry->label, entry->form->label));
      else
        g_ptr_array_add (names, g_strdup (entry->label));
    }
  return tg_drafter_join_names (names);
}

TgStudy *
tg_drafter_new_study (const TgDrafter *self, const TgPlanText *text)
{
  g_autofree char *written = tg_plan_text_to_string (text);
  g_autoptr (TgPlan) parsed = tg_plan_parse (written, "", NULL);
  const TgPlan *plan = parsed != NULL ? parsed : self->plan;
  g_autoptr (TgTrail) trail = tg_plan_apply_zones (plan, (TgTrail *) self->trail);

  return tg_study_new (trail, plan);
}

static void
draft_name (TgDrafter *drafter)
{
  const TgDictionary *studies = tg_trail_get_dictionary (drafter->trail, TG_COLUMN_STUDY);
  const TgCode only = TG_CODE_EMPTY + 1;

  if (tg_dictionary_get_size (studies) == only + 1)
    tg_drafter_propose (
        drafter,
        &(TgPlanSetting){ "study", "name",
                          tg_trail_get_label (drafter->trail, TG_COLUMN_STUDY, only) },
        TG_PROPOSAL_FROM_DATA, N_ ("It is the one study that the trail names."));
}

/* Only where some dates need it, and all that show an order agree. */
static void
draft_date_order (TgDrafter *drafter)
{
  const GPtrArray *items = tg_catalog_list (drafter->catalog, TG_CATALOG_ITEMS);
  const TgCatalogEntry *witnesses[TG_DATE_ORDER_MDY + 1] = { NULL };
  gboolean is_needed = FALSE;

  for (guint i = 0; i < items->len; i++)
    for (const char *const *value = ((const TgCatalogEntry *) items->pdata[i])->samples;
         *value != NULL; value++)
      {
        TgParsedTime parsed;
        const TgTimeStatus status =
            tg_time_parse (tg_text (*value), TG_DATE_ORDER_UNKNOWN, &parsed);

        is_needed |= status == TG_TIME_AMBIGUOUS;
        if (status == TG_TIME_READ)
          witnesses[parsed.proves] = items->pdata[i];
      }
  if (!is_needed || tg_plan_get (drafter->plan, "study", "date_order") != NULL)
    return;

  if ((witnesses[TG_DATE_ORDER_DMY] != NULL) == (witnesses[TG_DATE_ORDER_MDY] != NULL))
    tg_drafter_note (drafter,
                     N_ ("Some dates in the data can be read day first or month first, and "
                         "nothing settles which. Set the order by hand."));
  else if (witnesses[TG_DATE_ORDER_DMY] != NULL)
    tg_drafter_propose (drafter, &(TgPlanSetting){ "study", "date_order", "dmy" },
                        TG_PROPOSAL_FROM_DATA, N_ ("A date in %s can only be read day first."),
                        witnesses[TG_DATE_ORDER_DMY]->key);
  else
    tg_drafter_propose (drafter, &(TgPlanSetting){ "study", "date_order", "mdy" },
                        TG_PROPOSAL_FROM_DATA, N_ ("A date in %s can only be read month first."),
                        witnesses[TG_DATE_ORDER_MDY]->key);
}

static guint
rank_section (const char *name)
{
  guint rank = 0;

  while (!g_str_equal (tg_plan_sections_get (rank)->name, name))
    rank++;
  return rank;
}

static int
compare_proposals (gconstpointer a, gconstpointer b)
{
  const TgProposal *one = *(TgProposal *const *) a;
  const TgProposal *other = *(TgProposal *const *) b;

  if (!g_str_equal (one->section, other->section))
    return (int) rank_section (one->section) - (int) rank_section (other->section);
  return (int) (tg_plan_find_key (one->section, one->key)
                - tg_plan_find_key (other->section, other->key));
}

static void
free_question (gpointer data)
{
  TgQuestion *question = data;

  g_ptr_array_unref (question->proposals);
  g_ptr_array_unref (question->gains);
  g_free (question);
}

TgDraft *
tg_draft_new (TgTrail *trail, const char *plan_text, const char *import_zone, GError **error)
{
  TG_IN_ENGLISH (error);
  g_autoptr (TgPlan) plan = tg_plan_parse (plan_text, _ ("The plan"), error);
  g_autoptr (TgCatalog) catalog = plan != NULL ? tg_catalog_new (trail) : NULL;
  g_autoptr (TgPlanText) text = tg_plan_text_new (plan_text);
  g_autoptr (TgIni) rules = tg_drafter_load ("rules.ini");
  TgDrafter drafter = { trail, catalog, plan_text, plan, text, rules, NULL };

  if (plan == NULL)
    return NULL;
  drafter.draft = g_new (TgDraft, 1);
  *drafter.draft = (TgDraft){
    .proposals = tg_proposals_new (),
    .questions = g_ptr_array_new_with_free_func (free_question),
    .zone = { .sources = g_ptr_array_new_with_free_func ((GDestroyNotify) tg_source_unref),
              .gains = g_ptr_array_new () },
    .notes = tg_messages_new (),
    .catalog = tg_catalog_ref (catalog),
  };

  /* Each part reads the study as those before it have described it. */
  draft_name (&drafter);
  draft_date_order (&drafter);
  tg_draft_items (&drafter);
  tg_draft_people (&drafter);
  tg_draft_schedule (&drafter);
  tg_draft_zones (&drafter, import_zone);
  tg_draft_systems (&drafter);
  g_ptr_array_sort (drafter.draft->proposals, compare_proposals);
  tg_draft_gains (&drafter);
  return drafter.draft;
}

void
tg_draft_free (TgDraft *self)
{
  g_ptr_array_unref (self->proposals);
  g_ptr_array_unref (self->questions);
  g_ptr_array_unref (self->zone.sources);
  g_ptr_array_unref (self->zone.gains);
  g_free (self->zone.zone);
  tg_message_free (self->zone.reason);
  tg_messages_free (self->notes);
  tg_catalog_unref (self->catalog);
  g_free (self);
}

const TgQuestion *
tg_draft_find_question (const TgDraft *self, const TgProposal *proposal)
{
  for (guint i = 0; i < self->questions->len; i++)
    if (g_ptr_array_find (((TgQuestion *) self->questions->pdata[i])->proposals, proposal, NULL))
      return self->questions->pdata[i];
  return NULL;
}

char *
tg_draft_dup_names (const TgDraft *self, const TgProposal *proposal)
{
  const TgPlanKey *key = tg_plan_find_key (proposal->section, proposal->key);
  const gboolean is_visits = g_str_equal (key->key, "optional_visits");
  g_auto (GStrv) names = tg_plan_split_list (proposal->is_entry ? proposal->value : proposal->key);
  TgCatalogKind kind = TG_CATALOG_VISITS;

  if (!is_visits && !tg_catalog_kind_for_key (key, &kind))
    return NULL;
  for (GStrv name = names; *name != NULL; name++)
    {
      char *label = tg_catalog_dup_label (self->catalog, kind, *name);

      if (label == NULL && kind == TG_CATALOG_SITES && g_str_equal (*name, "*"))
        label = g_strdup (_ ("Every site without a zone"));
      if (label == NULL)
        continue;
      g_free (*name);
      *name = label;
    }
  return g_strjoinv (", ", names);
}
