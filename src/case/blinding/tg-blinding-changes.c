#include "case/blinding/tg-blinding-changes.h"

#include "case/blinding/tg-treatment.h"
#include "core/tg-i18n.h"
#include "study/tg-values.h"

#define MOST_NAMES_IN_SENTENCE 8

static gboolean
is_matched (GPatternSpec *pattern, const char *name)
{
  g_autofree char *folded = name != NULL ? g_utf8_casefold (name, -1) : NULL;
  const char *dot = folded != NULL ? strrchr (folded, '.') : NULL;

  return folded != NULL && g_pattern_spec_match_string (pattern, dot != NULL ? dot + 1 : folded);
}

/* A blinded name may be a typing error that has since been mended, or one reading of a comment. */
static gboolean
names_anything (const TgTrail *trail, const char *name)
{
  const TgDictionary *keys = tg_trail_get_dictionary (trail, TG_COLUMN_ITEM);
  const TgDesign *design = tg_trail_get_design (trail);
  const char *dot = strrchr (name, '.');
  g_autofree char *folded = g_utf8_casefold (dot != NULL ? dot + 1 : name, -1);
  g_autoptr (GPatternSpec) pattern = g_pattern_spec_new (folded);

  for (TgCode key = TG_CODE_EMPTY + 1; key < tg_dictionary_get_size (keys); key++)
    if (is_matched (pattern, tg_dictionary_get (keys, key)))
      return TRUE;
  for (guint i = 0; i < tg_design_get_n_entries (design); i++)
    if (tg_design_get_entry (design, i)->kind == TG_DESIGN_ITEM
        && is_matched (pattern, tg_design_get_entry (design, i)->name))
      return TRUE;
  for (guint i = 0; i < tg_trail_get_n_datasets (trail); i++)
    for (guint k = 0; k < tg_dataset_get_n_columns (tg_trail_get_dataset (trail, i)); k++)
      if (is_matched (pattern, tg_dataset_get_column (tg_trail_get_dataset (trail, i), k)->name))
        return TRUE;
  return FALSE;
}

/* Those of the items of @names that the study has, and that no pattern of @plan covers. */
static GPtrArray *
list_items_beyond (const TgBlindedNames *names, const TgBlindedNames *plan, const TgTrail *trail)
{
  GPtrArray *items = g_ptr_array_new ();

  for (GStrv item = tg_blinded_names_get (names, TG_BLINDED_ITEMS); *item != NULL; item++)
    if (!tg_item_matches (NULL, *item, tg_blinded_names_get (plan, TG_BLINDED_ITEMS))
        && names_anything (trail, *item))
      g_ptr_array_add (items, *item);
  return items;
}

static char *
join_quoted (const GPtrArray *names)
{
  GString *list = g_string_new (NULL);

  for (guint i = 0; i < MIN (names->len, MOST_NAMES_IN_SENTENCE); i++)
    g_string_append_printf (list, "%s“%s”", i > 0 ? ", " : "", (const char *) names->pdata[i]);
  if (names->len > MOST_NAMES_IN_SENTENCE)
    g_string_append_printf (list, _ (" and %u more"), names->len - MOST_NAMES_IN_SENTENCE);
  return g_string_free (list, FALSE);
}

/* "“LB.IGE”, the treatment, the role Monitor": what @names has and @plan has not. NULL for none. */
static char *
describe_beyond (const TgBlindedNames *names, const TgBlindedNames *plan, const TgTrail *trail)
{
  g_autoptr (GPtrArray) items = list_items_beyond (names, plan, trail);
  g_autoptr (GPtrArray) parts = g_ptr_array_new_null_terminated (1, g_free, TRUE);
  g_autoptr (TgBlindedNames) beyond = tg_blinded_names_new ();
  TgAccountRole role;

  tg_blinded_names_add_all (beyond, names);
  tg_blinded_names_remove_all (beyond, plan);
  if (items->len > 0)
    g_ptr_array_add (parts, join_quoted (items));
  if (tg_blinded_names_has (beyond, TG_BLINDED_ITEMS, TG_BLINDED_TREATMENT))
    g_ptr_array_add (parts, g_strdup (_ ("the treatment")));
  for (GStrv name = tg_blinded_names_get (beyond, TG_BLINDED_ROLES); *name != NULL; name++)
    if (tg_account_role_parse (*name, &role))
      g_ptr_array_add (parts,
                       g_strdup_printf (_ ("the role %s"), tg_account_role_get_label (role)));
  for (GStrv name = tg_blinded_names_get (beyond, TG_BLINDED_USERS); *name != NULL; name++)
    g_ptr_array_add (parts, g_strdup_printf (_ ("the user “%s”"), *name));
  return parts->len > 0 ? g_strjoinv (", ", (GStrv) parts->pdata) : NULL;
}

static char *
warn_of_standing (const TgBlindingRules *rules, const TgTrail *trail)
{
  g_autofree char *names = rules->unreadable->len > 0
                               ? join_quoted (rules->unreadable)
                               : describe_beyond (rules->standing, rules->of_plan, trail);

  if (rules->unreadable->len > 0)
    return g_strdup_printf (
        _ ("The blinding rules in %s cannot be read, so every item is masked "
           "for anyone who has not been unblinded. If a file is missing, import "
           "it again."),
        names);
  if (names == NULL || rules->standing->lists[TG_BLINDED_ITEMS]->len == 0)
    return NULL;
  return g_strdup_printf (
      _ ("Still blinded, though the plan in force does not say so: %s. Put that "
         "back in the plan. Blinding ends only when someone who is not blinded "
         "signs a plan that takes it out."),
      names);
}

static char *
warn_of_open_treatment (const TgBlindingRules *rules, const TgTrail *trail)
{
  g_autoptr (GPtrArray) places = NULL;
  g_autofree char *names = NULL;

  if (rules->of_plan->is_open_label
      || tg_blinded_names_has (rules->standing, TG_BLINDED_ITEMS, TG_BLINDED_TREATMENT))
    return NULL;
  places = tg_treatment_list_places (trail);
  if (places->len == 0)
    return NULL;
  names = join_quoted (places);
  return g_strdup_printf (
      _ ("The treatment is not blinded, so every reader sees it in %s. On the "
         "plan's Items tab, name the blinded roles, or mark the study as open-label."),
      names);
}

GStrv
tg_blinding_dup_warnings (const TgBlindingRules *rules, const TgTrail *trail)
{
  char *const found[] = { warn_of_standing (rules, trail), warn_of_open_treatment (rules, trail) };
  GPtrArray *warnings = g_ptr_array_new_null_terminated (1, NULL, TRUE);

  for (gsize i = 0; i < G_N_ELEMENTS (found); i++)
    if (found[i] != NULL)
      g_ptr_array_add (warnings, found[i]);
  return (GStrv) g_ptr_array_free (warnings, FALSE);
}

/* A name that is new and matches nothing may be the mistyped one that has gone. */
static const char *
find_new_stranger (const TgPlan *before, const TgPlan *after)
{
  const TgPlanKey *const keys[] = { tg_plan_find_key ("items", "blinded"),
                                    tg_plan_find_key ("blinding", "users") };

  for (gsize i = 0; i < G_N_ELEMENTS (keys); i++)
    {
      char *const *known = before != NULL ? tg_plan_get_unmatched (before, keys[i]) : NULL;

      for (char *const *name = tg_plan_get_unmatched (after, keys[i]);
           name != NULL && *name != NULL; name++)
        if (known == NULL || !g_strv_contains ((const char *const *) known, *name))
          return *name;
    }
  return NULL;
}

/* While an item of an earlier plan stays blinded, so do its readers and the treatment. */
static TgBlindedNames *
find_taken_out (const TgBlindingRules *rules, const TgTrail *trail, const TgBlindedNames *before,
                const TgBlindedNames *after)
{
  g_autoptr (GPtrArray) outlasting = list_items_beyond (rules->standing, before, trail);
  TgBlindedNames *lifted = tg_blinded_names_new ();

  for (TgBlindedKind kind = 0; kind < TG_N_BLINDED_KINDS; kind++)
    for (GStrv name = tg_blinded_names_get (rules->standing, kind); *name != NULL; name++)
      {
        const gboolean is_treatment = g_str_equal (*name, TG_BLINDED_TREATMENT);

        if ((is_treatment && after->is_open_label)
            || (tg_blinded_names_has (before, kind, *name)
                && (outlasting->len == 0 || (kind == TG_BLINDED_ITEMS && !is_treatment))))
          tg_blinded_names_add (lifted, kind, *name);
      }
  tg_blinded_names_remove_all (lifted, after);
  return lifted;
}

TgBlindedNames *
tg_blinding_find_lifted (const TgBlindingRules *rules, const TgTrail *trail, TgBlindingPlan before,
                         TgBlindingPlan after, char **sentence)
{
  g_autoptr (TgBlindedNames) earlier = tg_blinded_names_read_plan (before.text);
  g_autoptr (TgBlindedNames) later = tg_blinded_names_read_plan (after.text);
  g_autoptr (TgBlindedNames) lifted = earlier != NULL && later != NULL
                                          ? find_taken_out (rules, trail, earlier, later)
                                          : tg_blinded_names_new ();
  g_autofree char *names = later != NULL ? describe_beyond (lifted, later, trail) : NULL;
  const char *stranger = find_new_stranger (before.settled, after.settled);

  if (names == NULL)
    *sentence = NULL;
  else if (stranger != NULL)
    *sentence = g_strdup_printf (_ ("This plan no longer blinds %s. That stays blinded, since “%s” "
                                    "matches nothing and may be mistyped."),
                                 names, stranger);
  else
    *sentence = g_strdup_printf (_ ("This plan ends the blinding of %s, if someone who is not "
                                    "blinded signs it with “plan set --as”."),
                                 names);
  return stranger != NULL ? tg_blinded_names_new () : g_steal_pointer (&lifted);
}
