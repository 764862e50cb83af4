/* The check of edit checks against their matrix. A row says that writing a test value to an item
 * should, or should not, fire a check with a message. A firing answers the value written before it.
 */
#include "analysis/checks/tg-check-run.h"

/* It is part of an id, so it is translated only when shown. */
#define UNNAMED N_ ("(unnamed)")

typedef enum
{
  NOT_FIRED,
  UNEXPECTED,
  REWORDED,
  DUPLICATED,
  UNTESTED,
  N_FAULTS
} Fault;

typedef struct
{
  const char *name;
  guint faults[N_FAULTS];
  GArray *rows;    /* TgRow */
  GArray *records; /* TgRecord */
} EditCheck;

typedef struct
{
  TgRecord record;
  EditCheck *check;
  TgCode form, item;
  const char *value, *message;
  gboolean fires;
  gboolean is_tested;
} Case;

typedef struct
{
  TgCheckRun *run;
  GPtrArray *checks;
  GArray *cases;
  GPtrArray *relevant; /* The cases of the present field. */
} Matrix;

static void
free_edit_check (gpointer data)
{
  EditCheck *self = data;

  g_array_unref (self->rows);
  g_array_unref (self->records);
  g_free (self);
}

static EditCheck *
take_check (Matrix *self, const char *name)
{
  EditCheck *check;

  for (guint i = 0; i < self->checks->len; i++)
    if (g_str_equal (((EditCheck *) self->checks->pdata[i])->name, name))
      return self->checks->pdata[i];
  check = g_new (EditCheck, 1);
  *check = (EditCheck){ name,
                        { 0 },
                        g_array_new (FALSE, FALSE, sizeof (TgRow)),
                        g_array_new (FALSE, FALSE, sizeof (TgRecord)) };
  g_ptr_array_add (self->checks, check);
  return check;
}

static void
add_fault (EditCheck *check, Fault fault, const Case *test, TgRow row)
{
  gboolean is_cited = test == NULL;

  check->faults[fault]++;
  if (row != TG_ROW_NONE)
    g_array_append_val (check->rows, row);
  TG_FOR_EACH (const TgRecord, record, check->records)
    is_cited =
        is_cited || (record->dataset == test->record.dataset && record->row == test->record.row);
  if (!is_cited)
    g_array_append_val (check->records, test->record);
}

static gboolean
are_same_test (const Case *a, const Case *b)
{
  return g_strcmp0 (tg_record_get (a->record, "form"), tg_record_get (b->record, "form")) == 0
         && g_strcmp0 (tg_record_get (a->record, "item"), tg_record_get (b->record, "item")) == 0
         && tg_values_agree (a->value, b->value, TG_DATE_ORDER_UNKNOWN)
         && (a->check == b->check
             || (a->message != NULL && g_strcmp0 (a->message, b->message) == 0));
}

static void
read_cases (Matrix *self, const TgRecords *table)
{
  const TgStudy *study = self->run->study;

  for (const TgRecord *record = table->begin; record < table->end; record++)
    {
      const char *name = tg_record_get (*record, "edit_check"),
                 *fires = tg_record_get (*record, "fires");
      const Case test = {
        *record,
        take_check (self, name != NULL ? name : UNNAMED),
        tg_study_find_key (study, TG_COLUMN_FORM, tg_record_get (*record, "form")),
        tg_study_find_key (study, TG_COLUMN_ITEM, tg_record_get (*record, "item")),
        tg_record_get (*record, "test_value"),
        tg_record_get (*record, "message"),
        fires == NULL || tg_value_is_yes (fires),
        FALSE
      };
      gboolean is_duplicate = FALSE;

      TG_FOR_EACH (const Case, earlier, self->cases)
        is_duplicate =
            is_duplicate || (earlier->item == test.item && are_same_test (earlier, &test));
      if (is_duplicate)
        add_fault (test.check, DUPLICATED, &test, TG_ROW_NONE);
      else
        g_array_append_val (self->cases, test);
    }
}

static gboolean
has_message (const Matrix *self, TgRow row, const char *message)
{
  return tg_text_equal (
      tg_text_trim (tg_text (tg_check_get_text (self->run, row, TG_COLUMN_REASON))),
      tg_text (message));
}

/* By its reference, else by its message, else as the only check of its field. */
static EditCheck *
identify_firing (Matrix *self, TgRow row)
{
  const char *reference = tg_check_get_text (self->run, row, TG_COLUMN_REFERENCE);
  EditCheck *by_message = NULL, *only = NULL;
  gboolean has_several = FALSE;

  for (guint i = 0; i < self->relevant->len; i++)
    {
      const Case *test = self->relevant->pdata[i];

      if (g_strcmp0 (reference, test->check->name) == 0)
        return test->check;
      if (test->message != NULL && has_message (self, row, test->message))
        by_message = test->check;
      has_several |= only != NULL && only != test->check;
      only = test->check;
    }
  return by_message != NULL ? by_message : has_several ? NULL : only;
}

static TgRow
find_firing (Matrix *self, TgRows answers, const EditCheck *check)
{
  TG_FOR_EACH_ROW (row, answers)
    if (tg_study_is_edit_check (self->run->study, row) && identify_firing (self, row) == check)
      return row;
  return TG_ROW_NONE;
}

static void
judge_case (Matrix *self, Case *test, TgRow write, TgRows answers)
{
  const TgStudy *study = self->run->study;
  const TgRow fired = find_firing (self, answers, test->check);
  const gboolean applies =
      test->value == NULL
          ? fired != TG_ROW_NONE
          : write != TG_ROW_NONE
                && (tg_values_agree (test->value, tg_study_get_value (study, write),
                                     study->date_order)
                    || tg_values_agree (test->value,
                                        tg_check_get_text (self->run, write, TG_COLUMN_NEW_VALUE),
                                        study->date_order));

  test->is_tested |= applies;
  if (applies && test->fires != (fired != TG_ROW_NONE))
    add_fault (test->check, test->fires ? NOT_FIRED : UNEXPECTED, test,
               test->fires ? write : fired);
  else if (applies && test->fires && test->message != NULL
           && !has_message (self, fired, test->message))
    add_fault (test->check, REWORDED, test, fired);
}

static void
judge_answers (Matrix *self, TgRow write, TgRows answers)
{
  for (guint i = 0; i < self->relevant->len; i++)
    judge_case (self, self->relevant->pdata[i], write, answers);
  TG_FOR_EACH_ROW (row, answers)
    if (tg_study_is_edit_check (self->run->study, row) && identify_firing (self, row) == NULL)
      tg_check_gather (self->run, row);
}

static void
judge_field (Matrix *self, guint field)
{
  const TgRows history = tg_study_get_history (self->run->study, field);
  const TgItem *item = tg_study_get_item (self->run->study, field);
  TgRows answers = { history.begin, history.begin };
  TgRow write = TG_ROW_NONE;

  self->relevant->len = 0;
  TG_FOR_EACH (Case, test, self->cases)
    if (test->item == item->item && (test->form == TG_CODE_NULL || test->form == item->form))
      g_ptr_array_add (self->relevant, test);
  for (; answers.end < history.end; answers.end++)
    if (tg_event_type_is_value (tg_check_get_type (self->run, *answers.end)))
      {
        judge_answers (self, write, answers);
        write = *answers.end;
        answers.begin = answers.end + 1;
      }
  judge_answers (self, write, answers);
}

static const char *
say_fault (TgCheckRun *run, Fault fault, guint n)
{
  switch (fault)
    {
    case NOT_FIRED:
      return tg_say (run,
                     NN_ ("did not fire for %u value that should fire it",
                          "did not fire for %u values that should fire it", n),
                     n);
    case UNEXPECTED:
      return tg_say (
          run, NN_ ("fired %u time when it should not", "fired %u times when it should not", n), n);
    case REWORDED:
      return tg_say (
          run, NN_ ("fired %u time with other wording", "fired %u times with other wording", n), n);
    case DUPLICATED:
      return tg_say (
          run, NN_ ("has %u duplicate row in the matrix", "has %u duplicate rows in the matrix", n),
          n);
    default:
      return tg_say (
          run, NN_ ("has %u row that was never tested", "has %u rows that were never tested", n),
          n);
    }
}

static void
report_check (TgCheckRun *run, const EditCheck *check)
{
  const char *list[N_FAULTS];
  guint count = 0;

  for (Fault fault = 0; fault < N_FAULTS; fault++)
    if (check->faults[fault] > 0)
      list[count++] = say_fault (run, fault, check->faults[fault]);
  if (count == 0)
    return;
  g_array_append_vals (run->gathered, check->rows->data, check->rows->len);
  g_array_append_vals (run->cited, check->records->data, check->records->len);
  tg_check_report_key (run, (TgKey){ .others = { check->name } }, N_ ("Edit check %s %s."),
                       g_str_equal (check->name, UNNAMED) ? TG_WORDS (UNNAMED) : check->name,
                       tg_say_list (run, "; ", list, count));
}

static void
report_unlisted (TgCheckRun *run)
{
  for (tg_check_group_by (run, TG_COLUMN_FORM, TG_COLUMN_ITEM); tg_check_next_group (run);)
    {
      const TgRow row = tg_check_get_first (run);
      const TgKey key = { .form = tg_check_get_text (run, row, TG_COLUMN_FORM),
                          .item = tg_check_get_text (run, row, TG_COLUMN_ITEM) };

      tg_check_report_key (run, key,
                           N_ ("An edit check that is not in the matrix fired on %s of %s in %s."),
                           tg_say_label (run, row, TG_COLUMN_ITEM),
                           tg_say_label (run, row, TG_COLUMN_FORM), tg_say_events (run));
    }
}

/* By item code: those that the matrix names or that something fired on. */
static guint8 *
mark_items (const Matrix *self)
{
  const TgStudy *study = self->run->study;
  guint8 *marks = g_new0 (guint8, tg_study_count_codes (study, TG_COLUMN_ITEM));

  TG_FOR_EACH (const Case, test, self->cases)
    if (test->item != TG_CODE_ABSENT)
      marks[test->item] = TRUE;
  TG_FOR_EACH_ROW (row, tg_study_get_rows (study, tg_study_has (study, TG_EVENT_EDIT_CHECK_FIRED)
                                                      ? TG_EVENT_EDIT_CHECK_FIRED
                                                      : TG_EVENT_QUERY_CREATED))
    marks[tg_study_get_code (study, row, TG_COLUMN_ITEM)] |= tg_study_is_edit_check (study, row);
  return marks;
}

static void
find_mismatches (TgCheckRun *run)
{
  const TgStudy *study = run->study;
  g_auto (TgRecords) table =
      tg_records_collect (study->trail, "edit-checks", "edit_check", TG_DATE_ORDER_UNKNOWN);
  g_autoptr (GPtrArray) checks = g_ptr_array_new_with_free_func (free_edit_check);
  g_autoptr (GArray) cases = g_array_new (FALSE, FALSE, sizeof (Case));
  g_autoptr (GPtrArray) relevant = g_ptr_array_new ();
  Matrix self = { run, checks, cases, relevant };
  g_autofree guint8 *is_concerned = NULL;

  read_cases (&self, &table);
  is_concerned = mark_items (&self);
  for (guint field = 0; field < study->fields->n_fields; field++)
    if (is_concerned[tg_study_get_item (study, field)->item])
      judge_field (&self, field);
  report_unlisted (run);

  TG_FOR_EACH (const Case, test, cases)
    if (!test->is_tested && (test->fires || test->value != NULL))
      add_fault (test->check, UNTESTED, test, TG_ROW_NONE);
  for (guint i = 0; i < checks->len; i++)
    report_check (run, checks->pdata[i]);
}

const TgCheck tg_matrix_checks[] = {
  { "edit-check-mismatch",
    N_ ("Edit check differs from its matrix"),
    "Protocol",
    TG_PRINCIPLE_ACCURATE,
    TG_SEVERITY_MEDIUM,
    1,
    N_ ("An edit check that did not fire, fired unexpectedly or used other wording, or whose rows "
        "in the matrix are duplicated or untested."),
    N_ ("edit check"),
    { TG_NEED_MATRIX, TG_NEED_EDIT_CHECKS },
    find_mismatches,
    NULL },
  { 0 },
};
