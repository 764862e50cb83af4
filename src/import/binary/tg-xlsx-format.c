/* Format codes are those of ECMA-376 part 1, 18.8.30 and 18.8.31. A number's sign is always shown,
 * so a later section counts only where a condition leads to it. */
#include "import/binary/tg-xlsx-format.h"

#define MAX_CODE_BYTES 255

typedef struct
{
  guint first, last;
  const char *code;
} BuiltIn;

/* Ids depend on this list, so it never changes. */
static const BuiltIn built_in[] = {
  { 2, 2, "0.00" },   { 4, 4, "0.00" },  { 9, 9, "0%" },    { 10, 10, "0.00%" }, { 14, 17, "d" },
  { 18, 21, "h" },    { 22, 22, "d h" }, { 27, 31, "d" },   { 32, 33, "h" },     { 34, 36, "d" },
  { 39, 40, "0.00" }, { 45, 45, "h" },   { 46, 46, "[h]" }, { 47, 47, "h" },     { 50, 58, "d" },
  { 71, 74, "d" },    { 75, 76, "h" },   { 77, 77, "d h" }, { 78, 78, "h" },     { 79, 79, "[h]" },
  { 80, 80, "h" },    { 81, 81, "d" },   { 0, 0, NULL },
};

/* These come first: money, and Thai numbers. */
static const BuiltIn more_built_in[] = {
  { 7, 8, "0.00" }, { 43, 44, "0.00" },  { 60, 60, "0.00" }, { 62, 62, "0.00" },
  { 67, 67, "0%" }, { 68, 68, "0.00%" }, { 0, 0, NULL },
};

/* Times in China, and dates in Japan or Korea. */
static gboolean
is_time_or_date (guint id)
{
  return id == 34 || id == 35 || id == 52 || id == 53 || id == 55 || id == 56;
}

static const char *
find_built_in (const BuiltIn *entry, guint id, const char *fallback)
{
  for (; entry->code != NULL; entry++)
    if (id >= entry->first && id <= entry->last)
      return entry->code;
  return fallback;
}

typedef struct
{
  GString *symbols; /* In lower case. */
  GString *pattern; /* Its digits and literal text. */
  const char *end;
  const char *condition; /* After its bracket; may be NULL. */
  gssize general;        /* Where "General" stands in the pattern, or -1. */
  gboolean is_elapsed;
} Split;

static void
split_clear (Split *split)
{
  g_string_free (split->symbols, TRUE);
  g_string_free (split->pattern, TRUE);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Split, split_clear)

/* Of the first section of @code. */
static Split
split_code (const char *code)
{
  Split split = { g_string_new (NULL), g_string_new (NULL), .general = -1 };
  const char *at = code;

  for (; *at != '\0' && *at != ';'; at++)
    {
      const char *end = *at == '"' || *at == '[' ? strchr (at + 1, *at == '"' ? '"' : ']') : NULL;

      if (end != NULL && *at == '"')
        g_string_append_len (split.pattern, at + 1, end - at - 1);
      else if (end != NULL && strchr ("<=>", at[1]) != NULL)
        split.condition = at + 1;
      else if (end != NULL)
        split.is_elapsed |= end > at + 1 && at + 1 + strspn (at + 1, "hHmMsS") == end;
      else if (*at == '\\' && at[1] != '\0')
        g_string_append_c (split.pattern, *++at);
      else if ((*at == '_' || *at == '*') && at[1] != '\0')
        end = g_utf8_next_char (at + 1) - 1;
      else if (g_ascii_strncasecmp (at, "General", strlen ("General")) == 0)
        {
          split.general = (gssize) split.pattern->len;
          end = at + strlen ("General") - 1;
        }
      else
        {
          g_string_append_c (split.symbols, g_ascii_tolower (*at));
          g_string_append_c (split.pattern, *at == '0'   ? TG_XLSX_DIGIT_OR_ZERO
                                            : *at == '#' ? TG_XLSX_DIGIT_OR_NOTHING
                                                         : *at);
        }
      if (end != NULL)
        at = end;
    }
  split.end = at;
  return split;
}

static void
count_digits (TgXlsxSection *self, const Split *split)
{
  gboolean is_after_point = FALSE;

  self->is_percent = strchr (split->symbols->str, '%') != NULL;
  for (const char *at = split->symbols->str; *at != '\0'; at++)
    {
      is_after_point |= *at == '.';
      *(is_after_point ? &self->n_decimals : &self->n_digits) += *at == '0';
    }
  if (self->n_digits > 1 && strpbrk (split->symbols->str, ".,%") == NULL)
    self->pattern = g_strdup (split->pattern->str);
}

static void
find_moment (TgXlsxSection *self, const Split *split)
{
  const char *symbols = split->symbols->str;

  self->is_elapsed = split->is_elapsed;
  self->has_time = self->is_elapsed || strpbrk (symbols, "hs") != NULL;
  self->has_date =
      strpbrk (symbols, "dy") != NULL || (!self->has_time && strchr (symbols, 'm') != NULL);
}

/* Ids depend on it, so it never changes. */
static TgXlsxSection
read_identity (const char *code)
{
  g_auto (Split) split = split_code (code);
  TgXlsxSection section = { 0 };

  find_moment (&section, &split);
  if (!section.has_date && !section.has_time && strpbrk (split.symbols->str, "e?@") == NULL)
    count_digits (&section, &split);
  return section;
}

static gboolean
matches (const char *pattern, const char *text)
{
  return g_regex_match_simple (pattern, text, G_REGEX_RAW, 0);
}

/* Text that makes a number a name, as in S7 or 7A, and is not its unit, as in 7 kg. */
static gboolean
is_name (const char *pattern)
{
  return matches ("^[^\\xFE\\xFF]*[A-Za-z\\xD0\\xD1\\xE3-\\xED].*[\\xFE\\xFF]|"
                  "[\\xFE\\xFF]-?[A-Za-z]|[\\xFE\\xFF]-[\\xFE\\xFF]",
                  pattern);
}

/* Letters beside a place for digits are text, as in "0.00 USD"; only seconds have decimals. */
static TgXlsxSection
read_section (Split *split)
{
  const char *symbols = split->symbols->str;
  TgXlsxSection section = { 0 };

  if (split->condition != NULL)
    {
      const gsize length = MIN (strspn (split->condition, "<=>"), 2);

      memcpy (section.comparison, split->condition, length);
      section.bound = g_ascii_strtod (split->condition + length, NULL);
    }
  if (split->general < 0
      && (split->is_elapsed || !matches ("[#?@]|(^|[^.,0])0|(^|[^s])[.,]0", symbols)))
    {
      find_moment (&section, split);
      section.is_signed = section.has_time && !section.has_date;
      /* Eras and their years, weekdays in East Asia, and Thai letters. */
      section.has_date |= matches ("^[^a-z]*(g*e+|b+|a{3,4})[^a-z]*$|ว|ด|ป", symbols);
      section.has_time |= matches ("ช|ท", symbols);
      return section;
    }
  if (matches ("[0#.]e[-+]|[?@]", symbols))
    return section;

  count_digits (&section, split);
  if (split->general >= 0)
    g_string_insert_c (split->pattern, split->general, TG_XLSX_DIGIT_OR_ZERO);
  if (section.pattern == NULL && strpbrk (symbols, ".,%") == NULL && is_name (split->pattern->str))
    section.pattern = g_strdup (split->pattern->str);
  return section;
}

static gboolean
is_alike (const TgXlsxSection *a, const TgXlsxSection *b)
{
  return a->comparison[0] == '\0' && a->has_date == b->has_date && a->has_time == b->has_time
         && a->is_elapsed == b->is_elapsed && a->is_signed == b->is_signed
         && a->is_percent == b->is_percent && a->n_digits == b->n_digits
         && a->n_decimals == b->n_decimals && g_strcmp0 (a->pattern, b->pattern) == 0;
}

static void
init (TgXlsxFormat *self, const char *code, const char *identity)
{
  *self = (TgXlsxFormat){ 0 };
  if (strlen (identity) > MAX_CODE_BYTES)
    return;
  self->identity = read_identity (identity);
  for (guint i = 0; i < TG_XLSX_MOST_SECTIONS; i++)
    {
      g_auto (Split) split = split_code (code);

      self->sections[i] = read_section (&split);
      if (split.condition == NULL || *split.end == '\0')
        break;
      code = split.end + 1;
    }
  self->has_own_identity = !is_alike (&self->sections[0], &self->identity);
}

void
tg_xlsx_format_init (TgXlsxFormat *self, const char *code)
{
  init (self, code, code);
}

void
tg_xlsx_format_init_built_in (TgXlsxFormat *self, guint id)
{
  const char *identity = find_built_in (built_in, id, "");

  init (self, find_built_in (more_built_in, id, identity), identity);
  self->sections[0].may_be_time = is_time_or_date (id);
  self->has_own_identity |= is_time_or_date (id);
}

void
tg_xlsx_format_clear (TgXlsxFormat *self)
{
  for (guint i = 0; i < TG_XLSX_MOST_SECTIONS; i++)
    g_free (self->sections[i].pattern);
  g_free (self->identity.pattern);
}
