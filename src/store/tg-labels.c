#include "store/tg-labels.h"

#include "core/tg-i18n.h"
#include "store/tg-fields.h"

#define FIRST_CODE (TG_CODE_EMPTY + 1)

static TgDesignKind
get_design_kind (TgColumn column)
{
  static const TgColumn columns[] = {
    [TG_DESIGN_STUDY] = TG_COLUMN_STUDY,     [TG_DESIGN_SITE] = TG_COLUMN_SITE,
    [TG_DESIGN_SUBJECT] = TG_COLUMN_SUBJECT, [TG_DESIGN_VISIT] = TG_COLUMN_VISIT,
    [TG_DESIGN_FORM] = TG_COLUMN_FORM,       [TG_DESIGN_GROUP] = TG_COLUMN_GROUP,
    [TG_DESIGN_ITEM] = TG_COLUMN_ITEM,       [TG_DESIGN_USER] = TG_COLUMN_USER,
  };

  for (TgDesignKind kind = 0; kind < G_N_ELEMENTS (columns); kind++)
    if (columns[kind] == column)
      return kind;
  return column == TG_COLUMN_UNIT || column == TG_COLUMN_OLD_UNIT ? TG_DESIGN_UNIT
                                                                  : TG_N_DESIGN_KINDS;
}

static guint
count_keys (const TgTrail *self, TgColumn column)
{
  return tg_dictionary_get_size (tg_trail_get_dictionary (self, column)) - FIRST_CODE;
}

/* With one study, events that name none are of it too. */
static const char *
get_only_study (const TgTrail *self)
{
  return count_keys (self, TG_COLUMN_STUDY) == 1
             ? tg_dictionary_get (tg_trail_get_dictionary (self, TG_COLUMN_STUDY), FIRST_CODE)
             : NULL;
}

TgDesignScope
tg_trail_get_scope (const TgTrail *self, TgRow row)
{
  return (TgDesignScope){ tg_trail_get_text (self, row, TG_COLUMN_STUDY),
                          tg_trail_get_text (self, row, TG_COLUMN_METADATA_VERSION) };
}

static gboolean
is_named_by_events (const TgTrail *self, const char *study)
{
  return tg_dictionary_find (tg_trail_get_dictionary (self, TG_COLUMN_STUDY), study)
         != TG_CODE_ABSENT;
}

/* With no study in @scope, every study that events name is asked first. */
static const TgDesignEntry *
find_agreed (const TgTrail *self, TgDesignScope scope, TgDesignKind kind, const char *key,
             gboolean is_named, gboolean *is_disputed)
{
  const TgDesign *design = tg_trail_get_design (self);
  const GPtrArray *entries = tg_design_find_all (design, kind, key);
  const TgDesignEntry *agreed = NULL;

  for (guint i = 0; i < entries->len; i++)
    {
      const TgDesignEntry *entry = entries->pdata[i];

      if (entry->study == NULL || entry->study == scope.study
          || is_named_by_events (self, entry->study) != is_named)
        continue;
      scope.study = entry->study;
      entry = tg_design_find_in (design, scope, kind, key);
      if (entry == NULL)
        continue;
      *is_disputed |= agreed != NULL && agreed->label != entry->label;
      agreed = entry;
    }
  return *is_disputed ? NULL : agreed;
}

const TgDesignEntry *
tg_trail_find_definition (const TgTrail *self, TgDesignScope scope, TgDesignKind kind,
                          const char *key)
{
  const TgDesignEntry *found = NULL;
  gboolean is_disputed = FALSE;

  if (scope.study == NULL)
    scope.study = get_only_study (self);
  if (scope.study == NULL)
    found = find_agreed (self, scope, kind, key, TRUE, &is_disputed);
  if (found == NULL && !is_disputed)
    found = tg_design_find_in (tg_trail_get_design (self), scope, kind, key);
  return found != NULL ? found : find_agreed (self, scope, kind, key, FALSE, &is_disputed);
}

gboolean
tg_trail_labels_vary (const TgTrail *self, TgColumn column)
{
  const TgDesignKind kind = get_design_kind (column);

  return kind != TG_N_DESIGN_KINDS && kind != TG_DESIGN_STUDY
         && (tg_design_varies (tg_trail_get_design (self), kind)
             || count_keys (self, TG_COLUMN_STUDY) > 1);
}

const char *
tg_trail_get_label_in (const TgTrail *self, TgDesignScope scope, TgColumn column, const char *key)
{
  const TgDesignKind kind = get_design_kind (column);
  const TgDesignEntry *entry =
      kind != TG_N_DESIGN_KINDS ? tg_design_find (tg_trail_get_design (self), kind, key) : NULL;

  if (entry != NULL && tg_trail_labels_vary (self, column))
    entry = tg_trail_find_definition (self, scope, kind, key);
  return entry != NULL && entry->label != NULL && *entry->label != '\0' ? entry->label : key;
}

const char *
tg_trail_get_label (const TgTrail *self, TgColumn column, TgCode code)
{
  return tg_trail_get_label_in (self, (TgDesignScope){ NULL, NULL }, column,
                                tg_dictionary_get (tg_trail_get_dictionary (self, column), code));
}

const char *
tg_trail_get_row_label (const TgTrail *self, TgRow row, TgColumn column)
{
  return tg_trail_get_label_in (self, tg_trail_get_scope (self, row), column,
                                tg_trail_get_text (self, row, column));
}

TgRow
tg_trail_find_writer (const TgTrail *self, TgRow row, TgColumn column)
{
  const TgEvents *events = tg_trail_get_events (self);
  const TgCode value = tg_events_get_code (events, row, column);
  const TgFields *fields;
  TgRow writer = row;

  if (column != TG_COLUMN_OLD_VALUE || tg_code_is_blank (value)
      || count_keys (self, TG_COLUMN_METADATA_VERSION) < 2)
    return row;
  fields = tg_trail_get_fields (self);
  for (const TgRow *earlier = fields->rows + fields->starts[tg_trail_find_field (self, row)];
       *earlier != row; earlier++)
    if (tg_event_type_is_value (tg_events_get_type (events, *earlier)))
      writer = tg_events_get_code (events, *earlier, TG_COLUMN_NEW_VALUE) == value ? *earlier : row;
  return writer;
}

const char *
tg_trail_get_action (const TgTrail *self, TgRow row)
{
  const TgEventType type = tg_events_get_type (tg_trail_get_events (self), row);
  const char *word =
      type == TG_EVENT_OTHER ? tg_trail_get_text (self, row, TG_COLUMN_SOURCE_TYPE) : NULL;

  return word != NULL && !g_str_equal (word, tg_event_type_get_name (type))
             ? word
             : tg_event_type_get_label (type);
}

const char *
tg_event_category_get_label (const char *category)
{
  static const char *const labels[][2] = {
    { "AI_AGENT", N_ ("AI agents") },    { "ASSESSMENT", N_ ("Assessments") },
    { "AUTHENTICATION", N_ ("Logins") }, { "AUTHORIZATION", N_ ("Users and roles") },
    { "CODING", N_ ("Medical coding") }, { "CONSENT", N_ ("Consent") },
    { "DATA_ENTRY", N_ ("Data entry") }, { "DESIGN", N_ ("Study design") },
    { "EXPORT", N_ ("Exports") },        { "GOVERNANCE", N_ ("Governance") },
    { "OTHER", N_ ("Other") },           { "OVERRIDE", N_ ("Overrides") },
    { "QUERY", N_ ("Queries") },         { "REVIEW", N_ ("Review") },
    { "SAFETY", N_ ("Safety") },         { "SUBJECT", N_ ("Subjects") },
    { "SYSTEM", N_ ("System events") },  { "VIEW", N_ ("Data viewed") },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (labels); i++)
    if (g_str_equal (labels[i][0], category))
      return _ (labels[i][1]);
  return category;
}

static void
append_number (const char *number, GString *out)
{
  if (!g_str_equal (number, "1"))
    g_string_append_printf (out, "\u00a0#%s", number);
}

/* Cuts "CYCLE1[3]" at its bracket, and returns the "3". NULL if it is not of that form. */
static const char *
split_folder (char *folder)
{
  char *bracket = strrchr (folder, '[');

  if (bracket == NULL || !g_str_has_suffix (bracket, "]"))
    return NULL;
  bracket[strlen (bracket) - 1] = '\0';
  *bracket = '\0';
  return bracket + 1;
}

/* Whether its visit has another form of the same key. Some systems give each form a number from a
 * counter of the whole study, which is worth showing only then. */
static gboolean
has_twin_form (const TgTrail *trail, TgRow row)
{
  const TgEvents *events = tg_trail_get_events (trail);
  const TgFields *fields = tg_trail_get_fields (trail);
  const TgCode form = tg_events_get_code (events, row, TG_COLUMN_FORM);
  guint first = tg_trail_find_field (trail, row), next = first + 1;

  while (first > 0 && fields->breaks[first] > TG_LEVEL_FORM)
    first--;
  while (next < fields->n_fields && fields->breaks[next] > TG_LEVEL_FORM)
    next++;
  return (first > 0 && fields->breaks[first] == TG_LEVEL_FORM
          && tg_events_get_code (events, fields->rows[fields->starts[first - 1]], TG_COLUMN_FORM)
                 == form)
         || (next < fields->n_fields && fields->breaks[next] == TG_LEVEL_FORM
             && tg_events_get_code (events, fields->rows[fields->starts[next]], TG_COLUMN_FORM)
                    == form);
}

void
tg_trail_append_repeat (const TgTrail *self, TgRow row, TgColumn column, GString *out)
{
  const char *repeat = tg_trail_get_text (self, row,
                                          column == TG_COLUMN_VISIT  ? TG_COLUMN_VISIT_REPEAT
                                          : column == TG_COLUMN_FORM ? TG_COLUMN_FORM_REPEAT
                                                                     : TG_COLUMN_GROUP_REPEAT);

  if (repeat == NULL || *repeat == '\0' || (column == TG_COLUMN_FORM && !has_twin_form (self, row)))
    return;

  g_auto (GStrv) folders = g_strsplit (repeat, "/", -1);
  const guint last = g_strv_length (folders) - 1;
  const char *number = split_folder (folders[last]);

  if (number == NULL || g_strcmp0 (folders[last], tg_trail_get_text (self, row, column)) != 0)
    {
      append_number (repeat, out);
      return;
    }
  append_number (number, out);
  for (guint i = 0; i < last; i++)
    {
      number = split_folder (folders[i]);
      g_string_append (out, i == 0 ? " (" : " › ");
      g_string_append (
          out, tg_trail_get_label_in (self, tg_trail_get_scope (self, row), column, folders[i]));
      append_number (number != NULL ? number : "1", out);
    }
  g_string_append (out, last > 0 ? ")" : "");
}

/* Judged by the last of them. */
static gboolean
is_list_of_codes (const TgDesign *design, const char *value)
{
  const char *comma = strrchr (value, ',');

  return comma != NULL && tg_design_find (design, TG_DESIGN_CODE, comma + 1) != NULL;
}

const char *
tg_trail_decode (const TgTrail *self, TgRow row, TgColumn column)
{
  const TgDesign *design = tg_trail_get_design (self);
  const char *key = tg_trail_get_text (self, row, TG_COLUMN_ITEM);
  const char *value = tg_trail_get_text (self, row, column);
  const TgDesignEntry *item;
  TgDesignScope scope;

  /* Most values are no list's code. */
  if (value == NULL
      || (tg_design_find (design, TG_DESIGN_CODE, value) == NULL
          && !is_list_of_codes (design, value)))
    return NULL;
  scope = tg_trail_get_scope (self, tg_trail_find_writer (self, row, column));
  item = tg_trail_find_definition (self, scope, TG_DESIGN_ITEM, key);

  /* A definition that was borrowed from another study brings that study's lists. */
  if (item != NULL && item != tg_design_find_in (design, scope, TG_DESIGN_ITEM, key))
    scope.study = item->study;
  return tg_design_decode (design, scope, item, value);
}

void
tg_trail_append_unit (const TgTrail *self, TgRow row, TgColumn column, GString *out)
{
  const gboolean has_value =
      (column == TG_COLUMN_OLD_VALUE || column == TG_COLUMN_NEW_VALUE)
      && !tg_code_is_blank (tg_events_get_code (tg_trail_get_events (self), row, column));
  const char *unit =
      has_value ? tg_trail_get_row_label (self, row, tg_column_get_unit (column)) : NULL;

  if (unit != NULL)
    g_string_append_printf (out, " %s", unit);
}

void
tg_question_drop_colon (GString *out)
{
  gsize length = out->len > 1 && out->str[out->len - 1] == ':' ? out->len - 1 : out->len;

  while (length < out->len && length > 1 && out->str[length - 1] == ' ')
    length--;
  g_string_truncate (out, length);
}

gboolean
tg_trail_append_shown (const TgTrail *self, TgRow row, TgColumn column, GString *out)
{
  const gboolean is_given = tg_trail_append_cell (self, row, tg_column_get_label (column), out);

  if (is_given && column == TG_COLUMN_ITEM)
    tg_question_drop_colon (out);
  tg_trail_append_unit (self, row, column, out);
  return is_given;
}

char *
tg_trail_dup_shown (const TgTrail *self, TgRow row, TgColumn column)
{
  GString *shown = g_string_new (NULL);

  return g_string_free (shown, !tg_trail_append_shown (self, row, column, shown));
}

char *
tg_site_label_dup_title (const char *label)
{
  const gboolean is_name = !g_ascii_isdigit (*label) && strchr (label, ' ') != NULL;

  return is_name || g_regex_match_simple ("\\bsite", label, G_REGEX_CASELESS, 0)
             ? g_strdup (label)
             : g_strdup_printf (_ ("Site %s"), label);
}
