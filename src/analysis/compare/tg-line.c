/* The cells of a sheet's line, for programs and for people. */
#include "analysis/compare/tg-sheet.h"
#include "analysis/compare/tg-text-diff.h"
#include "core/tg-i18n.h"
#include "store/tg-labels.h"

static const struct
{
  const char *name, *label, *counted;
} changes[] = {
  { "added", N_ ("Added"), N_ ("%s added") },
  { "changed", N_ ("Changed"), N_ ("%s changed") },
  { "removed", N_ ("Removed"), N_ ("%s removed") },
  { "reverted", N_ ("Reverted"), N_ ("%s changed and changed back") },
  { "retired", N_ ("Retired"), N_ ("%s retired") },
  { "duplicate-key", N_ ("Duplicate key"), N_ ("%s with a duplicate key") },
  { "only-in-dataset", N_ ("Only in dataset"), N_ ("%s only in the dataset") },
  { "only-in-trail", N_ ("Only in trail"), N_ ("%s only in the trail") },
  { "differs", N_ ("Differs"), N_ ("%s different") },
  { NULL, NULL, NULL },
};

char *
tg_changes_describe (const guint *counts, guint n_counts)
{
  GString *text = g_string_new (NULL);

  for (TgChange change = 0; change < n_counts; change++)
    if (counts[change] > 0)
      {
        g_autofree char *number = tg_text_format_count (counts[change]);
        g_autoptr (GString) part = g_string_new (_ (changes[change].counted));

        g_string_replace (part, "%s", number, 1);
        g_string_append_printf (text, "%s%s", text->len > 0 ? ", " : "", part->str);
      }
  return g_string_free (text, text->len == 0);
}

static const char *
get_text (const TgTrail *trail, TgValue value)
{
  return value.row != TG_ROW_NONE
             ? tg_trail_get_text (trail, value.row, tg_value_get_column (value))
             : NULL;
}

static const char *
decode (const TgTrail *trail, TgValue value)
{
  return value.row != TG_ROW_NONE ? tg_trail_decode (trail, value.row, tg_value_get_column (value))
                                  : NULL;
}

static const char *
get_unit (const TgTrail *trail, TgValue value)
{
  return !tg_code_is_blank (tg_value_get_code (value, tg_trail_get_events (trail)))
             ? tg_trail_get_row_label (trail, value.row,
                                       tg_column_get_unit (tg_value_get_column (value)))
             : NULL;
}

void
tg_line_set_values (TgLine *self, const TgTrail *trail, TgValue before, TgValue after)
{
  self->old_value = get_text (trail, before);
  self->new_value = get_text (trail, after);
  self->old_label = decode (trail, before);
  self->new_label = decode (trail, after);
  self->old_unit = get_unit (trail, before);
  self->new_unit = get_unit (trail, after);
}

static const char *
get_plain_cell (const TgLine *self, guint cell)
{
  switch (cell)
    {
    case TG_COLUMN_SITE:
    case TG_COLUMN_SITE_LABEL:
      return self->site;
    case TG_COLUMN_SUBJECT:
    case TG_COLUMN_SUBJECT_LABEL:
      return self->subject;
    case TG_COLUMN_OLD_VALUE:
      return self->old_value;
    case TG_COLUMN_NEW_VALUE:
      return self->new_value;
    case TG_COLUMN_OLD_VALUE_LABEL:
      return self->old_label != NULL ? self->old_label : self->old_value;
    case TG_COLUMN_NEW_VALUE_LABEL:
      return self->new_label != NULL ? self->new_label : self->new_value;
    case TG_COLUMN_OLD_UNIT:
    case TG_COLUMN_OLD_UNIT_LABEL:
      return self->old_unit;
    case TG_COLUMN_UNIT:
    case TG_COLUMN_UNIT_LABEL:
      return self->new_unit;
    case TG_CELL_CHANGE:
      return changes[self->change].name;
    case TG_CELL_CRITICAL:
      return self->is_critical ? "yes" : "no";
    case TG_CELL_STATE:
      return self->state.is_deleted ? "deleted" : self->new_value != NULL ? "entered" : "blank";
    case TG_CELL_VALUE:
      return self->state.is_deleted ? NULL : self->new_value;
    case TG_CELL_DELETED_VALUE:
      return self->state.is_deleted ? self->new_value : NULL;
    case TG_CELL_KEY:
      return self->key;
    case TG_CELL_VARIABLE:
      return self->variable;
    case TG_CELL_KIND:
      return self->kind;
    case TG_CELL_LABEL:
      return self->label;
    case TG_CELL_PARENT:
      return self->parent;
    case TG_CELL_SUBJECTS:
      return self->subjects;
    default:
      return NULL;
    }
}

static guint
get_number (const TgLine *self, guint cell)
{
  return cell == TG_CELL_COUNT ? self->count : self->counts[cell - TG_CELL_N_ADDED];
}

static TgStatusSet
get_statuses (const TgLine *self, guint cell)
{
  return cell == TG_CELL_STATUS ? self->state.statuses : self->state.outdated;
}

static void
append_statuses (TgStatusSet set, const char *(*name) (TgStatus), const char *separator,
                 GString *out)
{
  const gsize start = out->len;

  for (TgStatus status = TG_STATUS_VERIFIED; status < TG_N_STATUSES; status++)
    if ((set >> status & 1) != 0)
      g_string_append_printf (out, "%s%s", out->len > start ? separator : "", name (status));
}

static gboolean
is_of_value (TgColumn key)
{
  return key == TG_COLUMN_OLD_VALUE || key == TG_COLUMN_NEW_VALUE || key == TG_COLUMN_OLD_UNIT
         || key == TG_COLUMN_UNIT;
}

static void
append_difference (const TgLine *self, GString *out)
{
  g_autofree char *before =
      self->old_unit != NULL ? g_strjoin (" ", self->old_value, self->old_unit, NULL) : NULL;
  g_autofree char *after =
      self->new_unit != NULL ? g_strjoin (" ", self->new_value, self->new_unit, NULL) : NULL;

  tg_text_diff_append (out, before != NULL ? before : self->old_value,
                       after != NULL ? after : self->new_value);
}

gboolean
tg_line_append_cell (const TgLine *self, const TgTrail *trail, guint cell, GString *out)
{
  const TgColumn key = cell < TG_N_COLUMNS ? tg_column_get_key (cell) : TG_N_COLUMNS;
  const TgRow row = key >= TG_COLUMN_STUDY && key <= TG_COLUMN_ITEM ? self->field : self->event;
  const TgRecord *record = &self->records[cell == TG_CELL_NEW_LINE];
  const char *text = get_plain_cell (self, cell);
  const gsize start = out->len;

  if (key < TG_N_COLUMNS && !is_of_value (key) && row != TG_ROW_NONE
      && tg_trail_append_cell (trail, row, cell, out))
    return TRUE;
  if (cell == TG_COLUMN_SITE_LABEL || cell == TG_COLUMN_SUBJECT_LABEL)
    text = tg_trail_get_label_in (trail, (TgDesignScope){ NULL, NULL }, key, text);
  if (text != NULL)
    g_string_append (out, text);
  else if (cell >= TG_CELL_COUNT)
    g_string_append_printf (out, "%u", get_number (self, cell));
  else if (cell == TG_CELL_DIFFERENCE)
    append_difference (self, out);
  else if ((cell == TG_CELL_OLD_LINE || cell == TG_CELL_NEW_LINE) && record->dataset != NULL)
    g_string_append_printf (out, "%" G_GUINT64_FORMAT,
                            tg_dataset_get_line (record->dataset, record->row));
  else if (cell == TG_CELL_STATUS || cell == TG_CELL_OUTDATED)
    append_statuses (get_statuses (self, cell), tg_status_get_name, " ", out);
  return text != NULL || out->len > start;
}

TgValueDiff
tg_line_diff_values (const TgLine *self, const TgTrail *trail)
{
  /* A design's order of items is no quantity. */
  if (self->kind != NULL)
    return (TgValueDiff){ .is_whole = FALSE };
  return tg_value_diff ((TgComparedValue){ self->old_value, self->old_label, self->old_unit },
                        (TgComparedValue){ self->new_value, self->new_label, self->new_unit },
                        self->field != TG_ROW_NONE ? tg_trail_get_data_type (trail, self->field)
                                                   : NULL);
}

/* The kinds of a design's parts and their properties, by the names that programs read. */
static const char *
get_design_word (const char *name)
{
  static const char *const words[][2] = {
    { "visit", N_ ("Visit") },         { "form", N_ ("Form") },
    { "group", N_ ("Group") },         { "item", N_ ("Item") },
    { "code", N_ ("Code") },           { "label", N_ ("Wording") },
    { "name", N_ ("Short name") },     { "data_type", N_ ("Data type") },
    { "unit", N_ ("Unit") },           { "code_list", N_ ("Code list") },
    { "mandatory", N_ ("Mandatory") }, { "derived", N_ ("Computed") },
    { "order", N_ ("Order") },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (words); i++)
    if (g_strcmp0 (words[i][0], name) == 0)
      return _ (words[i][1]);
  return name;
}

static const char *
get_parent_label (const TgLine *self, const TgTrail *trail)
{
  static const struct
  {
    const char *kind;
    TgDesignKind parent;
  } parents[] = { { "visit", TG_DESIGN_STUDY },
                  { "form", TG_DESIGN_VISIT },
                  { "group", TG_DESIGN_FORM },
                  { "item", TG_DESIGN_GROUP },
                  { "code", TG_DESIGN_CODE_LIST } };
  const TgDesignEntry *entry = NULL;

  for (gsize i = 0; i < G_N_ELEMENTS (parents) && self->parent != NULL; i++)
    if (g_strcmp0 (parents[i].kind, self->kind) == 0)
      entry = tg_design_find (tg_trail_get_design (trail), parents[i].parent, self->parent);
  return entry != NULL && entry->label != NULL ? entry->label : self->parent;
}

static void
append_repeat (const TgLine *self, const TgTrail *trail, guint cell, GString *out)
{
  if (self->field == TG_ROW_NONE)
    return;
  if (cell == TG_COLUMN_ITEM)
    tg_question_drop_colon (out);
  if (cell == TG_COLUMN_VISIT || cell == TG_COLUMN_FORM || cell == TG_COLUMN_ITEM)
    tg_trail_append_repeat (trail, self->field, cell == TG_COLUMN_ITEM ? TG_COLUMN_GROUP : cell,
                            out);
}

void
tg_line_append_label (const TgLine *self, const TgTrail *trail, guint cell, GString *out)
{
  const char *unit = cell == TG_COLUMN_OLD_VALUE                            ? self->old_unit
                     : cell == TG_COLUMN_NEW_VALUE || cell == TG_CELL_VALUE ? self->new_unit
                                                                            : NULL;

  if (cell == TG_COLUMN_ITEM && self->is_critical)
    g_string_append (out, "★ ");
  if (cell == TG_CELL_STATUS && self->state.outdated != 0)
    g_string_append (out, "⚠ ");

  if (cell == TG_CELL_CHANGE && self->change != TG_CHANGE_NONE)
    g_string_append (out, _ (changes[self->change].label));
  else if (cell == TG_CELL_STATUS && self->state.is_deleted)
    g_string_append (out, _ ("Deleted"));
  else if (cell == TG_CELL_STATUS || cell == TG_CELL_OUTDATED)
    append_statuses (get_statuses (self, cell), tg_status_get_label, ", ", out);
  else if (cell == TG_CELL_AMOUNT)
    {
      const TgValueDiff diff = tg_line_diff_values (self, trail);

      g_string_append (out, diff.amount);
    }
  else if (self->kind != NULL && (cell == TG_CELL_KIND || cell == TG_CELL_VARIABLE))
    tg_table_append_text (out, get_design_word (get_plain_cell (self, cell)));
  else if (cell == TG_CELL_PARENT)
    tg_table_append_text (out, get_parent_label (self, trail));
  else if (cell == TG_CELL_VALUE)
    tg_line_append_cell (self, trail, TG_COLUMN_NEW_VALUE_LABEL, out);
  else if (cell == TG_CELL_LABEL && self->label == NULL)
    tg_line_append_cell (self, trail, TG_CELL_KEY, out);
  else if (cell == TG_COLUMN_ITEM && self->field == TG_ROW_NONE)
    tg_line_append_cell (self, trail, TG_CELL_VARIABLE, out);
  else if (cell >= TG_CELL_COUNT)
    {
      g_autofree char *number = tg_text_format_count (get_number (self, cell));

      g_string_append (out, number);
    }
  else
    tg_line_append_cell (self, trail, cell < TG_N_COLUMNS ? tg_column_get_label (cell) : cell, out);
  append_repeat (self, trail, cell, out);
  if (unit != NULL)
    g_string_append_printf (out, " %s", unit);
}
