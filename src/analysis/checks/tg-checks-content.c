/* Checks on what forms hold now: values that are missing, and values that are copied. */
#include "analysis/checks/tg-check-run.h"
#include "analysis/checks/tg-late-start.h"

#include "store/tg-design-version.h"
#include "store/tg-field-state.h"
#include "store/tg-labels.h"

/* Numbers of one digit, as on a rating scale, repeat by chance. */
#define SHORTEST_MEASUREMENT 2

static gboolean
is_filled (const TgStudy *study, guint field)
{
  return !tg_code_is_blank (study->latest_codes[field]);
}

static guint
skip_unfilled (const TgStudy *study, const TgForm *form, guint field)
{
  while (field < form->end_field && !is_filled (study, field))
    field++;
  return field;
}

static gboolean
is_measurement (const TgStudy *study, guint field)
{
  const char *value = tg_dictionary_get (
      tg_trail_get_dictionary (study->trail, TG_COLUMN_NEW_VALUE), study->latest_codes[field]);
  double number;

  return (tg_study_get_item (study, field)->traits & TG_TRAIT_DERIVED) == 0
         && strlen (value) >= SHORTEST_MEASUREMENT && tg_value_read_number (value, &number);
}

/* The most that count_repeats() can give. It reads no text, and rules out nearly every pair. */
static guint
count_equal_codes (const TgStudy *study, const TgForm *earlier, const TgForm *form)
{
  guint a = skip_unfilled (study, earlier, earlier->first_field);
  guint b = skip_unfilled (study, form, form->first_field);
  guint count = 0;

  for (; a < earlier->end_field && b < form->end_field;
       a = skip_unfilled (study, earlier, a + 1), b = skip_unfilled (study, form, b + 1))
    count += study->latest_codes[a] == study->latest_codes[b];
  return count;
}

/* How many values count as copied if @form repeats all of @earlier; otherwise none. */
static guint
count_repeats (const TgStudy *study, const TgForm *earlier, const TgForm *form)
{
  guint a = skip_unfilled (study, earlier, earlier->first_field);
  guint b = skip_unfilled (study, form, form->first_field);
  guint count = 0;

  for (; a < earlier->end_field && b < form->end_field;
       a = skip_unfilled (study, earlier, a + 1), b = skip_unfilled (study, form, b + 1))
    {
      const gboolean is_same =
          study->latest_codes[a] == study->latest_codes[b]
          && tg_value_is_same ((TgValue){ study->latest_values[a], FALSE },
                               (TgValue){ study->latest_values[b], FALSE }, study->events);

      /* The day of the measurement differs even where all else is copied. */
      if (tg_study_get_item_index (study, a) != tg_study_get_item_index (study, b)
          || (!is_same
              && (is_measurement (study, b)
                  || tg_study_get_date (study, study->latest_values[b]).first == TG_DAY_NONE)))
        return 0;
      count += is_same && ((form->traits & TG_TRAIT_MEASUREMENT) != 0 || is_measurement (study, b));
    }
  return a == earlier->end_field && b == form->end_field ? count : 0;
}

typedef struct
{
  TgCode code;
  TgDay day;
  const TgForm *form;
} Sitting;

static int
compare_sittings (gconstpointer a, gconstpointer b)
{
  const Sitting *first = a, *second = b;

  if (first->code != second->code)
    return first->code < second->code ? -1 : 1;
  if (first->day != second->day)
    return first->day < second->day ? -1 : 1;
  return first->form->first_value < second->form->first_value ? -1 : 1;
}

static void
list_sittings (const TgStudy *study, const TgSubject *subject, GArray *sittings)
{
  const gboolean plan_lists_forms = (study->traits & TG_TRAIT_MEASUREMENT) != 0;

  sittings->len = 0;
  for (guint i = subject->first_form; i < subject->end_form; i++)
    {
      const TgForm *form = &g_array_index (study->forms, TgForm, i);
      const TgVisit *visit = tg_study_get_form_visit (study, form);

      if (visit == NULL || form->first_value == TG_ROW_NONE || form->is_deleted
          || (plan_lists_forms ? (form->traits & TG_TRAIT_MEASUREMENT) == 0
                               : form->first_staff_entry == TG_ROW_NONE))
        continue;
      g_array_append_val (sittings, ((Sitting){ tg_study_get_item (study, form->first_field)->form,
                                                visit->date.day != TG_DAY_NONE
                                                    ? visit->date.day
                                                    : tg_study_get_day (study, form->first_value),
                                                form }));
    }
  g_array_sort (sittings, compare_sittings);
}

static void
gather_latest (TgCheckRun *run, const TgForm *form)
{
  for (guint field = form->first_field; field < form->end_field; field++)
    tg_check_gather (run, run->study->latest_values[field]);
}

static void
find_carried_forward (TgCheckRun *run)
{
  const TgStudy *study = run->study;
  const guint fewest = tg_check_get_integer (run, "count");
  g_autoptr (GArray) sittings = g_array_new (FALSE, FALSE, sizeof (Sitting));
  gboolean has_pair = FALSE;

  TG_FOR_EACH_SUBJECT (subject, study)
    {
      list_sittings (study, subject, sittings);
      for (guint i = 1; i < sittings->len; i++)
        {
          const Sitting *now = &g_array_index (sittings, Sitting, i), *before = now - 1;
          guint count;

          if (now->code != before->code || now->form->visit == before->form->visit)
            continue;
          has_pair = TRUE;
          if (count_equal_codes (study, before->form, now->form) < fewest)
            continue;
          count = count_repeats (study, before->form, now->form);
          if (count < fewest)
            continue;
          gather_latest (run, before->form);
          gather_latest (run, now->form);
          tg_check_report (run, now->form->last_value, TG_LEVEL_FORM,
                           N_ ("all %u measurements are the same as at the previous visit, %s."),
                           count, tg_say_label (run, before->form->first_value, TG_COLUMN_VISIT));
        }
    }
  if (!has_pair)
    tg_check_give_up (run, N_ ("No subject has the same form at two visits. Ask for the complete "
                               "trail, with visits."));
}

/* An item that a form must have. */
typedef struct
{
  const char *key;
  TgCode item;  /* TG_CODE_ABSENT if no event names it. */
  TgCode group; /* Unless TG_CODE_NULL, it is due only once this group has a value. */
  TgDesignScope scope;
} Duty;

static void
add_duty (GArray **duties, TgCode form, Duty duty)
{
  if (form == TG_CODE_ABSENT || form == TG_CODE_NULL)
    return;
  if (duties[form] == NULL)
    duties[form] = g_array_new (FALSE, FALSE, sizeof (Duty));
  g_array_append_val (duties[form], duty);
}

/* @entries are those that hold in @scope. */
static void
add_design_duties (const TgStudy *study, TgDesignScope scope, const GPtrArray *entries,
                   GArray **duties)
{
  g_autoptr (GPtrArray) groups = g_ptr_array_new ();

  for (guint i = 0; i < entries->len; i++)
    if (((const TgDesignEntry *) entries->pdata[i])->kind == TG_DESIGN_GROUP)
      g_ptr_array_add (groups, entries->pdata[i]);
  for (guint i = 0; i < entries->len; i++)
    {
      const TgDesignEntry *item = entries->pdata[i];

      if (item->kind != TG_DESIGN_ITEM || !item->mandatory || item->derived || item->parent == NULL)
        continue;
      for (guint j = 0; j < groups->len; j++)
        {
          const TgDesignEntry *group = groups->pdata[j];

          if (group->parent != NULL && g_str_equal (group->key, item->parent))
            add_duty (duties, tg_study_find_key (study, TG_COLUMN_FORM, group->parent),
                      (Duty){ item->key, tg_study_find_key (study, TG_COLUMN_ITEM, item->key),
                              group->mandatory
                                  ? TG_CODE_NULL
                                  : tg_study_find_key (study, TG_COLUMN_GROUP, group->key),
                              scope });
        }
    }
}

static void
add_version_duties (const TgStudy *study, const TgDesignEntry *entry, GArray **duties)
{
  const TgDictionary *studies = tg_trail_get_dictionary (study->trail, TG_COLUMN_STUDY);
  /* The design of a study that no event names stands in for any. */
  const gboolean is_named =
      entry->study != NULL && tg_dictionary_find (studies, entry->study) != TG_CODE_ABSENT;
  g_auto (TgDesignVersion) version;

  tg_design_version_init (&version, tg_trail_get_design (study->trail), entry);
  add_design_duties (study, (TgDesignScope){ is_named ? entry->study : NULL, entry->key },
                     version.entries, duties);
}

/* A study without events must not speak for one that has a version of that key itself. */
static gboolean
may_be_in_force (const TgStudy *study, const TgDesignEntry *version)
{
  const TgDictionary *studies = tg_trail_get_dictionary (study->trail, TG_COLUMN_STUDY);

  for (TgCode code = 0; code < tg_dictionary_get_size (studies); code++)
    {
      const TgDesignScope scope = { tg_dictionary_get (studies, code), NULL };

      if (code != TG_CODE_EMPTY
          && tg_trail_find_definition (study->trail, scope, TG_DESIGN_VERSION, version->key)
                 == version)
        return TRUE;
    }
  return FALSE;
}

static GArray **
list_duties (const TgStudy *study)
{
  const TgDesign *design = tg_trail_get_design (study->trail);
  const TgDictionary *items = tg_trail_get_dictionary (study->trail, TG_COLUMN_ITEM);
  GArray **duties = g_new0 (GArray *, tg_study_count_codes (study, TG_COLUMN_FORM));
  g_autoptr (GPtrArray) unversioned = g_ptr_array_new ();

  TG_FOR_EACH (const TgItem, item, study->items)
    if ((item->traits & TG_TRAIT_MANDATORY) != 0)
      add_duty (duties, item->form,
                (Duty){ tg_dictionary_get (items, item->item), item->item, TG_CODE_NULL, { 0 } });
  for (guint i = 0; i < tg_design_get_n_entries (design); i++)
    {
      const TgDesignEntry *entry = tg_design_get_entry (design, i);

      if (entry->kind == TG_DESIGN_VERSION && may_be_in_force (study, entry))
        add_version_duties (study, entry, duties);
      else if (entry->version == NULL)
        g_ptr_array_add (unversioned, (gpointer) entry);
    }
  add_design_duties (study, (TgDesignScope){ 0 }, unversioned, duties);
  return duties;
}

static gboolean
agrees (const char *a, const char *b)
{
  return a == NULL || b == NULL || g_str_equal (a, b);
}

static gboolean
is_neglected (const TgStudy *study, const TgForm *form, const Duty *duty)
{
  gboolean is_due = duty->group == TG_CODE_NULL;
  TgDesignScope scope;

  for (guint field = form->first_field; field < form->end_field; field++)
    if (tg_study_get_item (study, field)->item == duty->item && is_filled (study, field))
      return FALSE;
  for (guint field = form->first_field; !is_due && field < form->end_field; field++)
    is_due =
        is_filled (study, field)
        && tg_study_get_code (study, study->latest_values[field], TG_COLUMN_GROUP) == duty->group;
  scope = tg_trail_get_scope (study->trail, form->last_value);
  return is_due && agrees (scope.study, duty->scope.study)
         && agrees (scope.version, duty->scope.version);
}

/* A status or a calculation may be left when all that was entered is gone. */
static gboolean
is_started (const TgStudy *study, const TgForm *form)
{
  for (guint field = form->first_field; field < form->end_field; field++)
    if (is_filled (study, field)
        && (tg_study_get_item (study, field)->traits & TG_TRAIT_DERIVED) == 0)
      return TRUE;
  return FALSE;
}

static void
judge_form (TgCheckRun *run, const TgForm *form, const GArray *duties, GPtrArray *missing)
{
  const TgStudy *study = run->study;

  missing->len = 0;
  TG_FOR_EACH (const Duty, duty, duties)
    if (is_neglected (study, form, duty)
        && !g_ptr_array_find_with_equal_func (missing, duty->key, g_str_equal, NULL))
      g_ptr_array_add (missing, (gpointer) duty->key);
  if (missing->len == 0 || !is_started (study, form)
      || tg_check_starts_late (run, form->first_value))
    return;

  g_autoptr (GString) first = g_string_new (
      tg_trail_get_label_in (study->trail, tg_trail_get_scope (study->trail, form->last_value),
                             TG_COLUMN_ITEM, missing->pdata[0]));

  tg_question_drop_colon (first);
  gather_latest (run, form);
  tg_check_report (run, form->last_value, TG_LEVEL_FORM,
                   NN_ ("%u mandatory item is empty (%s) on a form begun on %s.",
                        "%u mandatory items are empty (the first, %s) on a form begun on %s.",
                        missing->len),
                   missing->len, first->str, tg_say_date (run, form->first_value));
}

static void
find_missing_values (TgCheckRun *run)
{
  const TgStudy *study = run->study;
  g_autofree GArray **duties = list_duties (study);
  g_autoptr (GPtrArray) missing = g_ptr_array_new ();

  TG_FOR_EACH_FORM (form, study)
    {
      const GArray *due = duties[tg_study_get_item (study, form->first_field)->form];

      if (due != NULL && form->last_value != TG_ROW_NONE && !form->is_deleted)
        judge_form (run, form, due, missing);
    }
  for (guint form = 0; form < tg_study_count_codes (study, TG_COLUMN_FORM); form++)
    g_clear_pointer (&duties[form], g_array_unref);
}

const TgCheck tg_content_checks[] = {
  { "carried-forward",
    N_ ("Values carried forward"),
    "3.2",
    TG_PRINCIPLE_ORIGINAL,
    TG_SEVERITY_MEDIUM,
    1,
    N_ ("A measurement form that repeats every value of the previous visit, dates aside."),
    N_ ("form"),
    { TG_NEED_VALUES },
    find_carried_forward,
    TG_SETTINGS (TG_COUNT_SETTING (N_ ("Fewest measurements"), 3)) },
  { "missing-value",
    N_ ("Missing mandatory value"),
    "3.6",
    TG_PRINCIPLE_COMPLETE,
    TG_SEVERITY_LOW,
    1,
    N_ ("A mandatory item that is empty on a form that has other values."),
    N_ ("form"),
    { TG_NEED_VALUES, TG_NEED_MANDATORY },
    find_missing_values,
    NULL },
  { 0 },
};
