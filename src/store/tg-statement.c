/* An earlier trail has been replayed and a rebuilt one has not, so nothing here reads what replay
 * writes. That is why an import and a rebuild recognise the same repeats. */
#include "store/tg-statement.h"

#include "store/tg-redaction.h"

#define PROPERTY_FILLED "filled-columns"

/* These two have rules of their own. */
#define COMPARED_APART (TG_COLUMN_BIT (TG_COLUMN_SOURCE_TYPE) | TG_COLUMN_BIT (TG_COLUMN_DETAILS))

/* Some readers supply these and others do not, so a blank says nothing. */
#define SUPPLIED                                                                                   \
  (TG_COLUMN_BIT (TG_COLUMN_ACTOR_TYPE) | TG_COLUMN_BIT (TG_COLUMN_OUTCOME)                        \
   | TG_COLUMN_BIT (TG_COLUMN_OLD_UNIT))

#define VALUES (TG_COLUMN_BIT (TG_COLUMN_OLD_VALUE) | TG_COLUMN_BIT (TG_COLUMN_NEW_VALUE))
#define UNITS (TG_COLUMN_BIT (TG_COLUMN_UNIT) | TG_COLUMN_BIT (TG_COLUMN_OLD_UNIT))

G_STATIC_ASSERT (TG_N_TEXT_COLUMNS <= 32);

void
tg_source_set_filled_columns (TgSource *self, TgColumnSet columns)
{
  g_autofree char *text = g_strdup_printf ("%x", columns);

  tg_source_set_property (self, PROPERTY_FILLED, text);
}

TgColumnSet
tg_source_get_filled_columns (const TgSource *self)
{
  const char *text = tg_source_get_property (self, PROPERTY_FILLED);

  return text != NULL ? (TgColumnSet) g_ascii_strtoull (text, NULL, 16) : G_MAXUINT32;
}

static const char *
get_text (const TgContents *contents, TgRow row, TgColumn column)
{
  const char *text =
      tg_dictionary_get (contents->dictionaries[tg_column_get_dictionary_owner (column)],
                         tg_events_get_code (&contents->events, row, column));

  return text != NULL ? text : "";
}

/* Without the apostrophe that keeps a spreadsheet from running it. Only values keep their spaces.
 */
static TgText
get_plain_text (const TgContents *contents, TgRow row, TgColumn column)
{
  const char *text = get_text (contents, row, column);

  if (text[0] == '\'' && text[1] != '\0'
      && g_utf8_strchr ("=+-@＝＋－＠ \t\r\n", -1, g_utf8_get_char (text + 1)) != NULL)
    text++;
  return (TG_COLUMN_BIT (column) & VALUES) != 0 ? tg_text (text) : tg_text_trim (tg_text (text));
}

/* "[blinded]" or "[blinded 2]". */
static gboolean
is_mask (const TgContents *contents, TgRow row, TgColumn column)
{
  return strncmp (get_text (contents, row, column), TG_MASK, strlen (TG_MASK) - 1) == 0;
}

static TgColumnSet
list_derived (TgEventFlags flags)
{
  static const struct
  {
    TgEventFlags flag;
    TgColumnSet columns;
  } derivations[] = {
    { TG_FLAG_DERIVE_SITE, TG_COLUMN_BIT (TG_COLUMN_SITE) },
    { TG_FLAG_DERIVE_FORM, TG_COLUMN_BIT (TG_COLUMN_FORM) },
    { TG_FLAG_DERIVE_UNIT, TG_COLUMN_BIT (TG_COLUMN_UNIT) },
    { TG_FLAG_DERIVE_OLD_VALUE, TG_COLUMN_BIT (TG_COLUMN_OLD_VALUE) },
    { TG_FLAG_DERIVE_NEW_VALUE, VALUES },
    { TG_FLAG_OLD_UNIT_DERIVED, TG_COLUMN_BIT (TG_COLUMN_OLD_UNIT) },
  };
  TgColumnSet columns = 0;

  for (gsize i = 0; i < G_N_ELEMENTS (derivations); i++)
    columns |= (flags & derivations[i].flag) != 0 ? derivations[i].columns : 0;
  return columns;
}

TgStatement
tg_statement_read (const TgContents *contents, TgRow row, TgColumnSet filled)
{
  const TgEvents *events = &contents->events;
  const TgEventFlags flags = tg_events_get_flags (events, row);
  const TgColumnSet reason = TG_COLUMN_BIT (TG_COLUMN_REASON);
  const TgColumnSet only_if_filled =
      SUPPLIED | ((flags & TG_FLAG_NO_REASON_FIELD) != 0 ? reason : 0);
  TgStatement self = { row, (filled | reason) & ~(COMPARED_APART | list_derived (flags)), FALSE };

  for (TgColumn column = 0; column < TG_N_TEXT_COLUMNS; column++)
    if ((only_if_filled & TG_COLUMN_BIT (column)) != 0
        && tg_events_get_code (events, row, column) == TG_CODE_NULL)
      self.columns &= ~TG_COLUMN_BIT (column);
  self.is_masked = ((self.columns & TG_COLUMN_BIT (TG_COLUMN_NEW_VALUE)) != 0
                    && is_mask (contents, row, TG_COLUMN_NEW_VALUE))
                   || is_mask (contents, row, TG_COLUMN_REASON);
  if (self.is_masked)
    self.columns &= ~(VALUES | UNITS | TG_COLUMN_BIT (TG_COLUMN_REASON));
  return self;
}

/* The vendor's word tells apart what one type covers. Our own name for the type adds nothing. */
static gboolean
has_same_word (const TgContents *contents, TgRow later, TgRow earlier, TgEventType type)
{
  const char *a = get_text (contents, later, TG_COLUMN_SOURCE_TYPE);
  const char *b = get_text (contents, earlier, TG_COLUMN_SOURCE_TYPE);

  return *a == '\0' || *b == '\0' || g_ascii_strcasecmp (a, b) == 0
         || g_str_equal (a, tg_event_type_get_name (type))
         || g_str_equal (b, tg_event_type_get_name (type));
}

static gboolean
has_same_action (const TgContents *contents, const TgStatement *later, const TgStatement *earlier)
{
  const TgEvents *events = &contents->events;
  const TgEventFlags flags[] = { tg_events_get_flags (events, later->row),
                                 tg_events_get_flags (events, earlier->row) };
  TgEventType types[] = { tg_events_get_type (events, later->row),
                          tg_events_get_type (events, earlier->row) };

  /* One that names only a unit becomes a value's event, or stays "other". */
  if (((flags[0] | flags[1]) & TG_FLAG_DERIVE_NEW_VALUE) != 0)
    {
      for (guint i = 0; i < 2; i++)
        if ((flags[i] & TG_FLAG_DERIVE_NEW_VALUE) == 0 && types[i] != TG_EVENT_OTHER
            && !tg_event_type_is_value (types[i]))
          return FALSE;
      return TRUE;
    }
  if (tg_event_type_is_value (types[0]) && tg_event_type_is_value (types[1]))
    return types[0] == types[1] || ((flags[0] | flags[1]) & TG_FLAG_DERIVE_TYPE) != 0
           || later->is_masked;
  return types[0] == types[1] && has_same_word (contents, later->row, earlier->row, types[0]);
}

/* A column that tells of the export, such as "exported_on" or a row's number, and not of the event.
 */
static gboolean
describes_export (const char *name, const char *value, gboolean is_ours)
{
  static const char *const starts[] = { "export", "extract", "download", "generated", "printed" };
  static const char *const names[] = { "",          "row",        "rowno",
                                       "rownumber", "line",       "linenumber",
                                       "rundate",   "reportdate", "dateofexport",
                                       NULL };
  g_autofree char *folded = tg_text_fold_name (name);
  TgColumn column;

  for (gsize i = 0; i < G_N_ELEMENTS (starts); i++)
    if (g_str_has_prefix (folded, starts[i]))
      return TRUE;
  if (g_str_has_prefix (value, TG_EVENT_ID_PREFIX)
      && strlen (value) == strlen (TG_EVENT_ID_PREFIX) + (gsize) 2 * TG_EVENT_ID_BYTES)
    return TRUE;
  return g_strv_contains (names, folded) || (is_ours && tg_column_parse (name, &column));
}

/* The next "name: value" line of *@text; FALSE at its end. A line of another form has no name. */
static gboolean
next_detail (const char **text, TgText *name, TgText *value)
{
  const gsize length = strcspn (*text, "\n");
  const char *colon = g_strstr_len (*text, (gssize) length, ": ");
  const gsize skipped = colon != NULL ? (gsize) (colon - *text) + 2 : 0;

  if (**text == '\0')
    return FALSE;
  *name = (TgText){ *text, colon != NULL ? skipped - 2 : 0 };
  *value = (TgText){ *text + skipped, length - skipped };
  *text += length + ((*text)[length] == '\n');
  return TRUE;
}

/* Whether @details has @name, and never with @value. */
static gboolean
contradicts (const char *details, TgText name, TgText value)
{
  gboolean is_named = FALSE;
  TgText other_name, other_value;

  while (next_detail (&details, &other_name, &other_value))
    if (other_name.length == name.length
        && g_ascii_strncasecmp (other_name.data, name.data, name.length) == 0)
      {
        if (tg_text_equal (value, other_value))
          return FALSE;
        is_named = TRUE;
      }
  return is_named;
}

static gboolean
is_own_listing (const char *details)
{
  return strstr (details, "source_location: ") != NULL;
}

static gboolean
has_same_details (const char *later, const char *earlier)
{
  TgText name, value;

  /* Our own listing puts its columns before the details that the event had. */
  const gboolean is_ours = is_own_listing (later) || is_own_listing (earlier);

  for (const char *rest = later; next_detail (&rest, &name, &value);)
    if (contradicts (earlier, name, value))
      {
        g_autofree char *name_text = g_strndup (name.data, name.length);
        g_autofree char *value_text = g_strndup (value.data, value.length);

        if (name.length == 0 || !describes_export (name_text, value_text, is_ours))
          return FALSE;
      }
  return TRUE;
}

gboolean
tg_statement_repeats (const TgContents *contents, const TgStatement *later,
                      const TgStatement *earlier)
{
  const TgEvents *events = &contents->events;
  const TgColumnSet both = later->columns & earlier->columns;

  /* The true values must not be lost for the sake of their masks. */
  if (earlier->is_masked && !later->is_masked)
    return FALSE;
  for (TgColumn column = 0; column < TG_N_TEXT_COLUMNS; column++)
    if ((both & TG_COLUMN_BIT (column)) != 0
        && tg_events_get_code (events, later->row, column)
               != tg_events_get_code (events, earlier->row, column)
        && !tg_text_equal (get_plain_text (contents, later->row, column),
                           get_plain_text (contents, earlier->row, column)))
      return FALSE;
  return has_same_action (contents, later, earlier)
         && (later->is_masked
             || has_same_details (get_text (contents, later->row, TG_COLUMN_DETAILS),
                                  get_text (contents, earlier->row, TG_COLUMN_DETAILS)));
}

guint
tg_statement_hash (const TgContents *contents, const TgStatement *self, TgColumnSet columns)
{
  guint hash = 0;

  for (TgColumn column = 0; column < TG_N_TEXT_COLUMNS; column++)
    if ((columns & TG_COLUMN_BIT (column)) != 0)
      {
        const TgText text = get_plain_text (contents, self->row, column);

        for (gsize i = 0; i < text.length; i++)
          hash = hash * 33 + (guchar) text.data[i];
        hash *= 0x9e3779b1;
      }
  return hash;
}

TgColumnSet
tg_statement_find_additions (const TgContents *contents, const TgStatement *later,
                             const TgStatement *earlier)
{
  const TgColumnSet derived = list_derived (tg_events_get_flags (&contents->events, earlier->row));
  const TgColumnSet more = later->columns & ~(earlier->columns | derived | SUPPLIED);
  TgColumnSet added = 0;

  for (TgColumn column = 0; more != 0 && column < TG_N_TEXT_COLUMNS; column++)
    if ((more & TG_COLUMN_BIT (column)) != 0
        && !tg_code_is_blank (tg_events_get_code (&contents->events, later->row, column)))
      added |= TG_COLUMN_BIT (column);
  return added;
}
