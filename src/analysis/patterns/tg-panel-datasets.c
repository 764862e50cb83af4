/* The values of SDTM findings, ADaM's basic data structure, a snapshot ODM, and the age in DM.
 * Later deliveries are read first, so that their values are the ones that count. */
#include "analysis/patterns/tg-panel-reading.h"

#include "store/tg-labels.h"

#include <math.h>

/* What a row says. */
enum
{
  SUBJECT,
  FORM,
  ITEM,
  LABEL,
  VALUE,
  UNIT,
  VISIT,
  VISIT_NUMBER,
  VISIT_REPEAT,
  FORM_REPEAT,
  TIME_POINT,
  POSITION,
  SPECIMEN,
  DERIVED,
  N_ROLES
};

/* The first column that a dataset has of each list is taken. "--" stands for its domain. */
typedef struct
{
  const char *columns[N_ROLES];
  gboolean is_odm;
} Shape;

static const Shape shapes[] = {
  { { [SUBJECT] = "USUBJID",
      [ITEM] = "PARAMCD",
      [LABEL] = "PARAM",
      [VALUE] = "AVAL",
      [VISIT] = "AVISIT VISIT",
      [VISIT_NUMBER] = "AVISITN VISITNUM",
      [TIME_POINT] = "ATPT ATPTN",
      [DERIVED] = "DTYPE PARAMTYP" },
    FALSE },
  { { [SUBJECT] = "USUBJID",
      [ITEM] = "--TESTCD",
      [LABEL] = "--TEST",
      [VALUE] = "--ORRES --STRESN",
      [UNIT] = "--ORRESU --STRESU",
      [VISIT] = "VISIT VISITNUM --DY",
      [VISIT_NUMBER] = "VISITNUM --DY",
      [TIME_POINT] = "--TPT --TPTNUM",
      [POSITION] = "--POS",
      [SPECIMEN] = "--SPEC",
      [DERIVED] = "--DRVFL" },
    FALSE },
  { { [SUBJECT] = "subject",
      [FORM] = "form",
      [ITEM] = "item",
      [VALUE] = "value",
      [UNIT] = "unit",
      [VISIT] = "visit",
      [VISIT_REPEAT] = "visit_repeat",
      [FORM_REPEAT] = "form_repeat",
      [TIME_POINT] = "group_repeat" },
    TRUE },
};

typedef struct
{
  TgPanelReader *reader;
  TgPanel *panel;
  GHashTable *items; /* TgItemValues or NULL, by all that tells them apart. */
  GString *key;

  const Shape *shape;
  const char *domain;
  TgRecord record;
  guint first_row; /* Of the subject. */
  int columns[N_ROLES];
} Pass;

/* ADaM that went through R has "NA" where nothing was derived. */
static const char *
get (const Pass *pass, int role)
{
  const char *cell =
      tg_dataset_get_cell (pass->record.dataset, pass->record.row, pass->columns[role]);

  return tg_string_is_blank (cell) || (role == DERIVED && g_str_equal (cell, "NA")) ? NULL : cell;
}

static const char *
join (const Pass *pass, const int *roles, guint n_roles)
{
  g_string_assign (pass->key, pass->domain != NULL ? pass->domain : "");
  for (guint i = 0; i < n_roles; i++)
    {
      const char *cell = get (pass, roles[i]);

      g_string_append (g_string_append_c (pass->key, '\n'), cell != NULL ? cell : "");
    }
  return pass->key->str;
}

static const char *
get_label (const Pass *pass, TgColumn column, const char *key)
{
  return pass->shape->is_odm && key != NULL ? tg_trail_get_label_in (
             pass->panel->cohort->study->trail, (TgDesignScope){ 0 }, column, key)
                                            : key;
}

static TgItemValues *
add_item (const Pass *pass)
{
  const TgTrail *trail = pass->panel->cohort->study->trail;
  const char *form = get (pass, FORM) != NULL ? get (pass, FORM) : pass->domain;
  const char *item = get (pass, ITEM);
  const char *title = pass->shape->is_odm ? NULL : tg_dataset_get_label (pass->record.dataset);
  g_autoptr (GString) key = g_string_new (item);
  g_autoptr (GString) label = g_string_new (
      get (pass, LABEL) != NULL ? get (pass, LABEL) : get_label (pass, TG_COLUMN_ITEM, item));

  if (form == NULL
      || !tg_panel_reader_wants (pass->reader, form, item,
                                 pass->shape->is_odm ? tg_trail_find_definition (
                                     trail, (TgDesignScope){ 0 }, TG_DESIGN_ITEM, item)
                                                     : NULL))
    return NULL;
  for (int role = TIME_POINT; role <= SPECIMEN; role++)
    {
      const char *detail = get (pass, role);

      if (detail == NULL || (pass->shape->is_odm && g_str_equal (detail, "1")))
        continue;
      g_string_append_printf (key, "[%s]", detail);
      if (role != POSITION || get (pass, TIME_POINT) == NULL)
        g_string_append_printf (label, " [%s]", detail);
    }
  return tg_panel_add_item (
      pass->panel,
      &(TgItemValues){ .form = (char *) form,
                       .key = key->str,
                       .form_label = (char *) (!tg_string_is_blank (title)
                                                   ? title
                                                   : get_label (pass, TG_COLUMN_FORM, form)),
                       .label = label->str,
                       .unit = (char *) get (pass, UNIT),
                       .is_in_dataset = TRUE });
}

static TgItemValues *
find_item (const Pass *pass)
{
  static const int roles[] = { FORM, ITEM, TIME_POINT, POSITION, SPECIMEN, UNIT };
  const char *key = join (pass, roles, G_N_ELEMENTS (roles));
  gpointer item;

  if (!g_hash_table_lookup_extended (pass->items, key, NULL, &item))
    g_hash_table_insert (pass->items, g_strdup (key), item = add_item (pass));
  return item;
}

static void
add_reading (TgPanel *panel, TgItemValues *item, TgReading reading, TgRecord record)
{
  if (item == NULL || reading.unit == TG_INDEX_NONE || reading.visit == TG_INDEX_NONE
      || isnan (reading.value))
    return;
  reading.origin = panel->records->len;
  g_array_append_val (panel->records, record);
  tg_list_add (item->readings, TgReading, reading);
}

static void
read_row (const Pass *pass)
{
  static const int roles[] = { VISIT, VISIT_REPEAT, FORM_REPEAT };
  const TgCohort *cohort = pass->panel->cohort;
  TgReading reading = tg_reading_parse (get (pass, VALUE));
  double position = NAN;

  if (isnan (reading.value) || get (pass, ITEM) == NULL || get (pass, SUBJECT) == NULL
      || (get (pass, DERIVED) != NULL && !g_str_equal (get (pass, DERIVED), "N")))
    return;

  /* A snapshot lists each subject's visits in their order. */
  if (pass->shape->is_odm)
    position = pass->record.row - pass->first_row;
  else if (!tg_value_read_number (get (pass, VISIT_NUMBER), &position))
    position = NAN;
  reading.unit = tg_cohort_find_unit (
      cohort, tg_study_find_subject (cohort->study, get (pass, SUBJECT)), TG_ROW_NONE);
  reading.visit =
      tg_panel_reader_add_visit (pass->reader, join (pass, roles, G_N_ELEMENTS (roles)),
                                 get_label (pass, TG_COLUMN_VISIT, get (pass, VISIT)), position);
  add_reading (pass->panel, find_item (pass), reading, pass->record);
}

static int
find_column (const Pass *pass, const char *list)
{
  g_auto (GStrv) names = g_strsplit (list != NULL ? list : "", " ", -1);
  int column = -1;

  for (GStrv name = names; column < 0 && *name != NULL; name++)
    {
      g_autofree char *full = g_str_has_prefix (*name, "--") && pass->domain != NULL
                                  ? g_strdup_printf ("%.2s%s", pass->domain, *name + 2)
                                  : g_strdup (*name);

      column = tg_dataset_find_column (pass->record.dataset, full);
    }
  return column;
}

static gboolean
has_shape (Pass *pass, const Shape *shape)
{
  pass->shape = shape;
  for (int role = 0; role < N_ROLES; role++)
    pass->columns[role] = find_column (pass, shape->columns[role]);
  return pass->columns[SUBJECT] >= 0 && pass->columns[ITEM] >= 0 && pass->columns[VALUE] >= 0;
}

static void
read_dataset (Pass *pass, const TgDataset *dataset)
{
  g_autofree char *domain = tg_dataset_dup_domain (dataset);
  const Shape *shape = shapes;
  const char *subject = NULL;

  pass->domain = domain;
  pass->record = (TgRecord){ dataset, 0 };
  while (shape < shapes + G_N_ELEMENTS (shapes) && !has_shape (pass, shape))
    shape++;
  for (;
       shape < shapes + G_N_ELEMENTS (shapes) && pass->record.row < tg_dataset_get_n_rows (dataset);
       pass->record.row++)
    {
      if (g_strcmp0 (subject, get (pass, SUBJECT)) != 0)
        pass->first_row = pass->record.row;
      subject = get (pass, SUBJECT);
      read_row (pass);
    }
  pass->domain = NULL;
}

static void
read_ages (TgPanelReader *reader, TgPanel *panel)
{
  const TgStudy *study = panel->cohort->study;
  const guint32 visit = tg_panel_reader_add_visit (reader, "DM", NULL, NAN);
  TgItemValues *item = NULL;

  if (!tg_panel_reader_wants (reader, "DM", "AGE", NULL))
    return;
  item = tg_panel_add_item (panel, &(TgItemValues){ .form = (char *) "DM",
                                                    .key = (char *) "AGE",
                                                    .form_label = (char *) "DM",
                                                    .label = (char *) "AGE",
                                                    .is_in_dataset = TRUE });
  for (guint32 subject = 0; subject < study->subjects->len; subject++)
    {
      const TgRecord record = tg_study_get_subject (study, subject)->demographics;

      add_reading (panel, item,
                   (TgReading){ tg_cohort_find_unit (panel->cohort, subject, TG_ROW_NONE), visit, 0,
                                tg_measurement_read (tg_record_get (record, "AGE")), 0 },
                   record);
    }
}

void
tg_panel_read_datasets (TgPanelReader *reader, TgPanel *panel)
{
  const TgTrail *trail = panel->cohort->study->trail;
  g_autoptr (GHashTable) items = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GString) key = g_string_new (NULL);
  Pass pass = { .reader = reader, .panel = panel, .items = items, .key = key };

  for (guint i = tg_trail_get_n_datasets (trail); i-- > 0;)
    if (tg_dataset_get_role (tg_trail_get_dataset (trail, i)) == NULL)
      read_dataset (&pass, tg_trail_get_dataset (trail, i));
  read_ages (reader, panel);
}
